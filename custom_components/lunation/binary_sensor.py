"""Binary sensors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.restore_state import RestoredExtraData, RestoreEntity

from .coordinator import LunationConfigEntry
from .entity import LunationEntity
from .faults import FaultGuard
from .local_light.entity import LocalLightEntity
from .on_demand.darkness import dark_now
from .snapshot import Calculation, Snapshot

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LunationBinarySensorDescription(BinarySensorEntityDescription):
    """A binary sensor's value."""

    value_fn: Callable[[Snapshot], bool]
    needs: Calculation[Any] | None = None


BINARY_SENSORS = (
    LunationBinarySensorDescription(
        key="above_horizon", value_fn=lambda snapshot: snapshot.sky.above_horizon
    ),
    LunationBinarySensorDescription(key="waxing", value_fn=lambda snapshot: snapshot.moon.waxing),
    LunationBinarySensorDescription(
        key="dark",
        entity_registry_enabled_default=False,
        needs=dark_now,
        value_fn=lambda snapshot: snapshot.extra(dark_now) is not None,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's binary sensors."""
    coordinator = entry.runtime_data
    async_add_entities(
        [
            *(LunationBinarySensor(coordinator, each, each.needs) for each in BINARY_SENSORS),
            MoonlitSensor(coordinator, BinarySensorEntityDescription(key="moonlit")),
        ]
    )


class LunationBinarySensor(LunationEntity, BinarySensorEntity):
    """One yes or no of the snapshot."""

    entity_description: LunationBinarySensorDescription

    @property
    @override
    def is_on(self) -> bool:
        return self.entity_description.value_fn(self.coordinator.data)


class MoonlitSensor(LocalLightEntity, BinarySensorEntity, RestoreEntity):
    """On while the Moon lights the place enough."""

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        with FaultGuard("Restoring whether it was moonlit", retried=False).attempt():
            if stored := await self.async_get_last_extra_data():
                self.coordinator.light.was_moonlit = bool(stored.as_dict().get("was_moonlit"))

    @property
    @override
    def extra_restore_state_data(self) -> RestoredExtraData:
        return RestoredExtraData({"was_moonlit": self.coordinator.light.was_moonlit})

    @property
    @override
    def is_on(self) -> bool:
        return self.coordinator.light.moonlit

    @property
    @override
    def extra_state_attributes(self) -> dict[str, str] | None:
        cover = self.coordinator.light.cover
        return {"cloud_basis": cover.basis.value} if cover else None
