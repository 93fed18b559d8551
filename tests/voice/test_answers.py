"""What the agent says. Times and angles are ephem's, and eclipses Espenak's."""

import re

import pytest

from custom_components.lunation.calculator import Observer
from tests.common import BERLIN, at
from tests.voice.test_languages import DATED, LANGUAGES, QUESTIONS

SYDNEY = {"follow_home": False, "latitude": -33.87, "longitude": 151.21}
HOW = "expose Lunation's next moonrise sensor."


@pytest.fixture(autouse=True)
async def in_berlin(sim, ask, expose):
    """On a Saturday at one."""
    await sim.start("2025-11-01 12:00", BERLIN, "Europe/Berlin")
    expose()


ANSWERS = {
    "2025-11-01 13:00": {
        "what phase is the moon in": "The Moon is waxing gibbous, 78 percent lit.",
        "moon phase tonight": "Tonight, the Moon will be waxing gibbous, 82 percent lit.",
        "moon phase tomorrow": "Tomorrow, the Moon will be waxing gibbous, 87 percent lit.",
        "moon phase tomorrow night": "Tomorrow night, the Moon will be waxing gibbous, 90 percent lit.",
        "moon phase on friday": "On Friday, the Moon will be waning gibbous, 94 percent lit.",
        "is the moon up": "The Moon is below the horizon. It rises today at 2:59 PM, in the east.",
        "when is moonrise": "The Moon rises today at 2:59 PM, in the east.",
        "when is moonrise on november sixth": "The Moon rises on Thursday at 4:21 PM, in the northeast.",
        "when is moonrise on thursday": "The Moon rises on Thursday at 4:21 PM, in the northeast.",
        "when does the moon set tonight": "The Moon sets tomorrow at 2:32 AM, in the west.",
        "when does the moon set tomorrow night": "The Moon sets on Monday at 3:59 AM, in the west.",
        "when is moonset today": (
            "The Moon set today at 1:07 AM. It next sets tomorrow at 2:32 AM, in the west."
        ),
        "when does the moon rise and set tomorrow": (
            "The Moon rises tomorrow at 3:10 PM, in the east. The Moon sets tomorrow at 2:32 AM, in the west."
        ),
        "how many days until the full moon": "The next full moon is in 4 days, on Wednesday at 2:19 PM.",
        "when is new moon": "The next new moon is in 19 days, on Thursday, November 20 at 7:47 AM.",
        "when was the last full moon": (
            "The last full moon was 25 days ago, on Tuesday, October 7 at 5:47 AM."
        ),
        "is the moon full": (
            "No. The Moon is waxing gibbous, 78 percent lit. "
            "The next full moon is in 4 days, on Wednesday at 2:19 PM."
        ),
        "is it full moon on wednesday": "Yes. The next full moon is in 4 days, on Wednesday at 2:19 PM.",
    },
    "2025-11-01 20:00": {
        "where is the moon": (
            "The Moon is up, in the south, 31 degrees above the horizon. "
            "It sets tomorrow at 2:32 AM, in the west."
        ),
        "when does the moon rise tonight": (
            "The Moon rose today at 2:59 PM. It next rises tomorrow at 3:10 PM, in the east."
        ),
    },
    "2025-11-01 15:01": {
        "is the moon up": (
            "The Moon is right on the horizon, in the east. It sets tomorrow at 2:32 AM, in the west."
        ),
    },
    "2025-11-02 00:30": {
        "moon phase tonight": "The Moon is waxing gibbous, 83 percent lit.",
        "when is moonrise": (
            "The Moon rose yesterday at 2:59 PM. It next rises today at 3:10 PM, in the east."
        ),
        "when is moonrise today": "The Moon rises today at 3:10 PM, in the east.",
        "when did the moon set yesterday": "The Moon set yesterday at 1:07 AM.",
    },
    "2025-11-05 20:00": {
        "is it a full moon tonight": "Yes. The last full moon was today at 2:19 PM.",
    },
    "2025-11-12 12:00": {
        "when is moonrise tomorrow": (
            "The Moon does not rise tomorrow. It next rises on Friday at 12:52 AM, in the east."
        ),
    },
    "2025-11-20 20:00": {
        "when is new moon": (
            "The last new moon was today at 7:47 AM. "
            "The next new moon is in 30 days, on Saturday, December 20 at 2:43 AM."
        ),
    },
}


async def test_answers(sim, ask):
    said = {}
    for now, answers in ANSWERS.items():
        sim.jump_to(at(now, "Europe/Berlin"))
        said[now] = {question: await ask(question) for question in answers}
    assert said == ANSWERS


