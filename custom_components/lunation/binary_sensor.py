"""Binary sensors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LunationConfigEntry
from .entity import LunationEntity
from .snapshot import Snapshot

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LunationBinarySensorDescription(BinarySensorEntityDescription):
    """A binary sensor's value."""

    value_fn: Callable[[Snapshot], bool]


BINARY_SENSORS = (
    LunationBinarySensorDescription(
        key="above_horizon", value_fn=lambda snapshot: snapshot.sky.above_horizon
    ),
    LunationBinarySensorDescription(key="waxing", value_fn=lambda snapshot: snapshot.moon.waxing),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's binary sensors."""
    async_add_entities(
        LunationBinarySensor(entry.runtime_data, description) for description in BINARY_SENSORS
    )


class LunationBinarySensor(LunationEntity, BinarySensorEntity):
    """One yes or no of the snapshot."""

    entity_description: LunationBinarySensorDescription

    @property
    @override
    def is_on(self) -> bool:
        return self.entity_description.value_fn(self.coordinator.data)
