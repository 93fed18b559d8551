"""Refusals of bad input, each with a key that a caller can translate."""

from enum import StrEnum
from typing import TypeVar

_Choice = TypeVar("_Choice", bound=StrEnum)

MESSAGES = {
    "ambiguous_date": "“{value}” is ambiguous: write {day_first} or {month_first}.",
    "calendar_gap": "5–14 October 1582 do not exist: the Gregorian calendar skipped them.",
    "empty_azimuth_range": "The azimuth range is empty: it starts and ends at {value}°.",
    "naive_time": "The time {value} has no time zone.",
    "no_such_day": "There is no day {day} in month {month} of {year}.",
    "no_such_month": "There is no month {month}.",
    "no_such_time": "There is no time {value}.",
    "no_such_year": "There is no year {year}.",
    "out_of_range": "{name} must be a number from {lowest} to {highest}, not {value}.",
    "outside_precise_span": (
        "The precise model covers 1900–2149 only. "
        "For other years, the classic model gives phase, age, distance and zodiac."
    ),
    "place_needed": "{kind} needs a latitude and a longitude.",
    "reversed_range": "The lowest elevation, {lowest}°, must be below the highest, {highest}°.",
    "reversed_span": "The end is before the start.",
    "skipped_time": "The time {value} does not exist on that day: the clocks went forward.",
    "unknown_choice": "“{value}” is not one of: {choices}.",
    "unreadable_coordinate": "“{value}” is not a valid {name}: write it like {example}.",
    "unreadable_date": "“{value}” is not a date: write it like 2026-03-24 or 2026-03-24 21:00.",
}


class InputError(ValueError):
    """Input that the calculator cannot use."""

    def __init__(self, key: str, **placeholders: object) -> None:
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}
        super().__init__(MESSAGES[key].format(**self.placeholders))


def check_range(name: str, value: float, lowest: float, highest: float) -> None:
    """Refuse a number outside a range, and NaN."""
    if not lowest <= value <= highest:
        raise InputError("out_of_range", name=name, value=value, lowest=lowest, highest=highest)


def choose(choices: type[_Choice], value: str) -> _Choice:
    """Return the member that a plain string names."""
    try:
        return choices(value)
    except ValueError:
        raise InputError("unknown_choice", value=value, choices=", ".join(choices)) from None
