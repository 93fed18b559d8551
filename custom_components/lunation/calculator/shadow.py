"""The Earth's shadow at the Moon's distance."""

from math import acos, asin, atan2, cos, hypot, pi, sin, sqrt
from typing import NamedTuple

from .ephemeris import (
    EARTH_RADIUS_KM,
    MOON_DISTANCE_KM,
    MOON_LATITUDE_RAD,
    MOON_RADIUS_KM,
    SUN_DISTANCE_KM,
    SUN_RADIUS_KM,
    elongation_rad,
)

# Danjon's allowance for the atmosphere and the Earth's flattening.
_EARTH_ENLARGEMENT = 1.01
# Sunlight that the atmosphere bends into the umbra: ten magnitudes down, in a typical eclipse.
_UMBRA_LIGHT = 1e-4
_SAMPLES = 200
_GOLDEN_ANGLE_RAD = pi * (3 - sqrt(5))


class Shadow(NamedTuple):
    """The distance from the Moon's centre to the shadow's, and the shadow's radii, in Moon radii."""

    offset: float
    umbra: float
    penumbra: float

    @property
    def umbral_magnitude(self) -> float:
        """The fraction of the Moon's diameter inside the umbra."""
        return (self.umbra + 1 - self.offset) / 2

    @property
    def penumbral_magnitude(self) -> float:
        """The fraction of the Moon's diameter inside the penumbra."""
        return (self.penumbra + 1 - self.offset) / 2

    def sunlight(self, from_axis: float) -> float:
        """Return the fraction of the Sun that a point sees, taking the Earth's limb as straight."""
        edge = (2 * from_axis - self.umbra - self.penumbra) / (self.penumbra - self.umbra)
        edge = min(max(edge, -1), 1)
        return 1 - (acos(edge) - edge * sqrt(1 - edge * edge)) / pi

    def brightness(self) -> float:
        """Return the fraction of its light that the whole disc keeps."""
        if self.penumbral_magnitude <= 0:
            return 1.0
        # A sunflower's spiral covers a disc evenly.
        spiral = ((sqrt((seed + 0.5) / _SAMPLES), seed * _GOLDEN_ANGLE_RAD) for seed in range(_SAMPLES))
        total = sum(
            self.sunlight(hypot(radius * cos(angle) - self.offset, radius * sin(angle)))
            for radius, angle in spiral
        )
        return max(total / _SAMPLES, _UMBRA_LIGHT)


def offset_rad(days: float) -> float:
    """Return the angle between the Moon and the point opposite the Sun."""
    elongation, latitude = elongation_rad(days), MOON_LATITUDE_RAD.at(days)
    return atan2(hypot(cos(latitude) * sin(elongation), sin(latitude)), -cos(latitude) * cos(elongation))


def shadow_at(days: float) -> Shadow:
    """Return the shadow at days of TT since J2000."""
    moon_km, sun_km = MOON_DISTANCE_KM.at(days), SUN_DISTANCE_KM.at(days)
    moon_radius_rad = asin(MOON_RADIUS_KM / moon_km)
    parallaxes_rad = EARTH_RADIUS_KM * (_EARTH_ENLARGEMENT / moon_km + 1 / sun_km)
    sun_radius_rad = SUN_RADIUS_KM / sun_km
    return Shadow(
        offset=offset_rad(days) / moon_radius_rad,
        umbra=(parallaxes_rad - sun_radius_rad) / moon_radius_rad,
        penumbra=(parallaxes_rad + sun_radius_rad) / moon_radius_rad,
    )
