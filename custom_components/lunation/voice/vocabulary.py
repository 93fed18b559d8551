"""A file of words/: the phrases that a language's questions are made of, and what each means."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from pathlib import Path
from typing import Self

FOLDER = Path(__file__).with_name("words")
MAX_PHRASE_WORDS = 8
_WORD = re.compile(r"[^\W_]+")
_INNERMOST_GROUP = re.compile(r"[(\[]([^()\[\]]*)([)\]])")

type Phrase = tuple[str, ...]


def split_words(text: str) -> Phrase:
    """Return a text's words in lower case. A hyphen or an apostrophe ends a word."""
    return tuple(_WORD.findall(unicodedata.normalize("NFC", text).lower()))


def spellings(word: str) -> set[str]:
    """Return a word with and without its accents."""
    return {word, re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", word.casefold()))}


def respelled(phrase: Phrase) -> Iterator[Phrase]:
    """Yield a phrase as written, and with the accents of any of its first words left out."""
    return product(
        *map(spellings, phrase[:MAX_PHRASE_WORDS]), *({word} for word in phrase[MAX_PHRASE_WORDS:])
    )


def _expand(template: str) -> set[str]:
    """Write out `(a|b)` and `[optional]`, from the innermost group."""
    if (group := _INNERMOST_GROUP.search(template)) is None:
        return {template}
    choices = group[1].split("|") + [""] * (group[2] == "]")
    return {text for each in choices for text in _expand(template.replace(group[0], each, 1))}


def _phrases(templates: str) -> Iterator[Phrase]:
    for template in templates.split(","):
        yield from (split_words(text) for text in _expand(template.strip()) if text.strip())


def _by_phrase[T](table: dict[str, str], meanings: list[T]) -> dict[Phrase, T]:
    written = {
        phrase: meaning
        for meaning, templates in zip(meanings, table.values(), strict=True)
        for phrase in _phrases(templates)
    }
    accented = (phrase for phrase in written if not "".join(phrase).isascii())
    # What is written counts first, since an accent can be all that tells two words apart.
    return {each: written[phrase] for phrase in accented for each in respelled(phrase)} | written


@dataclass(frozen=True)
class Vocabulary:
    """docs/voice.md explains each part."""

    keywords: list[str]
    commands: set[str]
    before_place: list[Phrase]
    after_digits: set[str]
    month_first: bool
    meanings: dict[Phrase, tuple[str, ...]]
    numerals: dict[Phrase, int]

    @cached_property
    def words(self) -> set[str]:
        """All words of the phrases."""
        return {word for phrase in self.meanings for word in phrase}

    @classmethod
    def read(cls, code: str) -> Self:
        """Read a language's file. This blocks."""
        file = tomllib.loads((FOLDER / f"{code}.toml").read_text("utf-8"))
        return cls(
            keywords=[each for word in file["keywords"].split() for each in spellings(word)],
            commands={each for word in split_words(file.get("commands", "")) for each in spellings(word)},
            before_place=list(_by_phrase({"": file["before_place"]}, [None])),
            after_digits=set(split_words(file.get("after_digits", ""))),
            month_first=file.get("month_first", False),
            meanings=_by_phrase(file["meanings"], [tuple(key.split()) for key in file["meanings"]]),
            numerals=_by_phrase(file["numerals"], [int(key) for key in file["numerals"]]),
        )


@cache
def vocabulary(code: str) -> Vocabulary:
    """Return the vocabulary of a language in which a question was asked, and keep it. This blocks."""
    return Vocabulary.read(code)


def language_codes() -> list[str]:
    """Return the languages in which questions are heard. This blocks."""
    return sorted(path.stem for path in FOLDER.glob("*.toml"))
