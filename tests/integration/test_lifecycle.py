"""Setting up, unloading, stored data and diagnostics."""

import asyncio
import json
import sys
import threading
from unittest.mock import patch

import pytest
from homeassistant.config_entries import ConfigEntryState
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lunation.const import DEFAULT_OPTIONS
from custom_components.lunation.diagnostics import async_get_config_entry_diagnostics
from custom_components.lunation.snapshot import take_snapshot
from tests.common import at
from tools.paths import ROOT

STORED = json.loads((ROOT / "tests/fixtures/config_entries_v1.json").read_text())


def footprint(hass, sim):
    dispatcher = sum(map(len, hass.data["dispatcher"].values()))
    return len(sim.timers()), hass.bus.async_listeners(), dispatcher


async def test_a_hundred_reloads_leak_nothing(hass, sim):
    await sim.start("2026-03-24", mqtt_enabled=True)
    await sim.automate(rise=("event", {"kinds": "moonrise"}))
    # Registries save on timers of their own.
    await sim.run_for(minutes=10)
    before = footprint(hass, sim)
    for _ in range(100):
        await sim.reload()
    await sim.run_for(minutes=10)
    assert footprint(hass, sim) == before


@pytest.mark.parametrize("leave", ["async_unload", "async_remove"])
async def test_leaving_stops_every_timer(hass, sim, leave):
    entry = await sim.start("2025-09-07 12:00", mqtt_enabled=True)
    await getattr(hass.config_entries, leave)(entry.entry_id)
    await sim.run_for(minutes=4)
    assert [
        timer for timer in sim.timers() if "lunation" in repr(timer._args or timer._callback).lower()
    ] == []
    with patch("custom_components.lunation.coordinator.take_snapshot") as calculate:
        await hass.config.async_update(latitude=1)
        await sim.run_for(days=1)
    calculate.assert_not_called()


async def test_unloading_during_a_refresh_leaves_no_timer(hass, sim):
    entry = await sim.start("2025-09-07 12:00")
    # Registries save on timers of their own.
    await sim.run_for(minutes=4)
    calculating, unloaded = asyncio.Event(), threading.Event()

    def slow_snapshot(*arguments, **keywords):
        hass.loop.call_soon_threadsafe(calculating.set)
        unloaded.wait(30)
        return take_snapshot(*arguments, **keywords)

    with patch("custom_components.lunation.coordinator.take_snapshot", slow_snapshot):
        refresh = asyncio.create_task(entry.runtime_data.async_refresh())
        await calculating.wait()
        assert await hass.config_entries.async_unload(entry.entry_id)
        timers = set(sim.timers())
        assert not refresh.done()
        unloaded.set()
        await refresh
    assert (set(sim.timers()), sim.state("phase")) == (timers, "unavailable")


async def test_version_1_entries_open_whole(hass, sim):
    sim.jump_to(at("2004-03-24 12:00"))
    for stored in STORED:
        entry = MockConfigEntry(**stored)
        entry.add_to_hass(hass)
        await hass.config_entries.async_setup(entry.entry_id)
        assert entry.state is ConfigEntryState.LOADED
        assert (entry.data, entry.options) == (stored["data"], stored["options"])
    assert STORED[1]["options"].keys() <= DEFAULT_OPTIONS.keys()
    assert hass.states.get("sensor.cabin_age").state == "3.31"


async def test_a_break_in_the_automation_api_spares_the_sensors(hass, sim):
    broken = dict.fromkeys(f"custom_components.lunation.{name}" for name in ("trigger", "condition", "llm"))
    with patch.dict(sys.modules, broken):
        await sim.start("2024-12-02 12:00")
    assert sim.state("phase") == "waxing_crescent"


async def test_diagnostics_do_not_give_the_place_away(hass, sim, snapshot):
    await sim.start("2026-03-24 21:00")
    reports = []
    for name, latitude in (("Cabin", 69.65), ("Flat", 12.34)):
        place = {"follow_home": False, "latitude": latitude, "longitude": latitude + 1}
        reports.append(
            await async_get_config_entry_diagnostics(hass, await sim.add_place(name, place, mqtt_topic=name))
        )
    assert reports[0] == reports[1] == snapshot
