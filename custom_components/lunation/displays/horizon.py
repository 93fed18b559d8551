"""The next rise and set, which every kind of display shows."""

from ..calculator import Event, EventKind
from ..snapshot import Snapshot

HORIZON_KINDS = {"rise": EventKind.MOONRISE, "set": EventKind.MOONSET}


def next_rise_or_set(snapshot: Snapshot) -> Event | None:
    """Return whichever comes first."""
    coming = filter(None, map(snapshot.upcoming.get, HORIZON_KINDS.values()))
    return min(coming, key=lambda event: event.time, default=None)


def clock_time_and_days(snapshot: Snapshot, event: Event | None) -> tuple[str, int]:
    """Return an event's local time, and in how many calendar days it is."""
    # There is none in the last weeks of 2149, or when its calculation has failed.
    if event is None:
        return "--:--", 0
    now, then = (time.astimezone(snapshot.place.zone) for time in (snapshot.time, event.time))
    return f"{then:%H:%M}", (then.date() - now.date()).days
