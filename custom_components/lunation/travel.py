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
# A place is travelling while it has moved twice in this time. Rarer moves add too few rows to matter.
TRAVEL_WINDOW_S = 3 * 3600
# From one report to the next: a long step is worth an update of its own, and a jump is a new start.
LONG_STEP_M = 50_000
JUMP_M = 250_000
MAX_POSTPONED_S = 3600


def _sides(snapshot: Snapshot) -> object:
    """Return what an event turns over: up or down, east or west, and each extra's yes or no."""
    extras = {calculation: bool(extra and extra.value) for calculation, extra in snapshot.extras.items()}
    return snapshot.sky.above_horizon, snapshot.sky.azimuth < 180, extras


class Travel:
    """Decides when a move is shown. Its times are the event loop's."""

    def __init__(self, usual_interval: timedelta, start: Observer) -> None:
        self._usual_interval = usual_interval
        self._latest = start
        # When the last two moves were shown, and since when one has been held back.
        self._shown_s: deque[float] = deque([float("-inf")] * 2, maxlen=2)
        self._postponed_s: float | None = None
        self._longest_step_m = 0.0

    def note(self, observer: Observer) -> None:
        """Take note of where the place is."""
        self._longest_step_m = max(self._longest_step_m, distance_m(self._latest, observer))
        self._latest = observer

    def take_jump(self) -> bool:
        """Return whether the place has jumped since this was last asked."""
        step_m, self._longest_step_m = self._longest_step_m, 0.0
        return step_m > JUMP_M

    def can_wait(self, now_s: float) -> bool:
        """Return whether a move can wait for the next regular update."""
        return self._is_travelling(now_s) and self._longest_step_m <= LONG_STEP_M

    def interval(self, now_s: float) -> timedelta:
        """Return the time to the next regular update. Who has asked for a short one keeps it."""
        slowed = self._is_travelling(now_s) and self._usual_interval >= DEFAULT_INTERVAL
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
        return self._postponed_s is not None or now_s - self._shown_s[0] < TRAVEL_WINDOW_S
