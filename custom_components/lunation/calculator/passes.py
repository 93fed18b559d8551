"""When the Moon, or the Sun, crosses a line in an observer's sky."""

from collections.abc import Callable, Iterator
from math import cos, hypot, radians, sin

from .observer import Horizon, Vector
from .search import crossings, knots
from .timescale import HOUR_S

Crossings = Iterator[tuple[int, bool]]

_STEP_S = 4 * HOUR_S


def horizon_crossings(
    horizon: Horizon, start_s: float, end_s: float, rising: bool | None = None
) -> Crossings:
    """Yield rises, sets or both."""
    return crossings(
        horizon.limb_clearance, knots(start_s, end_s, _STEP_S), horizon.up_curvature_per_day2, rising
    )


def level_crossings(
    horizon: Horizon, body_km: Callable[[float], Vector], elevation_deg: float, start_s: float, end_s: float
) -> Crossings:
    """Yield the instants when a body's centre passes an elevation."""
    level = sin(radians(elevation_deg))

    def above(time_s: int) -> float:
        vector = body_km(time_s)
        return vector[2] / hypot(*vector) - level

    return crossings(above, knots(start_s, end_s, _STEP_S), horizon.up_curvature_per_day2)


def bearing_crossings(horizon: Horizon, azimuth_deg: float, start_s: float, end_s: float) -> Crossings:
    """Yield the instants when the Moon passes an azimuth or its opposite."""
    sin_azimuth, cos_azimuth = sin(radians(azimuth_deg)), cos(radians(azimuth_deg))

    def clockwise(time_s: int) -> float:
        east, north, up = horizon.moon_km(time_s)
        return (east * cos_azimuth - north * sin_azimuth) / hypot(east, north, up)

    return crossings(clockwise, knots(start_s, end_s, _STEP_S), horizon.level_curvature_per_day2)


def transits_s(horizon: Horizon, start_s: float, end_s: float) -> Iterator[int]:
    """Yield the instants when the Moon crosses the meridian from east to west."""
    # The sides alternate every twelve hours at any latitude, so no pair can hide.
    meridian = crossings(
        lambda time_s: -horizon.moon_km(time_s)[0], knots(start_s, end_s, 2 * _STEP_S), rising=True
    )
    return (time_s for time_s, _ in meridian)
