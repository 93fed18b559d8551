"""What a skyline file can leave open, for its owner to say."""

from enum import StrEnum
from typing import NamedTuple


class Zero(StrEnum):
    """Where a file's azimuth 0 points. It counts clockwise either way."""

    NORTH = "north"
    SOUTH = "south"


class Columns(StrEnum):
    """What the numbers in a file without a header are."""

    HEIGHTS = "heights"
    AZIMUTH_FIRST = "azimuth_first"
    ELEVATION_FIRST = "elevation_first"


class Question(NamedTuple):
    """An argument of `Skyline.parse`, and the values that settle a doubt."""

    argument: str
    choices: tuple[str, ...]


# By the key of the refusal that raises each.
QUESTIONS = {
    "skyline_zero": Question("zero", (Zero.SOUTH, Zero.NORTH)),
    "skyline_commas": Question("columns", (Columns.HEIGHTS, Columns.AZIMUTH_FIRST)),
    "skyline_order": Question("columns", (Columns.ELEVATION_FIRST, Columns.AZIMUTH_FIRST)),
}
