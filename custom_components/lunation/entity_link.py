"""An entity of another integration that a place depends on."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, CoreState, Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.start import async_at_started

from .faults import FaultGuard
from .fixable_issue import FixableIssue


class EntityLink:
    """Follows the entity that an entry names under a key, also to a new name, and reports it gone."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, key: str, on_change: Callable[[], None]
    ) -> None:
        self._hass, self._entry, self._key, self._on_change = hass, entry, key, on_change
        self.entity_id: str = entry.data[key] if key in entry.data else entry.options[key]
        self._issue = FixableIssue(hass, entry, f"{key}_missing")
        self._unsubscribes: list[CALLBACK_TYPE] = []
        self._guard = FaultGuard(f"Watching {self.entity_id}")

    @property
    def between_names(self) -> bool:
        """Whether the entity has no state only because it is being renamed, or has yet to load."""
        if self._hass.states.get(self.entity_id):
            return False
        registered = er.async_get(self._hass).async_get(self.entity_id)
        return registered is not None and not registered.disabled

    @callback
    def async_start(self) -> None:
        """Call back at each change of the entity, and once when Home Assistant has started."""
        self._unsubscribes = [
            async_track_state_change_event(self._hass, self.entity_id, self._changed),
            async_track_entity_registry_updated_event(self._hass, self.entity_id, self._on_registry),
            async_at_started(self._hass, self._changed),
        ]

    @callback
    def async_stop(self) -> None:
        """Stop, and withdraw the repair."""
        while self._unsubscribes:
            self._unsubscribes.pop()()
        self._issue.async_delete()

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if (entity_id := event.data["entity_id"]) == self.entity_id:
            self._changed()
            return
        self.async_stop()
        self.entity_id, entry = entity_id, self._entry
        with self._guard.attempt():
            if self._key in entry.data:
                self._hass.config_entries.async_update_entry(entry, data={**entry.data, self._key: entity_id})
            else:
                options = {**entry.options, self._key: entity_id}
                self._hass.config_entries.async_update_entry(entry, options=options)
        self.async_start()

    @callback
    def _changed(self, *_: object) -> None:
        with self._guard.attempt():
            self._report()
        self._on_change()

    def _report(self) -> None:
        if self._hass.states.get(self.entity_id) or self.between_names:
            self._issue.async_delete()
        elif self._hass.state is CoreState.running:
            self._issue.async_create(entity_id=self.entity_id)
