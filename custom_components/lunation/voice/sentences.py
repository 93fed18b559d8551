"""The languages' questions, in the form in which Assist's agent takes sentences."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

from .language import Language

_PHASES = ("full_moon", "new_moon")
# These questions are asked once for each subject, which takes the place of <subject>.
SUBJECTS = {
    "is_phase": _PHASES,
    "next_phase": _PHASES,
    "last_phase": _PHASES,
    "next_eclipse": ("eclipse", "lunar_eclipse", "solar_eclipse"),
}
# These have their subject in their wording, as in "Is the Moon full?"
_OF_ONE_SUBJECT = {
    "is_full": {"question": "is_phase", "subject": "full_moon"},
    "next_full": {"question": "next_phase", "subject": "full_moon"},
    "next_new": {"question": "next_phase", "subject": "new_moon"},
}


def _expanded(template: str, rules: Mapping[str, str]) -> str:
    """Write rules out. Left to the agent, each would be parsed again for every question."""
    return re.sub(r"<(\w+)>", lambda name: f"({_expanded(rules[name[1]], rules)})", template)


def _spellings(word: str, language: Language) -> list[str]:
    bare = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", word))
    return [word, bare] if bare != word and language.hear.get("accents_optional") else [word]


def _spelled(template: str, language: Language) -> str:
    return re.sub(r"\w*[^\W\da-z_]\w*", lambda word: f"({'|'.join(_spellings(word[0], language))})", template)


def _as_text(name: str) -> str:
    """Keep what is spoken of a user's text, so that none of it is read as a template."""
    return " ".join(re.sub(r"[][(){}<>|;@\\,.:!?_-]", " ", name).split())


def _keywords(language: Language) -> list[str]:
    """Return words without which the agent skips our sentences unparsed. In 2026.10, case counts."""
    words = [each for word in language.hear["keywords"].split() for each in _spellings(word, language)]
    return [each for word in words for each in (word, word.capitalize(), word.title(), word.upper())]


def _sentences(code: str, language: Language, places: Mapping[str, str]) -> Iterator[dict[str, Any]]:
    hear = language.hear
    lists = {
        "day": [{"in": _spelled(f"({words})", language), "out": day} for day, words in hear["days"].items()],
        "place": [{"in": said, "out": key} for key, name in places.items() if (said := _as_text(name))],
    }
    keywords = _keywords(language)
    for question, wordings in hear["questions"].items():
        for subject in SUBJECTS.get(question, [""]):
            rules = hear["rules"] | {"question": "|".join(wordings), "subject": hear["subjects"].get(subject)}
            slots = {"language": code, "question": question, "subject": subject}
            slots |= _OF_ONE_SUBJECT.get(question, {})
            sentence = _spelled(_expanded(hear["frame"], rules), language)
            used = {name: {"values": each} for name, each in lists.items() if f"{{{name}}}" in sentence}
            yield {"sentences": [sentence], "slots": slots, "lists": used, "required_keywords": keywords}


def intent_data(languages: Mapping[str, Language], places: Mapping[str, str]) -> list[dict[str, Any]]:
    """Return all questions of all languages, given the places' names by their entries' ids."""
    return [each for code, language in languages.items() for each in _sentences(code, language, places)]
