"""Stretches of time in which the Moon shines from a part of the sky, or the Sun is down."""

from collections.abc import Callable
from datetime import datetime
from math import ceil
from typing import NamedTuple

from . import intervals
from .errors import InputError, check_range
from .intervals import Intervals
from .observer import Horizon, Observer
from .timescale import DAY_S, precise_span, to_datetime

SUNSET_DEG = -0.833
CIVIL_DUSK_DEG = -6.0
NAUTICAL_DUSK_DEG = -12.0
ASTRONOMICAL_DUSK_DEG = -18.0
# Short enough that every condition finds the series' cells of the one before still cached.
_BATCH_S = 128 * DAY_S


class Span(NamedTuple):
    """From `start` up to `end`, in UTC."""

    start: datetime
    end: datetime


def spans_where(start_s: float, end_s: float, narrow: Callable[[Intervals], Intervals]) -> list[Span]:
    """Return what is left of a span when conditions have narrowed it."""
    found: Intervals = []
    for batch_s in range(ceil(start_s), ceil(end_s), _BATCH_S):
        for from_s, to_s in narrow([(batch_s, min(batch_s + _BATCH_S, ceil(end_s)))]):
            found.append((found.pop()[0] if found and found[-1][1] == from_s else from_s, to_s))
    return [Span(to_datetime(from_s), to_datetime(to_s)) for from_s, to_s in found]


def night_spans(
    start: datetime, end: datetime, observer: Observer, sun_below: float = SUNSET_DEG
) -> list[Span]:
    """Return when the Sun is below an elevation in degrees."""
    horizon = Horizon(observer)
    return spans_where(*precise_span(start, end), lambda left: intervals.sun_below(horizon, sun_below, left))


def dark_spans(
    start: datetime, end: datetime, observer: Observer, *, sun_below: float = ASTRONOMICAL_DUSK_DEG
) -> list[Span]:
    """Return when the Sun is below an elevation in degrees and the Moon is down, cut to the span.

    A skyline plays no part: a Moon behind the house still lights the sky.
    """
    check_range("sun_below", sun_below, -90, 0)
    horizon = Horizon(observer)

    def narrow(left: Intervals) -> Intervals:
        nights = intervals.sun_below(horizon, sun_below, left)
        return intervals.without(nights, intervals.moon_up(horizon, nights))

    return spans_where(*precise_span(start, end), narrow)


def moonlight_spans(
    start: datetime,
    end: datetime,
    observer: Observer,
    *,
    azimuth_from: float = 0,
    azimuth_to: float = 360,
    min_elevation: float = -90,
    max_elevation: float = 90,
    min_illumination: float = 0,
    after_dark: bool = False,
) -> list[Span]:
    """Return when the Moon is up and inside all the limits, cut to the span asked for.

    Azimuths run clockwise from `azimuth_from`, through north if need be. `min_illumination`
    is a fraction. Dark means that the Sun is more than 6° down. Where the observer has a skyline,
    up means clear of it.
    """
    start_s, end_s = precise_span(start, end)
    check_range("azimuth_from", azimuth_from, 0, 360)
    check_range("azimuth_to", azimuth_to, 0, 360)
    check_range("min_elevation", min_elevation, -90, 90)
    check_range("max_elevation", max_elevation, -90, 90)
    check_range("min_illumination", min_illumination, 0, 1)
    if min_elevation >= max_elevation:
        raise InputError("reversed_range", lowest=f"{min_elevation:g}", highest=f"{max_elevation:g}")
    width = azimuth_to - azimuth_from + (360 if azimuth_to < azimuth_from else 0)
    if width == 0:
        raise InputError("empty_azimuth_range", value=f"{azimuth_from:g}")

    horizon = Horizon(observer)

    def narrow(left: Intervals) -> Intervals:
        if min_illumination:
            left = intervals.moon_lit(min_illumination, left)
        if min_elevation > -90:
            left = intervals.moon_above(horizon, min_elevation, left)
        if observer.skyline or min_elevation < 0:
            left = intervals.moon_in_view(horizon, observer.skyline, left)
        if after_dark:
            left = intervals.sun_below(horizon, CIVIL_DUSK_DEG, left)
        if width < 360:
            left = intervals.moon_between(horizon, azimuth_from, width, left)
        if max_elevation < 90:
            left = intervals.without(left, intervals.moon_above(horizon, max_elevation, left))
        return left

    return spans_where(start_s, end_s, narrow)
