"""An instant, a day, a night and a month as the card draws them. Days are those of the card's time zone."""

from bisect import bisect_right
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any

from ..calculator import (
    Event,
    EventKind,
    Sky,
    Span,
    events,
    local_moonlight_lux,
    moonlit_spans,
    next_event,
    night_spans,
    sky_at,
)
from ..calculator.answers import days_to
from ..calculator.names import QUARTER_KINDS
from ..calculator.spans import CIVIL_DUSK_DEG
from ..place import Place
from ..snapshot import Readings
from ..texts import Texts
from .nights import night_at, noon_to_noon, within_range
from .pictures import face, picture, thumbnail

CURVE_STEP = timedelta(minutes=15)
# About the width of a pixel, and less than the Moon takes to pass a chimney.
SKYLINE_STEP = timedelta(minutes=3)
# A jagged skyline can hide the Moon many hundred times a night. This is every other step of a 25-hour day.
MAX_MOONLIT_SPANS = 250
DAY_PICTURE_PX = 288
_MARKED_KINDS = (*QUARTER_KINDS, EventKind.LUNAR_ECLIPSE)


def _start_noon_end(day: date, zone: tzinfo) -> list[datetime]:
    walls = ((day, time()), (day, time(12)), (day + timedelta(days=1), time()))
    return [within_range(datetime.combine(*wall, zone)) for wall in walls]


def _marked_events(place: Place, start: datetime, end: datetime) -> list[Event]:
    return events(start, end, place.observer, _MARKED_KINDS, zone=place.zone)


def _highlight(usual: datetime, marks: list[Event]) -> datetime:
    """Return the instant that stands for a day or a night: the usual one, or the height of its eclipse."""
    return next((event.time for event in marks if event.kind is EventKind.LUNAR_ECLIPSE), usual)


def _marks(marks: list[Event], texts: Texts) -> list[dict[str, Any]]:
    return [
        {
            "kind": event.kind,
            "time": event.time,
            "summary": texts.summary(event),
            "description": texts.description(event),
            "visible_start": event.details.get("visible_start"),
            "visible_end": event.details.get("visible_end"),
        }
        for event in marks
    ]


def _next_time(kind: EventKind, after: datetime) -> datetime | None:
    return event.time if (event := next_event(kind, after)) else None


def _values(place: Place, when: datetime, next_after: datetime) -> dict[str, Any]:
    """Return what the sensors of the same keys would say under a clear sky."""
    moon, sky = place.moon_at(when), sky_at(when, place.observer)
    readings = Readings.of(moon, sky)
    return {
        "phase": moon.phase,
        "illumination": readings.illumination_percent,
        "age": readings.age_days,
        "distance": readings.distance_km,
        "zodiac": moon.zodiac,
        "elevation": round(sky.elevation, 1) + 0.0,
        "azimuth": round(sky.azimuth, 1) % 360,
        "local_moonlight": round(local_moonlight_lux(when, place.observer), 3),
        "next_full_moon": _next_time(EventKind.FULL_MOON, next_after),
        "next_new_moon": _next_time(EventKind.NEW_MOON, next_after),
    }


def moment_data(place: Place, zone: tzinfo, when: datetime) -> dict[str, Any]:
    """Return an instant's values. Its `face` changes only when its picture does."""
    return {
        "time": when,
        "face": repr(face(place, when)),
        "days_to_full_moon": days_to(EventKind.FULL_MOON, when, zone),
        "values": _values(place, when, when),
    }


def _track(place: Place, start: datetime, length: timedelta, step: timedelta) -> list[Sky]:
    steps = max(round(length / step), 1)
    return [sky_at(start + length * index / steps, place.observer) for index in range(steps + 1)]


def _thinned(spans: list[Span], start: datetime, end: datetime) -> list[Span]:
    """Return the spans; or if they are too many, the equal steps whose middles they cover, joined."""
    if len(spans) <= MAX_MOONLIT_SPANS:
        return spans
    edges = [edge for span in spans for edge in span]
    step = (end - start) / (2 * MAX_MOONLIT_SPANS)
    thinned: list[Span] = []
    for left in (start + index * step for index in range(2 * MAX_MOONLIT_SPANS)):
        if bisect_right(edges, left + step / 2) % 2:
            joins = thinned and thinned[-1].end == left
            thinned.append(Span(thinned.pop().start if joins else left, min(left + step, end)))
    return thinned


