"""The files in voice/words/ and voice/languages/, against Assist's own matcher and its built-in sentences."""

import random
import re
import tomllib
from dataclasses import dataclass
from datetime import date, datetime
from itertools import product, takewhile
from pathlib import Path

import pytest
from hassil import Intents, TextSlotList, recognize, recognize_all, recognize_best
from hassil.expression import Alternative, ListReference, RuleReference, TextChunk
from hassil.intents import RangeSlotList
from home_assistant_intents import get_intents
from unicode_rbnf import RbnfEngine

from custom_components.lunation.voice.answers import ANSWERS
from custom_components.lunation.voice.language import FOLDER, load_language
from custom_components.lunation.voice.questions import read_question
from custom_components.lunation.voice.sentences import intent_data
from custom_components.lunation.voice.vocabulary import (
    MAX_PHRASE_WORDS,
    language_codes,
    split_words,
    vocabulary,
)


def read(name):
    return tomllib.loads(Path(__file__).with_name(name).read_text("utf-8"))


LANGUAGES = {code: load_language(code) for code in language_codes()}
QUESTIONS, DATED, NOT_OURS = map(read, ("questions.toml", "dated_questions.toml", "not_ours.toml"))
PLACES = {"home": "Lunation", "cabin": "Cabin"}
OURS = {"Ours": {"data": [intent_data(code, vocabulary(code), PLACES.values()) for code in LANGUAGES]}}
TODAY = date(2025, 11, 1)
each_language = pytest.mark.parametrize("code", LANGUAGES)


@pytest.fixture(scope="module")
def ours():
    return Intents.from_dict({"language": "en", "intents": OURS})


def heard(text, ours, skip_words=(), places=PLACES):
    result = recognize(text, ours, skip_words=skip_words)
    return result and read_question(text, vocabulary(result.entities["language"].value), places)


def wordings(*tables):
    return [(key, line) for table in tables for key, lines in table.items() for line in lines.splitlines()]


@each_language
def test_each_wording_is_heard_as_its_question(code, ours):
    skip_words = get_intents(code)["skip_words"]

    def key(text, dated):
        if question := heard(text, ours, skip_words):
            named = dated and (question.time.is_day or question.time.is_month)
            return " ".join(
                filter(None, (question.name, question.subject, named and str(question.time.resolve(TODAY))))
            )
        return None

    for table, dated in ((QUESTIONS[code], False), (DATED[code], True)):
        assert [(key(text, dated), text) for _, text in wordings(table)] == wordings(table)
    assert {key.split()[0] for key in (*QUESTIONS[code], *DATED[code])} == ANSWERS.keys()


@each_language
def test_other_questions_are_not_answered(code, ours):
    assert [text for text in NOT_OURS[code].splitlines() if heard(text, ours)] == []


@pytest.mark.parametrize(
    "text", ["is the moon on", "please set the moon to 50", "turn the moon up", "Mond aus"]
)
def test_a_command_for_a_lamp_called_moon_is_left_to_the_agent(text, ours):
    assert recognize(text, ours) is None


DATE_QUESTIONS = {
    "de": "Mondphase am {day} Mai {year}",
    "en": "moon phase on May {day} {year}",
    "es": "fase lunar el {day} de mayo de {year}",
    "fr": "phase lunaire le {day} mai {year}",
    "nl": "maanfase op {day} mei {year}",
}


