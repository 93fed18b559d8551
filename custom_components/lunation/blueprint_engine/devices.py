"""Connect each device's rules to Home Assistant, and to all the automations that it is in."""

from dataclasses import replace
from math import inf
from typing import Any, Protocol

from homeassistant.const import STATE_ON
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HomeAssistant
from homeassistant.helpers.event import async_track_state_change_event

from ..faults import guarded
from .drivers import read
from .issues import Problem, Repairs, write_in_logbook
from .machine.cover import CoverLink
from .machine.device import Device, Plan
from .machine.light import LEARNED, LightLink
from .machine.model import Call, Now, Target
from .store import DeviceRecord, Memory
from .timer import Timer, now_of
from .trigger import Why

# How long an automation is waited for that has a device, and is being loaded or reloaded.
RELOAD_S = 30
# A group hands a call on to its members within this time.
FORWARD_S = 2


class Claimant(Protocol):
    """An automation that has a device among its own."""

    key: str
    target: Target | None

    @property
    def entity_id(self) -> str:
        """The automation's entity."""

    @property
    def can_act(self) -> bool:
        """Whether it can be woken, and no condition has stopped its last run."""

    def wake(self, why: Why) -> None:
        """Have the automation run."""


class TrackedDevice:
    """A device under the one automation that leads it: the one that wants the most."""

    def __init__(self, devices: Devices, entity_id: str, record: DeviceRecord) -> None:
        self._devices, self._hass, self.entity_id = devices, devices.hass, entity_id
        now = now_of(self._hass)
        self.rules = Device(CoverLink() if entity_id.startswith("cover.") else LightLink())
        self.rules.restore(record, now)
        self.claimants: dict[str, Claimant] = {}
        self.leader: Claimant | None = None
        self.plan, self.since_s = Plan(None, "starting"), now.wall_s
        # The automations that have it, loaded or not, and those that wanted it closed while we had it so.
        self._automations: list[str] = record.get("automations", [])
        self._closed_for: list[str] = record.get("closed_for", [])
        self._announced: bool = record.get("announced", False)
        self._wait_until_s = now.steady_s + RELOAD_S
        self._last_call: tuple[str, float | None, float] = ("", None, -inf)
        self._repairs = Repairs(self._hass, entity_id)
        self.refresh = guarded(f"Following {entity_id}", self._refresh)
        self._timer = Timer(self._hass, self.refresh)
        self._sensors: dict[str, CALLBACK_TYPE] = {}
        on_report = guarded(f"Reading {entity_id}", self._on_report)
        self._unsubscribe = async_track_state_change_event(self._hass, entity_id, on_report)
        self.rules.report(read(self._hass.states.get(entity_id)), now)

    def release(self, claimant: Claimant, *, may_return: bool) -> None:
        """Note that an automation no longer has the device."""
        self.claimants.pop(claimant.key, None)
        if may_return:
            self._wait_until_s = self._hass.loop.time() + RELOAD_S
        else:
            self._automations = [key for key in self._automations if key != claimant.key]
        self.refresh()

    def close(self) -> None:
        """Stop following it. Its record stays."""
        self._timer.set(inf)
        self._repairs.show((), is_all=False)
        for unsubscribe in (self._unsubscribe, *self._sensors.values()):
            unsubscribe()
        del self._devices.tracked[self.entity_id]

    def _on_report(self, event: Event[EventStateChangedData]) -> None:
        if (reading := read(event.data["new_state"])) != self.rules.link.reading:
            self.rules.report(reading, now_of(self._hass))
            self.refresh()

    def note_call(self, context_id: str, call: Call, offered: float | None) -> None:
        """Note an action call, once."""
        now, (last_id, last_level, last_s) = now_of(self._hass), self._last_call
        if (context_id, call.level) == (last_id, last_level) and now.steady_s - last_s < FORWARD_S:
            return
        self._last_call = context_id, call.level, now.steady_s
        self.rules.called(call, now, offered)
        self.refresh()

    def note_offer(self, now: Now) -> None:
        """Note that a run was handed the command that is due. It is due again if the run does not send it."""
        again_s = self.rules.link.note_offer(self.plan.level or 0, now.steady_s)
        self.plan = Plan(None, "not_sent", again_s)
        self._timer.set(again_s)

    def _on_sensor(self, _: object) -> None:
        self.refresh()

    def _follow_sensors(self, now: Now) -> None:
        boosts = self.rules.boosts
        for sensor in self._sensors.keys() - boosts.keys():
            self._sensors.pop(sensor)()
        for sensor in boosts:
            if sensor not in self._sensors:
                on_sensor = guarded(f"Reading {sensor}", self._on_sensor)
                self._sensors[sensor] = async_track_state_change_event(self._hass, sensor, on_sensor)
            self.rules.sense(sensor, is_on=self._hass.states.is_state(sensor, STATE_ON), now=now)

    def _choose_leader(self) -> Target | None:
        """Return the leader's target, with any automation's open door."""
        targets = {key: each.target for key, each in self.claimants.items() if each.target}
        wanting = [key for key, target in targets.items() if target.level]
        self._automations = sorted({*self._automations, *targets})
        self._closed_for = sorted({*self._closed_for, *wanting}) if self.rules.closed_by_us else []
        if any(key in targets for key in self._closed_for):
            # Another window's automation does not open what this one leaves closed.
            others = (
                key for key, target in targets.items() if target.level == 0 and key not in self._closed_for
            )
            targets |= {key: replace(targets[key], level=None) for key in others}

        def rank(key: str) -> tuple[bool, float, bool]:
            claimant, level = self.claimants[key], targets[key].level
            return claimant.can_act, -1 if level is None else level, claimant is self.leader

        if (key := max(targets, key=rank, default=None)) is None:
            self.leader = None
            return None
        self.leader, target = self.claimants[key], targets[key]
        is_door_open = any(each.door_open for each in targets.values())
        return replace(target, door_open=True) if is_door_open and not target.door_open else target

    def _plan(self, now: Now) -> Plan:
        if (target := self._choose_leader()) is None:
            return Plan(None, "starting", inf if self.claimants else self._wait_until_s)
        unheard = [
            key for key in self._automations if not (key in self.claimants and self.claimants[key].target)
        ]
        if unheard and now.steady_s >= self._wait_until_s:
            self._automations, unheard = [key for key in self._automations if key not in unheard], []
        waiting = Plan(None, "other_automation", self._wait_until_s)
        if unheard and self.rules.hold:
            # The one that is missing may be the one by whose periods the hold ends.
            return waiting
        if target is not self.rules.target or self.rules.hold or self.rules.boosts:
            self.rules.want(target, now)
        self._follow_sensors(now)
        plan = self.rules.plan(now)
        return waiting if unheard and plan.level is not None and not self._is_safe(plan) else plan

    def _is_safe(self, plan: Plan) -> bool:
        """Return whether no other automation could object: to more light, or to opening for a door."""
        if isinstance(link := self.rules.link, LightLink):
            return (plan.level or 0) > (link.level or 0)
        return plan.reason == "door_open"

    def _refresh(self) -> None:
        now = now_of(self._hass)
        if self._devices.tracked.get(self.entity_id) is not self:
            return
        if not self.claimants and now.steady_s >= self._wait_until_s:
            self.close()
            return
        last, self.plan = self.plan, self._plan(now)
        if hold := self.rules.hold:
            self.since_s = hold.since_s
        elif self.plan.reason != last.reason:
            self.since_s = now.wall_s
        self._timer.set(self.plan.again_s)
        if self.leader:
            if self.plan.level is not None and (self.plan != last or self.leader.can_act):
                is_about_it = self.rules.target is not None and self.plan.reason != self.rules.target.reason
                self.leader.wake(Why(self.plan.reason, self.entity_id if is_about_it else None))
            self._tell_owner(self.leader, now)
        self.save()

    def _tell_owner(self, leader: Claimant, now: Now) -> None:
        rules = self.rules
        # A cover is moved by hand all day, which is no news while nothing is wanted of it.
        matters = isinstance(rules.link, LightLink) or bool(rules.target and rules.target.level)
        if (is_held := rules.hold is not None and (matters or self._announced)) != self._announced:
            self._announced = is_held
            write_in_logbook(
                self._hass, self.entity_id, "log_held" if is_held else "log_follows", leader.entity_id
            )
            if is_held:
                # So that the latest trace says why it is left alone.
                leader.wake(Why("held", self.entity_id))
        is_stuck = rules.is_disobedient(now) and self._hass.states.get(self.entity_id) is not None
        problems = [Problem("device_not_obeying", self.entity_id)] if is_stuck else []
        self._repairs.show(problems, leader.entity_id, is_all=self.plan.reason == "done")

    def save(self) -> None:
        """Store what must outlast a restart."""
        own = {"automations": self._automations, "closed_for": self._closed_for, "announced": self._announced}
        record = self.rules.stored(stopping=self._hass.is_stopping) | own
        self._devices.memory.save_device(self.entity_id, record)

    def diagnostics(self) -> dict[str, Any]:
        """Return its state, without times or levels: dusk and the moonlight would give the place away."""
        link, hold = self.rules.link, self.rules.hold
        learned = link.stored(stopping=False)
        return {
            "state": self.rules.state.value,
            "reason": self.plan.reason,
            "automation": self.leader and self.leader.entity_id,
            "held_at": hold and hold.level,
            "available": link.reading.available,
            "reports_a_state": link.reading.level is not None,
            "pending": link.pending,
            "tries": link.tries,
            "learned": {key: learned[key] for key in LEARNED if key in learned},
        }


class Devices:
    """Every device that an automation has now."""

    def __init__(self, hass: HomeAssistant, memory: Memory) -> None:
        self.hass, self.memory = hass, memory
        self.tracked: dict[str, TrackedDevice] = {}

    def claim(self, entity_id: str, claimant: Claimant, first_record: DeviceRecord) -> TrackedDevice:
        """Add an automation to a device. The record is used if the device has none."""
        if (device := self.tracked.get(entity_id)) is None:
            record = self.memory.devices.get(entity_id, first_record)
            device = self.tracked[entity_id] = TrackedDevice(self, entity_id, record)
        device.claimants[claimant.key] = claimant
        return device
