"""Fire at calculated instants, once each, whatever the entry, the place or the clock does.

An alarm reads its place from the stored entry, so reloading the entry does not disturb it.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util

from ..calculator import InputError
from ..const import DOMAIN, LOGGER
from ..faults import FaultGuard
from ..place import Place, async_track_places, find_entry
from ..snapshot import SECOND
from .marks import Course, Marks, Occurrence, async_get_mark_store

PLAN_AHEAD = timedelta(days=1)
# Timers count elapsed time, so only a look at the clock shows that it was set.
CLOCK_CHECK = timedelta(minutes=1)
# What a stall or a step of the clock passed over longer ago than this is no longer news.
CATCH_UP = timedelta(hours=1)
REMEMBERED_FIRINGS = 64

# Returns what happens from start, up to end. It runs in the executor.
type Finder = Callable[[Place, datetime, datetime], list[Course]]


class Alarm:
    """Plans a day of occurrences at a time, and fires each as it falls due."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry_id: str | None,
        find: Finder,
        fire: Callable[[dict[str, Any], str], object],
    ) -> None:
        self._hass, self._entry_id, self._find, self._fire = hass, entry_id, find, fire
        self._handled_until = self._planned_until = dt_util.utcnow().replace(microsecond=0)
        self._started_loop_s = hass.loop.time()
        # The entry's id and its place. With None, what happened since the last plan is no news.
        self._planned_for: tuple[str, Place] | None = None
        self._plan: list[Occurrence] = []
        self._marks = Marks()
        self._fired: deque[tuple[datetime, str, str]] = deque(maxlen=REMEMBERED_FIRINGS)
        self._wake_guard = FaultGuard("Checking a trigger")
        self._plan_guard = FaultGuard("Planning a trigger")
        self._fire_guard = FaultGuard("Firing a trigger")
        self._planning: asyncio.Task[None] | None = None
        self._wake_job = HassJob(self._wake, f"{DOMAIN} trigger", cancel_on_shutdown=True)
        self._cancel_timer: CALLBACK_TYPE = lambda: None
        self._unsubscribe = async_track_places(hass, self._wake)
        self._wake()

    @callback
    def async_stop(self) -> None:
        """Never fire again."""
        self._unsubscribe()
        self._cancel_timer()
        if self._planning:
            self._planning.cancel()

    def _wake_after(self, delay: timedelta) -> None:
        self._cancel_timer()
        self._cancel_timer = async_call_later(self._hass, delay, self._wake_job)

    @callback
    def _wake(self, *_: object) -> None:
        if self._planning:
            return
        with self._wake_guard.attempt():
            self._check()
        if self._wake_guard.failing:
            self._wake_after(CLOCK_CHECK)

    def _check(self) -> None:
        """Fire what is due, and plan anew if the plan is outdated."""
        exact_now = dt_util.utcnow()
        now = exact_now.replace(microsecond=0)
        # Setting the clock leaves elapsed time alone, so this tells when we really began to listen.
        listened = timedelta(seconds=self._hass.loop.time() - self._started_loop_s)
        oldest_news = (exact_now - min(listened, CATCH_UP)).replace(microsecond=0)
        if not oldest_news <= self._handled_until <= now:
            self._handled_until = min(max(self._handled_until, oldest_news), now)
            self._planned_for = None
        if (entry := find_entry(self._hass, self._entry_id)) is None:
            self._handled_until, self._planned_for = now, None
            self._wake_after(CLOCK_CHECK)
            return
        target = entry.entry_id, Place.of(self._hass, entry)
        passed = []
        if self._planned_for:
            self._handled_until = max(self._handled_until, min(now, self._planned_until - SECOND))
            passed = [each for each in self._plan if each.time <= self._handled_until]
            del self._plan[: len(passed)]
        # Before firing, since the action may itself stop this alarm.
        if target != self._planned_for or now >= self._planned_until:
            self._cancel_timer()
            self._planning = self._hass.async_create_task(
                self._async_plan(*target, now + PLAN_AHEAD), f"{DOMAIN} plan trigger", eager_start=False
            )
        else:
            next_time = self._plan[0].time if self._plan else self._planned_until
            self._wake_after(min(next_time - exact_now, CLOCK_CHECK))
        self._marks.note(passed)
        self._fire_once(passed)

    def _fire_once(self, passed: list[Occurrence]) -> None:
        # After a stall, only the latest of each kind fires.
        due = {(each.description, each.state): each for each in passed}
        for each in sorted(due.values(), key=lambda each: each.time):
            # A clock that was set back passes the same instant again.
            key = each.time, each.description, each.state
            if each.variables is not None and key not in self._fired:
                self._fired.append(key)
                with self._fire_guard.attempt():
                    self._fire(each.variables, each.description)

    async def _async_plan(self, entry_id: str, place: Place, until: datetime) -> None:
        with self._plan_guard.attempt():
            # Stopping this alarm must not cancel the loading for the others.
            store = await asyncio.shield(async_get_mark_store(self._hass))
            try:
                start = self._handled_until + SECOND
                courses = await self._hass.async_add_executor_job(self._find, place, start, until)
            except InputError as error:
                LOGGER.debug("No trigger planned: %s", error)
                courses = []
            self._marks.use(store, entry_id, place)
            self._plan = self._marks.plan(
                courses, self._handled_until, catch_up=self._planned_for is not None
            )
            self._planned_for, self._planned_until = (entry_id, place), until
        self._planning = None
        if self._plan_guard.failing:
            self._wake_after(CLOCK_CHECK)
        else:
            self._wake()
