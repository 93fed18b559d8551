"""When the Moon comes out from behind a skyline, and goes behind it.

A skyline has corners and walls, so no curvature bounds the Moon's height over it. But the Moon's path is
smooth. So time is halved until each piece of the path is all above the skyline under it, all below, or
cuts it once at most. Those pieces are the knots of the one search.
"""

from collections.abc import Iterator
from math import asin, atan2, cos, degrees, hypot, radians, sin, tan

from ..ephemeris import MOON_RADIUS_KM
from ..observer import Horizon, Vector
from ..search import crossings, knots
from ..timescale import DAY_S, HOUR_S
from .profile import Skyline

# The Moon's azimuth, the elevation of its centre, and that of its top, in degrees.
_Position = tuple[float, float, float]

_STEP_S = 3 * HOUR_S
# Bounds for the Moon's path through any sky: how fast it turns aside, and the square of its speed.
_TURN_DEG_PER_S2 = degrees(20) / DAY_S**2
_SPEED2_DEG_PER_S2 = degrees(42) / DAY_S**2
# Refraction falls with height, which makes a low skyline up to this much steeper.
_MAX_STRETCH = 1.28
_SEMIDIAMETER_RANGE_DEG = (0.24, 0.29)


def _airless_deg(apparent_deg: float) -> float:
    """Return the true elevation of what is seen at an apparent one (Bennett, 1982)."""
    bent_deg = max(-1, apparent_deg)
    return apparent_deg - 1 / (60 * tan(radians(bent_deg + 7.31 / (bent_deg + 4.4))))


def _position(moon_km: Vector) -> _Position:
    east, north, up = moon_km
    level_km = hypot(east, north)
    elevation = degrees(atan2(up, level_km))
    return degrees(atan2(east, north)), elevation, elevation + degrees(MOON_RADIUS_KM / hypot(level_km, up))


def skyline_clearance_deg(moon_km: Vector, skyline: Skyline) -> float:
    """Return how far the top of the Moon is above the skyline."""
    azimuth, _, top = _position(moon_km)
    return top - _airless_deg(skyline.elevation_at(azimuth))


def skyline_crossings(
    horizon: Horizon, skyline: Skyline, start_s: float, end_s: float, rising: bool | None = None
) -> Iterator[tuple[int, bool]]:
    """Yield the seconds at which the Moon appears, disappears, or both."""
    floor_deg = _airless_deg(skyline.lowest.elevation) - _SEMIDIAMETER_RANGE_DEG[1]
    ceiling_deg = _airless_deg(skyline.highest.elevation) - _SEMIDIAMETER_RANGE_DEG[0]
    sag_per_s2 = horizon.up_curvature_per_day2 / DAY_S**2 / 8
    # The search asks for each knot, whose position is known by then.
    latest: dict[int, _Position] = {}

    def clearance_deg(time_s: int) -> float:
        azimuth, _, top = latest.pop(time_s) if time_s in latest else _position(horizon.moon_km(time_s))
        return top - _airless_deg(skyline.elevation_at(azimuth))

    def is_simple(left: _Position, right: _Position, width_s: int) -> bool:
        sag = sag_per_s2 * width_s * width_s
        low, high = (left[1], right[1]) if left[1] < right[1] else (right[1], left[1])
        low, high = (
            degrees(asin(max(sin(radians(low)) - sag, -1))),
            degrees(asin(min(sin(radians(high)) + sag, 1))),
        )
        if low > ceiling_deg or high < floor_deg:
            return True
        return _cuts_once_at_most(skyline, left, right, width_s, max(high, -low))

    def pieces_s() -> Iterator[int]:
        steps_s = knots(start_s, end_s, _STEP_S)
        left_s = next(steps_s)
        latest[left_s] = left = _position(horizon.moon_km(left_s))
        yield left_s
        for step_s in steps_s:
            pending = [(step_s, _position(horizon.moon_km(step_s)))]
            while pending:
                right_s, right = pending[-1]
                if right_s - left_s > 1 and not is_simple(left, right, right_s - left_s):
                    middle_s = (left_s + right_s) // 2
                    pending.append((middle_s, _position(horizon.moon_km(middle_s))))
                else:
                    left_s, left = pending.pop()
                    latest[left_s] = left
                    yield left_s

    return crossings(clearance_deg, pieces_s(), rising=rising)


def _cuts_once_at_most(
    skyline: Skyline, left: _Position, right: _Position, width_s: int, furthest_from_level_deg: float
) -> bool:
    # How far the path can stray from a straight line in azimuth and elevation. It has no limit overhead.
    steepest = radians(furthest_from_level_deg)
    top_sag = (_TURN_DEG_PER_S2 + _SPEED2_DEG_PER_S2 * tan(steepest)) * width_s * width_s / 8
    azimuth_sag = top_sag / cos(steepest)
    if azimuth_sag > 20:
        return False
    turn, climb = (right[0] - left[0] + 180) % 360 - 180, right[2] - left[2]
    lowest, highest, least_slope, most_slope = skyline.bounds(
        left[0] + min(turn, 0) - azimuth_sag, abs(turn) + 2 * azimuth_sag
    )
    if min(left[2], right[2]) - top_sag > _airless_deg(highest):
        return True
    if max(left[2], right[2]) + top_sag < _airless_deg(lowest):
        return True
    # A rate differs from the chord's by at most four times the sag.
    least_slope *= _MAX_STRETCH if least_slope < 0 else 1
    most_slope *= _MAX_STRETCH if most_slope > 0 else 1
    slow, fast = turn - 4 * azimuth_sag, turn + 4 * azimuth_sag
    gains = (least_slope * slow, least_slope * fast, most_slope * slow, most_slope * fast)
    return climb - 4 * top_sag > max(gains) or climb + 4 * top_sag < min(gains)
