"""How cloudy it is, according to an entity that the user chose."""

from collections.abc import Callable
from enum import StrEnum, auto
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, PERCENTAGE
from homeassistant.core import HomeAssistant, State, callback

from ..const import CONF_CLOUD_SOURCE
from ..entity_link import EntityLink
from ..faults import FaultGuard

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
    """The cover that a place's cloud entity reports."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, on_change: Callable[[], None]) -> None:
        self._hass, self._entry, self._on_change = hass, entry, on_change
        self._link = EntityLink(hass, entry, CONF_CLOUD_SOURCE, self._on_entity)
        self._guard = FaultGuard(f"Reading the clouds of {entry.title}")
        self.cover = UNKNOWN_COVER
        self.read()

    @callback
    def async_start(self) -> None:
        """Follow the entity until the entry is unloaded."""
        self._entry.async_on_unload(self._link.async_stop)
        self._link.async_start()

    def read(self) -> None:
        """Bring the cover up to date."""
        with self._guard.attempt():
            # The lamps must not blink during a change of name.
            if not self._link.between_names:
                self.cover = cover_of(self._hass.states.get(self._link.entity_id))
        if self._guard.failing:
            self.cover = UNKNOWN_COVER

    @callback
    def _on_entity(self) -> None:
        before = self.cover
        self.read()
        if self.cover != before:
            self._on_change()
