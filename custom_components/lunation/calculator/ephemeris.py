"""Where the Moon and Sun are, seen from the Earth's centre. `days` are TT since J2000.

Angles are apparent, on the true ecliptic and equinox of date. The Sun's latitude, at most
1.2″, is left out.
"""

from math import atan2, cos, hypot, pi, radians, sin

from .coefficients import earth, moon, sun
from .series import Series, Together
from .timescale import CENTURY_DAYS

ARCSEC_RAD = pi / 648_000
EARTH_RADIUS_KM = 6378.137
MOON_RADIUS_KM = 1737.4
SUN_RADIUS_KM = 695_700
ABERRATION_RAD = 20.4955 * ARCSEC_RAD

# The longitudes grow without wrapping.
MOON_LONGITUDE_RAD = Series(moon.LONGITUDE_ARCSEC, ARCSEC_RAD)
MOON_LATITUDE_RAD = Series(moon.LATITUDE_ARCSEC, ARCSEC_RAD)
MOON_DISTANCE_KM = Series(moon.DISTANCE_KM)
SUN_LONGITUDE_RAD = Series(sun.LONGITUDE_ARCSEC, ARCSEC_RAD)
SUN_DISTANCE_KM = Series(sun.DISTANCE_KM)
NUTATION_RAD = Series(earth.NUTATION_ARCSEC, ARCSEC_RAD)
OBLIQUITY_RAD = Series(earth.OBLIQUITY_ARCSEC, ARCSEC_RAD)
MOON_AND_AXIS = Together(MOON_LONGITUDE_RAD, MOON_LATITUDE_RAD, MOON_DISTANCE_KM, NUTATION_RAD, OBLIQUITY_RAD)
SUN_AND_AXIS = Together(SUN_LONGITUDE_RAD, SUN_DISTANCE_KM, NUTATION_RAD, OBLIQUITY_RAD)


def elongation_rad(days: float) -> float:
    """Return how far the Moon's longitude is ahead of the Sun's, unwrapped."""
    return MOON_LONGITUDE_RAD.at(days) - SUN_LONGITUDE_RAD.at(days)


def phase_angle_rad(days: float) -> float:
    """Return the angle at the Moon between the Sun and the Earth: 0 at full, π at new."""
    apparent = elongation_rad(days)
    # The triangle is geometric, so aberration comes out of both longitudes.
    elongation = apparent - ABERRATION_RAD * (1 - cos(apparent))
    latitude = MOON_LATITUDE_RAD.at(days)
    along = cos(latitude) * cos(elongation)
    across = hypot(cos(latitude) * sin(elongation), sin(latitude))
    return atan2(across, MOON_DISTANCE_KM.at(days) / SUN_DISTANCE_KM.at(days) - along)


def illumination(days: float) -> float:
    """Return the lit fraction of the disc."""
    return (1 + cos(phase_angle_rad(days))) / 2


def precession_rad(days: float) -> float:
    """Return the general precession in longitude since J2000 (IAU 2006)."""
    t = days / CENTURY_DAYS
    return t * (5028.796195 + 1.1054348 * t) * ARCSEC_RAD


def to_j2000_rad(days: float, longitude_rad: float, latitude_rad: float) -> tuple[float, float]:
    """Return a longitude and latitude of date on the ecliptic and equinox of J2000."""
    t = days / CENTURY_DAYS
    # The ecliptic turns so slowly about this node that first order is good to 0.1″.
    tilt = t * (46.998973 - 0.0334926 * t) * ARCSEC_RAD
    node = radians(174.874109 - 0.241099 * t)
    longitude = longitude_rad - NUTATION_RAD.at(days) - precession_rad(days)
    return (
        longitude - tilt * cos(longitude - node) * latitude_rad,
        latitude_rad + tilt * sin(longitude - node),
    )


def moon_j2000_rad(days: float) -> tuple[float, float]:
    """Return the Moon's longitude and latitude among the stars."""
    return to_j2000_rad(days, MOON_LONGITUDE_RAD.at(days), MOON_LATITUDE_RAD.at(days))


def mean_node_rad(days: float) -> float:
    """Return the mean longitude of the Moon's ascending node."""
    return radians(125.04455 - 1934.136262 * days / CENTURY_DAYS)


def mean_argument_of_latitude_rad(days: float) -> float:
    """Return the Moon's mean angle past its ascending node."""
    return radians(93.27209 + 483202.017458 * days / CENTURY_DAYS)
