"""Names as people type them, and as the command prints them."""

import unicodedata
from collections.abc import Iterable
from typing import TypeVar

_Name = TypeVar("_Name", bound=str)

_LONGEST_NAME = 64
_SYNONYMS = {"capricornus": "capricorn", "scorpius": "scorpio", "thirdquarter": "lastquarter"}


def _letters(name: str) -> str:
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))
    return _SYNONYMS.get(letters, letters)


def find_name(choices: Iterable[_Name], typed: object) -> _Name | None:
    """Return the choice that `typed` names, whatever its case, spaces and punctuation; or else None."""
    if not isinstance(typed, str) or len(typed) > _LONGEST_NAME:
        return None
    wanted = _letters(typed)
    return next((choice for choice in choices if _letters(choice) == wanted), None)