@each_language
def test_numbers_are_read_as_unicode_spells_them(code, ours):
    engine = RbnfEngine.for_language(code)

    def spelled(number, *rulesets):
        names = [name for name in rulesets if name in engine.rulesets]
        return engine.format_number(number, ruleset_names=names).text_by_ruleset.values()

    ordinals = ["spellout-ordinal", "spellout-ordinal-n"] if code in ("de", "en", "nl") else []
    by_centuries = ["spellout-numbering-year"] if code != "nl" else []
    years = [*range(1910, 2100, 7), 2000, 2020, 2021, 2071, 2080, 2149]
    for index, year in enumerate(years):
        day = index % 30 + 2
        for said in product(
            spelled(day, "spellout-numbering", *ordinals), spelled(year, "spellout-numbering", *by_centuries)
        ):
            text = DATE_QUESTIONS[code].format(day=said[0], year=said[1]).replace("\xad", "")
            question = heard(text, ours)
            assert (question and question.time.resolve(TODAY)) == date(year, 5, day), text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("on february 29", "2028-02-29"),
        ("on october 31", "2026-10-31"),
        ("last october 31", "2025-10-31"),
        ("on november 1", "2025-11-01"),
        ("on the 31st", "2025-12-31"),
        ("on the 3rd of next month", "2025-12-03"),
        ("on march 3 next year", "2026-03-03"),
        ("on saturday", "2025-11-01"),
        ("last saturday", "2025-10-25"),
        ("tomorrow, Sunday", "2025-11-02"),
        ("on friday next week", "2025-11-07"),
        ("last night", "2025-10-31"),
        ("a week from tomorrow", "2025-11-09"),
        ("in a hundred days", "2026-02-09"),
        ("in 2 weeks and 3 days", "2025-11-18"),
        ("on 2026-03-04", "2026-03-04"),
        ("on 3/4", "2026-03-04"),
        ("on 25/12", "2025-12-25"),
    ],
)
def test_days_are_told_apart(text, meant, ours):
    assert str(heard(f"moon phase {text}", ours).time.resolve(TODAY)) == meant


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("moonrise two days before christmas", "2025-12-23"),
        ("moon phase the day before christmas", "2025-12-24"),
        ("moonrise the night before christmas", "2025-12-24"),
        ("moon phase a week before march 10", "2026-03-03"),
        ("Mondphase am Tag vor Silvester", "2025-12-30"),
        ("Mondphase zwei Tage vor Silvester", "2025-12-29"),
        ("lever de lune deux jours avant Noël", "2025-12-23"),
        ("maanfase twee dagen voor 25 december", "2025-12-23"),
        ("moon phase yesterday, Friday", "2025-10-31"),
        ("moon phase yesterday, October 31", "2025-10-31"),
        ("Mondphase gestern Morgen", "2025-10-31"),
        ("Mondphase heute am Morgen", "2025-11-01"),
        ("fase lunar ayer por la mañana", "2025-10-31"),
        ("fase lunar pasado mañana por la mañana", "2025-11-03"),
        ("moon phase on tuesday last week", "2025-10-21"),
        ("Mondphase am Dienstag letzte Woche", "2025-10-21"),
        ("phase de la lune mardi de la semaine dernière", "2025-10-21"),
        ("fase lunar el martes de la semana pasada", "2025-10-21"),
        ("maanfase dinsdag vorige week", "2025-10-21"),
        ("moon phase on friday the 13th", "2026-02-13"),
    ],
)
def test_a_day_may_be_named_by_another(text, meant, ours):
    assert str(heard(text, ours).time.resolve(TODAY)) == meant


def test_a_place_may_have_a_name_that_means_something(ours):
    places = {"moon": "Moon", "may": "May", "flat": "Old Flat", "hut": "Hütte 2"}
    texts = {
        "how old is the moon": None,
        "how far is it to the moon": None,
        "full moon in May": None,
        "when is moonrise at old flat": "flat",
        "when is moonrise at hutte 2": "hut",
        "when is moonrise in May": "may",
    }
    assert {text: read_question(text, vocabulary("en"), places).entry_id for text in texts} == texts


@each_language
def test_the_matcher_has_one_way_to_read_each_word(code):
    """With two, a sentence of twenty such words would take it an hour."""
    block = intent_data(code, vocabulary(code), ["Moon", "When Ten", "2nd"])
    block |= {"sentences": ["<lunation_word>[" * 7 + "<lunation_word>" + "]" * 7], "lists": {}}
    del block["required_keywords"]
    matcher = Intents.from_dict({"language": code, "intents": {"Ours": {"data": [block]}}})
    numerals = sorted({word for phrase in vocabulary(code).numerals for word in phrase})
    words = {" ".join(phrase) for phrase in vocabulary(code).meanings} | {"moon", "when ten", "2nd"}
    assert [
        word for word in sorted(words | set(numerals)) if len(list(recognize_all(word, matcher))) != 1
    ] == []

    # Sardinas and Patterson's test that no two rows of numerals spell the same.
    def left_over(starts, wholes):
        return {whole[len(start) :] for start in starts for whole in wholes if whole.startswith(start)} - {""}

    seen, rests = set(), left_over(numerals, numerals)
    while rests := rests - seen:
        assert rests.isdisjoint(numerals), rests.intersection(numerals)
        seen, rests = seen | rests, left_over(rests, numerals) | left_over(numerals, rests)


