"""The near side's maps, which scripts/surface derives. tables/README.md has their credits.

They share Lambert's azimuthal equal-area projection, centred on 0° north and 0° east. It squeezes
the limb much as the view from the Earth does, so few pixels are spent where few are seen.
"""

from enum import StrEnum
from functools import cache
from math import radians, sin, sqrt
from pathlib import Path
from threading import Lock

from PIL import Image

FOLDER = Path(__file__).parent / "tables"
# From the middle to the edge, in Moon radii: 101° of arc, as far as libration shows.
MAP_REACH = 2 * sin(radians(101 / 2))
HEIGHT_STEP_KM = 0.04
_LOADING = Lock()


class Table(StrEnum):
    """A map, by its file's name."""

    REFLECTANCE = "reflectance.jpg"
    TINT = "tint.jpg"
    CRATERS = "craters.jpg"


def map_point(east: float, north: float, near: float) -> tuple[float, float]:
    """Return where a unit vector of the Moon's own frame lies, from 0 to 1 across and down a map."""
    scale = sqrt(2 / (1 + near)) / (2 * MAP_REACH)
    return 0.5 + east * scale, 0.5 - north * scale


def load(table: Table, radius_px: float) -> Image.Image:
    """Return a map with about the detail that a disc of this radius shows. More would sparkle."""
    # A dashboard asks for several pictures at once, and only one of them should read the file.
    with _LOADING:
        halvings = 0
        while _halved(table, halvings).width / 2 >= 2 * MAP_REACH * radius_px * 0.7:
            halvings += 1
        return _halved(table, halvings)


@cache
def _halved(table: Table, times: int) -> Image.Image:
    if times:
        return _halved(table, times - 1).reduce(2)
    with Image.open(FOLDER / table, formats=["JPEG"]) as image:
        image.load()
        return image
