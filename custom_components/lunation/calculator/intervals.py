"""Narrow stretches of time to where a condition holds.

Each condition is searched only in what those before it have left, so more limits need not cost more.
"""

from collections.abc import Callable, Iterable
from functools import partial
from math import cos, radians, sin

from .ephemeris import illumination
from .observer import Horizon, Vector, elevation_deg
from .passes import bearing_crossings, horizon_crossings, level_crossings
from .search import crossings, knots
from .skyline import Skyline
from .skyline.crossings import skyline_clearance_deg, skyline_crossings
from .timescale import DAY_S, tt_days

# Whole seconds from the first up to the second, in order and not overlapping.
Intervals = list[tuple[int, int]]

_ILLUMINATION_CURVATURE_PER_DAY2 = 0.05


def where(
    within: Intervals, edges: Callable[[int, int], Iterable[tuple[int, bool]]], holds: Callable[[int], bool]
) -> Intervals:
    """Return the parts in which a condition holds, given the seconds at which it starts or stops."""
    found = []
    for start_s, end_s in within:
        from_s, holding = start_s, None
        for time_s, holding in edges(start_s + 1, end_s):
            if holding:
                from_s = time_s
            else:
                found.append((from_s, time_s))
        if holds(start_s) if holding is None else holding:
            found.append((from_s, end_s))
    return found


def without(whole: Intervals, parts: Intervals) -> Intervals:
    """Return what is left of some intervals when parts of them are taken out."""
    cuts_s = sorted(time_s for interval in whole + parts for time_s in interval)
    return [(from_s, to_s) for from_s, to_s in zip(cuts_s[::2], cuts_s[1::2], strict=True) if from_s < to_s]


def moon_up(horizon: Horizon, within: Intervals) -> Intervals:
    """Keep the time from moonrise to moonset."""
    return where(
        within, partial(horizon_crossings, horizon), lambda time_s: horizon.limb_clearance(time_s) >= 0
    )


def moon_in_view(horizon: Horizon, skyline: Skyline | None, within: Intervals) -> Intervals:
    """Keep the time in which the Moon is clear of the skyline, or with none, up."""
    if skyline is None:
        return moon_up(horizon, within)
    return where(
        within,
        partial(skyline_crossings, horizon, skyline),
        lambda time_s: skyline_clearance_deg(horizon.moon_km(time_s), skyline) > 0,
    )


def _above(
    horizon: Horizon, body_km: Callable[[float], Vector], level_deg: float, within: Intervals
) -> Intervals:
    return where(
        within,
        partial(level_crossings, horizon, body_km, level_deg),
        lambda time_s: elevation_deg(body_km(time_s)) >= level_deg,
    )


def moon_above(horizon: Horizon, level_deg: float, within: Intervals) -> Intervals:
    """Keep the time in which the Moon's centre is above an elevation."""
    return _above(horizon, horizon.moon_km, level_deg, within)


def sun_below(horizon: Horizon, level_deg: float, within: Intervals) -> Intervals:
    """Keep the time in which the Sun's centre is below an elevation."""
    return without(within, _above(horizon, horizon.sun_km, level_deg, within))


def _moon_in_half(horizon: Horizon, from_deg: float, within: Intervals) -> Intervals:
    sin_from, cos_from = sin(radians(from_deg)), cos(radians(from_deg))

    def holds(time_s: int) -> bool:
        east, north, _ = horizon.moon_km(time_s)
        return east * cos_from >= north * sin_from

    return where(within, partial(bearing_crossings, horizon, from_deg), holds)


def moon_between(horizon: Horizon, from_deg: float, width_deg: float, within: Intervals) -> Intervals:
    """Keep the time in which the Moon's azimuth is at most a width clockwise of a bearing."""
    if width_deg > 180:
        return without(within, moon_between(horizon, from_deg + width_deg, 360 - width_deg, within))
    return _moon_in_half(horizon, from_deg + width_deg - 180, _moon_in_half(horizon, from_deg, within))


def moon_lit(fraction: float, within: Intervals) -> Intervals:
    """Keep the time in which at least a fraction of the disc is lit."""

    def spare(time_s: int) -> float:
        return illumination(tt_days(time_s)) - fraction

    return where(
        within,
        lambda start_s, end_s: crossings(
            spare, knots(start_s, end_s, DAY_S), _ILLUMINATION_CURVATURE_PER_DAY2
        ),
        lambda time_s: spare(time_s) >= 0,
    )
