"""Refusals of bad input, each with a key that a caller can translate."""

from enum import StrEnum
from functools import partial
from typing import Any, TypeVar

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
    "skyline_commas": "Line {line}: “{value}” can be a height with a decimal comma, or two numbers.",
    "skyline_count": "Line {line}: there should be {expected} heights, but there are {found}.",
    "skyline_elevation": "Line {line}: the height must be an angle from −90° to 90°, not {value}°.",
    "skyline_empty": "No skyline was found. It must be text, with a direction and a height on each line.",
    "skyline_length": "Line {line}: a height must be in degrees, not a length or a slope: “{value}”.",
    "skyline_magnetic": "Line {line}: the direction is from magnetic north. Measure from true north.",
    "skyline_needed": "{kind} needs a place with a skyline.",
    "skyline_one_point": "One point has no width. Write where the obstacle starts and ends, like 90-140 35.",
    "skyline_order": "Line {line}: in “{value}”, the height may come before the direction.",
    "skyline_overhang": (
        "Line {line} begins a second outline, as of a ceiling above a floor. "
        "A skyline has one height for each direction, so keep only the lower outline."
    ),
    "skyline_row": (
        "Line {line} cannot be read: “{value}”. "
        "Write a direction and a height in degrees, like 120 15, or an obstacle, like 90-140 35."
    ),
    "skyline_too_large": "A skyline file can be at most {megabytes} MB.",
    "skyline_too_many_points": "A skyline can have at most {points} points and {obstacles} obstacles.",
    "skyline_zero": "Line {line}: “{value}” suggests that 0° may be south in this skyline, and not north.",
    "unknown_choice": "“{value}” is not one of: {choices}.",
}


class InputError(ValueError):
    """Input that the calculator cannot use."""

    def __init__(self, key: str, **placeholders: object) -> None:
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}
        super().__init__(MESSAGES[key].format(**self.placeholders))

    def __reduce__(self) -> tuple[Any, ...]:
        # By itself an exception is rebuilt from its message, which is no key.
        return partial(type(self), self.key, **self.placeholders), (), vars(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, InputError):
            return NotImplemented
        return (self.key, self.placeholders) == (other.key, other.placeholders)

    def __hash__(self) -> int:
        return hash((self.key, *sorted(self.placeholders.items())))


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
