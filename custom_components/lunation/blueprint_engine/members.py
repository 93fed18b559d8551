"""The entities that an automation names, as they are now: renamed, gone, or groups of others."""

from collections.abc import Callable, Iterable, Iterator

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)

from ..faults import guarded
from .devices import Devices
from .drivers import members_of
from .inputs import MAX_ENTITIES
from .issues import Problem, text


class Members:
    """One automation's devices, each by itself, and its sensors."""

    def __init__(
        self,
        hass: HomeAssistant,
        devices: Devices,
        on_change: CALLBACK_TYPE,
        on_sensor: Callable[[Event[EventStateChangedData]], None],
    ) -> None:
        self._hass, self._devices, self._memory, self._on_change = hass, devices, devices.memory, on_change
        self._on_sensor = guarded("Reading a blueprint's sensor", on_sensor)
        self._named: list[str] = []
        self._sensors: list[str] = []
        # What each entity was last known to hold. A group does not say while it is unavailable.
        self._groups: dict[str, tuple[str, ...]] = {}
        self._unsubscribes: list[CALLBACK_TYPE] = []
        self._has_too_many = False
        self.entity_ids: list[str] = []

    def _present_id(self, entity_id: str) -> str:
        """Return an entity's new id, unless another entity has taken the old one."""
        if (new_id := self._memory.renames.get(entity_id)) is None:
            return entity_id
        return entity_id if er.async_get(self._hass).async_is_registered(entity_id) else new_id

    def state_of(self, entity_id: str) -> State | None:
        """Return an entity's state, also under a new name."""
        return self._hass.states.get(entity_id) or self._hass.states.get(self._present_id(entity_id))

    def follow(self, devices: Iterable[str], sensors: Iterable[str]) -> None:
        """Follow these instead."""
        self._named, self._sensors = list(devices), list(sensors)
        while self._unsubscribes:
            self._unsubscribes.pop()()
        groups: dict[str, tuple[str, ...]] = {}
        found = list(self._expand(self._named, groups))
        self._has_too_many = len(found) > MAX_ENTITIES
        self.entity_ids = [] if self._has_too_many else found
        self._groups = groups
        sensors = {*self._sensors, *(self._memory.renames.get(each, each) for each in self._sensors)}
        self._unsubscribes = [
            async_track_state_change_event(self._hass, sensors, self._on_sensor),
            async_track_state_change_event(
                self._hass, {*groups, *self._named}, guarded("Reading a group", self._on_device)
            ),
            async_track_entity_registry_updated_event(
                self._hass,
                {*groups, *self._named, *sensors},
                guarded("Following a renamed entity", self._on_registry),
            ),
        ]

    def _expand(self, entity_ids: Iterable[str], groups: dict[str, tuple[str, ...]]) -> Iterator[str]:
        for entity_id in map(self._present_id, entity_ids):
            if entity_id not in groups:
                members = groups[entity_id] = self._members(entity_id)
                yield from self._expand(members, groups) if members else [entity_id]

    def _members(self, entity_id: str) -> tuple[str, ...]:
        members = members_of(self._hass, entity_id)
        if members is None:
            return self._groups.get(entity_id, ())
        # Some entities list a sensor or a helper that they depend on.
        domain = entity_id.partition(".")[0]
        is_group = domain == "group" or all(each.startswith(f"{domain}.") for each in members)
        if not (members and is_group) or entity_id in members:
            return ()
        find = er.async_get(self._hass).async_get
        enabled = tuple(each for each in members if not ((entry := find(each)) and entry.disabled))
        # A bridge's group also lights the members that are disabled here, so it is then one device.
        is_bridges = (own := find(entity_id)) is not None and own.platform != "group"
        return () if is_bridges and enabled != members else enabled

    def _on_device(self, event: Event[EventStateChangedData]) -> None:
        entity_id = event.data["entity_id"]
        if self._members(entity_id) != self._groups.get(entity_id):
            self._renew()

    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        old_id, new_id = str(event.data.get("old_entity_id", "")), event.data["entity_id"]
        if old_id and self._memory.renames.get(old_id) != new_id:
            if device := self._devices.tracked.get(old_id):
                device.close()
            self._memory.rename(old_id, new_id)
        if old_id or event.data["action"] != "update":
            self._renew()

    def _renew(self) -> None:
        self.follow(self._named, self._sensors)
        self._on_change()

    def problems(self, *, is_starting: bool) -> Iterator[Problem]:
        """Yield a repair for each entity that has another name, or is gone; and for too many."""
        if self._has_too_many:
            detail = text(self._hass, "exceptions", "bad_inputs.message", error=f"entities > {MAX_ENTITIES}")
            yield Problem("inputs_unusable", detail=detail)
        registry = er.async_get(self._hass)
        for entity_id in dict.fromkeys([*self._named, *self._sensors, *self.entity_ids]):
            present_id = self._present_id(entity_id)
            entry = registry.async_get(present_id)
            if self._hass.states.get(present_id) is None and not (entry and not entry.disabled):
                yield from () if is_starting else [Problem("entity_gone", entity_id)]
            elif present_id != entity_id:
                yield Problem("entity_renamed", entity_id, present_id)
