"""Sensors."""

from datetime import datetime
from functools import cached_property
from typing import Any, override

from homeassistant.components.sensor import SensorEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.typing import StateType

from ..const import DOMAIN
from ..coordinator import LunationConfigEntry
from ..entity import LunationEntity
from ..faults import FaultGuard
from ..local_light.entity import LocalLightEntity
from .builders import LunationSensorDescription
from .descriptions import LOCAL_MOONLIGHT, SENSORS

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's sensors, and forget those of a skyline that was removed."""
    coordinator, registry = entry.runtime_data, er.async_get(hass)
    sensors: list[SensorEntity] = [LocalMoonlightSensor(coordinator, LOCAL_MOONLIGHT)]
    for each in SENSORS:
        if coordinator.data.place.has_skyline or not each.needs_skyline:
            sensors.append(LunationSensor(coordinator, each, each.needs))
        elif stale := registry.async_get_entity_id(Platform.SENSOR, DOMAIN, f"{entry.entry_id}_{each.key}"):
            registry.async_remove(stale)
    async_add_entities(sensors)


class LunationSensor(LunationEntity, SensorEntity):
    """One value of the snapshot."""

    entity_description: LunationSensorDescription

    @property
    @override
    def native_value(self) -> StateType | datetime:
        return self.entity_description.value_fn(self.coordinator.data)

    @property
    @override
    def icon(self) -> str | None:
        # Core reads it to add the entity, and also while that is unavailable.
        with self._icon_guard.attempt():
            return self.entity_description.icon_fn(self.coordinator.data)
        return None

    @cached_property
    def _icon_guard(self) -> FaultGuard:
        return FaultGuard(f"Choosing the icon of {self.entity_description.key}")

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        description, snapshot = self.entity_description, self.coordinator.data
        attributes = description.attributes_fn(snapshot)
        for name, key in description.text_attributes_fn(snapshot).items():
            attributes = (attributes or {}) | {name: self.coordinator.texts.common(key)}
        return attributes


class LocalMoonlightSensor(LocalLightEntity, SensorEntity):
    """The moonlight that is left after the skyline and the clouds."""

    @property
    @override
    def native_value(self) -> float:
        return round(self.coordinator.light.lux, 3)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        light = self.coordinator.light
        attributes: dict[str, Any] = {}
        if (place := self.coordinator.data.place).has_skyline:
            attributes["behind_skyline"] = light.behind_skyline
            attributes["skyline_applies"] = not place.away_from_skyline
        if cover := light.cover:
            attributes |= {"cloud_cover": round(cover.fraction * 100), "cloud_basis": cover.basis.value}
        return attributes
