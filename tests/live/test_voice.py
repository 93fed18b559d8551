"""Plain questions to the built-in agent of a real Home Assistant, through `conversation.process`."""

import re
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import ephem
import pytest

NEXT_FULL_MOON = {
    "de": ("Wann ist der nächste Vollmond?", "Der nächste Vollmond"),
    "en": ("When is the next full moon?", "The next full moon"),
    "es": ("¿Cuándo es la próxima luna llena?", "La próxima luna llena"),
    "fr": ("Quand est la prochaine pleine lune ?", "La prochaine pleine lune"),
    "nl": ("Wanneer is het volle maan?", "De volgende volle maan"),
}


@pytest.fixture(scope="module", autouse=True)
def entry_id(server):
    return server.add_integration("lunation")


def ask(server, text, language="en"):
    path = "/api/services/conversation/process?return_response"
    answer = server.api(path, {"text": text, "language": language})["service_response"]
    return answer["response"]["speech"]["plain"]["speech"]


def wait_for_answers(server):
    server.wait_until(lambda: "percent lit" in ask(server, "What phase is the moon in?"), "answer", 60)


def test_the_phase_and_the_next_full_moon_need_no_exposure(server):
    wait_for_answers(server)
    now = datetime.now(UTC)
    lit = re.search(r"(\d+) percent lit", ask(server, "How full is the moon?"))
    assert int(lit[1]) == pytest.approx(ephem.Moon(now).phase, abs=1)
    full = ephem.next_full_moon(now).datetime().replace(tzinfo=UTC).astimezone(ZoneInfo("Europe/Amsterdam"))
    said = re.findall(r"at (\d+)(?::(\d+))? ([AP]M)", ask(server, "How many days until the full moon?"))[-1]
    minutes = (int(said[0]) % 12 + 12 * (said[2] == "PM")) * 60 + int(said[1] or 0)
    assert (full.hour * 60 + full.minute - minutes + 1) % 1440 <= 2
    for language, (question, words) in NEXT_FULL_MOON.items():
        assert words in ask(server, question, language)


def test_the_age_the_distance_and_the_sign_are_the_sensors(server):
    def state(key):
        return server.state(f"sensor.lunation_{key}")["state"]

    server.call("homeassistant.update_entity", entity_id="sensor.lunation_age")
    now = datetime.now(UTC)
    age_days = float(re.search(r"([\d.]+) days old", ask(server, "How old is the Moon?"))[1])
    distance_km = int(re.search(r"(\d+) Kilometer", ask(server, "Wie weit ist der Mond weg?", "de"))[1])
    # A new moon may pass between the two readings, and so may the border of a sign.
    assert min(abs(age_days - float(state("age"))), age_days) <= 0.06
    assert distance_km == pytest.approx(float(state("distance")), abs=100)
    assert distance_km == pytest.approx(ephem.Moon(now).earth_distance * ephem.meters_per_au / 1000, abs=150)
    server.wait_until(
        lambda: state("zodiac").title() in ask(server, "What sign is the Moon in?"), "agree", 30
    )


def test_dates_months_and_quarters_in_each_language(server):
    full = ephem.next_full_moon("2020-04-02").datetime()
    for language, question, words in (
        ("en", "when is the full moon in april twenty twenty", f"April {full.day}, 2020"),
        ("de", "Welche Mondphase war am zwanzigsten Juli 1969?", "20. Juli 1969 hatten wir eine zunehmende"),
        ("fr", "C'est quand la prochaine demi-lune ?", "quartier aura lieu"),
        ("es", "¿Cuándo es la próxima superluna?", "La próxima superluna es"),
        ("nl", "wat is de volgende maanfase", "De volgende hoofdfase is"),
    ):
        assert words in ask(server, question, language)


def test_the_sky_needs_exposure(server):
    questions = {
        "Is the moon up?": "The Moon is (up|below|right on)",
        "When does the moon rise?": "rises",
        "Will it be dark tonight?": "Tonight, it (is|was|does not get)( fully)? dark",
        "When is the next solar eclipse?": "percent of the Sun",
    }
    for question in questions:
        assert "expose Lunation's next moonrise sensor" in ask(server, question)
    server.websocket(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=["sensor.lunation_next_moonrise"],
        should_expose=True,
    )
    for question, words in questions.items():
        assert re.search(words, ask(server, question))


def test_it_answers_after_a_restart_and_not_after_removal(server, entry_id):
    server.stop()
    server.start()
    wait_for_answers(server)
    server.api(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
    server.wait_until(lambda: "Sorry" in ask(server, "When is the next full moon?"), "forget", 60)
    assert not (server.folder / "custom_sentences").exists()
