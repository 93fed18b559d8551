"""What holds for one calendar day in the place's own time zone."""

from datetime import datetime, time

from ..calculator import Event, EventKind, events
from ..calculator.answers import days_to
from ..snapshot import Extra, Snapshot, next_midnight, within_precise_span


def events_today(kind: EventKind, snapshot: Snapshot) -> Extra[list[Event]]:
    """Return the day's events of a kind, past or not. A day can have no moonrise, or two."""
    place, now = snapshot.place, snapshot.time
    start = datetime.combine(now.astimezone(place.zone).date(), time(), place.zone)
    end = next_midnight(now, place.zone)
    return Extra(events(within_precise_span(start), within_precise_span(end), place.observer, [kind]), end)


def days_to_event(kind: EventKind, snapshot: Snapshot) -> Extra[int | None]:
    """Return the calendar days to a new or full moon."""
    now, zone = snapshot.time, snapshot.place.zone
    return Extra(days_to(kind, now, zone), next_midnight(now, zone))
