"""The four ways to divide the Moon's path into twelve signs."""

from bisect import bisect
from math import degrees, floor

from .borders import border_knots, constellation
from .ephemeris import MOON_LONGITUDE_RAD, NUTATION_RAD, moon_j2000_rad, precession_rad
from .names import Constellation, Zodiac, ZodiacSystem
from .search import crossing
from .timescale import DAY_S, tt_days

__all__ = [
    "LAHIRI_J2000_DEG",
    "NAMESAKES",
    "among_stars",
    "constellation",
    "degrees_since_entry",
    "divide",
    "sector",
    "sign",
]

# Where Aries, Taurus … Pisces begin, in Schmitt's unequal sectors.
_SECTOR_STARTS_DEG = (
    33.18, 51.16, 93.44, 119.48, 135.30, 173.34, 224.17, 242.57, 271.26, 302.49, 311.72, 348.58,
)  # fmt: skip
# The Lahiri ayanamsa at J2000, without nutation.
LAHIRI_J2000_DEG = 23.857092
_SIGNS = tuple(Zodiac)
NAMESAKES = dict(zip(Zodiac, Constellation, strict=False))
_SIGN_OF = {name: sign for sign, name in NAMESAKES.items()} | {Constellation.OPHIUCHUS: Zodiac.SCORPIO}
# Virgo, the widest, takes up to four days.
_LONGEST_STAY_S = 5 * DAY_S


def sector(longitude_deg: float) -> Zodiac:
    """Return which of Schmitt's sectors holds a longitude."""
    return _SIGNS[bisect(_SECTOR_STARTS_DEG, longitude_deg % 360) - 1]


def sign(longitude_deg: float) -> Zodiac:
    """Return which 30° sign holds a longitude."""
    return _SIGNS[int(longitude_deg // 30) % 12]


def divide(
    system: ZodiacSystem, days: float, longitude_deg: float, sector_longitude_deg: float
) -> tuple[Zodiac, float]:
    """Return the sign by longitude alone, and the degrees into it. Sectors stand in for constellations."""
    if system in (ZodiacSystem.CONSTELLATIONS, ZodiacSystem.SCHMITT):
        found = sector(sector_longitude_deg)
        return found, (sector_longitude_deg - _SECTOR_STARTS_DEG[_SIGNS.index(found)]) % 360
    if system is ZodiacSystem.SIDEREAL:
        longitude_deg -= LAHIRI_J2000_DEG + degrees(precession_rad(days) + NUTATION_RAD.at(days))
    return sign(longitude_deg), longitude_deg % 30


def among_stars(name: Constellation, j2000_longitude_rad: float) -> Zodiac:
    """Return a constellation's sign. One off the ecliptic takes that of the ecliptic beside the Moon."""
    return _SIGN_OF.get(name) or _SIGN_OF[constellation(j2000_longitude_rad, 0.0)]


def _among_stars_at(time_s: float) -> Zodiac:
    longitude_rad, latitude_rad = moon_j2000_rad(tt_days(time_s))
    return among_stars(constellation(longitude_rad, latitude_rad), longitude_rad)


def degrees_since_entry(time_s: float) -> float:
    """Return the longitude that the Moon has covered since `among_stars` last changed.

    The borders are ragged, so a constellation begins at no one longitude.
    """
    current, inside_s = _among_stars_at(time_s), floor(time_s)
    if _among_stars_at(inside_s) is not current:
        return 0.0
    outside_s = inside_s - _LONGEST_STAY_S
    for knot_s in reversed(list(border_knots(outside_s + 1, inside_s + 1))):
        if _among_stars_at(knot_s) is not current:
            outside_s = knot_s
            break
        inside_s = knot_s
    entry_s = crossing(lambda each_s: 1 if _among_stars_at(each_s) is current else -1, outside_s, inside_s)
    return degrees(MOON_LONGITUDE_RAD.at(tt_days(time_s)) - MOON_LONGITUDE_RAD.at(tt_days(entry_s)))
