"""Know who acted. Every action call is on the bus with its context, before the device answers."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.automation import EVENT_AUTOMATION_TRIGGERED
from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    ENTITY_MATCH_ALL,
    EVENT_CALL_SERVICE,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..faults import guarded
from .devices import Devices
from .drivers import INDIRECT_TARGETS, level_asked, members_of, only_restyles, transition_asked_s
from .machine.model import Call, Caller

# A run can call long after it began, as when it waits for a sensor to clear.
MAX_RUNS = 1000
# Ours call at once, and can be 50 at a time.
MAX_OUR_RUNS = 100
BOOSTING_CLASSES = (None, "motion", "occupancy", "presence", "door", "garage_door", "opening")
_SENSOR = re.compile(r"\bbinary_sensor\.\w+")
_SWITCHING = frozenset(("turn_on", "turn_off", "toggle"))
_MOVING = frozenset(
    (
        *("open_cover", "close_cover", "stop_cover", "set_cover_position", "toggle"),
        *(
            "open_cover_tilt",
            "close_cover_tilt",
            "stop_cover_tilt",
            "set_cover_tilt_position",
            "toggle_cover_tilt",
        ),
    )
)
_SERVICES = {
    "light": _SWITCHING,
    "switch": _SWITCHING,
    "cover": _MOVING,
    "automation": frozenset(["trigger"]),
}


class OurRun(NamedTuple):
    """A run of a blueprint's automation: whose it is, and the levels that it was handed."""

    automation: str
    offers: dict[str, float]
    on_call: Callable[[Context], None] | None = None


def _remember[T](runs: dict[str, T], context: Context, value: T, most: int = MAX_RUNS) -> None:
    runs[context.id] = value
    if len(runs) > most:
        del runs[next(iter(runs))]


