"""Numbers, lengths of time and lists of names as people type them."""

import re
from collections.abc import Iterable
from datetime import timedelta
from enum import StrEnum
from typing import TypeVar

from ..errors import InputError, check_range
from ..timescale import DAY_S, HOUR_S
from .names import find_name
from .text import quoted, readable

_Name = TypeVar("_Name", bound=StrEnum)

_NUMBER = r"(\d{1,9}(?:[.,]\d{1,9})?|\.\d{1,9})"
_UNITS_S = {
    "w(?:eeks?)?": 7 * DAY_S,
    "d(?:ays?)?": DAY_S,
    "h(?:ours?|rs?)?": HOUR_S,
    "m(?:inutes?|ins?)?": 60,
    "s(?:econds?|ecs?)?": 1,
}
_IN_UNITS = "".join(rf"(?:{_NUMBER} ?{unit}\.?,? ?(?:and )?)?" for unit in _UNITS_S)
# Each rewrites another way of writing into units: ISO 8601, a clock, and 1h30.
_REWRITINGS = (
    (r"^p((?:\d+w)?(?:\d+d)?)(?:t(?=\d)|$)", r"\1"),
    (r"(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$", r"\1h\2m\3s"),
    (r"(?<![\d:])(\d+)(?::|h ?)([0-5]\d)$", r"\1h\2m"),
)


def parse_number(text: str, name: str, lowest: float, highest: float) -> float:
    """Read a number within a range, perhaps with a decimal comma, or a degree or per cent sign."""
    plain = re.sub(r"^([-+]) ", r"\1", readable(text)).rstrip("°% ").replace(",", ".")
    try:
        value = float(plain)
    except ValueError:
        raise InputError(
            "out_of_range", name=name, value=quoted(text), lowest=lowest, highest=highest
        ) from None
    check_range(name, value, lowest, highest)
    return value


def parse_name(choices: type[_Name], text: str) -> _Name:
    """Read one of some names."""
    if (name := find_name(choices, readable(text))) is None:
        raise InputError("unknown_choice", value=quoted(text), choices=", ".join(choices))
    return name


def parse_names(choices: type[_Name], texts: Iterable[str]) -> list[_Name]:
    """Read names that come one by one, or with commas between them."""
    parts = (part for text in dict.fromkeys(texts) for part in readable(text).split(","))
    return [parse_name(choices, part) for part in parts if part.strip()]


def parse_duration(text: str) -> timedelta:
    """Read a length of time that names its units, such as 1h, 30 min, 01:30:00 or PT1H."""
    plain = readable(text)
    for pattern, replacement in _REWRITINGS:
        plain = re.sub(pattern, replacement, plain)
    if plain and (match := re.fullmatch(_IN_UNITS, plain)):
        amounts = (float((amount or "0").replace(",", ".")) for amount in match.groups())
        seconds = sum(amount * unit_s for amount, unit_s in zip(amounts, _UNITS_S.values(), strict=True))
        if seconds < timedelta.max.days * DAY_S:
            return timedelta(seconds=seconds)
    raise InputError("unreadable_duration", value=quoted(text))
