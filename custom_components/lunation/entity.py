"""The base of every Lunation entity."""

from typing import Any, override

from homeassistant.helpers.device_registry import DeviceEntryType, DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import LunationCoordinator
from .snapshot import Calculation


class LunationEntity(CoordinatorEntity[LunationCoordinator]):
    """An entity of a place's service device. Its description's key is also its translation key."""

    _attr_has_entity_name = True

    def __init__(
        self,
        coordinator: LunationCoordinator,
        description: EntityDescription,
        needs: Calculation[Any] | None = None,
    ) -> None:
        super().__init__(coordinator)
        self._needs = needs
        entry = coordinator.config_entry
        self.entity_description = description
        self._attr_translation_key = description.key
        self._attr_unique_id = f"{entry.entry_id}_{description.key}"
        self._attr_device_info = DeviceInfo(
            entry_type=DeviceEntryType.SERVICE,
            identifiers={(DOMAIN, entry.entry_id)},
            manufacturer="Lunation",
            name=entry.title,
        )

    @override
    async def async_added_to_hass(self) -> None:
        # A disabled entity never gets here, and so costs nothing.
        if self._needs:
            await self.coordinator.async_require(self._needs)
        await super().async_added_to_hass()
