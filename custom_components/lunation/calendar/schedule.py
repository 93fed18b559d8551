"""What stands in a place's calendar, and when."""

from datetime import date, datetime, timedelta
from operator import attrgetter
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ..calculator import Event, EventKind, events
from ..calculator.names import QUARTER_KINDS
from ..on_demand.darkness import whole_dark_spans
from ..place import Place
from ..snapshot import DAY, Extra, Snapshot, within_precise_span

# An event without length would never turn the calendar on.
INSTANT_LENGTH = timedelta(minutes=1)
# How far an entry can lie from its instant: a whole day, in a zone that is a day ahead or behind.
REACH = timedelta(hours=52)
# Holds a principal phase at any time during the day for which it is kept.
AGENDA_LENGTH = timedelta(days=10)
_ALL_DAY_KINDS = (*QUARTER_KINDS, EventKind.PERIGEE, EventKind.APOGEE)
_CONTACTS = {EventKind.LUNAR_ECLIPSE: "penumbral", EventKind.SOLAR_ECLIPSE: "partial"}


class Entry(NamedTuple):
    """A stretch of UTC. Without an event it is a dark span, and with a day it fills that day."""

    start: datetime
    end: datetime
    event: Event | None = None
    day: date | None = None


def _entry(event: Event, place: Place) -> Entry:
    if stage := _CONTACTS.get(event.kind):
        return Entry(event.details[f"{stage}_start"], event.details[f"{stage}_end"], event)
    if place.calendar_all_day and event.kind in _ALL_DAY_KINDS:
        day = event.time.astimezone(place.zone).date()
        # Home Assistant reads a date in its own zone.
        start, end = (dt_util.as_utc(dt_util.start_of_local_day(each)) for each in (day, day + DAY))
        return Entry(start, end, event, day)
    return Entry(event.time, event.time + INSTANT_LENGTH, event)


def entries_between(place: Place, start: datetime, end: datetime) -> list[Entry]:
    """Return the entries that reach into a span, in order."""
    start, end = within_precise_span(start), within_precise_span(end)
    first, last = within_precise_span(start - REACH), within_precise_span(end + REACH)
    found = events(first, last, place.observer, place.calendar_kinds, zone=place.zone)
    entries = [_entry(event, place) for event in found]
    if place.calendar_dark:
        entries += [Entry(*span) for span in whole_dark_spans(start, end, place.observer)]
    return sorted(
        (each for each in entries if each.start < end and each.end > start), key=attrgetter("start")
    )


def agenda(snapshot: Snapshot) -> Extra[list[Entry]]:
    """Return the entries that are under way or come soon."""
    now = snapshot.time
    return Extra(entries_between(snapshot.place, now, now + AGENDA_LENGTH), now + DAY)
