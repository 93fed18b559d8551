"""An automation for lights or covers."""

import asyncio
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from math import inf
from typing import Any, override

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Context, Event, ServiceCall
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util import dt as dt_util

from ..calculator.local_light import cloud_transmission
from ..const import CONF_CLOUD_SOURCE
from ..faults import guarded
from ..local_light.clouds import cover_of
from ..local_light.light import SIGNAL_LIGHT, light_of
from ..place import Place, find_entry, options_of
from .calls import OurRun
from .controller import STARTING_S, Controller, Shared
from .devices import TrackedDevice
from .drivers import Action, action_for
from .inputs import Inputs, sensors_of
from .issues import Problem
from .machine.hold import SAME_PERIOD_S
from .machine.model import HoldKind, Target
from .members import Members
from .sky import OUTLOOKS, Outlook
from .store import DeviceRecord, record_after
from .targets import TargetMaker
from .timer import Timer, now_of
from .trigger import Watch, Why

# All that the copies of version 1 can call.
FIRST_ACTIONS = ("light.turn_on", "light.turn_off", "cover.close_cover", "cover.open_cover")
# For so long after dusk or the like, a place that moves does not take it back.
STEADY = timedelta(minutes=15)
# What must be seen at once is not faded.
_URGENT = ("motion",)


