"""A day and a month as the card draws them. Days are those of the viewer's time zone."""

from base64 import b64encode
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Any

from ..calculator import Disc, Event, EventKind, Span, disc_at, events, next_event, night_spans, sky_at
from ..calculator.names import QUARTER_KINDS
from ..calculator.spans import CIVIL_DUSK_DEG
from ..calculator.timescale import PRECISE_END, PRECISE_START
from ..picture.colour import coarsened, draw, encode_png
from ..place import Place
from ..snapshot import Readings
from ..texts import Texts

CURVE_STEP = timedelta(minutes=15)
DAY_PICTURE_PX = 288
MONTH_PICTURE_PX = 64
_MARKED_KINDS = (*QUARTER_KINDS, EventKind.LUNAR_ECLIPSE)


def _data_url(disc: Disc, size_px: int) -> str:
    return f"data:image/png;base64,{b64encode(encode_png(draw(disc, size_px))).decode()}"


# Every open dashboard asks for the same day and month.
_day_picture = lru_cache(maxsize=2)(lambda disc: _data_url(disc, DAY_PICTURE_PX))
_month_picture = lru_cache(maxsize=64)(lambda disc: _data_url(disc, MONTH_PICTURE_PX))


def _start_noon_end(day: date, zone: tzinfo) -> list[datetime]:
    walls = ((day, time()), (day, time(12)), (day + timedelta(days=1), time()))
    last = PRECISE_END - timedelta(seconds=1)
    return [min(max(datetime.combine(*wall, zone).astimezone(UTC), PRECISE_START), last) for wall in walls]


def _disc(place: Place, noon: datetime, marks: list[Event]) -> Disc:
    """Return the day's face: at noon, or at the height of its eclipse."""
    when = next((event.time for event in marks if event.kind is EventKind.LUNAR_ECLIPSE), noon)
    return coarsened(disc_at(when, place.observer, upright=True))


def _marks(marks: list[Event], texts: Texts) -> list[dict[str, Any]]:
    return [
        {
            "kind": event.kind,
            "time": event.time,
            "summary": texts.summary(event),
            "description": texts.description(event),
        }
        for event in marks
    ]


def day_data(place: Place, texts: Texts, zone: tzinfo, day: date) -> dict[str, Any]:
    """Return a day's values at noon, events and curve. Positions in the day run from 0 to 1."""
    start, noon, end = _start_noon_end(day, zone)
    length = max(end - start, CURVE_STEP)
    moon = place.moon_at(noon)
    readings = Readings.of(moon, sky_at(noon, place.observer))
    marks = events(start, end, place.observer, _MARKED_KINDS, zone=place.zone)
    passes = events(start, end, place.observer, (EventKind.MOONRISE, EventKind.MOONSET))
    steps = round(length / CURVE_STEP)

    def positions(spans: Iterable[Span]) -> list[list[float]]:
        return [[(edge - start) / length for edge in span] for span in spans]

    def next_time(kind: EventKind) -> datetime | None:
        return event.time if (event := next_event(kind, start)) else None

    return {
        "start": start,
        "end": end,
        "picture": _day_picture(_disc(place, noon, marks)),
        "values": {
            "phase": moon.phase,
            "illumination": readings.illumination_percent,
            "age": readings.age_days,
            "distance": readings.distance_km,
            "zodiac": moon.zodiac,
            "next_full_moon": next_time(EventKind.FULL_MOON),
            "next_new_moon": next_time(EventKind.NEW_MOON),
        },
        "marks": _marks(marks, texts),
        "passes": [{"kind": event.kind, "time": event.time} for event in passes],
        "elevations": [
            round(sky_at(start + (end - start) * step / steps, place.observer).elevation, 1)
            for step in range(steps + 1)
        ],
        "night": positions(night_spans(start, end, place.observer)),
        "dark": positions(night_spans(start, end, place.observer, CIVIL_DUSK_DEG)),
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
                    "picture": _month_picture(_disc(place, noon, marks)),
                    "marks": _marks(marks, texts),
                }
            )
    return {"days": days}
