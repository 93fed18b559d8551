"""The base of every Lunation entity."""

from contextlib import suppress
from typing import Any, override

from homeassistant.core import callback
from homeassistant.helpers.device_registry import DeviceEntryType, DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription

from .const import DOMAIN
from .coordinator import LunationCoordinator
from .faults import FaultGuard
from .snapshot import Calculation


class LunationEntity(Entity):
    """An entity of a place's service device. Its description's key is also its translation key.

    It is core's `CoordinatorEntity`, except that an error in one of its values makes it unavailable.
    """

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(
        self,
        coordinator: LunationCoordinator,
        description: EntityDescription,
        needs: Calculation[Any] | None = None,
    ) -> None:
        self.coordinator = coordinator
        self._needs = needs
        self._guard = FaultGuard(f"Updating {description.key} of {coordinator.config_entry.title}")
        self._faulty = False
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
        self.async_on_remove(self.coordinator.async_add_listener(self._on_update))

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.last_update_success and not self._faulty

    async def async_update(self) -> None:
        """Serve the action `homeassistant.update_entity`."""
        await self.coordinator.async_request_refresh()

    @callback
    def _handle_coordinator_update(self) -> None:
        """Take up a new snapshot."""
        self.async_write_ha_state()

    @callback
    def _on_update(self) -> None:
        was_failing = self._guard.failing
        try:
            self._handle_coordinator_update()
        except Exception as error:
            self._write(error)
        else:
            # An entity that writes only its changes would stay unavailable.
            if was_failing and self._guard.failing:
                self._write()

    @callback
    @override
    def _async_write_ha_state(self) -> None:
        self._write()

    def _write(self, error: Exception | None = None) -> None:
        """Write the state, or after an error that the entity is unavailable."""
        with self._guard.attempt():
            if error:
                raise error
            super()._async_write_ha_state()
        if self._guard.failing:
            self._faulty = True
            # A calendar reads its event even so, after it has written.
            with suppress(Exception):
                super()._async_write_ha_state()
            self._faulty = False
