"""The base of the entities that show local light."""

from typing import override

from homeassistant.core import callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..entity import LunationEntity
from .light import SIGNAL_LIGHT


class LocalLightEntity(LunationEntity):
    """Is written when the clouds change, too."""

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(async_dispatcher_connect(self.hass, SIGNAL_LIGHT, self._on_light))

    @callback
    def _on_light(self, entry_id: str) -> None:
        if entry_id == self.coordinator.config_entry.entry_id:
            self.async_write_ha_state()

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        """Wait for the signal, which follows every update."""
