"""What holds for one calendar day in the place's own time zone."""

from datetime import UTC, date, datetime, time

from ..calculator import Event, EventKind, events
from ..calculator.answers import days_to
from ..snapshot import DAY, Extra, Snapshot, within_precise_span


def _today(snapshot: Snapshot) -> date:
    return snapshot.time.astimezone(snapshot.place.zone).date()


def _end_of_today(snapshot: Snapshot) -> datetime:
    # Where the clocks go back over midnight, the first of the two can lie in the past.
    midnights = (
        datetime.combine(_today(snapshot) + DAY, time(fold=fold), snapshot.place.zone).astimezone(UTC)
        for fold in (0, 1)
    )
    return next(midnight for midnight in midnights if midnight > snapshot.time)


def events_today(kind: EventKind, snapshot: Snapshot) -> Extra[list[Event]]:
    """Return the day's events of a kind, past or not. A day can have no moonrise, or two."""
    place, end = snapshot.place, _end_of_today(snapshot)
    start = datetime.combine(_today(snapshot), time(), place.zone)
    return Extra(events(within_precise_span(start), within_precise_span(end), place.observer, [kind]), end)


def days_to_event(kind: EventKind, snapshot: Snapshot) -> Extra[int | None]:
    """Return the calendar days to a new or full moon."""
    return Extra(days_to(kind, snapshot.time, snapshot.place.zone), _end_of_today(snapshot))
