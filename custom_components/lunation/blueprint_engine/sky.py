"""What the sky and the clock ask of each blueprint's devices. No restart can change that. All this blocks."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import lru_cache
from math import inf
from typing import NamedTuple

from ..calculator import EventKind, Observer, events, moonlight_spans, sky_at
from ..calculator.local_light import local_moonlight_lux
from ..calculator.spans import CIVIL_DUSK_DEG, night_spans
from ..place import Place
from .inputs import Inputs, quiet_hours
from .machine.model import HoldKind, Period

# Lights and covers change on the clock's five minutes.
STEP = timedelta(minutes=5)
MINUTE, DAY = timedelta(minutes=1), timedelta(days=1)
REACH = 2 * DAY
# A moon lamp fades over the lowest degrees, so that fish are not startled.
FADE_DEG = 10
# Further apart than any two moonrises, except near the poles.
MAX_MOON_DAY = timedelta(hours=27)
# A day programme may begin this long before sunrise; or in winter at a time of the clock.
PROGRAMME_LEAD, PROGRAMME_FROM = timedelta(hours=1), time(6)
# A cover is not moved for a Moon that passes behind a tree.
SHORTEST_GAP = timedelta(minutes=20)
_LONG_AGO = Period("day", 0)


@dataclass(frozen=True, slots=True)
class Outlook:
    """The sky's part of a target, and up to when it holds."""

    # For night lighting, None at night: the level then depends on the clouds too.
    level: float | None
    reason: str
    periods: Mapping[HoldKind, Period]
    until: datetime
    takes_over: bool = True
    programme_above: float = inf
    clear_lux: float | None = None
    # For night lighting: the time since dawn, whose end ends a hold while `only_while` is off.
    since_dawn: Period = _LONG_AGO


class _Stretch(NamedTuple):
    """A span or the gap between two. It has no start if that is over two days ago."""

    inside: bool
    since: datetime | None
    until: datetime


def _floor(when: datetime, step: timedelta = STEP) -> datetime:
    return when - (when - datetime.min.replace(tzinfo=UTC)) % step


def _ceil(when: datetime) -> datetime:
    return _floor(when + STEP - timedelta.resolution)


def _stretch(edges: list[datetime], now: datetime) -> _Stretch:
    """Place an instant among the starts and ends of spans that were sought within REACH of its day."""
    day, passed = _floor(now, DAY), bisect_right(edges, now)
    # The first edge may only be where the search began.
    since = edges[passed - 1] if passed and edges[passed - 1] > day - REACH else None
    return _Stretch(passed % 2 == 1, since, min([*edges[passed:], day + DAY]))


def _period(name: str, start: datetime | None) -> Period:
    return Period(name, start.timestamp() if start else 0)


def _for_any_hold(name: str, start: datetime | None) -> dict[HoldKind, Period]:
    return dict.fromkeys(HoldKind, _period(name, start))


def _flat(place: Place) -> Observer:
    return Observer(place.observer.latitude, place.observer.longitude)


@lru_cache(maxsize=8)
def _night_edges(observer: Observer, day: datetime, sun_below: float) -> list[datetime]:
    return [
        _ceil(edge) for span in night_spans(day - REACH, day + REACH, observer, sun_below) for edge in span
    ]


@lru_cache(maxsize=8)
def _times_of(kind: EventKind, observer: Observer, day: datetime) -> list[datetime]:
    return [_ceil(event.time) for event in events(day - REACH, day + DAY, observer, [kind])]


def _night(place: Place, now: datetime, sun_below: float) -> _Stretch:
    return _stretch(_night_edges(_flat(place), _floor(now, DAY), sun_below), now)


def _latest(name: str, times: Iterable[datetime], now: datetime) -> Period:
    return _period(name, max((each for each in times if each <= now), default=None))


def _last_noon(now: datetime, zone: tzinfo) -> Period:
    today = now.astimezone(zone).date()
    return _latest("noon", (datetime.combine(day, time(12), zone) for day in (today - DAY, today)), now)


def _is_polar_night(place: Place, now: datetime, sun_below: float) -> bool:
    edges = _night_edges(_flat(place), _floor(now, DAY), sun_below)
    passed = bisect_right(edges, now)
    return passed % 2 == 1 and edges[passed] - edges[passed - 1] > DAY


def _is_quiet(now: datetime, zone: tzinfo, start: time, end: time) -> bool:
    # The hour that comes twice when the clocks go back counts as the moment before it.
    while (local := now.astimezone(zone)).fold:
        now -= MINUTE
    clock = local.time()
    return start <= clock < end if start < end else not end <= clock < start


