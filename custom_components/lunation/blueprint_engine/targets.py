"""What each blueprint wants at an instant. That depends on the sky alone, so no restart can change it."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

import probatio
from homeassistant.helpers import config_validation as cv

from ..automation.options import LONGEST_OFFSET, duration, number, some_of
from ..calculator import EventKind, Observer, events, moonlight_spans, sky_at
from ..calculator.local_light import local_moonlight_lux
from ..calculator.records import event_record
from ..calculator.spans import CIVIL_DUSK_DEG, night_spans
from ..place import Place

# Lights and covers change on the clock's five minutes.
STEP = timedelta(minutes=5)
DAY = timedelta(days=1)
REACH = 2 * DAY
LIGHTING_UP_DEG = -4
# A moon lamp fades over the lowest degrees, so that fish are not startled.
FADE_DEG = 10
# A cover is not moved for a Moon that passes behind a tree.
SHORTEST_GAP = timedelta(minutes=20)
# How late a notice may still come, if its event is over by then.
NOTICE_GRACE = timedelta(minutes=1)

type Inputs = Mapping[str, Any]


class Notice(NamedTuple):
    """An event to tell of, from `due` on. The key stays the same if its time is refined."""

    key: str
    due: datetime
    event: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Wish:
    """The state that a blueprint's entities should be in, unless a person has stepped in."""

    # A brightness in per cent, or how far a cover is closed. None leaves them alone.
    level: int | None = None
    # When this spell began, if in the last two days. A new spell overrules what was done by hand.
    since: datetime | None = None
    # Whether an automation that has never run acts on it, rather than waiting for the next spell.
    from_the_start: bool = False
    notices: tuple[Notice, ...] = ()
    # Up to when it cannot change, where that is known.
    until: datetime | None = field(default=None, compare=False)


class _Spell(NamedTuple):
    inside: bool
    since: datetime | None
    until: datetime


def _floor(time: datetime, step: timedelta = STEP) -> datetime:
    return time - (time - datetime.min.replace(tzinfo=UTC)) % step


def _ceil(time: datetime) -> datetime:
    return _floor(time + STEP - timedelta.resolution)


def _spell(edges: list[datetime], now: datetime) -> _Spell:
    """Place an instant among the starts and ends of spans that were sought within REACH of its day."""
    day, passed = _floor(now, DAY), bisect_right(edges, now)
    # The first edge may only be where the search began.
    since = edges[passed - 1] if passed and edges[passed - 1] > day - REACH else None
    return _Spell(passed % 2 == 1, since, min([*edges[passed:], day + DAY]))


def _flat(place: Place) -> Observer:
    return Observer(place.observer.latitude, place.observer.longitude)


@lru_cache(maxsize=8)
def _night_edges(observer: Observer, day: datetime, sun_below: float) -> list[datetime]:
    return [
        _ceil(edge) for span in night_spans(day - REACH, day + REACH, observer, sun_below) for edge in span
    ]


@lru_cache(maxsize=8)
def _moonrises(observer: Observer, day: datetime) -> list[datetime]:
    return [_ceil(event.time) for event in events(day - REACH, day + DAY, observer, [EventKind.MOONRISE])]


def _night(place: Place, now: datetime, sun_below: float) -> _Spell:
    return _spell(_night_edges(_flat(place), _floor(now, DAY), sun_below), now)


def _night_lighting(place: Place, now: datetime, inputs: Inputs, cloud_fraction: float) -> Wish:
    night = _night(place, now, LIGHTING_UP_DEG)
    if not night.inside:
        return Wish(0, night.since, until=night.until)
    share = min(local_moonlight_lux(now, place.observer, cloud_fraction) / inputs["enough_lux"], 1)
    level = inputs["dark_night"] + (inputs["moonlit_night"] - inputs["dark_night"]) * share
    return Wish(round(level), night.since, from_the_start=True)


