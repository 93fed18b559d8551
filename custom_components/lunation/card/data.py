"""An instant, a day and a month as the card draws them. Days are those of the card's time zone."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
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
from ..calculator.names import QUARTER_KINDS
from ..calculator.spans import CIVIL_DUSK_DEG
from ..calculator.timescale import PRECISE_END, PRECISE_START
from ..place import Place
from ..snapshot import Readings
from ..texts import Texts
from .pictures import face, picture, thumbnail

CURVE_STEP = timedelta(minutes=15)
# About the width of a pixel, and less than the Moon takes to pass a chimney.
SKYLINE_STEP = timedelta(minutes=3)
DAY_PICTURE_PX = 288
_MARKED_KINDS = (*QUARTER_KINDS, EventKind.LUNAR_ECLIPSE)


def within_range(when: datetime) -> datetime:
    """Return the nearest instant that can be calculated. A day at either end sticks out."""
    return min(max(when, PRECISE_START), PRECISE_END - timedelta(seconds=1)).astimezone(UTC)


def _start_noon_end(day: date, zone: tzinfo) -> list[datetime]:
    walls = ((day, time()), (day, time(12)), (day + timedelta(days=1), time()))
    return [within_range(datetime.combine(*wall, zone)) for wall in walls]


def _highlight(noon: datetime, marks: list[Event]) -> datetime:
    """Return the instant that stands for a day: noon, or the height of its eclipse."""
    return next((event.time for event in marks if event.kind is EventKind.LUNAR_ECLIPSE), noon)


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
    day = when.astimezone(zone).date()
    full_moon = _next_time(EventKind.FULL_MOON, _start_noon_end(day, zone)[0])
    return {
        "time": when,
        "face": repr(face(place, when)),
        "days_to_full_moon": full_moon and (full_moon.astimezone(zone).date() - day).days,
        "values": _values(place, when, when),
    }


def _track(place: Place, start: datetime, length: timedelta, step: timedelta) -> list[Sky]:
    steps = max(round(length / step), 1)
    return [sky_at(start + length * index / steps, place.observer) for index in range(steps + 1)]


def day_data(place: Place, texts: Texts, zone: tzinfo, day: date, with_picture: bool) -> dict[str, Any]:
    """Return a day's values at noon, events and curve. Positions in the day run from 0 to 1."""
    start, noon, end = _start_noon_end(day, zone)
    length = max(end - start, CURVE_STEP)
    observer, skyline = place.observer, place.observer.skyline
    marks = events(start, end, observer, _MARKED_KINDS, zone=place.zone)
    passes = events(start, end, observer, (EventKind.MOONRISE, EventKind.MOONSET))
    highlight = _highlight(noon, marks)
    track = _track(place, start, end - start, CURVE_STEP)

    def positions(spans: Iterable[Span]) -> list[list[float]]:
        return [[(edge - start) / length for edge in span] for span in spans]

    return {
        "start": start,
        "end": end,
        "highlight": highlight,
        "picture": picture(face(place, highlight, upright=True), DAY_PICTURE_PX) if with_picture else None,
        "values": _values(place, noon, start),
        "marks": _marks(marks, texts),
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
        "moonlit": positions(moonlit_spans(start, end, observer, threshold_lux=place.moonlit_lux)),
    }


def month_data(place: Place, texts: Texts, zone: tzinfo, day: date) -> dict[str, Any]:
    """Return a small Moon, and any principal phase or eclipse, for each day of a day's month."""
    days = []
    for each in (day.replace(day=1) + timedelta(days=index) for index in range(31)):
        if each.month == day.month:
            start, noon, end = _start_noon_end(each, zone)
            marks = events(start, end, place.observer, _MARKED_KINDS, zone=place.zone)
            days.append(
                {
                    "date": each.isoformat(),
                    "phase": place.moon_at(noon).phase,
                    "picture": thumbnail(face(place, _highlight(noon, marks), upright=True)),
                    "marks": _marks(marks, texts),
                }
            )
    return {"days": days}
