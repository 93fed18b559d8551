"""A month with a change of the clocks, or with --whole-year a year, checked against DE440."""

import gc
import logging
import sys
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.util import dt as dt_util

from custom_components.lunation.calculator import Phase, Zodiac
from tests.common import KIRITIMATI, QUITO, SYDNEY, TROMSO, at
from tools import de440

START = at("2026-09-28")
HOUR_S = 3600
QUARTERS = ["new_moon", "first_quarter", "full_moon", "last_quarter"]
# The calculator's bounded caches take most of this as they fill. A year has 105,000 updates.
MOST_NEW_BLOCKS = 25_000


def expected_instants_s(place, start_s, end_s):
    def zeros(function, step_s, lead_s=0):
        return [
            (time_s - lead_s, rising)
            for time_s, rising in de440.zeros_s(function, start_s + lead_s, end_s + lead_s, step_s)
        ]

    def wave(degrees_fn, zeros_per_turn):
        return lambda times: np.sin(np.radians(degrees_fn(times)) * zeros_per_turn / 2)

    def elevation(times):
        return de440.seen_from(place.latitude, place.longitude, de440.MOON, times).altaz()[0].degrees

    quarters = wave(de440.elongation_deg, 4)
    found = {
        "horizon": zeros(lambda times: de440.limb_height_deg(place.latitude, place.longitude, times), 600),
        "elevation": zeros(lambda times: elevation(times) - 10, 600),
        "quarters": zeros(quarters, 24 * HOUR_S),
        "before_full": [
            zero for zero in zeros(wave(de440.elongation_deg, 2), 24 * HOUR_S, 72 * HOUR_S) if not zero[1]
        ],
        "phase": zeros(quarters, 24 * HOUR_S, 12 * HOUR_S) + zeros(quarters, 24 * HOUR_S, -12 * HOUR_S),
        "zodiac": zeros(wave(lambda times: de440.ecliptic_deg(de440.MOON, times)[0], 12), 12 * HOUR_S),
    }
    return {name: sorted(time_s for time_s, _ in instants) for name, instants in found.items()}


def in_cycle(changes, names):
    order = list(names)
    return all(
        (order.index(later) - order.index(earlier)) % len(order) == 1
        for (_, earlier), (_, later) in pairwise(changes)
    )


def live_blocks():
    gc.collect()
    return sys.getallocatedblocks()


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize(
    ("place", "zone"),
    [
        (TROMSO, "Europe/Oslo"),
        (QUITO, "America/Guayaquil"),
        (SYDNEY, "Australia/Sydney"),
        (KIRITIMATI, "Pacific/Kiritimati"),
    ],
    ids=["Tromso", "Quito", "Sydney", "Kiritimati"],
)
async def test_endurance(hass, sim, caplog, monkeypatch, request, place, zone):
    days, interval_s = (365, 300) if request.config.getoption("--whole-year") else (31, 3600)
    # A look at the clock each minute only slows a simulation in which it is never set.
    monkeypatch.setattr("custom_components.lunation.automation.alarm.CLOCK_CHECK", timedelta(hours=3))
    await sim.start(f"{START:%F}", place, zone, update_interval_s=interval_s, zodiac_system="tropical")
    caplog.set_level(logging.WARNING)
    caplog.clear()
    fired = await sim.automate(
        horizon=("event", {"kinds": ["moonrise", "moonset"]}),
        elevation=("elevation_crossed", {"elevation": 10}),
        quarters=("event", {"kinds": QUARTERS}),
        before_full=("event", {"kinds": "full_moon", "offset": {"days": -3}}),
        phase=("phase_changed", {}),
        zodiac=("zodiac_changed", {}),
    )
    phases, signs = sim.watch("sensor.lunation_phase"), sim.watch("sensor.lunation_zodiac")
    faults = []

    @callback
    def inspect(event):
        old, new = event.data["old_state"], event.data["new_state"]
        if new.state in ("unknown", "unavailable"):
            faults.append(new)
        elif "_next_" in new.entity_id and old.state != new.state:
            # A time is replaced at its own second: so never early, and never left in the past.
            now = dt_util.utcnow().replace(microsecond=0)
            if not dt_util.parse_datetime(old.state) == now < dt_util.parse_datetime(new.state):
                faults.append(new)

    hass.bus.async_listen(EVENT_STATE_CHANGED, inspect)
    fired_s, blocks = {name: [] for name in fired}, []
    for day in range(1, days + 1):
        await sim.run_until(START + timedelta(days=day))
        for name, firings in fired.items():
            fired_s[name] += [when.timestamp() for when, _ in firings]
            firings.clear()
        if day in (10, days):
            blocks.append(live_blocks())

    assert (faults, caplog.messages) == ([], [])
    assert all(
        sim.time(key.removeprefix("sensor.lunation_")) > dt_util.utcnow()
        for key in hass.states.async_entity_ids("sensor")
        if "_next_" in key
    )
    expected_s = expected_instants_s(place, START.timestamp(), dt_util.utcnow().timestamp())
    for name, instants_s in expected_s.items():
        assert fired_s[name] == pytest.approx(instants_s, abs=5), name
    assert [when.timestamp() for when, _ in phases] == fired_s["phase"]
    assert in_cycle(phases, Phase)
    assert in_cycle(signs, Zodiac)
    print(f"{sum(map(len, fired_s.values()))} firings; memory blocks went from {blocks[0]} to {blocks[1]}")
    assert blocks[1] - blocks[0] < MOST_NEW_BLOCKS
