"""The Moon's place among the stars, as one observer sees it."""

from datetime import datetime
from math import atan2, cos, degrees, hypot, pi, radians, sin
from operator import mul

from .observer import Horizon, Observer, tilt_deg
from .timescale import precise_seconds, tt_days

# So far that the observer's place on the Earth makes no difference.
_FAR_KM = 1e15
_ECLIPTIC_AXES_RAD = ((0.0, 0.0), (pi / 2, 0.0), (0.0, pi / 2))


def parallactic_angle(when: datetime, observer: Observer) -> float:
    """Return the angle at the Moon from celestial north to the zenith: ±180°, positive in the west."""
    latitude = radians(observer.latitude)
    moon = Horizon(observer).moon_km(precise_seconds(when))
    return 180 - (tilt_deg(moon, (0.0, cos(latitude), sin(latitude))) + 180) % 360


def topocentric_ecliptic(when: datetime, observer: Observer) -> tuple[float, float]:
    """Return the Moon's longitude and latitude in degrees, with parallax, on the ecliptic of date."""
    time_s, horizon = precise_seconds(when), Horizon(observer)
    moon = horizon.moon_km(time_s)
    x, y, z = (
        sum(map(mul, moon, horizon.locate_km(time_s, tt_days(time_s), *axis, _FAR_KM)))
        for axis in _ECLIPTIC_AXES_RAD
    )
    return (degrees(atan2(y, x)) + 360) % 360, degrees(atan2(z, hypot(x, y)))
