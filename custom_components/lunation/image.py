"""The Moon's picture."""

from datetime import datetime
from typing import override

from homeassistant.components.image import ImageEntity, ImageEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .calculator import Disc
from .coordinator import LunationConfigEntry, LunationCoordinator
from .entity import LunationEntity
from .faults import FaultGuard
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
        self._disc: Disc | None = None
        self._drawing = FaultGuard("Drawing the Moon")

    @property
    @override
    def image_last_updated(self) -> datetime | None:
        """The time at which the picture last changed to the eye."""
        snapshot = self.coordinator.data
        if (disc := coarsened(snapshot.disc)) != self._disc:
            self._disc, self._attr_image_last_updated = disc, snapshot.time
        return self._attr_image_last_updated

    @override
    def image(self) -> bytes | None:
        with self._drawing.attempt():
            return large_png(self._disc) if self._disc else None
        return None