def _moon_lamp(place: Place, now: datetime, inputs: Inputs, _cloud_fraction: float) -> Wish:
    since = max((time for time in _moonrises(_flat(place), _floor(now, DAY)) if time <= now), default=None)
    sky = sky_at(now, place.observer)
    if inputs["off_by_day"] and sky.sun_elevation > 0:
        return Wish(0, since, from_the_start=True)
    risen = min(max(sky.elevation / FADE_DEG, 0), 1) if inputs["follow_rise_and_set"] else 1
    share = risen and risen * place.moon_at(now).illumination
    level = inputs["lowest"] + (inputs["highest"] - inputs["lowest"]) * share
    return Wish(round(level), since, from_the_start=True)


def _closed_edges(spans: Iterable[tuple[datetime, datetime]]) -> list[datetime]:
    edges: list[datetime] = []
    for start, end in spans:
        if edges and start - edges[-1] < SHORTEST_GAP:
            edges[-1] = _ceil(end)
        else:
            edges += [_floor(start - STEP), _ceil(end)]
    return edges


def _close_cover(place: Place, now: datetime, inputs: Inputs, _cloud_fraction: float) -> Wish:
    day = _floor(now, DAY)
    window = {key: inputs[key] for key in ("azimuth_from", "azimuth_to", "min_elevation", "max_elevation")}
    least = inputs["min_illumination"] / 100
    edges = _closed_edges(
        moonlight_spans(
            day - REACH, day + REACH, place.observer, **window, min_illumination=least, after_dark=True
        )
    )
    closed = _spell(edges, now)
    if closed.inside:
        return Wish(100, closed.since, from_the_start=True, until=closed.until)
    if inputs["reopen"]:
        return Wish(0, closed.since, until=closed.until)
    # A closing that was missed is made up for until dawn. By day it would only shut out the light.
    night = _night(place, now, CIVIL_DUSK_DEG)
    if closed.since and night.inside and (night.since is None or night.since < closed.since):
        return Wish(100, _spell(edges, closed.since - STEP).since, until=min(closed.until, night.until))
    return Wish(until=closed.until)


def _notice(place: Place, now: datetime, inputs: Inputs, _cloud_fraction: float) -> Wish:
    offset, until, notices = inputs["offset"], now + DAY, []
    start = now - max(offset, timedelta(0)) - DAY
    for event in events(start, until - offset, place.observer, inputs["kinds"], zone=place.zone):
        if event.details.get("visible") is False:
            continue
        due = event.time + offset
        if due > now:
            until = min(until, due)
        elif now < max(event.time, event.details.get("visible_end", due), due + NOTICE_GRACE):
            notices.append(Notice(f"{event.kind} {event.time:%F %H}", due, event_record(event, place.zone)))
    return Wish(notices=tuple(notices), until=until)


class Blueprint(NamedTuple):
    """A blueprint's wish, which blocks, and the inputs that it takes."""

    wish: Callable[[Place, datetime, Inputs, float], Wish]
    schema: probatio.Schema


def _inputs(**fields: Any) -> probatio.Schema:
    return probatio.Schema(fields, required=True)


BLUEPRINTS = {
    "night_lighting": Blueprint(
        _night_lighting,
        _inputs(
            entities=cv.entity_ids,
            dark_night=number(0, 100),
            moonlit_night=number(0, 100),
            enough_lux=number(1e-6),
            clouds=probatio.Any("", None, cv.entity_id),
        ),
    ),
    "moon_lamp": Blueprint(
        _moon_lamp,
        _inputs(
            entities=cv.entity_ids,
            lowest=number(0, 100),
            highest=number(0, 100),
            follow_rise_and_set=cv.boolean,
            off_by_day=cv.boolean,
        ),
    ),
    "close_cover": Blueprint(
        _close_cover,
        _inputs(
            entities=cv.entity_ids,
            azimuth_from=number(0, 360),
            azimuth_to=number(0, 360),
            min_elevation=number(-90, 90),
            max_elevation=number(-90, 90),
            min_illumination=number(0, 100),
            reopen=cv.boolean,
        ),
    ),
    "notice": Blueprint(
        _notice, _inputs(kinds=some_of(EventKind, at_least=1), offset=duration(-LONGEST_OFFSET))
    ),
}
