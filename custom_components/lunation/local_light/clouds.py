"""How cloudy it is, according to an entity that the user chose."""

from collections.abc import Callable
from enum import StrEnum, auto
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, PERCENTAGE
from homeassistant.core import CALLBACK_TYPE, CoreState, Event, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.start import async_at_started

from ..const import CONF_CLOUD_SOURCE, DOMAIN

SOURCE_DOMAINS = ["weather", "sensor", "number", "input_number"]
# The cloud fraction where a weather entity gives none. A condition in neither table says nothing of clouds.
COVER_BY_CONDITION = {
    "clear-night": 0.0,
    "sunny": 0.0,
    "windy": 0.25,
    "partlycloudy": 0.5,
    "windy-variant": 0.75,
}
OVERCAST_CONDITIONS = (
    "cloudy", "fog", "hail", "lightning", "lightning-rainy", "pouring", "rainy", "snowy", "snowy-rainy",
)  # fmt: skip
_OVERCAST_BY_UNIT = {"": 100, PERCENTAGE: 100, "okta": 8, "oktas": 8}


class Basis(StrEnum):
    """Where a cloud cover came from."""

    MEASURED = auto()
    CONDITION = auto()
    ASSUMED_OVERCAST = auto()


class Cover(NamedTuple):
    """The clouded share of the sky."""

    fraction: float
    basis: Basis


# A path that is lit for nothing is the safe failure.
UNKNOWN_COVER = Cover(1.0, Basis.ASSUMED_OVERCAST)


def _measured(value: object, unit: str) -> Cover:
    try:
        fraction = float(str(value)) / _OVERCAST_BY_UNIT[unit.lower()]
    except KeyError, ValueError:
        return UNKNOWN_COVER
    return Cover(round(fraction, 2), Basis.MEASURED) if 0 <= fraction <= 1 else UNKNOWN_COVER


def cover_of(state: State | None) -> Cover:
    """Read a weather entity, or a number in per cent or oktas."""
    if state is None:
        return UNKNOWN_COVER
    if state.domain != "weather":
        return _measured(state.state, str(state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) or ""))
    if (percent := state.attributes.get("cloud_coverage")) is not None and state.state != "unavailable":
        return _measured(percent, PERCENTAGE)
    if state.state in OVERCAST_CONDITIONS:
        return Cover(1.0, Basis.CONDITION)
    if state.state in COVER_BY_CONDITION:
        return Cover(COVER_BY_CONDITION[state.state], Basis.CONDITION)
    return UNKNOWN_COVER


class CloudSource:
    """Follows a place's cloud entity, also to a new name, and reports when it is gone."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, on_change: Callable[[], None]) -> None:
        self._hass, self._entry, self._on_change = hass, entry, on_change
        self._entity_id: str = entry.options[CONF_CLOUD_SOURCE]
        self._issue_id = f"cloud_source_missing_{entry.entry_id}"
        self._unsubscribes: list[CALLBACK_TYPE] = []
        self.cover = cover_of(hass.states.get(self._entity_id))

    @callback
    def async_start(self) -> None:
        """Follow the entity until the entry is unloaded."""
        self._subscribe()
        self._entry.async_on_unload(self._stop)
        self._entry.async_on_unload(async_at_started(self._hass, self._read))
        self._read()

    def _subscribe(self) -> None:
        self._unsubscribes = [
            async_track_state_change_event(self._hass, self._entity_id, self._read),
            async_track_entity_registry_updated_event(self._hass, self._entity_id, self._on_registry),
        ]

    def _unsubscribe(self) -> None:
        while self._unsubscribes:
            self._unsubscribes.pop()()

    @callback
    def _stop(self) -> None:
        self._unsubscribe()
        ir.async_delete_issue(self._hass, DOMAIN, self._issue_id)

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if event.data["entity_id"] != self._entity_id:
            self._unsubscribe()
            self._entity_id = event.data["entity_id"]
            self._subscribe()
            options = {**self._entry.options, CONF_CLOUD_SOURCE: self._entity_id}
            self._hass.config_entries.async_update_entry(self._entry, options=options)
        self._read()

    @callback
    def _read(self, *_: object) -> None:
        state = self._hass.states.get(self._entity_id)
        registered = er.async_get(self._hass).async_get(self._entity_id)
        if state is None and registered and not registered.disabled:
            # It is between two names, and the lamps must not blink meanwhile.
            return
        if state:
            ir.async_delete_issue(self._hass, DOMAIN, self._issue_id)
        elif self._hass.state is CoreState.running:
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                self._issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key="cloud_source_missing",
                translation_placeholders={"entity_id": self._entity_id},
            )
        if (cover := cover_of(state)) != self.cover:
            self.cover = cover
            self._on_change()