class DeviceController(Controller[Outlook]):
    """Keeps its devices' target up to date, and hands each run one command."""

    def __init__(self, shared: Shared, key: str, blueprint: str) -> None:
        super().__init__(shared, key, blueprint)
        self.target: Target | None = None
        self.devices: dict[str, TrackedDevice] = {}
        self._unsupported: list[str] = []
        self._cloud_fraction = 0.0
        # What it wanted at a run from before there was a memory.
        self._at_last_run: Outlook | None = None
        # While this is set, the trigger is fired without delay, for this cause.
        self._cause: Event[Any] | None = None
        self._members = Members(self._hass, shared.devices, self._start_update, self._on_sensor)
        self._maker = TargetMaker(self._record, self._members.state_of)
        self._motion_timer = Timer(self._hass, guarded("The end of motion", self._retarget))
        on_light = guarded("Reading the clouds", self._on_light)
        self._unsubscribes.append(async_dispatcher_connect(self._hass, SIGNAL_LIGHT, on_light))

    @override
    def stop(self) -> None:
        super().stop()
        self._members.follow((), ())
        self._motion_timer.set(inf)
        while self.devices:
            self.devices.popitem()[1].release(self, may_return=True)

    @override
    def wake(self, why: Why) -> None:
        if self._cause and self.watch:
            self.watch.wake(Why(why.reason, self._cause.data["entity_id"]), soon=False)
        else:
            super().wake(why)

    @override
    def _configure(self, data: Mapping[str, Any]) -> None:
        super()._configure(data)
        self._members.follow(self._inputs.get("entities", ()), sensors_of(self._inputs))

    @override
    def _calculate(self, place: Place, now: datetime, inputs: Inputs) -> Outlook:
        find, last = OUTLOOKS[self._blueprint], self._result
        if self._is_new and self._last_run:
            self._at_last_run = find(place, self._last_run, inputs)
        outlook = find(place, now, inputs)
        if last:
            began_s, begins_s = (each.periods[HoldKind.ON].start_s for each in (last, outlook))
            if begins_s < began_s - SAME_PERIOD_S and 0 <= now.timestamp() - began_s < STEADY.total_seconds():
                return replace(last, until=outlook.until)
        return outlook

    def _read_clouds(self) -> float:
        """Return the cloud cover from the automation's own source, or else from its place's."""
        if "clouds" not in self._inputs:
            return 0
        if source := self._inputs["clouds"]:
            return cover_of(self._members.state_of(source)).fraction
        if light := light_of(self._hass, self._entry_id):
            return light.cover.fraction if light.cover else 0
        entry = find_entry(self._hass, self._entry_id)
        source = entry and options_of(entry).get(CONF_CLOUD_SOURCE)
        return cover_of(self._hass.states.get(source)).fraction if source else 0

    def _on_light(self, _: str) -> None:
        if self._read_clouds() != self._cloud_fraction:
            self._apply()

    def _on_sensor(self, event: Event[Any]) -> None:
        if event.data["entity_id"] not in self._inputs.get("motion_sensors", ()):
            self._cloud_fraction = self._read_clouds()
        self._cause = event
        try:
            self._retarget()
        finally:
            self._cause = None
            if self.watch:
                self._fire_for(self.watch, event.context)

    def _fire_for(self, watch: Watch, cause: Context) -> None:
        """Fire at once. For motion the trigger carries the command, which saves the run its first steps."""
        context, command = Context(parent_id=cause.id), None
        if self._version > 1 and self.target and self.target.motion_level and (due := self._due()):
            (_, action), offers = self._first_command(due)
            self._shared.calls.note_our_trigger(context, OurRun(self.key, offers, self._on_motion_sent))
            command = {
                "id": "motion",
                "action": action.name,
                "data": {ATTR_ENTITY_ID: list(offers), **action.data},
            }
        watch.fire_now(context, command)

    def _on_motion_sent(self, context: Context) -> None:
        """Let the other devices have a run of their own, as this one may hang or fail."""
        if self.watch:
            self.watch.note_step(context)
        for device in self.devices.values():
            if device.plan.level is not None and device.leader is self:
                self.wake(Why(device.plan.reason))

    @override
    def _apply(self) -> None:
        self._cloud_fraction = self._read_clouds()
        if self._is_new and self._result and not (self._result.takes_over or self._last_run):
            self._record.skipped_s = self._result.periods[HoldKind.ON].start_s
            self._shared.memory.save()
        self._retarget(is_review=True)

    def _retarget(self, *, is_review: bool = False) -> None:
        last, now, record = self.target, now_of(self._hass), self._record
        before = (record.moonlit_off, record.motion_on)
        self.target = None
        if self._result:
            self.target = self._maker.target(self._result, self._inputs, self._cloud_fraction, now.wall_s)
        self._motion_timer.set(now.steady_s + self._maker.changes_at_s - now.wall_s if self.target else inf)
        has_cleared = before[1] and self._maker.changes_at_s < inf
        if record.moonlit_off != before[0] or has_cleared:
            self._shared.memory.save()
        if is_review:
            self._claim_devices()
        if is_review or self.target != last:
            for device in self.devices.values():
                device.refresh()
        if self.target and last and self.target.level != last.level:
            self.wake(Why(self.target.reason))

    def _can_drive(self, entity_id: str) -> bool:
        domains = ("cover",) if self._blueprint == "close_cover" else ("light", "switch")
        if entity_id.partition(".")[0] not in domains:
            return False
        if (state := self._hass.states.get(entity_id)) is None:
            return True
        action = action_for(state, 100, {})
        return action is not None and (self._version > 1 or action.name in FIRST_ACTIONS)

    def _first_record(self, entity_id: str, target: Target) -> DeviceRecord:
        """Return the record for a device that has none."""
        now_s = dt_util.utcnow().timestamp()
        if self._at_last_run and self._last_run:
            was_on = bool(self._at_last_run.level) or self._at_last_run.clear_lux is not None
            return record_after(self.key, entity_id, self._last_run.timestamp(), on=was_on)
        if target.takes_over or entity_id.startswith("cover."):
            return {}
        return record_after(self.key, entity_id, now_s, on=False)

    def _claim_devices(self) -> None:
        drivable = dict.fromkeys(filter(self._can_drive, self._members.entity_ids))
        self._unsupported = [each for each in self._members.entity_ids if each not in drivable]
        tracked = self._shared.devices.tracked
        for entity_id, device in list(self.devices.items()):
            if entity_id not in drivable or tracked.get(entity_id) is not device:
                self.devices.pop(entity_id).release(self, may_return=False)
        if self.target:
            for entity_id in (each for each in drivable if each not in self.devices):
                first = self._first_record(entity_id, self.target)
                self.devices[entity_id] = self._shared.devices.claim(entity_id, self, first)
            self._is_new, self._at_last_run = False, None

    @override
    def _problems(self) -> Iterator[Problem]:
        yield from super()._problems()
        yield from (Problem("device_unsupported", each, is_mistake=True) for each in self._unsupported)
        yield from self._members.problems(is_starting=self._shared.running_for_s() < STARTING_S)

    def _action(self, device: TrackedDevice) -> tuple[float, Action] | None:
        """Return the level to send to a device now and its action, if that is up to this automation."""
        level, state = device.plan.level, self._hass.states.get(device.entity_id)
        if level is None or state is None or self.target is None or device.leader is not self:
            return None
        style = {} if device.rules.hold else dict(self.target.style)
        if device.plan.reason in _URGENT:
            style.pop("transition", None)
        level = device.rules.link.level_to_send(level)
        action = action_for(state, level, style)
        return (level, action) if action and (self._version > 1 or action.name in FIRST_ACTIONS) else None

    def _due(self) -> dict[TrackedDevice, tuple[float, Action]]:
        return {device: found for device in self.devices.values() if (found := self._action(device))}

    @staticmethod
    def _first_command(
        due: dict[TrackedDevice, tuple[float, Action]],
    ) -> tuple[tuple[float, Action], dict[str, float]]:
        """Return one command, and the devices that it fits with the level that each is wanted at."""
        command = next(iter(due.values()))
        return command, {
            each.entity_id: each.plan.level or 0 for each, found in due.items() if found == command
        }

    @override
    async def _async_take(self, call: ServiceCall, watch: Watch | None) -> dict[str, Any]:
        if self._shared.calls.had_command_in_trigger(call.context):
            # The run began while the bus was telling of the motion, so its call is still in the bus's queue.
            await asyncio.sleep(0)
        now = now_of(self._hass)
        if self._record.resume or self._shared.calls.was_run_by_hand(call.context):
            self._record.resume = False
            self._shared.memory.save()
            for device in self.devices.values():
                device.rules.resume(now)
                device.refresh()
        due = self._due()
        for device in self.devices.values():
            if device.plan.level is not None and device.leader is self and device not in due:
                # It has no action for this, as a cover that closes and cannot open.
                device.rules.link.accept(device.plan.level)
                device.refresh()
        command, offers = self._first_command(due) if due else (None, {})
        left_alone = {
            entity_id: self._why_not(device)
            for entity_id, device in self.devices.items()
            if entity_id not in offers
        }
        self._shared.calls.note_our_run(call.context, OurRun(self.key, dict(offers)))
        if watch:
            watch.forget_wake()
        for device in due:
            if device.entity_id in offers:
                device.note_offer(now)
            else:
                # One run sends one command, so that a device that fails or hangs holds up no other.
                self.wake(Why(device.plan.reason, device.entity_id))
        return {
            "entities": list(offers),
            "level": command[0] if command else self.target and self.target.level,
            "action": command[1].name if command else None,
            "data": command[1].data if command else {},
            **self._explanation(),
            "left_alone": left_alone
            | {each: {"reason": "unsupported", "since": None} for each in self._unsupported},
        }

    def _why_not(self, device: TrackedDevice) -> dict[str, Any]:
        reason = device.plan.reason
        if device.leader not in (self, None) and not device.rules.hold:
            reason = "other_automation"
        elif device.plan.level is not None:
            reason = "next_run"
        since = dt_util.as_local(dt_util.utc_from_timestamp(device.since_s))
        return {"reason": reason, "since": since.isoformat(timespec="seconds")}

    def _explanation(self) -> dict[str, Any]:
        found: dict[str, Any] = {"reason": self.target.reason if self.target else "waiting"}
        if self._result and "clouds" in self._inputs:
            lux = self._result.clear_lux
            found["moonlight"] = lux and round(lux * cloud_transmission(self._cloud_fraction), 4)
            found["cloud_cover"] = round(self._cloud_fraction * 100)
        return found
