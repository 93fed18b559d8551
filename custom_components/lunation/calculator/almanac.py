"""Events of every kind, in time order."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from math import floor, inf
from operator import attrgetter
from typing import Any

from . import eclipses, full_moons, passes, phases, solar_eclipses
from .ephemeris import MOON_DISTANCE_KM
from .errors import InputError, check_range, choose
from .names import DEFAULT_KINDS, GLOBAL_KINDS, LOCAL_KINDS, QUARTER_KINDS, SKYLINE_KINDS, EventKind
from .observer import Horizon, Observer, azimuth_deg, clearance, elevation_deg
from .search import crossings, knots
from .skyline.crossings import skyline_crossings
from .timescale import (
    DAY_S,
    HOUR_S,
    PRECISE_END_S,
    PRECISE_START_S,
    precise_seconds,
    precise_span,
    to_datetime,
    to_seconds,
    tt_days,
)

# A perigee and an apogee are never closer than eleven days.
_APSIS_STEP_S = 8 * DAY_S
_YEAR_S = 366 * DAY_S
# In this time the Moon takes every path through the sky that it ever does.
_NODAL_CYCLE_S = 19 * _YEAR_S
# How far back to look first.
_DAILY_GAP_S = 26 * HOUR_S
_USUAL_GAP_S = dict.fromkeys(GLOBAL_KINDS, 30 * DAY_S) | {
    EventKind.LUNAR_ECLIPSE: _YEAR_S // 2,
    EventKind.SOLAR_ECLIPSE: _YEAR_S,
}


@dataclass(frozen=True, slots=True)
class Event:
    """Something that happens at an instant, given in UTC to the second."""

    kind: EventKind
    time: datetime
    details: Mapping[str, Any]


def events(
    start: datetime,
    end: datetime,
    observer: Observer | None = None,
    kinds: Iterable[EventKind | str] | None = None,
    *,
    zone: tzinfo | None = UTC,
) -> list[Event]:
    """List the events with start <= time < end, in time order.

    Without `kinds`, that is the quarters, apsides and lunar eclipses, and for an observer rise, set and
    transit. `zone` says in which month a full moon falls, for its name and for blue moons (None: the
    system's zone).
    """
    start_s, end_s = precise_span(start, end)
    if kinds is None:
        kinds = DEFAULT_KINDS if observer else GLOBAL_KINDS
    chosen = {choose(EventKind, kind) for kind in ([kinds] if isinstance(kinds, str) else kinds)}
    return sorted(_search(start_s, end_s, chosen, observer, zone), key=attrgetter("time"))


def next_event(
    kind: EventKind | str,
    after: datetime,
    observer: Observer | None = None,
    *,
    zone: tzinfo | None = UTC,
    until: datetime | None = None,
) -> Event | None:
    """Return the first event of a kind with after < time < until, or None.

    Without `until`, the search ends in 2150, and for a skyline after 19 years.
    """
    kind, start_s = choose(EventKind, kind), floor(precise_seconds(after)) + 1
    end_s = to_seconds(until) if until else start_s + _reach_s(kind)
    return next(_search(start_s, max(start_s, min(end_s, PRECISE_END_S)), {kind}, observer, zone), None)


def previous_event(
    kind: EventKind | str,
    before: datetime,
    observer: Observer | None = None,
    *,
    zone: tzinfo | None = UTC,
    since: datetime | None = None,
) -> Event | None:
    """Return the last event of a kind with since <= time <= before, or None.

    So an event is the previous one from the second at which it stops being the next.
    Without `since`, the search ends in 1900, and for a skyline after 19 years.
    """
    kind, end_s = choose(EventKind, kind), floor(precise_seconds(before)) + 1.0
    first_s = min(end_s, max(to_seconds(since) if since else end_s - _reach_s(kind), PRECISE_START_S))
    window_s = _USUAL_GAP_S.get(kind, _DAILY_GAP_S)
    while True:
        start_s = max(first_s, end_s - window_s)
        found = list(_search(start_s, end_s, {kind}, observer, zone))
        if found or start_s == first_s:
            return found[-1] if found else None
        end_s, window_s = start_s, max(window_s, min(2 * window_s, _YEAR_S))


def _reach_s(kind: EventKind) -> float:
    return _NODAL_CYCLE_S if kind in SKYLINE_KINDS else inf


def elevation_crossings(
    start: datetime, end: datetime, observer: Observer, elevation: float
) -> Iterator[tuple[datetime, bool]]:
    """Return when the Moon's centre passes an elevation in degrees, and whether it is rising."""
    check_range("elevation", elevation, -90, 90)
    horizon = Horizon(observer)
    found = passes.level_crossings(horizon, horizon.moon_km, elevation, *precise_span(start, end))
    return ((to_datetime(time_s), rising) for time_s, rising in found)


def _check_observer(kinds: Collection[EventKind], observer: Observer | None) -> None:
    for kind in LOCAL_KINDS:
        if kind in kinds and observer is None:
            raise InputError("place_needed", kind=kind)
        if kind in kinds and kind in SKYLINE_KINDS and observer and observer.skyline is None:
            raise InputError("skyline_needed", kind=kind)


def _search(
    start_s: float, end_s: float, kinds: Collection[EventKind], observer: Observer | None, zone: tzinfo | None
) -> Iterator[Event]:
    """Yield events lazily, in order within each kind."""
    _check_observer(kinds, observer)
    for kind in QUARTER_KINDS:
        if kind in kinds:
            yield from _quarters(start_s, end_s, kind, bool(observer and observer.southern), zone)
    if EventKind.LUNAR_ECLIPSE in kinds:
        for time_s in eclipses.peaks_s(start_s, end_s):
            yield Event(EventKind.LUNAR_ECLIPSE, to_datetime(time_s), eclipses.describe(time_s, observer))
    yield from _apsides(start_s, end_s, kinds)
    if observer:
        horizon = Horizon(observer)
        yield from _passes(start_s, end_s, kinds, horizon)
        yield from _skyline_passes(start_s, end_s, kinds, horizon, observer)
        if EventKind.SOLAR_ECLIPSE in kinds:
            for time_s, details in solar_eclipses.seen(horizon, start_s, end_s):
                yield Event(EventKind.SOLAR_ECLIPSE, to_datetime(time_s), details)


def _quarters(
    start_s: float, end_s: float, kind: EventKind, southern: bool, zone: tzinfo | None
) -> Iterator[Event]:
    for quarter in phases.quarters_near(start_s, end_s, QUARTER_KINDS.index(kind)):
        if start_s <= (time_s := phases.quarter_s(quarter)) < end_s:
            details = full_moons.describe(quarter, southern, zone) if kind is EventKind.FULL_MOON else {}
            yield Event(kind, to_datetime(time_s), details)


def _apsides(start_s: float, end_s: float, kinds: Collection[EventKind]) -> Iterator[Event]:
    perigees, apogees = EventKind.PERIGEE in kinds, EventKind.APOGEE in kinds
    if perigees or apogees:
        for time_s, receding in crossings(
            lambda time_s: MOON_DISTANCE_KM.rate_per_day(tt_days(time_s)),
            knots(start_s, end_s, _APSIS_STEP_S),
            rising=None if perigees and apogees else perigees,
        ):
            kind = EventKind.PERIGEE if receding else EventKind.APOGEE
            yield Event(kind, to_datetime(time_s), {"distance_km": MOON_DISTANCE_KM.at(tt_days(time_s))})


def _passes(start_s: float, end_s: float, kinds: Collection[EventKind], horizon: Horizon) -> Iterator[Event]:
    rises, sets = EventKind.MOONRISE in kinds, EventKind.MOONSET in kinds
    if rises or sets:
        for time_s, rose in passes.horizon_crossings(
            horizon, start_s, end_s, None if rises and sets else rises
        ):
            kind = EventKind.MOONRISE if rose else EventKind.MOONSET
            yield Event(kind, to_datetime(time_s), {"azimuth": azimuth_deg(horizon.moon_km(time_s))})
    for kind, instants_s in ((EventKind.TRANSIT, passes.transits_s), (EventKind.UNDERFOOT, _underfoot_s)):
        if kind in kinds:
            for time_s in instants_s(horizon, start_s, end_s):
                moon = horizon.moon_km(time_s)
                details = {"elevation": elevation_deg(moon), "above_horizon": clearance(moon) >= 0}
                yield Event(kind, to_datetime(time_s), details)


def _underfoot_s(horizon: Horizon, start_s: float, end_s: float) -> Iterator[int]:
    meridian = crossings(
        lambda time_s: horizon.moon_km(time_s)[0], knots(start_s, end_s, 8 * HOUR_S), rising=True
    )
    return (time_s for time_s, _ in meridian)


def _skyline_passes(
    start_s: float, end_s: float, kinds: Collection[EventKind], horizon: Horizon, observer: Observer
) -> Iterator[Event]:
    rises, sets = EventKind.SKYLINE_RISE in kinds, EventKind.SKYLINE_SET in kinds
    if observer.skyline and (rises or sets):
        for time_s, rose in skyline_crossings(
            horizon, observer.skyline, start_s, end_s, None if rises and sets else rises
        ):
            moon = horizon.moon_km(time_s)
            details = {"azimuth": azimuth_deg(moon), "elevation": elevation_deg(moon)}
            yield Event(
                EventKind.SKYLINE_RISE if rose else EventKind.SKYLINE_SET, to_datetime(time_s), details
            )
