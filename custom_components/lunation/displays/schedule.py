"""When a display gets a message."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from ..calculator import Observer
from ..calculator.timescale import to_datetime
from ..snapshot import Snapshot
from .horizon import next_rise_or_set

# E-paper wears out if it is refreshed more often.
PANEL_REST = timedelta(seconds=180)


def next_message_time(snapshot: Snapshot, interval: timedelta) -> datetime:
    """Return the next tick of the interval, or the change of phase, rise or set before it.

    Ticks are aligned to the clock, so that an extra message, as after a restart, moves none.
    """
    interval_s = interval.total_seconds()
    tick = to_datetime((snapshot.time.timestamp() // interval_s + 1) * interval_s)
    event = next_rise_or_set(snapshot)
    return min(tick, snapshot.next_phase_change or tick, event.time if event else tick)


@dataclass(frozen=True, slots=True)
class Message:
    """What a message was made from, and when it said that the next would come.

    `local_view` is what a display shows of it that depends on where the place is.
    """

    time: datetime
    next_time: datetime
    settings: object
    observer: Observer
    local_view: object


class Schedule:
    """A message is due when the last one promised, or when the settings change.

    A move adds one only if it changes the local view, and only with a panel's rest before and after it.
    """

    def __init__(self, interval: timedelta) -> None:
        self._interval, self._rest = interval, min(PANEL_REST, interval)
        self.last: Message | None = None

    def due_time(self, snapshot: Snapshot, settings: object, local_view: object) -> datetime:
        """Return when the next message must go, which may be the snapshot's own time."""
        last, now = self.last, snapshot.time
        if last is None or settings != last.settings or not last.time <= now < last.next_time:
            return now
        if snapshot.place.observer != last.observer and local_view != last.local_view:
            rested = max(now, last.time + self._rest)
            if rested + self._rest <= last.next_time:
                return rested
        return last.next_time

    def note_message(self, snapshot: Snapshot, settings: object, local_view: object) -> datetime:
        """Note that a message goes now, and return the time of the next."""
        next_time, observer = next_message_time(snapshot, self._interval), snapshot.place.observer
        if self.last and observer != self.last.observer:
            # A moonrise that has moved a little later would otherwise get a second message.
            next_time = max(next_time, snapshot.time + self._rest)
        self.last = Message(snapshot.time, next_time, settings, observer, local_view)
        return next_time
