"""Refusals of bad input, each with a key that a caller can translate."""

from enum import StrEnum
from typing import TypeVar

from .typed.messages import TYPED_MESSAGES
from .typed.names import find_name

_Choice = TypeVar("_Choice", bound=StrEnum)

MESSAGES = {
    **TYPED_MESSAGES,
    "empty_azimuth_range": "The azimuth range is empty: it starts and ends at {value}°.",
    "naive_time": "The time {value} has no time zone.",
    "out_of_range": "{name} must be a number from {lowest} to {highest}, not {value}.",
    "outside_precise_span": (
        "The precise model covers 1900–2149 only. "
        "For other years, the classic model gives phase, age, distance and zodiac."
    ),
    "place_needed": "{kind} needs a latitude and a longitude.",
    "reversed_range": "The lowest elevation, {lowest}°, must be below the highest, {highest}°.",
    "reversed_span": "The end is before the start.",
    "skyline_azimuth": "Line {line}: the direction must be from 0° to 360°, not {value}°.",
    "skyline_elevation": "Line {line}: the height must be an angle from −90° to 90°, not {value}°.",
    "skyline_empty": "No skyline was found. It must be text, with a direction and a height on each line.",
    "skyline_needed": "{kind} needs a place with a skyline.",
    "skyline_one_point": "One point has no width. Write where the obstacle starts and ends, like 90-140 35.",
    "skyline_row": (
        "Line {line} cannot be read: “{value}”. "
        "Write a direction and a height in degrees, like 120 15, or an obstacle, like 90-140 35."
    ),
    "skyline_too_large": "A skyline file can be at most {megabytes} MB.",
    "skyline_too_many_points": "A skyline can have at most {points} points and {obstacles} obstacles.",
    "unknown_choice": "“{value}” is not one of: {choices}.",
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
    """Return the member that a plain string names, whatever its case and spacing."""
    try:
        return choices(value)
    except ValueError:
        if (found := find_name(choices, value)) is not None:
            return found
        raise InputError("unknown_choice", value=str(value)[:60], choices=", ".join(choices)) from None
