"""Events of every kind, in time order."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from math import floor
from operator import attrgetter
from typing import Any

from . import eclipses, full_moons, passes, phases
from .ephemeris import MOON_DISTANCE_KM
from .errors import InputError, check_range, choose
from .names import DEFAULT_KINDS, GLOBAL_KINDS, LOCAL_KINDS, QUARTER_KINDS, EventKind
from .observer import Horizon, Observer, azimuth_deg, clearance, elevation_deg
from .search import crossings, knots
from .timescale import DAY_S, PRECISE_END_S, precise_seconds, precise_span, to_datetime, tt_days

# A perigee and an apogee are never closer than eleven days.
_APSIS_STEP_S = 8 * DAY_S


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

    Without `kinds`, that is every kind; rise, set and transit need an observer. `zone` says
    in which month a full moon falls, for its name and for blue moons (None: the system's zone).
    """
    start_s, end_s = precise_span(start, end)
    if kinds is None:
        kinds = DEFAULT_KINDS if observer else GLOBAL_KINDS
    chosen = {choose(EventKind, kind) for kind in ([kinds] if isinstance(kinds, str) else kinds)}
    return sorted(_search(start_s, end_s, chosen, observer, zone), key=attrgetter("time"))


def next_event(
    kind: EventKind | str, after: datetime, observer: Observer | None = None, *, zone: tzinfo | None = UTC
) -> Event | None:
    """Return the first event of a kind later than an instant, or None if none is left before 2150."""
    start_s = floor(precise_seconds(after)) + 1
    return next(_search(start_s, PRECISE_END_S, {choose(EventKind, kind)}, observer, zone), None)


def elevation_crossings(
    start: datetime, end: datetime, observer: Observer, elevation: float
) -> Iterator[tuple[datetime, bool]]:
    """Return when the Moon's centre passes an elevation in degrees, and whether it is rising."""
    check_range("elevation", elevation, -90, 90)
    horizon = Horizon(observer)
    found = passes.level_crossings(horizon, horizon.moon_km, elevation, *precise_span(start, end))
    return ((to_datetime(time_s), rising) for time_s, rising in found)


def _search(
    start_s: float, end_s: float, kinds: Collection[EventKind], observer: Observer | None, zone: tzinfo | None
) -> Iterator[Event]:
    """Yield events lazily, in order within each kind."""
    for kind in LOCAL_KINDS:
        if kind in kinds and observer is None:
            raise InputError("place_needed", kind=kind)
    for kind in QUARTER_KINDS:
        if kind in kinds:
            yield from _quarters(start_s, end_s, kind, bool(observer and observer.southern), zone)
    if EventKind.LUNAR_ECLIPSE in kinds:
        for time_s in eclipses.peaks_s(start_s, end_s):
            yield Event(EventKind.LUNAR_ECLIPSE, to_datetime(time_s), eclipses.describe(time_s, observer))
    yield from _apsides(start_s, end_s, kinds)
    if observer:
        yield from _passes(start_s, end_s, kinds, Horizon(observer))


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
    if EventKind.TRANSIT in kinds:
        for time_s in passes.transits_s(horizon, start_s, end_s):
            moon = horizon.moon_km(time_s)
            details = {"elevation": elevation_deg(moon), "above_horizon": clearance(moon) >= 0}
            yield Event(EventKind.TRANSIT, to_datetime(time_s), details)
