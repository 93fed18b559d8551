"""Tell which question a sentence asks, from the meanings of its words and whatever their order."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .dates import NamedTime, read_time
from .numbers import read_number
from .vocabulary import MAX_PHRASE_WORDS, Phrase, Vocabulary, spellings, split_words

MAX_WORDS = 40
QUARTERS = ("new_moon", "first_quarter", "full_moon", "last_quarter", "half_moon")
# These change no question. A particle is a word like the Dutch "op", which means "on" as well as "up".
_ALWAYS_ALLOWED = {"moon", "is", "the", "particle", "back"}


class _Rule(NamedTuple):
    """A question is asked by all that it `needs`, where `a|b` is either, and nothing but what it `allows`."""

    question: str
    needs: str
    allows: str

    def fits(self, meanings: set[str]) -> bool:
        needs = [set(each.split("|")) for each in self.needs.split()]
        allowed = _ALWAYS_ALLOWED.union(self.allows.split(), *needs)
        return meanings <= allowed and all(meanings & each for each in needs)


_WHEN = "what when until how_long"
_ON_A_DAY = "what look day week past ago"
# The first that fits counts.
_RULES = (
    _Rule("next_eclipse", "eclipse", f"{_WHEN} sun next see up look distance day soon week this_month"),
    _Rule("dark", "dark day|moon|stars|sky", f"{_WHEN} look day week next soon see up phase past"),
    _Rule("dark", "stars day|week|next|when", f"{_WHEN} look sky soon see up phase"),
    _Rule("in_month", "moon quarter|supermoon month|this_month", f"{_WHEN} next last past count see"),
    _Rule("is_phase", "moon quarter|supermoon is|day", "past ago up see"),
    _Rule("is_phase", "moon quarter|supermoon past", ""),
    _Rule("last_phase", "moon quarter|supermoon last|past|ago", f"{_WHEN} look distance"),
    _Rule("next_phase", "moon quarter|supermoon", f"{_WHEN} next soon week see up look distance"),
    _Rule("next_phase", "moon quarter phase when|until|next", f"{_WHEN} soon"),
    _Rule("nearest_phase", "moon quarter|supermoon day when", "what next past"),
    _Rule("next_quarter", "moon phase next", f"{_WHEN} look"),
    _Rule("distance", "moon distance|kilometers|miles", f"{_ON_A_DAY} earth until"),
    _Rule("phase", "moon phase", f"{_ON_A_DAY} quarter see up sky"),
    _Rule("phase", "moon phase distance", "look today"),
    _Rule("age", "moon age", f"{_ON_A_DAY} when how_long where phase"),
    _Rule("constellation", "moon constellation", f"{_ON_A_DAY} where zodiac sky"),
    _Rule("sign_of_phase", "moon zodiac quarter", "what where next"),
    _Rule("zodiac", "moon zodiac", f"{_ON_A_DAY} where"),
    _Rule("rise_and_set", "moon rise set", f"{_ON_A_DAY} when where next"),
    _Rule("position", "moon rise|set is|past", "today sky"),
    _Rule("rise", "moon rise", f"{_ON_A_DAY} {_WHEN} where next up see sky"),
    _Rule("set", "moon set", f"{_ON_A_DAY} {_WHEN} where next"),
    _Rule("set", "moon how_long up|see|sky", "day"),
    _Rule("rise", "moon when|until up", f"{_ON_A_DAY} {_WHEN} next sky"),
    _Rule("position", "moon where is", "what today see up sky"),
    _Rule("rise", "moon when|until|where particle", f"{_ON_A_DAY} {_WHEN} next"),
    _Rule("position", "moon where|up|see|sky", "what when look today"),
    _Rule("rise_and_set", "moon up|see|sky day|week", "when past"),
    _Rule("phase", "moon look", f"{_ON_A_DAY} see"),
    _Rule("position", "moon particle is", "today"),
    _Rule("phase", "moon day|week", _ON_A_DAY),
)


@dataclass(frozen=True, slots=True)
class Question:
    """What was asked, about what, when and where."""

    name: str
    subject: str
    time: NamedTime
    entry_id: str | None = None
    unit: str | None = None


def _meanings(words: Phrase, vocabulary: Vocabulary) -> list[str] | None:
    """Take the longest phrase at each point. Give up at a word that has meaning only in a phrase."""
    found: list[str] = []
    while words:
        starts = (words[:length] for length in range(min(len(words), MAX_PHRASE_WORDS), 0, -1))
        phrase = next((each for each in starts if each in vocabulary.meanings), ())
        number, length = read_number(words, vocabulary) or (0, 0)
        if length > len(phrase):
            found.append(str(number))
        elif phrase:
            found += vocabulary.meanings[phrase]
        elif words[0] in vocabulary.words:
            return None
        # A word that we do not know at all gets here only if Assist skips it, as it does "please".
        words = words[max(length, len(phrase), 1) :]
    return [each for each in found if each != "filler"]


def _subject(meanings: set[str]) -> str | None:
    if "eclipse" in meanings:
        kinds = {kind for kind, body in (("lunar", "moon"), ("solar", "sun")) if body in meanings}
        return f"{kinds.pop()}_eclipse" if len(kinds) == 1 else "eclipse"
    if "supermoon" in meanings:
        return "supermoon"
    named = meanings.intersection(QUARTERS)
    if len(named) > 1:
        named -= {"half_moon"}
    return None if len(named) > 1 else "".join(named)


def _time_meanings(time: NamedTime, meanings: set[str]) -> set[str]:
    """Return what the rules call a time."""
    if time.is_month:
        return {"this_month" if time.months_ahead == 0 else "month"}
    return {"day"} if time.is_day and "week" not in meanings else set()


def _read(words: Phrase, vocabulary: Vocabulary, entry_id: str | None) -> Question | None:
    if (in_order := _meanings(words, vocabulary)) is None:
        return None
    time, left = read_time(in_order, vocabulary.month_first)
    same_as = {"days": "when", "years=0": "soon", "1": "count", "2": "count"}
    meanings = {same_as.get(each, each) for each in left}
    if (subject := _subject(meanings)) is None:
        return None
    meanings = meanings.difference(QUARTERS) | _time_meanings(time, meanings)
    if subject in QUARTERS:
        meanings.add("quarter")
    as_today = meanings
    if "day" in meanings and time in (NamedTime(days_ahead=0), NamedTime(days_ahead=0, night=True)):
        as_today = meanings - {"day"} | {"today"}
    unit = next((each for each in ("kilometers", "miles") if each in meanings), None)
    rule = next((rule for rule in _RULES if rule.fits(meanings) or rule.fits(as_today)), None)
    return rule and Question(
        rule.question, subject if re.search("quarter|eclipse", rule.needs) else "", time, entry_id, unit
    )


def _without_place(words: Phrase, name: Phrase, vocabulary: Vocabulary) -> Phrase | None:
    for start in range(len(words) - len(name) + 1):
        end = start + len(name)
        if all(said in spellings(word) for said, word in zip(words[start:end], name, strict=True)):
            for before in sorted(vocabulary.before_place, key=len, reverse=True):
                if words[:start][-len(before) :] == before:
                    return words[: start - len(before)] + words[end:]
            return words[:start] + words[end:]
    return None


def read_question(text: str, vocabulary: Vocabulary, places: Mapping[str, str]) -> Question | None:
    """Return a sentence's question, if it is one of ours, given the places' names by their entries' ids."""
    if len(words := split_words(text)) > MAX_WORDS:
        return None
    names = {entry_id: name for entry_id, title in places.items() if (name := split_words(title))}
    for entry_id, name in sorted(names.items(), key=lambda each: -len(each[1])):
        if (rest := _without_place(words, name, vocabulary)) is None:
            continue
        # A place may be called "Moon" or "May". If the question makes sense with that word, it is the word.
        is_a_phrase = vocabulary.words.issuperset(name) and _meanings(name, vocabulary)
        if is_a_phrase and (question := _read(words, vocabulary, None)):
            return question
        if question := _read(rest, vocabulary, entry_id):
            return question
        # Its name must not pass for a word to skip, or the answer would be for another place.
        if not vocabulary.words.issuperset(name):
            return None
    return _read(words, vocabulary, None)
