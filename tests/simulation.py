"""A Home Assistant whose clock the test drives."""

import asyncio
import time
from contextlib import contextmanager
from datetime import UTC, timedelta
from functools import lru_cache

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.async_ import get_scheduled_timer_handles
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.common import LONDON, at


@contextmanager
def quick_clocks(freezer, monkeypatch):
    """The freezer inspects the stack at each reading of a clock, which takes a fifth of the time."""
    read_s = lru_cache(maxsize=1)(lambda frozen: frozen.replace(tzinfo=UTC).timestamp())
    with monkeypatch.context() as patch:
        for clock in ("time", "monotonic"):
            patch.setattr(time, clock, lambda: read_s(freezer()))
        yield


class Simulation:
    """Time passes from one timer to the next, so that everything fires at its own instant."""

    def __init__(self, hass, freezer, monkeypatch):
        self.hass, self.freezer, self.loop = hass, freezer, asyncio.get_running_loop()
        # The freezer moves the loop's clock along with the wall clock; a real jump does not.
        self._jumped_s = 0
        frozen_time = self.loop.time
        monkeypatch.setattr(self.loop, "time", lambda: frozen_time() - self._jumped_s)

    async def start(self, when, observer=LONDON, zone="UTC", **options):
        """Set the clock and the home, and add Lunation for it."""
        self.jump_to(at(when))
        await self.hass.config.async_update(
            latitude=observer.latitude, longitude=observer.longitude, elevation=0, time_zone=zone
        )
        self.entry = await self.add_place("Lunation", {"follow_home": True}, **options)
        return self.entry

    async def add_place(self, title, data, **options):
        entry = MockConfigEntry(
            domain="lunation", title=title, data=data, options=options, entry_id=title.lower()
        )
        entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(entry.entry_id)
        await self.settle()
        return entry

    async def set_options(self, **options):
        self.hass.config_entries.async_update_entry(self.entry, options={**self.entry.options, **options})
        await self.reload()

    async def reload(self):
        assert await self.hass.config_entries.async_reload(self.entry.entry_id)
        await self.settle()

    async def settle(self):
        await self.hass.async_block_till_done(wait_background_tasks=True)

    def jump_to(self, when):
        """Set the wall clock, as NTP does. No time elapses for timers."""
        self._jumped_s += (when - dt_util.utcnow()).total_seconds()
        self.freezer.move_to(when)

    def timers(self):
        return [timer for timer in get_scheduled_timer_handles(self.loop) if not timer.cancelled()]

    async def run_for(self, **length):
        await self.run_until(dt_util.utcnow() + timedelta(**length))

    async def run_until(self, end):
        while (now := dt_util.utcnow()) < end:
            wait_s = min((timer.when() for timer in self.timers()), default=float("inf")) - self.loop.time()
            # A millisecond late, as a real timer is.
            self.freezer.move_to(
                now + timedelta(seconds=min(max(wait_s, 0) + 0.001, (end - now).total_seconds()))
            )
            # The loop reads the same clock, and so runs the timers that are due.
            await asyncio.sleep(0)
            await self.settle()

    def state(self, key, platform="sensor"):
        return self.hass.states.get(f"{platform}.lunation_{key}").state

    def time(self, key):
        return dt_util.parse_datetime(self.state(key))

    def watch(self, entity_id):
        """Return a list that collects (whole second, state) as an entity's state changes."""
        changes = []

        @callback
        def note(event):
            old, new = event.data["old_state"], event.data["new_state"]
            if event.data["entity_id"] == entity_id and old and new and old.state != new.state:
                changes.append((dt_util.utcnow().replace(microsecond=0), new.state))

        self.hass.bus.async_listen(EVENT_STATE_CHANGED, note)
        return changes

    async def automate(self, **triggers):
        """Add an automation per named (trigger, options). Return its firings, as (whole second, trigger)."""
        fired = {name: [] for name in triggers}

        @callback
        def note(call):
            fired[call.data["id"]].append((dt_util.utcnow().replace(microsecond=0), call.data))

        self.hass.services.async_register("test", "note", note)
        self.automations = [
            {
                "alias": name,
                "mode": "parallel",
                "triggers": {"trigger": f"lunation.{trigger}", "id": name, "options": options},
                "actions": {"action": "test.note", "data": "{{ trigger }}"},
            }
            for name, (trigger, options) in triggers.items()
        ]
        assert await async_setup_component(self.hass, "automation", {"automation": self.automations})
        await self.settle()
        return fired

    async def call(self, action, **data):
        return await self.hass.services.async_call(
            "lunation", action, data, blocking=True, return_response=True
        )
