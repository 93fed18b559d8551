"""The files in voice/languages/, against Assist's own matcher and its built-in sentences."""

import random
import re
import tomllib
from datetime import date, datetime
from pathlib import Path

import pytest
from hassil import Intents, TextSlotList, recognize_all
from home_assistant_intents import get_intents

from custom_components.lunation.voice.answers import ANSWERS
from custom_components.lunation.voice.language import load_languages
from custom_components.lunation.voice.sentences import intent_data

LANGUAGES = load_languages()
QUESTIONS = tomllib.loads(Path(__file__).with_name("questions.toml").read_text("utf-8"))
PLACES = {"home": "Lunation", "cabin": "Cabin"}
# Of each question's many thousand wordings.
SAMPLES = 8
HOUSE = {
    "name": TextSlotList.from_tuples([("lamp", "lamp", {"domain": "light"})]),
    "area": TextSlotList.from_strings(["Cabin"]),
    "floor": TextSlotList.from_strings(["upstairs"]),
}
each_language = pytest.mark.parametrize("code", LANGUAGES)


@pytest.fixture(scope="module")
def ours():
    return Intents.from_dict(
        {"language": "en", "intents": {"Ours": {"data": intent_data(LANGUAGES, PLACES)}}}
    )


def heard_as(text, ours, skip_words):
    return {
        f"{result.entities['question'].value} {result.entities['subject'].value}".strip()
        for result in recognize_all(text, ours, skip_words=skip_words)
    }


def wordings(code):
    """Yield (question, wording): those that people use, then seeded ones from each template."""
    for question, lines in QUESTIONS[code].items():
        yield from ((question, line) for line in lines.splitlines())
    choose = random.Random(code).choice
    for data in intent_data({code: LANGUAGES[code]}, PLACES):
        for _ in range(SAMPLES):
            (text,) = data["sentences"]
            for name, choices in data["lists"].items():
                text = text.replace(f"{{{name}}}", choose(choices["values"])["in"])
            text, count = text.replace("[", "(|(").replace("]", "))"), 1
            while count:
                text, count = re.subn(r"\(([^()]*)\)", lambda group: choose(group[1].split("|")), text)
            yield "{question} {subject}".format(**data["slots"]).strip(), " ".join(text.split())


@each_language
@pytest.mark.slow
def test_each_wording_is_heard_as_its_question_alone(code, ours):
    skip_words = get_intents(code)["skip_words"]
    heard = {each: heard_as(each[1], ours, skip_words) for each in wordings(code)}
    assert {text: found for (question, text), found in heard.items() if found != {question}} == {}
    assert {question.split()[0] for question in QUESTIONS[code]} == ANSWERS.keys()


def is_a_timer_called_it_until(result):
    """German's "Wie lange dauert {any name}" also reads "es bis Vollmond" as a timer, which nobody has."""
    name = result.entities.get("name")
    return result.intent.name == "HassTimerStatus" and name and re.match("(es|'s) (noch )?bis ", name.text)


@each_language
@pytest.mark.slow
def test_no_wording_is_a_built_in_sentence(code):
    """The agent has all our languages' sentences, whichever it is asked in."""
    built_in = Intents.from_dict(get_intents(code))
    context = {"area": {"value": "Cabin", "text": "Cabin"}}

    def taken(text):
        results = recognize_all(text, built_in, HOUSE, intent_context=context)
        return [each.intent.name for each in results if not is_a_timer_called_it_until(each)]

    assert any(
        map(
            taken,
            ["what time is it", "wie spät ist es", "quelle heure est-il", "qué hora es", "hoe laat is het"],
        )
    )
    assert {text: names for each in LANGUAGES for _, text in wordings(each) if (names := taken(text))} == {}


def placeholders(forms):
    forms = [forms] if isinstance(forms, str) else forms.values()
    return {name for form in forms for name in re.findall(r"{(\w+)", form)}


@each_language
def test_a_language_is_whole(code):
    english, language = LANGUAGES["en"], LANGUAGES[code]
    for part in ("subjects", "days"):
        assert language.hear[part].keys() == english.hear[part].keys()
    assert {key: placeholders(forms) for key, forms in language.say.items()} == {
        key: placeholders(forms) for key, forms in english.say.items()
    }
    for key in english.names.keys() - {"hours"}:
        assert len(language.names[key]) == len(english.names[key])
    assert language.names["eclipses"].keys() == english.names["eclipses"].keys()
    times = {language.time(datetime(2026, 1, 1, hour, minute)) for hour in range(24) for minute in range(60)}  # noqa: DTZ001
    assert len(times) == 24 * 60


@pytest.mark.parametrize(
    ("code", "local", "said"),
    [
        ("en", "2026-12-20 00:00", "today at 12 AM"),
        ("en", "2026-12-21 18:10", "tomorrow at 6:10 PM"),
        ("en", "2026-12-19 12:05", "yesterday at 12:05 PM"),
        ("en", "2026-12-26 09:00", "in 6 days, on Saturday at 9 AM"),
        ("en", "2026-12-27 09:00", "in 7 days, on Sunday, December 27 at 9 AM"),
        ("en", "2027-01-22 09:00", "in 33 days, on Friday, January 22 at 9 AM"),
        ("en", "2027-08-02 09:00", "in 225 days, on Monday, August 2, 2027 at 9 AM"),
        ("en", "2026-12-18 09:00", "2 days ago, on Friday, December 18 at 9 AM"),
        ("de", "2026-12-21 01:05", "morgen um ein Uhr 5"),
        ("de", "2027-01-01 18:00", "in 12 Tagen, am Freitag, dem 1. Januar um 18 Uhr"),
        ("fr", "2027-01-01 00:10", "dans 12 jours, le vendredi premier janvier à minuit 10"),
        ("es", "2026-12-21 13:20", "mañana a la una y 20 de la tarde"),
        ("nl", "2026-12-24 18:10", "over 4 dagen, op donderdag om 18 uur 10"),
    ],
)
def test_times_are_for_the_ear(code, local, said):
    assert LANGUAGES[code].counted(datetime.fromisoformat(local), date(2026, 12, 20)) == said
