"""What the releases stored, and how to start from it."""

import json
from copy import deepcopy
from importlib import import_module
from pathlib import Path

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import restore_state

from tools.live.household import CLOUDS

RELEASES = sorted(Path(__file__).with_name("stored").iterdir())


def stores_of(release):
    return {path.stem: json.loads(path.read_text("utf-8")) for path in release.glob("*.json")}


def stored(stores, key, part, **wanted):
    found = [each for each in stores[key]["data"][part] if wanted.items() <= each.items()]
    assert found
    return found


async def open_stores(hass, hass_storage, stores):
    """Load what Home Assistant loads before any integration. The fixture `load_registries` must be false."""
    hass_storage.update(deepcopy(stores))
    dr.async_setup(hass)
    for name in ("area", "category", "floor", "issue", "label", "device", "entity"):
        await import_module(f"homeassistant.helpers.{name}_registry").async_load(hass)
    await restore_state.async_load(hass)
    await hass.config_entries.async_initialize()


async def add_garden(sim):
    """Add a place with a skyline and a cloud source, as 0.2.0 stores one."""
    sim.hass.states.async_set(CLOUDS, "50", {"unit_of_measurement": "%"})
    return await sim.add_place(
        "Garden",
        {"follow_home": False, "latitude": 52.37, "longitude": 4.9},
        skyline=[[90, 0], [90, 35], [140, 35], [140, 0]],
        cloud_source=CLOUDS,
    )