def _night_lighting(place: Place, now: datetime, inputs: Inputs) -> Outlook:
    sun_deg = -inputs["sun_below"]
    night = _night(place, now, sun_deg)
    dawn = _latest("day", _night_edges(_flat(place), _floor(now, DAY), sun_deg)[1::2], now)
    if not night.inside:
        periods = _for_any_hold("day", night.since)
        return Outlook(0, "day", periods, night.until, takes_over=False, since_dawn=dawn)
    period, reason, until = _period("night", night.since), "night", _floor(now + STEP)
    if _is_polar_night(place, now, sun_deg):
        noon = _last_noon(now, place.zone)
        period, dawn = (max(own, noon, key=lambda each: each.start_s) for own in (period, dawn))
    if quiet := quiet_hours(inputs):
        reason = "quiet_hours" if _is_quiet(now, place.zone, *quiet) else reason
        days = {each.astimezone(place.zone).date() for each in (now, until)}
        edges = (datetime.combine(day, clock, place.zone).astimezone(UTC) for day in days for clock in quiet)
        until = min([until, *(edge for edge in edges if edge > now)])
    lux = local_moonlight_lux(now, place.observer)
    return Outlook(None, reason, dict.fromkeys(HoldKind, period), until, clear_lux=lux, since_dawn=dawn)


def _moon_lamp_periods(place: Place, now: datetime, inputs: Inputs) -> dict[HoldKind, Period]:
    """Off stands until moonrise, a level also until the lamp goes off, and a day programme until sunrise."""
    observer, day = _flat(place), _floor(now, DAY)
    moonrise = _latest("moonrise", _times_of(EventKind.MOONRISE, observer, day), now)
    sunrise = _latest("sunrise", _night_edges(observer, day, 0)[1::2], now)
    ends = [moonrise]
    if _is_polar_night(place, now, 0) or moonrise.start_s < (now - MAX_MOON_DAY).timestamp():
        ends.append(_last_noon(now, place.zone))
    off = max(ends, key=lambda each: each.start_s)
    if inputs["off_by_day"]:
        ends.append(sunrise)
    if inputs["follow_rise_and_set"] and not inputs["lowest"]:
        ends.append(_latest("moonset", _times_of(EventKind.MOONSET, observer, day), now))
    on = max(ends, key=lambda each: each.start_s)
    return {HoldKind.OFF: off, HoldKind.ON: on, HoldKind.DAY_PROGRAMME: sunrise}


def _coming_sunrise(place: Place, now: datetime) -> datetime | None:
    """Return the sunrise that ends this night, if it is late enough for a day programme to begin."""
    edges = _night_edges(_flat(place), _floor(now, DAY), 0)
    sunrise = edges[bisect_right(edges, now)]
    is_morning = PROGRAMME_FROM <= now.astimezone(place.zone).time() < time(12)
    return sunrise if sunrise - now <= (DAY / 4 if is_morning else PROGRAMME_LEAD) else None


def _moon_lamp(place: Place, now: datetime, inputs: Inputs) -> Outlook:
    periods, until = _moon_lamp_periods(place, now, inputs), _floor(now + STEP)
    if inputs["off_by_day"] and not _night(place, now, 0).inside:
        return Outlook(0, "day", periods, until, takes_over=False, programme_above=0)
    programme_above = inf
    if inputs["off_by_day"] and (sunrise := _coming_sunrise(place, now)):
        periods[HoldKind.DAY_PROGRAMME], programme_above = _period("sunrise", sunrise), inputs["highest"]
    risen = 1.0
    if inputs["follow_rise_and_set"]:
        risen = min(max(sky_at(now, place.observer).elevation / FADE_DEG, 0), 1)
    share = risen and risen * place.moon_at(now).illumination
    level = inputs["lowest"] + (inputs["highest"] - inputs["lowest"]) * share
    return Outlook(
        level, "moon_phase" if risen else "moon_down", periods, until, programme_above=programme_above
    )


def _closed_edges(spans: Iterable[tuple[datetime, datetime]]) -> list[datetime]:
    edges: list[datetime] = []
    for start, end in spans:
        if edges and start - edges[-1] < SHORTEST_GAP:
            edges[-1] = _ceil(end)
        else:
            edges += [_floor(start - STEP), _ceil(end)]
    return edges


def _close_cover(place: Place, now: datetime, inputs: Inputs) -> Outlook:
    day, closed = _floor(now, DAY), 100 - round(inputs["closed_position"])
    limits = {key: inputs[key] for key in ("azimuth_from", "azimuth_to", "min_elevation", "max_elevation")}
    least = inputs["min_illumination"] / 100
    edges = _closed_edges(
        moonlight_spans(
            day - REACH, day + REACH, place.observer, **limits, min_illumination=least, after_dark=True
        )
    )
    window = _stretch(edges, now)
    if window.inside:
        return Outlook(closed, "moon_in_window", _for_any_hold("window", window.since), window.until)
    if inputs["reopen"]:
        return Outlook(0, "no_moon_in_window", _for_any_hold("clear", window.since), window.until)
    periods = _for_any_hold("window", window.since and _stretch(edges, window.since - STEP).since)
    # A closing that was missed is made up for until dawn. By day it would only shut out the light.
    night = _night(place, now, CIVIL_DUSK_DEG)
    if window.since and night.inside and (night.since is None or night.since < window.since):
        return Outlook(
            closed, "moon_was_in_window", periods, min(window.until, night.until), takes_over=False
        )
    return Outlook(None, "no_moon_in_window", periods, window.until)


OUTLOOKS: dict[str, Callable[[Place, datetime, Inputs], Outlook]] = {
    "night_lighting": _night_lighting,
    "moon_lamp": _moon_lamp,
    "close_cover": _close_cover,
}