@pytest.mark.parametrize(
    ("code", "question", "answer"),
    [
        ("de-CH", "Wann geht der Mond auf?", "Der Mond geht heute um 14 Uhr 59 im Osten auf."),
        ("fr", "Quand se lève la Lune ?", "La Lune se lève aujourd'hui à 14 heures 59, à l'est."),
        ("es", "¿Cuándo sale la Luna?", "La Luna sale hoy a las 2 y 59 de la tarde, hacia el este."),
        ("nl", "Wanneer komt de maan op?", "De maan komt vandaag om 14 uur 59 op, in het oosten."),
        ("de", "When does the Moon rise?", "Der Mond geht heute um 14 Uhr 59 im Osten auf."),
        ("it", "When does the Moon rise?", "The Moon rises today at 2:59 PM, in the east."),
    ],
)
async def test_it_answers_in_the_users_language(ask, code, question, answer):
    assert await ask(question, code) == answer


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.slow
async def test_every_answer_is_sentences_without_a_timestamp(ask, code):
    for lines in (*QUESTIONS[code].values(), *DATED[code].values()):
        said = await ask(lines.splitlines()[0], code)
        assert re.fullmatch(
            r"[A-Z].*(Moon|moon|Mond|mond|Lune|lune|Luna|luna|maan|Sun|Son|Sol|zon|[qc]uart|kwartier).*\.",
            said,
        )
        assert not re.search(r"\d-\d|\d:\d\d:|[{}_]|  ", said)


async def test_eclipses(ask):
    lunar, solar = await ask("next lunar eclipse"), await ask("next solar eclipse")
    assert re.fullmatch(
        "The next lunar eclipse is total, and peaks in 122 days, on Tuesday, March 3, 2026 at 12:33 PM. "
        "It cannot be seen from here. "
        "The next one that can be seen is partial, on Friday, August 28, 2026 at 4:3[34] AM.",
        lunar,
    )
    # The Sun sets at 20:38, before the end.
    assert re.fullmatch(
        "The next solar eclipse from here is partial, and peaks in 284 days, on Wednesday, August 12, 2026 "
        "at 8:08 PM. It can be seen from here between 7:15 PM and 8:3[78] PM. "
        "Up to 84 percent of the Sun is covered.",
        solar,
    )
    assert await ask("when is the next eclipse") == f"{lunar} {solar}"


async def test_an_eclipse_under_way_is_still_the_next(sim, ask):
    sim.jump_to(at("2025-09-07 19:00"))
    assert re.search("peaks today at 8:1[12] PM. It can be seen", await ask("next lunar eclipse"))
    sim.jump_to(at("2025-09-07 21:00"))
    assert "March 3, 2026" in await ask("next lunar eclipse")


async def test_totality_after_sunset_is_not_promised(hass, sim, ask):
    """The path of August 2026 ends at sunset off Majorca, and its shadow goes on below Sardinia's horizon."""
    for observer, seen in ((Observer(39.57, 2.65), "total"), (Observer(37.7, 7.5), "partial")):
        await hass.config.async_update(latitude=observer.latitude, longitude=observer.longitude)
        assert f"is {seen}, and peaks in 284 days" in await ask("next solar eclipse")


async def test_the_skyline_hides_a_moon_that_is_up(sim, ask):
    await sim.set_options(skyline=[[0, 40], [180, 40]])
    sim.jump_to(at("2025-11-01 19:00"))
    assert "31 degrees above the horizon. It is behind the skyline." in await ask("can I see the moon")


async def test_another_place_is_told_in_its_own_zone_once_exposed(sim, ask, expose):
    await sim.add_place("St. Kilda (flat)", SYDNEY, time_zone="Australia/Sydney")
    for question in ("when does the moon set at St Kilda flat", "next full moon at St Kilda flat"):
        said = await ask(question)
        assert said.endswith(HOW)
        assert "Kilda" not in said
    expose("binary_sensor.st_kilda_flat_above_horizon")
    assert await ask("next full moon at St. Kilda flat") == (
        "For St. Kilda (flat): The next full moon is in 5 days, on Thursday at 12:19 AM. Times are local."
    )


async def test_unexposed_no_answer_depends_on_the_place(hass, sim, ask, expose):
    expose(exposed=False)
    expose("sensor.lunation_phase")
    questions = {name: lines.splitlines()[0] for name, lines in (DATED["en"] | QUESTIONS["en"]).items()}
    said = {name: await ask(text) for name, text in questions.items()}
    await hass.config.async_update(latitude=-33.87, longitude=151.21)
    await sim.set_options(time_zone="Australia/Sydney")
    assert {name: await ask(text) for name, text in questions.items()} == said

    assert said["next_phase full_moon"] == "The next full moon is in 4 days, on Wednesday at 2:19 PM."
    assert "March 3, 2026" in said["next_eclipse eclipse"]
    assert {name.split()[0] for name, answer in said.items() if answer.endswith(HOW)} == {
        "position", "rise", "set", "rise_and_set", "next_eclipse", "dark",
    }  # fmt: skip


@pytest.mark.parametrize("now", ["2149-12-30", "2150-06-01"])
async def test_past_the_calculators_years_it_says_so(sim, ask, now):
    sim.jump_to(at(now))
    assert await ask("next eclipse") == "I know the Moon only from 1900 to 2149."
