"""Stretches of time in which the Moon shines from a part of the sky, or the Sun is down."""

from collections.abc import Callable, Iterable
from datetime import datetime
from itertools import chain, pairwise
from math import ceil
from typing import NamedTuple

from .ephemeris import illumination
from .errors import InputError, check_range
from .observer import Horizon, Observer, azimuth_deg, clearance, elevation_deg
from .passes import Crossings, bearing_crossings, horizon_crossings, level_crossings
from .search import crossings, knots
from .timescale import DAY_S, precise_span, to_datetime, tt_days

SUNSET_DEG = -0.833
CIVIL_DUSK_DEG = -6.0
_ILLUMINATION_CURVATURE_PER_DAY2 = 0.05


class Span(NamedTuple):
    """From `start` up to `end`, in UTC."""

    start: datetime
    end: datetime


def _spans(
    start_s: float, end_s: float, edges: Iterable[Crossings], holds: Callable[[float], bool]
) -> list[Span]:
    """Return where something holds, given every instant at which it can change."""
    cuts_s = sorted({ceil(start_s), ceil(end_s), *(time_s for time_s, _ in chain(*edges))})
    spans: list[Span] = []
    for from_s, to_s in pairwise(cuts_s):
        if holds((from_s + to_s - 1) / 2):
            start = to_datetime(from_s)
            if spans and spans[-1].end == start:
                start = spans.pop().start
            spans.append(Span(start, to_datetime(to_s)))
    return spans


def night_spans(
    start: datetime, end: datetime, observer: Observer, sun_below: float = SUNSET_DEG
) -> list[Span]:
    """Return when the Sun is below an elevation in degrees."""
    start_s, end_s = precise_span(start, end)
    horizon = Horizon(observer)
    edges = level_crossings(horizon, horizon.sun_km, sun_below, start_s, end_s)
    return _spans(start_s, end_s, [edges], lambda time_s: elevation_deg(horizon.sun_km(time_s)) < sun_below)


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
    is a fraction. Dark means that the Sun is more than 6° down.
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
    edges = [horizon_crossings(horizon, start_s, end_s)]
    if width < 360:
        edges += [bearing_crossings(horizon, side, start_s, end_s) for side in (azimuth_from, azimuth_to)]
    edges += [
        level_crossings(horizon, horizon.moon_km, level, start_s, end_s)
        for level in (min_elevation, max_elevation)
        if abs(level) < 90
    ]
    if after_dark:
        edges.append(level_crossings(horizon, horizon.sun_km, CIVIL_DUSK_DEG, start_s, end_s))

    def spare_illumination(time_s: float) -> float:
        return illumination(tt_days(time_s)) - min_illumination

    if min_illumination:
        edges.append(
            crossings(spare_illumination, knots(start_s, end_s, DAY_S), _ILLUMINATION_CURVATURE_PER_DAY2)
        )

    def holds(time_s: float) -> bool:
        moon = horizon.moon_km(time_s)
        return (
            (azimuth_deg(moon) - azimuth_from) % 360 <= width
            and min_elevation <= elevation_deg(moon) <= max_elevation
            and clearance(moon) >= 0
            and spare_illumination(time_s) >= 0
            and not (after_dark and elevation_deg(horizon.sun_km(time_s)) >= CIVIL_DUSK_DEG)
        )

    return _spans(start_s, end_s, edges, holds)
