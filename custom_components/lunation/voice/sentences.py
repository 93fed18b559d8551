"""What Assist's agent is told to pass on to us: sentences made only of a language's known words.

Assist's own syntax would need every order of the words written out. So it checks just the words, and
`questions.py` tells what they ask.
"""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from .numbers import is_number
from .vocabulary import Phrase, Vocabulary, respelled, split_words

# Words that ask nothing. With only these, as in "is the moon on", a device is meant.
_PLAIN_MEANINGS = {"filler", "moon", "is", "the"}
_MAX_WORDS_BEFORE_A_CUE = 14
_MAX_WORDS_AFTER_A_CUE = 24
_MAX_NUMERALS_IN_A_WORD = 7
# The matcher reads a hyphen as a space by itself.
_WORD_END = "( |'|.|/)"


def _any_of(phrases: set[Phrase]) -> str:
    """Group phrases by their first letter, which spares the matcher most of them."""
    choices = []
    for first, group in groupby(sorted(map("<lunation_gap>".join, phrases)), key=lambda text: text[0]):
        ends = [text[1:] for text in group]
        choice = "|".join(filter(None, ends))
        choices.append(first + (choice and (f"({choice})" if all(ends) else f"[{choice}]")))
    return f"({'|'.join(choices)})"


def _one_or_more(template: str, most: int) -> str:
    """Nest the repeats. In a row, the matcher would try each word in every one of them."""
    return "[".join([template] * most) + "]" * (most - 1)


def _is_made_of(phrase: Phrase, parts: set[Phrase]) -> bool:
    ends = range(1, len(phrase) + 1)
    return not phrase or any(phrase[:end] in parts and _is_made_of(phrase[end:], parts) for end in ends)


def _units(phrases: set[Phrase], vocabulary: Vocabulary) -> tuple[set[Phrase], set[Phrase]]:
    """Return the phrases that are not made of shorter ones or of numbers; and the numbers among their words.

    Each second way to match a word would double the matcher's work.
    """
    words = {word for phrase in phrases for word in phrase}
    numbers: set[Phrase] = {(word,) for word in words if is_number(word, vocabulary)}
    parts = numbers | {phrase for phrase in phrases if len(phrase) == 1}
    for phrase in sorted(phrases - parts, key=len):
        if not _is_made_of(phrase, parts):
            parts.add(phrase)
    return parts - numbers, numbers


def _rules(vocabulary: Vocabulary, place_names: Iterable[str]) -> dict[str, str]:
    """Sort the phrases into cues, which can make a sentence a question, and plain ones, which cannot."""
    names = {each for name in place_names for each in respelled(split_words(name)) if each}
    places = {(*before, *name) for name in names for before in ((), *vocabulary.before_place)}
    units, numbers = _units({*vocabulary.meanings, *places}, vocabulary)
    asking = {phrase for phrase, means in vocabulary.meanings.items() if not set(means) <= _PLAIN_MEANINGS}
    # "Set the moon to full" is for a lamp, so "set" is no cue. But "moon set" and "is there a moon" are.
    commands: set[Phrase] = {(word,) for word in vocabulary.commands}
    cues, plain = units & asking - commands, units - asking
    no_cues = plain | numbers | commands
    cue_phrases = {phrase for phrase in asking if len(phrase) > 1 and _is_made_of(phrase, no_cues)}

    numerals: set[Phrase] = {(word,) for phrase in vocabulary.numerals for word in phrase}
    in_figures = f"{_one_or_more('(0|1|2|3|4|5|6|7|8|9)', 4)}[{'|'.join(sorted(vocabulary.after_digits))}]"
    in_words = _one_or_more("<lunation_numeral>", _MAX_NUMERALS_IN_A_WORD)

    def cue_or(more: set[Phrase]) -> str:
        return f"{_any_of(more)}{_WORD_END}|<lunation_cue>" if more else "<lunation_cue>"

    return {
        # As a rule, the agent parses and keeps this once, and not for each gap in each phrase.
        "lunation_gap": "( |')",
        "lunation_numeral": _any_of(numerals),
        "lunation_plain": f"({_any_of(plain)}|{in_figures}|{in_words}){_WORD_END}",
        "lunation_cue": f"{_any_of(cues)}{_WORD_END}",
        "lunation_first_cue": f"({cue_or(cue_phrases)})",
        "lunation_word": f"({cue_or(commands)}|<lunation_plain>)",
    }


def intent_data(code: str, vocabulary: Vocabulary, place_names: Iterable[str]) -> dict[str, Any]:
    """Return a language's block of sentences."""
    opening = _one_or_more("<lunation_plain>", _MAX_WORDS_BEFORE_A_CUE)
    rest = _one_or_more("<lunation_word>", _MAX_WORDS_AFTER_A_CUE)
    return {
        "sentences": ["{lunation_question:language}"],
        # A list's words do not count as matched text, so any other sentence that fits ranks higher.
        "lists": {
            "lunation_question": {"values": [{"in": f"[{opening}]<lunation_first_cue>[{rest}]", "out": code}]}
        },
        "expansion_rules": _rules(vocabulary, place_names),
        # Without one of these the agent skips the block. In 2026.10, case counts.
        "required_keywords": [
            each
            for word in vocabulary.keywords
            for each in (word, word.capitalize(), word.title(), word.upper())
        ],
    }
