"""What the command and the actions both answer, beyond the plain records."""

from datetime import datetime, time, timedelta, tzinfo
from enum import StrEnum, auto
from typing import Any

from .almanac import next_event, previous_event
from .disc import disc_at
from .local_light import clear_of_skyline, local_moonlight_lux
from .moon import Moon
from .names import EventKind
from .observer import Observer
from .spans import ASTRONOMICAL_DUSK_DEG, CIVIL_DUSK_DEG, NAUTICAL_DUSK_DEG, Span, dark_spans
from .timescale import HOUR_S, PRECISE_END_S, PRECISE_START, PRECISE_START_S, to_datetime
from .topocentric import parallactic_angle, topocentric_ecliptic

MOST_SPAN_DAYS = 3660

_PREVIOUS_KINDS = (EventKind.NEW_MOON, EventKind.FULL_MOON, EventKind.PERIGEE, EventKind.APOGEE)
_PREVIOUS_LOCAL_KINDS = (EventKind.MOONRISE, EventKind.MOONSET)


class Twilight(StrEnum):
    """Which twilight must have ended for the sky to count as dark."""

    ASTRONOMICAL = auto()
    NAUTICAL = auto()
    CIVIL = auto()


_SUN_BELOW_DEG = {
    Twilight.ASTRONOMICAL: ASTRONOMICAL_DUSK_DEG,
    Twilight.NAUTICAL: NAUTICAL_DUSK_DEG,
    Twilight.CIVIL: CIVIL_DUSK_DEG,
}


def long_dark_spans(
    start: datetime, end: datetime, observer: Observer, twilight: Twilight, shortest: timedelta
) -> list[Span]:
    """Return the dark spans that last at least so long between `start` and `end`."""
    spans = dark_spans(start, end, observer, sun_below=_SUN_BELOW_DEG[twilight])
    return [span for span in spans if span.end - span.start >= shortest]


def span_record(span: Span, zone: tzinfo | None) -> dict[str, Any]:
    """Return a span, with its times in a zone."""
    return {"start": span.start.astimezone(zone).isoformat(), "end": span.end.astimezone(zone).isoformat()}


def dark_span_record(span: Span, zone: tzinfo | None) -> dict[str, Any]:
    """Return a span with its length, which local times misstate when the clocks change."""
    return span_record(span, zone) | {"hours": round((span.end - span.start).total_seconds() / HOUR_S, 2)}


def days_to(kind: EventKind, when: datetime, zone: tzinfo | None) -> int | None:
    """Count the calendar days to a full or new moon: 0 for the whole of its own day."""
    today = when.astimezone(zone).date()
    day_start = to_datetime(datetime.combine(today, time(), zone).timestamp())
    event = next_event(kind, max(day_start - timedelta(seconds=1), PRECISE_START))
    return (event.time.astimezone(zone).date() - today).days if event else None


def skyline_record(when: datetime, observer: Observer) -> dict[str, Any]:
    """Return what a skyline changes, under a clear sky; or nothing, if there is none."""
    if observer.skyline is None:
        return {}
    return {
        "clear_of_skyline": clear_of_skyline(when, observer),
        "local_moonlight_lux": round(local_moonlight_lux(when, observer), 6),
    }


def further_record(
    moon: Moon, time_s: float, observer: Observer | None, zone: tzinfo | None
) -> dict[str, Any]:
    """Return the values that take searches, or that few people need."""
    record: dict[str, Any] = {
        "parallax": round(moon.parallax, 5),
        "zodiac_degree": round(moon.zodiac_degree, 3),
    }
    # The classic model reaches years for which there are no events.
    if not PRECISE_START_S <= time_s < PRECISE_END_S:
        return record
    when = to_datetime(time_s)
    # The libration is the same for every observer.
    disc = disc_at(when, observer or Observer(0, 0))
    record |= {
        "libration_longitude": round(disc.libration_longitude, 2),
        "libration_latitude": round(disc.libration_latitude, 2),
    }
    if observer:
        longitude, latitude = topocentric_ecliptic(when, observer)
        record |= {
            "parallactic_angle": round(parallactic_angle(when, observer), 2),
            "topocentric_longitude": round(longitude, 5) % 360,
            "topocentric_latitude": round(latitude, 5),
        }
    for kind in (EventKind.FULL_MOON, EventKind.NEW_MOON):
        record[f"days_to_{kind}"] = days_to(kind, when, zone)
    for kind in _PREVIOUS_KINDS + (_PREVIOUS_LOCAL_KINDS if observer else ()):
        event = previous_event(kind, when, observer)
        record[f"previous_{kind}"] = event and event.time.astimezone(zone).isoformat()
    return record
