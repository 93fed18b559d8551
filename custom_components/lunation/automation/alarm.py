"""Fire at calculated instants, once each, whatever the entry or the clock does.

An alarm reads its place from the stored entry, so reloading the entry does not disturb it.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util

from ..calculator import InputError
from ..const import DOMAIN, LOGGER
from ..place import Place, async_track_places, find_entry
from ..snapshot import SECOND

PLAN_AHEAD = timedelta(days=1)
# Timers count elapsed time, so only a look at the clock shows that it was set.
CLOCK_CHECK = timedelta(minutes=1)
# What a stall or a step of the clock passed over longer ago than this is no longer news.
CATCH_UP = timedelta(hours=1)
REMEMBERED_FIRINGS = 64


class Occurrence(NamedTuple):
    """A whole second at which to fire."""

    time: datetime
    description: str
    variables: dict[str, Any]


# Lists the occurrences with start <= time < end, in order. It runs in the executor.
type Finder = Callable[[Place, datetime, datetime], list[Occurrence]]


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
        self._planned_for: Place | None = None
        self._plan: list[Occurrence] = []
        self._fired: deque[tuple[datetime, str]] = deque(maxlen=REMEMBERED_FIRINGS)
        self._planning: asyncio.Task[None] | None = None
        self._wake_job = HassJob(self._wake, f"{DOMAIN} trigger", cancel_on_shutdown=True)
        self._cancel_timer: CALLBACK_TYPE = lambda: None
        self._unsubscribes = [
            async_track_places(hass, self._wake),
        ]
        self._wake()

    @callback
    def async_stop(self) -> None:
        """Never fire again."""
        for unsubscribe in self._unsubscribes:
            unsubscribe()
        self._cancel_timer()
        if self._planning:
            self._planning.cancel()

    @callback
    def _wake(self, *_: object) -> None:
        if self._planning:
            return
        self._cancel_timer()
        exact_now = dt_util.utcnow()
        now = exact_now.replace(microsecond=0)
        entry = find_entry(self._hass, self._entry_id)
        place = Place.of(self._hass, entry) if entry else None
        # Setting the clock leaves elapsed time alone, so this tells when we really began to listen.
        listened = timedelta(seconds=self._hass.loop.time() - self._started_loop_s)
        oldest_news = (exact_now - min(listened, CATCH_UP)).replace(microsecond=0)
        self._handled_until = max(self._handled_until, oldest_news)
        if place != self._planned_for or not self._handled_until <= now < self._planned_until:
            self._handled_until = min(self._handled_until, now)
            self._planning = self._hass.async_create_task(
                self._async_plan(place, now + PLAN_AHEAD), f"{DOMAIN} plan trigger", eager_start=False
            )
            return

        # After a stall, only the latest of each kind fires.
        due = {each.description: each for each in self._plan if self._handled_until < each.time <= now}
        self._plan = [each for each in self._plan if each.time > now]
        self._handled_until = now
        delay = min((self._plan[0].time if self._plan else self._planned_until) - exact_now, CLOCK_CHECK)
        # Before firing, since the action may itself stop this alarm.
        self._cancel_timer = async_call_later(self._hass, delay, self._wake_job)
        for time, description, variables in sorted(due.values(), key=lambda each: each.time):
            # A clock that was set back passes the same instant again.
            if (time, description) not in self._fired:
                self._fired.append((time, description))
                self._fire(variables, description)

    async def _async_plan(self, place: Place | None, until: datetime) -> None:
        self._plan = []
        try:
            if place:
                start = self._handled_until + SECOND
                self._plan = await self._hass.async_add_executor_job(self._find, place, start, until)
        except InputError as error:
            LOGGER.debug("No trigger planned: %s", error)
        self._planned_for, self._planned_until, self._planning = place, until, None
        self._wake()