class Calls:
    """Tells each device of the calls to it, and whose they are."""

    def __init__(self, hass: HomeAssistant, devices: Devices) -> None:
        self._hass, self._tracked = hass, devices.tracked
        self._our_runs: dict[str, OurRun] = {}
        self._our_triggers: dict[str, OurRun] = {}
        self._sensor_runs: dict[str, str] = {}
        self._run_requests: dict[str, bool] = {}
        self._tell = guarded("Noting an action call", self._tell_devices)
        hass.bus.async_listen(
            EVENT_CALL_SERVICE, guarded("Reading an action call", self._on_call), self._may_concern_us
        )
        hass.bus.async_listen(EVENT_AUTOMATION_TRIGGERED, guarded("Noting an automation's run", self._on_run))

    def note_our_run(self, context: Context, run: OurRun) -> None:
        """Take the calls of a context as an automation's own."""
        _remember(self._our_runs, context, run, MAX_OUR_RUNS)

    def note_our_trigger(self, context: Context, run: OurRun) -> None:
        """Do the same for the run that a trigger is about to begin, whose own context is yet to be made."""
        _remember(self._our_triggers, context, run, MAX_OUR_RUNS)

    def had_command_in_trigger(self, context: Context) -> bool:
        """Return whether a run's trigger carried a command."""
        return context.parent_id in self._our_triggers

    def was_run_by_hand(self, context: Context) -> bool:
        """Return whether "Run actions" began a run."""
        return context.parent_id in self._run_requests

    @callback
    def _may_concern_us(self, call: Mapping[str, Any]) -> bool:
        """Rule out quickly what can be. This runs for every call in the house."""
        if (services := _SERVICES.get(call[ATTR_DOMAIN])) is None or call[ATTR_SERVICE] not in services:
            return False
        data = call[ATTR_SERVICE_DATA]
        named = data.get(ATTR_ENTITY_ID)
        if not named or not INDIRECT_TARGETS.isdisjoint(data) or call[ATTR_DOMAIN] == "automation":
            return True
        for entity_id in named if isinstance(named, list) else (named,):
            if not isinstance(entity_id, str) or entity_id in self._tracked:
                return True
            state = self._hass.states.get(entity_id)
            if state is None or state.entity_id != entity_id:
                return True
            if ATTR_ENTITY_ID in state.attributes or ATTR_GROUP_ENTITIES in state.attributes:
                return True
        return False

    def _on_run(self, event: Event) -> None:
        if found := _SENSOR.search(str(event.data.get("source"))):
            state = self._hass.states.get(found[0])
            if state and state.attributes.get(ATTR_DEVICE_CLASS) in BOOSTING_CLASSES:
                _remember(self._sensor_runs, event.context, found[0])

    def _named(self, domain: str, data: Mapping[str, Any]) -> list[str]:
        """Return the entities that a call names, in any of the ways that it can."""
        named = data.get(ATTR_ENTITY_ID)
        named = [named] if isinstance(named, str) else named
        is_plain = isinstance(named, list) and INDIRECT_TARGETS.isdisjoint(data)
        if named and is_plain and all(str(each).startswith(domain) and "," not in each for each in named):
            return [each.lower() for each in named]
        target = {key: data[key] for key in INDIRECT_TARGETS & data.keys()}
        try:
            target[ATTR_ENTITY_ID] = cv.comp_entity_ids(data.get(ATTR_ENTITY_ID) or [])
        except probatio.Invalid:
            return []
        if target[ATTR_ENTITY_ID] == ENTITY_MATCH_ALL:
            found = set(self._tracked)
        else:
            selected = async_extract_referenced_entity_ids(self._hass, TargetSelection(target))
            found = selected.referenced | selected.indirectly_referenced
        return [each for each in found if each.startswith(f"{domain}.")]

    def _ours_among(self, entity_id: str, seen: set[str]) -> Iterator[str]:
        """Yield an entity or its members, as far as we follow them. Not every group hands a call on."""
        if entity_id in self._tracked:
            yield entity_id
        elif entity_id not in seen:
            seen.add(entity_id)
            for member in members_of(self._hass, entity_id) or ():
                yield from self._ours_among(member, seen)

    def _on_call(self, event: Event) -> None:
        domain, data = event.data[ATTR_DOMAIN], event.data[ATTR_SERVICE_DATA]
        if domain == "automation":
            _remember(self._run_requests, event.context, True)
            return
        if "flash" in data:
            # A signal, after which the light is as it was.
            return
        targets = [
            (named, entity_id)
            for named in self._named(domain, data)
            for entity_id in self._ours_among(named, set())
        ]
        if targets and event.context.user_id:
            self._hass.async_create_task(self._async_tell_if_allowed(event, targets, event.context.user_id))
        elif targets:
            self._tell(event, targets)

    async def _async_tell_if_allowed(
        self, event: Event, targets: list[tuple[str, str]], user_id: str
    ) -> None:
        """A call is on the bus before it is refused."""
        user = await self._hass.auth.async_get_user(user_id)
        if user and not user.is_admin:
            targets = [each for each in targets if user.permissions.check_entity(each[0], POLICY_CONTROL)]
        self._tell(event, targets)

    def _tell_devices(self, event: Event, targets: list[tuple[str, str]]) -> None:
        domain, service, data = (event.data[key] for key in (ATTR_DOMAIN, ATTR_SERVICE, ATTR_SERVICE_DATA))
        context, transition_s = event.context, transition_asked_s(data)
        # A script or an automation that a run starts has that run's context, or a child of it.
        run = self._our_runs.get(context.id) or self._our_triggers.get(context.parent_id or "")
        sensor = self._sensor_runs.get(context.id) or self._sensor_runs.get(context.parent_id or "")
        for named, entity_id in targets:
            if (device := self._tracked.get(entity_id)) is None:
                continue
            level = level_asked(domain, service, data, self._hass.states.get(named))
            if run and run.automation in device.claimants:
                # A further call of the run, as for a colour, leaves the level that is awaited as it is.
                if level is not None or entity_id in run.offers:
                    device.note_call(
                        context.id, Call(Caller.OURS, level, transition_s), run.offers.pop(entity_id, None)
                    )
            elif sensor and domain != "cover":
                device.note_call(context.id, Call(Caller.SENSOR, level, transition_s, sensor), None)
            elif level is not None or not only_restyles(service, data, self._hass.states.get(entity_id)):
                device.note_call(context.id, Call(Caller.PERSON, level, transition_s), None)
        if run and run.on_call:
            run.on_call(context)