def _curve(place: Place, start: datetime, end: datetime) -> dict[str, Any]:
    """Return a span's rises, sets and curve. Positions in the span run from 0 to 1."""
    length = max(end - start, CURVE_STEP)
    observer, skyline = place.observer, place.observer.skyline
    passes = events(start, end, observer, (EventKind.MOONRISE, EventKind.MOONSET))
    track = _track(place, start, end - start, CURVE_STEP)
    moonlit = moonlit_spans(start, end, observer, threshold_lux=place.moonlit_lux)

    def positions(spans: list[Span]) -> list[list[float]]:
        return [[round((edge - start) / length, 5) for edge in span] for span in spans]

    return {
        "start": start,
        "end": end,
        "passes": [
            {"kind": event.kind, "time": event.time, "azimuth": round(event.details["azimuth"], 1)}
            for event in passes
        ],
        "starts_up": track[0].above_horizon,
        "elevations": [round(sky.elevation, 1) for sky in track],
        "sun_elevations": [round(sky.sun_elevation, 1) for sky in track],
        # The skyline's height in the direction that the Moon is in at each time.
        "skyline": skyline
        and [
            round(skyline.elevation_at(sky.azimuth), 1)
            for sky in _track(place, start, end - start, SKYLINE_STEP)
        ],
        "night": positions(night_spans(start, end, observer)),
        "dark": positions(night_spans(start, end, observer, CIVIL_DUSK_DEG)),
        "moonlit": positions(_thinned(moonlit, start, end)),
    }


def day_data(place: Place, texts: Texts, zone: tzinfo, day: date, with_picture: bool) -> dict[str, Any]:
    """Return a day's values at noon, events and curve."""
    start, noon, end = _start_noon_end(day, zone)
    marks = _marked_events(place, start, end)
    highlight = _highlight(noon, marks)
    return _curve(place, start, end) | {
        "highlight": highlight,
        "picture": picture(face(place, highlight, upright=True), DAY_PICTURE_PX) if with_picture else None,
        "values": _values(place, noon, start),
        "marks": _marks(marks, texts),
    }


def _night(place: Place, texts: Texts, zone: tzinfo, evening: date, day: date) -> dict[str, Any]:
    """Return a night's curve, with its marks and those of a day."""
    start, end = noon_to_noon(evening, zone, place.observer)
    day_start, _, day_end = _start_noon_end(day, zone)
    marks = _marked_events(place, min(start, day_start), max(end, day_end))
    middle = start + timedelta(hours=12)
    return _curve(place, start, end) | {
        "evening": evening.isoformat(),
        "highlight": _highlight(min(middle, end), [each for each in marks if start <= each.time < end]),
        "marks": _marks(marks, texts),
    }


def present_night_data(place: Place, texts: Texts, zone: tzinfo, when: datetime) -> dict[str, Any]:
    """Return the night under way, or by day the coming one, and up to when it is that."""
    evening, over = night_at(when, zone, place.observer)
    return _night(place, texts, zone, evening, when.astimezone(zone).date()) | {"until": over}


def picked_night_data(place: Place, texts: Texts, zone: tzinfo, day: date) -> dict[str, Any]:
    """Return the night that begins on a day; or the one before, if that has the day's eclipse."""
    start, _, end = _start_noon_end(day, zone)
    night_start = noon_to_noon(day, zone, place.observer).start
    earlier = _highlight(night_start, _marked_events(place, start, end)) < night_start
    return _night(place, texts, zone, day - timedelta(days=1) if earlier else day, day)


def month_data(place: Place, texts: Texts, zone: tzinfo, day: date) -> dict[str, Any]:
    """Return a small Moon, and any principal phase or eclipse, for each day of a day's month."""
    days = []
    for each in (day.replace(day=1) + timedelta(days=index) for index in range(31)):
        if each.month == day.month:
            start, noon, end = _start_noon_end(each, zone)
            marks = _marked_events(place, start, end)
            days.append(
                {
                    "date": each.isoformat(),
                    "phase": place.moon_at(noon).phase,
                    "picture": thumbnail(face(place, _highlight(noon, marks), upright=True)),
                    "marks": _marks(marks, texts),
                }
            )
    return {"days": days}
