"""Numbers as speech recognition writes them: 25, 25th, twenty-fifth, fünfundzwanzigsten."""

import re

from .vocabulary import Phrase, Vocabulary

# Longer than "neunzehnhundertsiebenundneunzig".
MAX_NUMBER_LETTERS = 40


def _parts(word: str, numerals: dict[Phrase, int]) -> list[int] | None:
    """Split a word into numerals. What joins or ends them is worth 0."""
    if not word:
        return []
    for length in range(len(word), 0, -1):
        if (word[:length],) in numerals and (rest := _parts(word[length:], numerals)) is not None:
            return [numerals[word[:length],], *rest]
    return None


def is_number(word: str, vocabulary: Vocabulary) -> bool:
    """Tell whether a word is a number in figures, or made of numerals alone."""
    if word[0].isdigit():
        return read_number((word,), vocabulary) is not None
    return len(word) <= MAX_NUMBER_LETTERS and _parts(word, vocabulary.numerals) is not None


def _total(parts: list[int]) -> int:
    thousands = rest = 0
    for part in parts:
        if part == 1000:
            thousands, rest = (rest or 1) * 1000, 0
        else:
            rest = (rest or 1) * 100 if part == 100 else rest + part
    return thousands + rest


def _continues(total: int, parts: list[int]) -> bool:
    """Tell "twenty five" and "two thousand", one number each, from "twenty twenty"."""
    if parts[0] in (100, 1000):
        return True
    # French counts on from 60 and 80 to 79 and 99.
    room = 20 if total % 100 in (60, 80) else next((each for each in (1000, 100, 10) if total % each == 0), 0)
    return _total(parts) < room


def read_number(words: Phrase, vocabulary: Vocabulary) -> tuple[int, int] | None:
    """Return the number with which the words begin, and how many of them it takes."""
    if digits := re.fullmatch(r"([0-9]{1,4})(\D*)", words[0]):
        return (int(digits[1]), 1) if digits[2] in {"", *vocabulary.after_digits} else None
    numerals = vocabulary.numerals
    found: list[int] = []
    index = taken = 0
    while index < len(words) and len(words[index]) <= MAX_NUMBER_LETTERS:
        pair = words[index : index + 2]
        length, parts = (len(pair), [numerals[pair]]) if pair in numerals else (1, _parts(pair[0], numerals))
        if parts is None or not (_continues(_total(found), parts) if found else any(parts)):
            break
        # In "the twentieth, two thousand and ten", the two belongs to the year.
        if found and numerals.get(pair[1:]) == 1000:
            break
        found += parts
        index += length
        # An "and" belongs to the number only if more of it follows.
        taken = index if any(parts) else taken
    return (_total(found), taken) if found else None
