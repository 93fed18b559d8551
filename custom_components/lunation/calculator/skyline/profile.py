"""A skyline: apparent elevation by azimuth."""

from bisect import bisect, bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice, pairwise
from operator import itemgetter
from typing import Self

from ..errors import InputError, check_range
from .outline import MOST_POINTS, Point, check_count, clockwise

# What stands in for a wall's width, so that its slope is a number.
_WALL_DEG = 1e-12


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Skyline:
    """Points of (azimuth, elevation) in degrees, joined by straight lines that wrap through north.

    Two points at one azimuth make a wall. `lowest` and `highest` are the first such points from north.
    """

    points: tuple[Point, ...]
    lowest: Point = field(init=False)
    highest: Point = field(init=False)
    _hash: int = field(init=False)
    # Two turns and a point at each end, so that no stretch of the horizon has to wrap.
    _azimuths: list[float] = field(init=False)
    _elevations: list[float] = field(init=False)
    _slopes: list[float] = field(init=False)

    def __init__(self, points: Iterable[Iterable[float]]) -> None:
        given = [_point(number, pair) for number, pair in enumerate(islice(points, MOST_POINTS + 1), 1)]
        check_count(len(given))
        if not given:
            raise InputError("skyline_empty")
        ring = tuple(clockwise(given))
        turns = [(azimuth + turn, elevation) for turn in (-360, 0, 360, 720) for azimuth, elevation in ring]
        line = turns[len(ring) - 1 : 3 * len(ring) + 1]
        vars(self).update(
            points=ring,
            lowest=min(ring, key=itemgetter(1)),
            highest=max(ring, key=itemgetter(1)),
            _hash=hash(ring),
            _azimuths=[azimuth for azimuth, _ in line],
            _elevations=[elevation for _, elevation in line],
            _slopes=[
                (right[1] - left[1]) / (right[0] - left[0] or _WALL_DEG) for left, right in pairwise(line)
            ],
        )

    @classmethod
    def parse(
        cls, content: str | bytes, *, typed: bool = False, zero: str | None = None, columns: str | None = None
    ) -> Self:
        """Read a skyline file, whose format is told from its content.

        `typed` is for a few lines from a form: pairs that leave more than half of the horizon out are then
        one thing on level ground, and not a ring round the place.

        `zero` ("north" or "south") and `columns` ("heights", "azimuth_first" or "elevation_first") settle
        what a file leaves open. What the file itself says counts first.
        """
        # Most programs never read a file, and are spared the readers.
        from .formats import _read

        return cls(_read(content, typed, zero, columns).ring())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Skyline):
            return NotImplemented
        return self is other or (self._hash == other._hash and self.points == other.points)

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"<Skyline of {len(self.points)} points, {self.lowest[1]:g}° to {self.highest[1]:g}° high>"

    def elevation_at(self, azimuth: float) -> float:
        """Return the skyline's height in a direction. At a wall, that is the height of its top."""
        azimuth %= 360
        index = bisect(self._azimuths, azimuth) - 1
        if past := azimuth - self._azimuths[index]:
            return self._elevations[index] + self._slopes[index] * past
        return max(self._elevations[bisect_left(self._azimuths, azimuth) : index + 1])

    def bounds(self, azimuth: float, width: float) -> tuple[float, float, float, float]:
        """Return the least and most elevation, then slope, in less than a turn clockwise from an azimuth."""
        azimuths, elevations, slopes = self._azimuths, self._elevations, self._slopes
        start = azimuth % 360
        first, last = bisect_left(azimuths, start) - 1, bisect(azimuths, start + width) - 1
        heights = elevations[first + 1 : last + 1]
        heights.append(elevations[first] + slopes[first] * (start - azimuths[first]))
        heights.append(elevations[last] + slopes[last] * (start + width - azimuths[last]))
        steepness = slopes[first : last + 1]
        return min(heights), max(heights), min(steepness), max(steepness)


def _point(number: int, pair: Iterable[float]) -> Point:
    try:
        azimuth, elevation = map(float, () if isinstance(pair, str) else pair)
    except (TypeError, ValueError, OverflowError):
        raise InputError("skyline_row", line=number, value=str(pair)[:60]) from None
    check_range("azimuth", azimuth, 0, 360)
    check_range("elevation", elevation, -90, 90)
    return Point(azimuth, elevation)
