"""A place on Earth, and directions as seen from it."""

from dataclasses import dataclass
from math import atan2, cos, degrees, hypot, radians, sin, sqrt, tau

from .ephemeris import (
    ARCSEC_RAD,
    EARTH_RADIUS_KM,
    MOON_AND_AXIS,
    MOON_RADIUS_KM,
    NUTATION_RAD,
    OBLIQUITY_RAD,
    SUN_AND_AXIS,
)
from .errors import check_range
from .skyline import Skyline
from .timescale import CENTURY_DAYS, DAY_S, J2000_S, tt_days

Vector = tuple[float, float, float]

REFRACTION_RAD = radians(34 / 60)
_WGS84_ECCENTRICITY2 = 0.00669437999014
# Bounds on the second derivative of a direction's components: (2π/day)² with room for parallax,
# and what the Moon's own motion adds.
_SPIN_PER_DAY2 = 44.0
_ORBIT_PER_DAY2 = 0.2


@dataclass(frozen=True, slots=True)
class Observer:
    """A place, in degrees north and east."""

    latitude: float
    longitude: float
    elevation_m: float = 0.0
    skyline: Skyline | None = None

    def __post_init__(self) -> None:
        check_range("latitude", self.latitude, -90, 90)
        check_range("longitude", self.longitude, -180, 180)
        check_range("elevation_m", self.elevation_m, -12_000, 100_000)

    @property
    def southern(self) -> bool:
        """Whether the place is south of the equator."""
        return self.latitude < 0


class Horizon:
    """An observer's frame. Its vectors are east, north and up."""

    def __init__(self, observer: Observer) -> None:
        latitude = radians(observer.latitude)
        self._longitude = radians(observer.longitude)
        self._sin_latitude, self._cos_latitude = sin(latitude), cos(latitude)
        squash = sqrt(1 - _WGS84_ECCENTRICITY2 * self._sin_latitude**2)
        self._north_km = (
            -EARTH_RADIUS_KM * _WGS84_ECCENTRICITY2 * self._sin_latitude * self._cos_latitude / squash
        )
        self._up_km = EARTH_RADIUS_KM * squash + observer.elevation_m / 1000
        self.up_curvature_per_day2 = _SPIN_PER_DAY2 * self._cos_latitude + _ORBIT_PER_DAY2
        self.level_curvature_per_day2 = _SPIN_PER_DAY2 + _ORBIT_PER_DAY2

    def locate_km(
        self, time_s: float, days: float, longitude_rad: float, latitude_rad: float, distance_km: float
    ) -> Vector:
        """Return the vector from the observer to a geocentric ecliptic position."""
        return self._locate_km(
            time_s,
            days,
            longitude_rad,
            latitude_rad,
            distance_km,
            NUTATION_RAD.at(days),
            OBLIQUITY_RAD.at(days),
        )

    def _locate_km(
        self,
        time_s: float,
        days: float,
        longitude_rad: float,
        latitude_rad: float,
        distance_km: float,
        nutation: float,
        obliquity: float,
    ) -> Vector:
        sin_obliquity, cos_obliquity = sin(obliquity), cos(obliquity)
        in_plane, off_plane = distance_km * cos(latitude_rad), distance_km * sin(latitude_rad)
        x, along = in_plane * cos(longitude_rad), in_plane * sin(longitude_rad)
        y = along * cos_obliquity - off_plane * sin_obliquity
        z = along * sin_obliquity + off_plane * cos_obliquity

        # Apparent sidereal time (IAU 2006): the Earth's rotation angle, precession and nutation.
        t = days / CENTURY_DAYS
        sidereal = (
            tau * (0.779057273264 + 1.0027378119113546 * (time_s - J2000_S) / DAY_S)
            + t * (4612.156534 + 1.3915817 * t) * ARCSEC_RAD
            + nutation * cos_obliquity
            + self._longitude
        )
        sin_sidereal, cos_sidereal = sin(sidereal), cos(sidereal)
        outward = x * cos_sidereal + y * sin_sidereal
        return (
            y * cos_sidereal - x * sin_sidereal,
            z * self._cos_latitude - outward * self._sin_latitude - self._north_km,
            z * self._sin_latitude + outward * self._cos_latitude - self._up_km,
        )

    def moon_km(self, time_s: float) -> Vector:
        """Return the vector to the Moon's centre."""
        days = tt_days(time_s)
        longitude_rad, latitude_rad, distance_km, nutation, obliquity = MOON_AND_AXIS.at(days)
        return self._locate_km(time_s, days, longitude_rad, latitude_rad, distance_km, nutation, obliquity)

    def sun_km(self, time_s: float) -> Vector:
        """Return the vector to the Sun's centre."""
        days = tt_days(time_s)
        longitude_rad, distance_km, nutation, obliquity = SUN_AND_AXIS.at(days)
        return self._locate_km(time_s, days, longitude_rad, 0.0, distance_km, nutation, obliquity)

    def limb_clearance(self, time_s: float) -> float:
        """Return the Moon's `clearance` at an instant."""
        return clearance(self.moon_km(time_s))


def clearance(moon_km: Vector) -> float:
    """Return a smooth measure that is negative exactly while the Moon is down."""
    distance_km = hypot(*moon_km)
    return moon_km[2] / distance_km + sin(REFRACTION_RAD + MOON_RADIUS_KM / distance_km)


def elevation_deg(vector: Vector) -> float:
    """Return a vector's angle above the level."""
    east, north, up = vector
    return degrees(atan2(up, hypot(east, north)))


def azimuth_deg(vector: Vector) -> float:
    """Return a vector's bearing, clockwise from north."""
    east, north, _ = vector
    return (degrees(atan2(east, north)) + 360) % 360


def tilt_deg(centre: Vector, target: Vector) -> float:
    """Return which way a target lies from a point of the sky, anticlockwise from straight up."""
    east, north, up = centre
    left = (east * target[1] - north * target[0]) * hypot(east, north, up)
    upward = (east * east + north * north) * target[2] - up * (east * target[0] + north * target[1])
    return (degrees(atan2(left, upward)) + 360) % 360
