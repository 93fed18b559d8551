"""The Moon's picture."""

from typing import override

from homeassistant.components.image import ImageEntity, ImageEntityDescription
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LunationConfigEntry, LunationCoordinator
from .entity import LunationEntity
from .picture.colour import coarsened, large_png

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's picture."""
    async_add_entities([LunationImage(entry.runtime_data)])


class LunationImage(LunationEntity, ImageEntity):
    """A PNG that is drawn only when someone asks for it."""

    _attr_content_type = "image/png"

    def __init__(self, coordinator: LunationCoordinator) -> None:
        super().__init__(coordinator, ImageEntityDescription(key="moon"))
        ImageEntity.__init__(self, coordinator.hass)
        self._disc = coarsened(coordinator.data.disc)
        self._attr_image_last_updated = coordinator.data.time

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if (disc := coarsened(self.coordinator.data.disc)) != self._disc:
            self._disc = disc
            self._attr_image_last_updated = self.coordinator.data.time
        super()._handle_coordinator_update()

    @override
    def image(self) -> bytes:
        return large_png(self._disc)
