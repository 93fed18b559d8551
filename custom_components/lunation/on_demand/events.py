"""Events beyond those that every snapshot has."""

from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from ..calculator import Event, EventKind, Zodiac, next_event, previous_event
from ..calculator.names import SKYLINE_KINDS
from ..snapshot import DAY, Extra, Snapshot, within_precise_span

# The Moon runs through its paths across the sky in 27 days. A week more gives its highest or lowest a second
# try, if that has only just missed. A skyline not crossed by then may hide it for years.
SKYLINE_SEARCH = timedelta(days=35)

type EventSearch = Callable[[EventKind, Snapshot], Extra[Event | None]]


class Position(NamedTuple):
    """Where the Moon is along the zodiac, in degrees."""

    zodiac: Zodiac
    zodiac_degree: float
    longitude: float
    latitude: float


def coming(kind: EventKind, snapshot: Snapshot) -> Extra[Event | None]:
    """Return the next event of a kind."""
    if kind in snapshot.upcoming:
        event: Event | None = snapshot.upcoming[kind]
    else:
        place = snapshot.place
        until = within_precise_span(snapshot.time + SKYLINE_SEARCH) if kind in SKYLINE_KINDS else None
        event = next_event(kind, snapshot.time, place.observer, zone=place.zone, until=until)
    return Extra(event, event.time if event else snapshot.time + DAY)


def last(kind: EventKind, snapshot: Snapshot) -> Extra[Event | None]:
    """Return the latest event of a kind, which is the one at this very second if there is one."""
    place = snapshot.place
    event = previous_event(kind, snapshot.time, place.observer, zone=place.zone)
    return Extra(event, coming(kind, snapshot).until)


def moon_at_event(search: EventSearch, kind: EventKind, snapshot: Snapshot) -> Extra[Position | None]:
    """Return where the Moon is at the event that a search finds."""
    event, until = search(kind, snapshot)
    if event is None:
        return Extra(None, until)
    moon = snapshot.place.moon_at(event.time)
    return Extra(Position(moon.zodiac, moon.zodiac_degree, moon.longitude, moon.latitude), until)
