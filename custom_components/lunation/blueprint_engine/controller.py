"""What every blueprint's automation has: inputs, a place, a fresh result from the sky, and repairs."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from math import inf
from typing import Any, Protocol

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, STATE_ON
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from ..errors import refusal, translated_as
from ..faults import FaultGuard, guarded
from ..place import Place, async_track_places, find_entry
from .calls import Calls
from .devices import Devices
from .inputs import SCHEMAS, Inputs, conflicts
from .issues import Problem, Repairs, text
from .sky import STEP
from .store import Memory
from .timer import Timer
from .trigger import Watch, Why

# A computer with no battery starts with an old time. This is how long it is given to learn the right one.
CLOCK_WAIT_S = 900
# While the clock is in doubt or a calculation fails, it is looked at this often.
RECHECK_S = 60
# How long after the start an entity may still appear.
STARTING_S = 120
# An automation that runs without our trigger is forgotten after so long.
IDLE_S = 86400


@dataclass(frozen=True, slots=True)
class Shared:
    """What all automations share."""

    hass: HomeAssistant
    memory: Memory
    devices: Devices
    calls: Calls
    started_s: float

    def running_for_s(self) -> float:
        """Return the time since the first automation ran."""
        return self.hass.loop.time() - self.started_s

    def is_clock_behind(self) -> bool:
        """Return whether the clock has yet to be set, after a start."""
        is_early = dt_util.utcnow().timestamp() < self.memory.changed_s - RECHECK_S
        return is_early and self.running_for_s() < CLOCK_WAIT_S


class Result(Protocol):
    """What the sky gives a blueprint."""

    @property
    def until(self) -> datetime:
        """Up to when it holds."""


class Controller[R: Result](ABC):
    """One automation, from its first run until its trigger is detached."""

    def __init__(self, shared: Shared, key: str, blueprint: str) -> None:
        self._shared, self._hass, self.key, self._blueprint = shared, shared.hass, key, blueprint
        # Whether it has never run, or only before there was a memory.
        self._is_new = key not in shared.memory.automations
        self._record = shared.memory.automation(key)
        self.watch: Watch | None = None
        self.is_stopped = False
        self._settings: tuple[object, ...] = ()
        self._inputs: Inputs = {}
        self._entry_id: str | None = None
        self._version = 1
        self._last_run: datetime | None = None
        self._stepped_s = self._hass.loop.time()
        self._result: R | None = None
        self._error: ServiceValidationError | None = None
        self._calculated_for: tuple[Place | None, Inputs] | None = None
        self._calculated_at = dt_util.utcnow()
        self._lock = asyncio.Lock()
        self._guard = FaultGuard(f"Planning for the automation {key}")
        self._repairs = Repairs(self._hass, key)
        self._timer = Timer(self._hass, guarded(f"The clock of the automation {key}", self._tick))
        self._unsubscribes: list[CALLBACK_TYPE] = [async_track_places(self._hass, self._start_update)]

    @abstractmethod
    def _calculate(self, place: Place, now: datetime, inputs: Inputs) -> R:
        """Ask the sky. This blocks."""

    @abstractmethod
    def _apply(self) -> None:
        """Act on the result, which may be new, the same, or None."""

    @abstractmethod
    async def _async_take(self, call: ServiceCall, watch: Watch | None) -> dict[str, Any]:
        """Hand a run what is due."""

    @property
    def entity_id(self) -> str:
        """The automation's entity."""
        return self._record.entity_id

    @property
    def can_act(self) -> bool:
        """Whether it can be woken, and no condition has stopped its last run."""
        return self.watch is not None and not self.watch.is_blocked

    def wake(self, why: Why) -> None:
        """Have the automation run."""
        if self.watch:
            self.watch.wake(why)

    def stop(self) -> None:
        """Stop, as the automation is turned off, reloaded or removed."""
        self.is_stopped = True
        self._timer.set(inf)
        self._repairs.show((), is_all=False)
        while self._unsubscribes:
            self._unsubscribes.pop()()

    def _on_watch_change(self) -> None:
        if self.watch and self.watch.is_stopped:
            self.stop()
        elif not self.is_stopped:
            self._apply()

    def _configure(self, data: Mapping[str, Any]) -> None:
        self._entry_id, self._version = data.get(ATTR_CONFIG_ENTRY_ID), data["version"]
        self._last_run = dt_util.as_utc(data["last_run"]) if data.get("last_run") else None
        self._result = self._error = self._calculated_for = None
        try:
            self._inputs = SCHEMAS[self._blueprint](data["inputs"])
        except probatio.Invalid as error:
            self._inputs, self._error = {}, refusal("bad_inputs", error=error)

    async def async_step(self, call: ServiceCall, watch: Watch | None) -> dict[str, Any]:
        """Answer the action. A run that our trigger began waits for no calculation."""
        data, self._stepped_s = call.data, self._hass.loop.time()
        if watch and watch is not self.watch:
            self.watch, watch.on_change = watch, guarded(f"Stopping {self.key}", self._on_watch_change)
        was_blocked = watch is not None and watch.is_blocked
        settings = (data["inputs"], data.get(ATTR_CONFIG_ENTRY_ID), data["version"])
        if is_changed := settings != self._settings:
            self._settings = settings
            self._configure(data)
        try:
            if is_changed or watch is None or self._calculated_for is None:
                await self._async_update()
        finally:
            if watch:
                watch.note_step(call.context)
        if watch and watch.is_stopped:
            self.stop()
        elif is_changed and watch is None:
            # The inputs may be someone's trial, and not the automation's.
            self.wake(Why("loaded"))
        elif was_blocked:
            self._apply()
        if self._error:
            raise self._error.with_traceback(None)
        return await self._async_take(call, watch)

    def _tick(self) -> None:
        self._timer.set(self._hass.loop.time() + RECHECK_S)
        is_idle = self._hass.loop.time() - self._stepped_s > IDLE_S
        if self.watch is None and (is_idle or not self._hass.states.is_state(self.entity_id, STATE_ON)):
            self.stop()
            return
        if self.watch and self.watch.has_templates and find_entry(self._hass, self._entry_id):
            self.wake(Why("templates"))
        self._start_update()

    def _start_update(self) -> None:
        self._hass.async_create_task(self._async_update(), f"{DOMAIN} plan a blueprint")

    async def _async_update(self) -> None:
        async with self._lock:
            had_error = self._error is not None
            with self._guard.attempt():
                await self._async_calculate()
                if not self.is_stopped:
                    self._apply()
                    self._show_problems()
            if self.is_stopped:
                return
            if had_error and not self._error:
                self.wake(Why("place"))
            self._set_timer()

    def _set_timer(self) -> None:
        # Timers count elapsed time, so only a look at the clock shows that it was set.
        now = dt_util.utcnow()
        wait_s = STEP.total_seconds() - now.timestamp() % STEP.total_seconds()
        if self._guard.failing or self._shared.is_clock_behind():
            wait_s = RECHECK_S
        elif self._result:
            wait_s = min(wait_s, (self._result.until - now).total_seconds())
        self._timer.set(self._hass.loop.time() + wait_s)

    async def _async_calculate(self) -> None:
        """Bring the result or the error up to date."""
        now, inputs = dt_util.utcnow().replace(microsecond=0), self._inputs
        entry = find_entry(self._hass, self._entry_id)
        place = Place.of(self._hass, entry) if entry else None
        is_fresh = self._result is not None and self._calculated_at <= now < self._result.until
        if is_fresh and (place, inputs) == self._calculated_for:
            return
        result, error = None, None
        if not inputs:
            error = self._error
        elif not place:
            error = refusal("place_missing")
        elif not self._shared.is_clock_behind():
            try:
                with translated_as():
                    result = await self._hass.async_add_executor_job(self._calculate, place, now, inputs)
            except ServiceValidationError as refused:
                error = refused
        if inputs is self._inputs:
            self._result, self._error = result, error
            self._calculated_for, self._calculated_at = (place, inputs), now

    def _problems(self) -> Iterator[Problem]:
        if self._error and self._error.translation_key == "place_missing":
            yield Problem("automation_place_gone")
        elif error := self._error:
            placeholders = error.translation_placeholders or {}
            detail = text(self._hass, "exceptions", f"{error.translation_key}.message", **placeholders)
            yield Problem("inputs_unusable", detail=detail)
        yield from (Problem(key, is_mistake=True) for key in conflicts(self._inputs))

    def _show_problems(self) -> None:
        is_all = self._shared.running_for_s() >= STARTING_S
        self._repairs.show(self._problems(), self.entity_id, is_all=is_all)
