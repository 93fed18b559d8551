"""How the entities keep up with a place that moves, without filling the database or flickering."""

from collections import deque
from datetime import timedelta

from .calculator import Observer
from .const import CONF_UPDATE_INTERVAL_S, DEFAULT_OPTIONS
from .place.position import distance_m
from .snapshot import Snapshot

# On the move each update also rewrites the next rise and set, so there are half as many.
TRAVEL_INTERVAL = timedelta(minutes=10)
DEFAULT_INTERVAL = timedelta(seconds=DEFAULT_OPTIONS[CONF_UPDATE_INTERVAL_S])
# A place is travelling while it has moved twice in this time.
TRAVEL_WINDOW_S = 3600
# No vehicle gets this far between two reports. It is a new start, and is shown at once.
MIN_JUMP_M = 50_000
MAX_POSTPONED_S = 3600


def _sides(snapshot: Snapshot) -> object:
    """Return what an event turns over: up or down, east or west, and each extra's yes or no."""
    extras = {calculation: bool(extra and extra.value) for calculation, extra in snapshot.extras.items()}
    return snapshot.sky.above_horizon, snapshot.sky.azimuth < 180, extras


class Travel:
    """Decides when a move is shown. Its times are the event loop's."""

    def __init__(self, usual_interval: timedelta) -> None:
        self._usual_interval = usual_interval
        self._latest: Observer | None = None
        self._shown_s: deque[float] = deque([float("-inf")] * 2, maxlen=2)
        self._postponed_s: float | None = None
        self.jumped = False

    def note(self, observer: Observer) -> None:
        """Take note of where the place is."""
        self.jumped |= self._latest is not None and distance_m(self._latest, observer) > MIN_JUMP_M
        self._latest = observer

    def can_wait(self, now_s: float) -> bool:
        """Return whether a move can wait for the next regular update."""
        return self._is_travelling(now_s) and not self.jumped

    def interval(self, now_s: float) -> timedelta:
        """Return the time to the next regular update. Who has asked for a short one keeps it."""
        on_the_move = self._is_travelling(now_s) or self._postponed_s is not None
        slowed = on_the_move and self._usual_interval >= DEFAULT_INTERVAL
        return TRAVEL_INTERVAL if slowed else self._usual_interval

    def choose(self, staying: Snapshot | None, current: Snapshot, now_s: float) -> Snapshot:
        """Return the snapshot to show: of where the place is, or after a move perhaps of where it was.

        While an event has happened at only one of the two, the move would take it back or pass it over.
        """
        if staying and _sides(staying) != _sides(current):
            if self._postponed_s is None:
                self._postponed_s = now_s
            if now_s - self._postponed_s < MAX_POSTPONED_S:
                return staying
        self._postponed_s = None
        if staying:
            self._shown_s.append(now_s)
        return current

    def _is_travelling(self, now_s: float) -> bool:
        return now_s - self._shown_s[0] < TRAVEL_WINDOW_S
