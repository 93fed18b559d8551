"""Displays over MQTT. A home that has none loads no more than the record of retained topics."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.importlib import async_import_module

from ..place import options_of
from .retained import async_get_retained
from .topics import topics_in_use


async def async_setup_displays(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Publish what a place's options ask for until it is unloaded, and clear what they no longer do."""
    (await async_get_retained(hass)).async_reconcile()
    if topics_in_use(options_of(entry)):
        publisher = await async_import_module(hass, f"{__name__}.publisher")
        publisher.Publisher(entry.runtime_data).async_start()


async def async_remove_displays(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Clear a removed place's retained topics."""
    (await async_get_retained(hass)).async_reconcile()
