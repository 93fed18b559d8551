"""The Moon in one observer's sky."""

from dataclasses import dataclass
from datetime import datetime
from math import degrees, hypot

from .ephemeris import phase_angle_rad
from .moonlight import moonlight_lux
from .observer import Horizon, Observer, azimuth_deg, clearance, elevation_deg, tilt_deg
from .shadow import shadow_at
from .timescale import precise_seconds, tt_days

# The Moon's limb touches the penumbra at a phase angle of 1.6° at most.
_ECLIPSES_WITHIN_DEG = 2.0


@dataclass(frozen=True, slots=True)
class Sky:
    """The Moon from a place. Angles are in degrees, and elevations are without refraction.

    `tilt` is where the lit side points, anticlockwise from straight up: 90 is left, 270 right.
    """

    elevation: float
    azimuth: float
    above_horizon: bool
    moonlight_lux: float
    tilt: float
    sun_elevation: float


def sky_at(when: datetime, observer: Observer) -> Sky:
    """Describe the Moon as seen from a place at an aware datetime."""
    time_s = precise_seconds(when)
    days = tt_days(time_s)
    horizon = Horizon(observer)
    moon, sun = horizon.moon_km(time_s), horizon.sun_km(time_s)
    elevation = elevation_deg(moon)
    lux = 0.0
    if elevation > 0:
        phase_angle = degrees(phase_angle_rad(days))
        lux = moonlight_lux(phase_angle, elevation, hypot(*moon), hypot(*sun))
        if phase_angle < _ECLIPSES_WITHIN_DEG:
            lux *= shadow_at(days).brightness()
    return Sky(
        elevation=elevation,
        azimuth=azimuth_deg(moon),
        above_horizon=clearance(moon) >= 0,
        moonlight_lux=lux,
        tilt=tilt_deg(moon, sun),
        sun_elevation=elevation_deg(sun),
    )
