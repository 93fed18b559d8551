"""Lunation: the Moon for Home Assistant."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .blueprint_engine.action import async_setup_blueprints
from .card.serving import async_setup_card
from .card.websocket import async_setup_websocket
from .const import CONF_MQTT_ENABLED, DOMAIN
from .coordinator import LunationConfigEntry, LunationCoordinator
from .displays.publisher import Publisher
from .displays.retained import async_get_retained
from .place import free_old_skylines, options_of
from .services import async_setup_services
from .voice import async_setup_voice

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [Platform.BINARY_SENSOR, Platform.CALENDAR, Platform.IMAGE, Platform.SENSOR]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register what all places share."""
    async_setup_services(hass)
    async_setup_websocket(hass)
    async_setup_voice(hass)
    await async_setup_card(hass)
    await async_setup_blueprints(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LunationConfigEntry) -> bool:
    """Set up one place."""
    free_old_skylines(hass)
    entry.runtime_data = coordinator = LunationCoordinator(hass, entry)
    await coordinator.async_config_entry_first_refresh()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    coordinator.light.async_start()

    (await async_get_retained(hass)).async_reconcile()
    if options_of(entry)[CONF_MQTT_ENABLED]:
        Publisher(coordinator).async_start()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LunationConfigEntry) -> bool:
    """Unload one place. Its retained topics stay, for displays that wake meanwhile."""
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: LunationConfigEntry) -> None:
    """Clear a removed place's retained topics, and free its skyline."""
    free_old_skylines(hass)
    (await async_get_retained(hass)).async_reconcile()
