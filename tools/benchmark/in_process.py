"""A Home Assistant inside the benchmark's own process, whose clock can be set."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import Mock

from homeassistant import loader
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_test_home_assistant


@asynccontextmanager
async def home_assistant() -> AsyncIterator[HomeAssistant]:
    """Start one that can load Lunation."""
    logging.getLogger("homeassistant.loader").setLevel(logging.ERROR)
    with TemporaryDirectory() as folder:
        async with async_test_home_assistant(config_dir=folder) as hass:
            # The real `http` would listen on every interface.
            hass.http = Mock()
            hass.config.components.add("http")
            hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
            yield hass
            await hass.async_stop(force=True)


async def add_place(
    hass: HomeAssistant, latitude: float, longitude: float, options: dict[str, Any] | None = None
) -> ConfigEntry:
    """Set up a place."""
    place = {"follow_home": False, "latitude": latitude, "longitude": longitude}
    entry: ConfigEntry = MockConfigEntry(
        domain="lunation", title=f"At {latitude}", data=place, options=options
    )
    entry.add_to_hass(hass)  # type: ignore[attr-defined]
    assert await hass.config_entries.async_setup(entry.entry_id)
    return entry
