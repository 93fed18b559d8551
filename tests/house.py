"""A simulated house whose Home Assistant can be restarted.

Each start makes a new Home Assistant, which knows only what the last one wrote to its folder. The
lights and covers are the house's own, and keep their state meanwhile.
"""

import asyncio
import logging
import shutil
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import timedelta
from typing import NamedTuple

from homeassistant import config as hass_config
from homeassistant import loader
from homeassistant.core import Context, CoreState, callback
from homeassistant.helpers import (
    area_registry,
    category_registry,
    device_registry,
    entity_registry,
    floor_registry,
    frame,
    issue_registry,
    label_registry,
    restore_state,
    script,
)
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.yaml import dump
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_test_home_assistant

from tests.common import LONDON, at
from tests.simulation import Simulation, quick_clocks

STORED = (
    area_registry,
    category_registry,
    device_registry,
    entity_registry,
    floor_registry,
    issue_registry,
    label_registry,
    restore_state,
)
# These loggers speak at each start: of any custom integration, and of a missing compression library.
ALWAYS_WARNING = ("homeassistant.loader", "aiohttp_fast_zlib")
COVER_STATES = {"close_cover": "closed", "open_cover": "open"}


class Command(NamedTuple):
    time: object
    entity_id: str
    value: object


def made_from(blueprint, **inputs):
    """An automation, as the editor saves it."""
    use = {"path": f"lunation/{blueprint}.yaml", "input": inputs}
    return {"id": blueprint, "alias": blueprint, "use_blueprint": use}


class House(Simulation):
    """`devices` holds each light's brightness in per cent, each cover's state, and any other entity's."""

    def __init__(self, folder, freezer, monkeypatch):
        super().__init__(None, freezer, monkeypatch)
        self.folder = folder
        self.devices, self.out_of_reach, self.deaf = {}, set(), set()
        self.commands, self.notes = [], []
        # Called with each new Home Assistant, before anything is set up.
        self.on_boot = []
        self._running = AsyncExitStack()

    async def start(self, when, *automations, observer=LONDON, zone="Europe/London", **options):
        """Start for the first time, with Lunation, and then add some automations."""
        self.jump_to(at(when))
        self._home = {"latitude": observer.latitude, "longitude": observer.longitude, "time_zone": zone}
        self.write_automations()
        await self.boot(options)
        self.write_automations(*automations)
        await self.reload_automations()

    def write_automations(self, *automations):
        (self.folder / "configuration.yaml").write_text(dump({"automation": list(automations)}))

    async def boot(self, first_options=None):
        self.hass = hass = await self._running.enter_async_context(
            async_test_home_assistant(None, False, str(self.folder), CoreState.not_running)
        )
        hass.async_add_executor_job = self._run_at_once
        del hass.data[loader.DATA_CUSTOM_COMPONENTS]
        frame.async_setup(hass)
        device_registry.async_setup(hass)
        for module in STORED:
            await module.async_load(hass)
        await hass.config_entries.async_initialize()
        hass.config.latitude, hass.config.longitude = self._home["latitude"], self._home["longitude"]
        await hass.config.async_set_time_zone(self._home["time_zone"])
        if first_options is not None:
            data = {"follow_home": True}
            MockConfigEntry(
                domain="lunation", title="Lunation", data=data, options=first_options
            ).add_to_hass(hass)
            await hass.config_entries._store.async_save(hass.config_entries._data_to_save())
        (self.entry,) = hass.config_entries.async_entries("lunation")

        for action in ("light.turn_on", "light.turn_off", "cover.close_cover", "cover.open_cover"):
            hass.services.async_register(*action.split("."), self._obey)
        for action in ("persistent_notification.create", "test.note"):
            hass.services.async_register(*action.split("."), self._note)
        for entity_id in self.devices:
            self._report(entity_id)
        for prepare in self.on_boot:
            prepare(hass)
        config = await hass_config.async_hass_config_yaml(hass)
        # As Home Assistant orders them, given the manifest.
        for domain in ("automation", "lunation"):
            assert await async_setup_component(hass, domain, config)
        await hass.async_start()
        await self.settle()

    def _run_at_once(self, target, *args):
        """Stand in for the executor, whose threads take most of the time of a simulated night."""
        future = self.loop.create_future()
        try:
            future.set_result(target(*args))
        except Exception as error:
            future.set_exception(error)
        return future

    async def stop(self, *, power_cut=False):
        """Stop. In a power cut, what was not yet on disk is lost."""
        storage, on_disk = self.folder / ".storage", self.folder / "on_disk"
        if power_cut:
            shutil.copytree(storage, on_disk)
        await self.hass.async_stop(force=True)
        await asyncio.sleep(0)
        for timer in self.timers():
            timer.cancel()
        await self._running.aclose()
        self.hass = self.entry = None
        # The test plugin's stand-in for this would keep every Home Assistant alive.
        script._schedule_stop_scripts_after_shutdown.reset_mock()
        if power_cut:
            shutil.rmtree(storage)
            on_disk.rename(storage)

    @asynccontextmanager
    async def down(self, *, power_cut=False, **length):
        """Be off for a while, during which the block may act."""
        await self.stop(power_cut=power_cut)
        yield
        self.freezer.tick(timedelta(**length))
        await self.boot()

    async def restart(self, **how):
        async with self.down(**how):
            pass

    async def reload_automations(self):
        await self.hass.services.async_call("automation", "reload", blocking=True)
        await self.settle()

    async def run_to(self, when):
        await self.run_until(at(when))

    async def set(self, entity_id, value, context=None):
        """Change a device as a wall switch does, of which Home Assistant sees only the result."""
        self.devices[entity_id] = value
        if self.hass:
            self._report(entity_id, context)
            await self.settle()

    async def reach(self, entity_id, reachable):
        (self.out_of_reach.discard if reachable else self.out_of_reach.add)(entity_id)
        await self.set(entity_id, self.devices[entity_id])

    def _report(self, entity_id, context=None):
        state, attributes = self.devices[entity_id], {}
        if entity_id in self.out_of_reach:
            state = "unavailable"
        elif entity_id.startswith("light."):
            state, attributes = ("on", {"brightness": round(state * 2.55)}) if state else ("off", {})
        self.hass.states.async_set(entity_id, str(state), attributes, context=context or Context())

    @callback
    def _obey(self, call):
        value = COVER_STATES.get(call.service, call.data.get("brightness_pct", 0))
        for entity_id in call.data["entity_id"]:
            self.commands.append(Command(dt_util.utcnow().replace(microsecond=0), entity_id, value))
            if entity_id in self.devices.keys() - self.out_of_reach - self.deaf:
                self.devices[entity_id] = value
                self._report(entity_id, call.context)

    @callback
    def _note(self, call):
        self.notes.append((dt_util.utcnow().replace(microsecond=0), call.data))


@asynccontextmanager
async def open_house(folder, freezer, monkeypatch, kind=House):
    house = kind(folder, freezer, monkeypatch)
    house.loop.set_debug(False)
    # No power is really cut, and waiting for the disk would take most of a simulated night.
    monkeypatch.setattr("atomicwrites._proper_fsync", lambda _: None)
    # Each step of each run is logged, which takes a tenth of the time.
    logging.disable(logging.INFO)
    with quick_clocks(freezer, monkeypatch):
        try:
            yield house
        finally:
            logging.disable(logging.NOTSET)
            if house.hass:
                await house.stop()
