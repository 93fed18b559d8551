"""The Moon in one observer's sky."""

from dataclasses import dataclass
from datetime import datetime
from math import degrees, hypot

from .ephemeris import phase_angle_rad
from .moonlight import moonlight_lux
from .observer import Horizon, Observer, azimuth_deg, clearance, elevation_deg, tilt_deg
from .shadow import shadow_at
from .skyline.crossings import _airless_deg
from .timescale import precise_seconds, tt_days

# The Moon's limb touches the penumbra at a phase angle of 1.6° at most.
_ECLIPSES_WITHIN_DEG = 2.0
# Bennett's formula ends a degree below the horizon. Nothing is seen there, so refraction just fades out.
_LOWEST_REFRACTED_DEG = _airless_deg(-1)
_UNREFRACTED_DEG = -5.0


@dataclass(frozen=True, slots=True)
class Sky:
    """The Moon from a place. Angles are in degrees, and the fields are without refraction.

    `tilt` is where the lit side points, anticlockwise from straight up: 90 is left, 270 right.
    """

    elevation: float
    azimuth: float
    above_horizon: bool
    moonlight_lux: float
    tilt: float
    sun_elevation: float

    @property
    def apparent_elevation(self) -> float:
        """The elevation at which the Moon's centre is seen, lifted by air of 10 °C and 1010 hPa."""
        apparent = self.elevation
        # Each round leaves at most 0.28 of the error.
        for _ in range(10):
            apparent += self.elevation - _airless_deg(apparent)
        share = (self.elevation - _UNREFRACTED_DEG) / (_LOWEST_REFRACTED_DEG - _UNREFRACTED_DEG)
        return self.elevation + (apparent - self.elevation) * min(max(share, 0), 1)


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
