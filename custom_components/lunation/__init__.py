"""Lunation: the Moon for Home Assistant.

Only what the sensors need is imported here. All else is a `Part`, whose faults stay its own.
"""

import asyncio

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN
from .coordinator import LunationConfigEntry, LunationCoordinator
from .parts import Part, async_can_import
from .place import async_places_changed, free_old_skylines

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [Platform.BINARY_SENSOR, Platform.CALENDAR, Platform.IMAGE, Platform.SENSOR]
SHARED_PARTS = (
    "services:async_setup_services",
    "card.websocket:async_setup_websocket",
    "card.serving:async_setup_card",
    "voice:async_setup_voice",
    "blueprint_engine.action:async_setup_blueprints",
)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register what all places share."""
    await asyncio.gather(*(Part(hass, path).async_run() for path in SHARED_PARTS))
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LunationConfigEntry) -> bool:
    """Set up one place."""
    free_old_skylines(hass)
    async_places_changed(hass)
    entry.runtime_data = coordinator = LunationCoordinator(hass, entry)
    await coordinator.async_config_entry_first_refresh()

    # Core imports the platforms together, and gives up on all if one fails.
    imported = await asyncio.gather(*(async_can_import(hass, platform) for platform in PLATFORMS))
    coordinator.platforms = [platform for platform, works in zip(PLATFORMS, imported, strict=True) if works]
    await hass.config_entries.async_forward_entry_setups(entry, coordinator.platforms)
    coordinator.light.async_start()

    displays = Part(hass, "displays:async_setup_displays", entry)
    entry.async_on_unload(displays.async_cancel)
    await displays.async_run()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LunationConfigEntry) -> bool:
    """Unload one place. Its retained topics stay, for displays that wake meanwhile."""
    return await hass.config_entries.async_unload_platforms(entry, entry.runtime_data.platforms)


async def async_remove_entry(hass: HomeAssistant, entry: LunationConfigEntry) -> None:
    """Clear a removed place's retained topics, and free its skyline."""
    free_old_skylines(hass)
    async_places_changed(hass)
    await Part(hass, "displays:async_remove_displays", entry).async_run()