def house(name):
    return {
        "name": TextSlotList.from_tuples(
            [(name, name, {"domain": each}) for each in ("light", "cover", "sensor")]
        ),
        "area": TextSlotList.from_strings([name]),
        "floor": TextSlotList.from_strings([name]),
    }


CONTEXT = {"area": {"value": "Cabin", "text": "Cabin"}}


def is_a_timer_called_it_until(result):
    """German's "Wie lange dauert {any name}" also reads "es bis Vollmond" as a timer, which nobody has."""
    name = result.entities.get("name")
    return result.intent.name == "HassTimerStatus" and name and re.match("(es|'s) (noch )?bis ", name.text)


@each_language
@pytest.mark.slow
def test_no_wording_is_a_built_in_sentence(code):
    """The agent has all our languages' sentences, whichever it is asked in."""
    built_in = Intents.from_dict(get_intents(code))

    def taken(text):
        results = recognize_all(text, built_in, house("Cabin"), intent_context=CONTEXT)
        return [each.intent.name for each in results if not is_a_timer_called_it_until(each)]

    times = ["what time is it", "wie spät ist es", "quelle heure est-il", "qué hora es", "hoe laat is het"]
    assert any(map(taken, times))
    texts = [text for _, text in wordings(*QUESTIONS.values(), *DATED.values())]
    assert {text: names for text in texts if (names := taken(text))} == {}


@dataclass
class Sampler:
    """Makes seeded built-in sentences that keep to our words, about a thing, room or song with a name."""

    intents: Intents
    known: str
    name: str
    choose: random.Random

    def say(self, expression, data):
        if isinstance(expression, TextChunk):
            return (
                expression.text if all(word in self.known for word in split_words(expression.text)) else None
            )
        if isinstance(expression, RuleReference):
            rules = self.intents.expansion_rules | data.expansion_rules
            return self.say(rules[expression.rule_name].expression, data)
        if isinstance(expression, ListReference):
            values = (self.intents.slot_lists | data.slot_lists).get(expression.list_name)
            if not isinstance(values, TextSlotList):
                return "5" if isinstance(values, RangeSlotList) else self.name
            expression = Alternative(items=[each.text_in for each in values.values])
        if isinstance(expression, Alternative):
            said = (
                self.say(each, data) for each in self.choose.sample(expression.items, len(expression.items))
            )
            return next((each for each in said if each is not None), None)
        parts = list(
            takewhile(lambda part: part is not None, (self.say(each, data) for each in expression.items))
        )
        return "".join(parts) if len(parts) == len(expression.items) else None

    def sentences(self):
        blocks = (data for intent in self.intents.intents.values() for data in intent.data)
        texts = (self.say(each.expression, data) for data in blocks for each in data.sentences * SAMPLES)
        return {" ".join(text.split()) for text in texts if text}


SAMPLES = 2
NAMES = {"de": "Vollmond", "en": "full moon", "es": "luna llena", "fr": "pleine lune", "nl": "volle maan"}


@each_language
@pytest.mark.slow
def test_no_built_in_sentence_becomes_ours(code, ours):
    """Even for a room, a lamp or a song that is called after the Moon."""
    source = get_intents(code)
    built_in = Intents.from_dict(source)
    both = Intents.from_dict(source | {"intents": source["intents"] | OURS})
    known = " ".join(vocabulary(code).words)
    texts = Sampler(built_in, known, NAMES[code], random.Random(code)).sentences()
    contested = [text for text in sorted(texts) if recognize(text, ours, skip_words=built_in.skip_words)]

    def winner(text, intents):
        result = recognize_best(
            text, intents, house(NAMES[code]), intent_context=CONTEXT, best_slot_name="name"
        )
        return result and result.intent.name

    assert contested
    # In French and German, "how long until full moon" is also how one asks after a timer of that name.
    spared = {None, "HassTimerStatus"} if code in ("de", "fr") else {None}
    assert [
        text for text in contested if winner(text, both) == "Ours" and winner(text, built_in) not in spared
    ] == []


def placeholders(forms):
    forms = [forms] if isinstance(forms, str) else forms.values()
    return {name.removeprefix("the_") for form in forms for name in re.findall(r"{(\w+)", form)}


@each_language
def test_a_language_is_whole(code):
    english, language = LANGUAGES["en"], LANGUAGES[code]
    assert {path.stem for path in FOLDER.glob("*.toml")} == LANGUAGES.keys()
    assert max(map(len, vocabulary(code).meanings)) <= MAX_PHRASE_WORDS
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
