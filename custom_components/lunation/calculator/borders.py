"""The IAU constellations along the Moon's path, and when the Moon meets their borders.

The borders follow the hour circles and parallels of 1875, so the map is strips of right ascension,
each cut at a few declinations.
"""

from bisect import bisect
from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise
from math import asin, atan2, cos, degrees, remainder, sin

from .coefficients import constellations
from .ephemeris import moon_j2000_rad
from .names import Constellation
from .search import crossings, knots
from .timescale import DAY_S, tt_days

# The Moon's declination bends by at most 2.4°.
_DECLINATION_CURVATURE_PER_DAY2 = 3.0

_TO_B1875 = [
    list(map(float, row.split())) for row in constellations.J2000_ECLIPTIC_TO_B1875.strip().splitlines()
]
_STRIPS = [line.split() for line in constellations.STRIPS.strip().splitlines()]
_STRIP_STARTS_H = [float(strip[0]) for strip in _STRIPS]
_NAMES = [list(map(Constellation, strip[1::2])) for strip in _STRIPS]
_CUTS_DEG = [list(map(float, strip[2::2])) for strip in _STRIPS]


def _hours_and_declination_deg(j2000_longitude_rad: float, j2000_latitude_rad: float) -> tuple[float, float]:
    across = cos(j2000_latitude_rad)
    u, v, w = across * cos(j2000_longitude_rad), across * sin(j2000_longitude_rad), sin(j2000_latitude_rad)
    x, y, z = [a * u + b * v + c * w for a, b, c in _TO_B1875]
    return degrees(atan2(y, x)) / 15 % 24, degrees(asin(z))


def constellation(j2000_longitude_rad: float, j2000_latitude_rad: float) -> Constellation:
    """Return the IAU constellation of a point that the Moon's centre can reach."""
    hours, declination_deg = _hours_and_declination_deg(j2000_longitude_rad, j2000_latitude_rad)
    strip = bisect(_STRIP_STARTS_H, hours) - 1
    return _NAMES[strip][bisect(_CUTS_DEG[strip], declination_deg)]


def _crossings_s(after_s: int, until_s: int) -> set[int]:
    @cache
    def moon(time_s: int) -> tuple[float, float]:
        return _hours_and_declination_deg(*moon_j2000_rad(tt_days(time_s)))

    def east_of(hours: float, time_s: int) -> float:
        return remainder(moon(time_s)[0] - hours, 24)

    def north_of(declination_deg: float, time_s: int) -> float:
        return moon(time_s)[1] - declination_deg

    ends_s = after_s, until_s
    first, last = (bisect(_STRIP_STARTS_H, moon(time_s)[0]) - 1 for time_s in ends_s)
    strips = [(first + step) % len(_STRIPS) for step in range((last - first) % len(_STRIPS) + 1)]
    # The Moon always moves east, but it can turn back over a parallel.
    searches = [crossings(partial(east_of, _STRIP_STARTS_H[strip]), ends_s) for strip in strips[1:]]
    searches += [
        crossings(partial(north_of, cut_deg), ends_s, _DECLINATION_CURVATURE_PER_DAY2)
        for cut_deg in {cut_deg for strip in strips for cut_deg in _CUTS_DEG[strip]}
    ]
    return {time_s for search in searches for time_s, _ in search}


def border_knots(start_s: float, end_s: float) -> Iterator[int]:
    """Yield, in order, the seconds either side of each line of the map that the Moon crosses.

    Between two of them, its constellation stays the same.
    """
    for after_s, until_s in pairwise(knots(start_s, end_s, DAY_S)):
        for time_s in sorted(_crossings_s(after_s, until_s)):
            yield from (time_s - 1, time_s)
