"""Zodiac signs and IAU constellations."""

from bisect import bisect
from math import asin, atan2, cos, degrees, sin

from .coefficients import constellations
from .names import Constellation, Zodiac

# Where Aries, Taurus … Pisces begin, in Schmitt's unequal sectors.
_SECTOR_STARTS_DEG = (
    33.18, 51.16, 93.44, 119.48, 135.30, 173.34, 224.17, 242.57, 271.26, 302.49, 311.72, 348.58,
)  # fmt: skip
# The Lahiri ayanamsa at J2000, without nutation.
LAHIRI_J2000_DEG = 23.857092
_SIGNS = tuple(Zodiac)
NAMESAKES = dict(zip(Zodiac, Constellation, strict=False))

_TO_B1875 = [
    list(map(float, row.split())) for row in constellations.J2000_ECLIPTIC_TO_B1875.strip().splitlines()
]
_STRIPS = [line.split() for line in constellations.STRIPS.strip().splitlines()]
_STRIP_STARTS_H = [float(strip[0]) for strip in _STRIPS]


def sector(longitude_deg: float) -> Zodiac:
    """Return which of Schmitt's sectors holds a longitude."""
    return _SIGNS[bisect(_SECTOR_STARTS_DEG, longitude_deg % 360) - 1]


def sign(longitude_deg: float) -> Zodiac:
    """Return which 30° sign holds a longitude."""
    return _SIGNS[int(longitude_deg // 30) % 12]


def constellation(j2000_longitude_rad: float, j2000_latitude_rad: float) -> Constellation:
    """Return the IAU constellation of a point that the Moon's centre can reach."""
    across = cos(j2000_latitude_rad)
    u, v, w = across * cos(j2000_longitude_rad), across * sin(j2000_longitude_rad), sin(j2000_latitude_rad)
    x, y, z = (a * u + b * v + c * w for a, b, c in _TO_B1875)
    strip = _STRIPS[bisect(_STRIP_STARTS_H, degrees(atan2(y, x)) / 15 % 24) - 1]
    names, borders_deg = strip[1::2], strip[2::2]
    return Constellation(names[bisect(borders_deg, degrees(asin(z)), key=float)])
