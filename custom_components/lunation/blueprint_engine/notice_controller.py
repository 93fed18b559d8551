"""An automation that gives notice of events."""

from collections import Counter
from datetime import datetime
from functools import partial
from math import inf
from typing import Any, override

from homeassistant.core import ServiceCall
from homeassistant.util import dt as dt_util

from ..calculator.records import event_record
from ..faults import guarded
from ..place import Place
from ..texts import Texts
from .controller import Controller, Shared
from .inputs import Inputs
from .notices import Notice, Notices, find_notices, message
from .timer import Timer
from .trigger import Watch, Why

# The waits before each further try at a notice that could not be sent.
RETRY_S = (60, 300, 900, 1800, 3600)
MIN_REMEMBERED = 32


class NoticeController(Controller[Notices]):
    """Tells of each event once. A notice counts as told from when a run has it, unless that run fails."""

    def __init__(self, shared: Shared, key: str, blueprint: str) -> None:
        super().__init__(shared, key, blueprint)
        self._failures = Counter[str]()
        self._retry_s: dict[str, float] = {}
        self._retry_timer = Timer(self._hass, guarded("Trying a notice again", self._apply))

    @override
    def stop(self) -> None:
        super().stop()
        self._retry_timer.set(inf)

    @override
    def _calculate(self, place: Place, now: datetime, inputs: Inputs) -> Notices:
        return find_notices(place, now, inputs)

    def _news(self) -> list[Notice]:
        if self._result is None:
            return []
        now, now_s = dt_util.utcnow(), self._hass.loop.time()
        if self._record.told is None:
            # A new automation does not tell of what was due before it.
            begun = self._last_run or (self.watch.attached_at if self.watch else now)
            self._record.told = [each.keys[0] for each in self._result.due if each.due <= begun]
            self._shared.memory.save()
        self._retry_s = {key: at_s for key, at_s in self._retry_s.items() if at_s > now_s}
        self._retry_timer.set(min(self._retry_s.values(), default=inf))
        skipped = {*self._record.told, *self._retry_s}
        return [each for each in self._result.due if now < each.over and skipped.isdisjoint(each.keys)]

    @override
    def _apply(self) -> None:
        if (news := self._news()) and self.can_act:
            self.wake(Why("notice_failed" if self._failures[news[0].keys[0]] else "notice"))

    def _on_failure(self, key: str) -> None:
        if self._failures[key] < len(RETRY_S):
            self._retry_s[key] = self._hass.loop.time() + RETRY_S[self._failures[key]]
            self._failures[key] += 1
            self._record.told = [each for each in self._record.told or () if each != key]
            self._shared.memory.save()
            if not self.is_stopped:
                self._apply()

    @override
    async def _async_take(self, call: ServiceCall, watch: Watch | None) -> dict[str, Any]:
        texts = await Texts.async_load(self._hass, self._hass.config.language)
        if not (self._result and (news := self._news())):
            return {"events": []}
        # The copies of version 1 carry on after an error, so only later ones show which notice failed.
        confirms = watch is not None and self._version > 1
        news, zone = news[:1] if confirms else news, self._result.zone
        found = [event_record(each.event, zone) | {"message": message(each, zone, texts)} for each in news]
        told = [*(self._record.told or ()), *(each.keys[0] for each in news)]
        self._record.told = told[-max(MIN_REMEMBERED, 2 * len(self._result.due)) :]
        self._shared.memory.save()
        if watch:
            watch.forget_wake()
            if confirms:
                watch.note_step(call.context, partial(self._on_failure, news[0].keys[0]))
        self._apply()
        return {"events": found}
