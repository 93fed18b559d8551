"""Nine days with a change of the clocks, or with --whole-year a year, checked against DE440.

The place has a skyline, changing clouds and all four blueprints. Its lamps and blind are late and
coarse, and a few times a day one loses commands or power. Once a week, at a seeded random
time, Home Assistant is stopped or loses power, and the lights come back later than it does.

One place, with its figures: pytest tests/integration/test_endurance.py --whole-year -k Quito -s
"""

import gc
import logging
import sys
import time
from array import array
from collections import Counter, defaultdict
from datetime import timedelta
from functools import lru_cache
from random import Random

import numpy as np
import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.helpers import singleton
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.util import dt as dt_util

from custom_components.lunation.calculator import Phase, Zodiac
from custom_components.lunation.const import DEFAULT_OPTIONS
from tests.common import KIRITIMATI, QUITO, SYDNEY, TROMSO, at
from tests.devices import Blind, Bulb, ten_steps, z_wave
from tests.home import Home
from tests.house import ALWAYS_WARNING, made_from, open_house
from tools import de440

HOUR_S, DAY_S = 3600, 86400
QUARTERS = ["new_moon", "first_quarter", "full_moon", "last_quarter"]
PATH, TANK, BLIND, CLOUDS = "light.path", "light.tank", "cover.bed", "sensor.clouds"
# Low hills, and a house in the east.
SKYLINE = [[0, 4], [70, 2], [75, 25], [115, 25], [120, 3], [200, 1], [290, 8]]
TRIGGERS = {
    "horizon": ("event", {"kinds": ["moonrise", "moonset"]}),
    "skyline": ("event", {"kinds": ["skyline_rise", "skyline_set"]}),
    "elevation": ("elevation_crossed", {"elevation": 10}),
    "quarters": ("event", {"kinds": QUARTERS}),
    "before_full": ("event", {"kinds": "full_moon", "offset": {"days": -3}}),
    "phase": ("phase_changed", {}),
    "zodiac": ("zodiac_changed", {}),
}
AUTOMATIONS = [
    made_from("night_lighting", lights=[PATH]),
    made_from("moon_lamp", lights=[TANK]),
    made_from("close_cover", covers=[BLIND], azimuth_from=45, azimuth_to=180, reopen=True),
    made_from(
        "notice",
        kinds=["full_moon"],
        offset="-72:00:00",
        notify=[{"action": "test.note", "data": {"id": "notice"}}],
    ),
    *(
        {
            "alias": name,
            "mode": "parallel",
            "triggers": {"trigger": f"lunation.{trigger}", "options": options},
            "actions": {"action": "test.note", "data": {"id": name}},
        }
        for name, (trigger, options) in TRIGGERS.items()
    ),
]
# The calculator's bounded caches take most of this as they fill. A year has 105,000 updates.
MAX_NEW_BLOCKS = 25_000
CACHE = type(lru_cache(print))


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


def over_skyline_deg(place, times):
    elevation, azimuth, distance = de440.seen_from(place.latitude, place.longitude, de440.MOON, times).altaz()
    height = np.interp(azimuth.degrees, *zip(*SKYLINE, strict=True), period=360)
    refraction = 1 / np.tan(np.radians(height + 7.31 / (height + 4.4))) / 60
    return elevation.degrees + np.degrees(1737.4 / distance.km) + refraction - height


def sun_deg(place, times_s):
    parts = map(de440.at_posix, np.array_split(times_s, len(times_s) // 4000 + 1))
    seen = (de440.seen_from(place.latitude, place.longitude, de440.SUN, part) for part in parts)
    return np.concatenate([each.altaz()[0].degrees for each in seen])


def core_singletons():
    modules = (module for name, module in list(sys.modules.items()) if name.startswith("homeassistant."))
    caches = {each for module in modules for each in vars(module).values() if type(each) is CACHE}
    return [each for each in caches if getattr(each.__wrapped__, "__globals__", None) is vars(singleton)]


def live_blocks():
    # Each keeps the last Home Assistant that used it, even one that has stopped.
    for each in core_singletons():
        each.cache_clear()
    gc.collect()
    return sys.getallocatedblocks()


def now_s():
    return dt_util.utcnow().timestamp()


class Log:
    """What happened, in arrays, so that keeping it adds nothing to the count of memory blocks."""

    def __init__(self, house):
        self.house = house
        self.series = defaultdict(lambda: array("d"))
        self.outages_s, self.faults, self.blocks = [], [], []
        self.rows, self.most_rows = Counter(), Counter()
        house.on_boot.append(lambda hass: hass.bus.async_listen(EVENT_STATE_CHANGED, self.inspect))

    @callback
    def inspect(self, event):
        entity_id, old, new = event.data["entity_id"], event.data["old_state"], event.data["new_state"]
        # The recorder writes a row for each of these events.
        self.rows[entity_id] += 1
        if ".lunation" not in entity_id or not (old and new) or old.state == new.state:
            return
        if new.state == "unavailable" or (
            new.state == "unknown" and "skyline" not in entity_id and not entity_id.endswith("_today")
        ):
            self.faults.append(new)
        elif entity_id in ("sensor.lunation_phase", "sensor.lunation_zodiac"):
            order = list(Phase if entity_id.endswith("phase") else Zodiac)
            if (order.index(new.state) - order.index(old.state)) % len(order) != 1:
                self.faults.append(new)
            self.series[entity_id].append(now_s() // 1)
        elif "_next_" in entity_id and new.attributes["device_class"] == "timestamp":
            # A time is replaced at its own second: so never early, and never left in the past.
            now = dt_util.utcnow().replace(microsecond=0)
            if dt_util.parse_datetime(old.state) not in (now, None) or (
                new.state != "unknown" and dt_util.parse_datetime(new.state) <= now
            ):
                self.faults.append(new)

    def look(self):
        self.series["looked"].append(now_s())
        for entity_id, thing in zip((PATH, TANK, BLIND), self.house.things, strict=True):
            is_active = thing.position < 100 if entity_id == BLIND else thing.level > 0
            # For a quarter of an hour after a mishap it may be either.
            self.series[entity_id].append(is_active if now_s() > thing.troubled_s + 900 else 0.5)

    def end_day(self):
        for when, data in self.house.notes:
            self.series[data["id"]].append(when.timestamp())
        self.house.notes.clear()
        for thing in self.house.things:
            thing.commands, thing.command_times_s, thing.lost_times_s = [], [], []
        by_default = {
            entity.entity_id
            for platform in async_get_platforms(self.house.hass, "lunation")
            for entity in platform.entities.values()
            if getattr(getattr(entity, "entity_description", None), "entity_registry_enabled_default", True)
        }
        blueprints = {f"automation.{each['id']}" for each in AUTOMATIONS if "id" in each}
        for name, entity_ids in (("entities", by_default), ("blueprints", blueprints)):
            self.most_rows[name] = max(self.most_rows[name], sum(self.rows[each] for each in entity_ids))
        self.rows.clear()

    def while_running(self, times_s):
        return [each for each in times_s if not any(off < each <= on for off, on in self.outages_s)]


async def restart(house, log, chance):
    off_s = now_s()
    async with house.down(power_cut=chance.random() < 0.5, seconds=chance.randrange(60, 1200)):
        house.out_of_reach |= house.devices.keys()
        for thing in house.things:
            thing.reachable = False
    log.outages_s.append((off_s, now_s()))
    await house.run_for(seconds=chance.randrange(5, 300))
    for entity_id in house.devices:
        await house.reach(entity_id, True)
    for thing in house.things:
        thing.come_back()


async def mishap(house, chance):
    if chance.random() < 0.5:
        chance.choice(house.things).loses = chance.randint(1, 2)
    else:
        bulb = chance.choice(house.things[:2])
        bulb.drop_out()
        await house.run_for(seconds=chance.randrange(5, 600))
        bulb.come_back(chance.choice([0, 100]))


async def live(house, log, start, days, chance):
    restart_hours = {week * 168 + chance.randrange(168) for week in range(days // 7)}
    for hour in range(days * 24):
        await house.set(CLOUDS, chance.choice([0, 0, 20, 55, 80, 95, 100, "unavailable"]))
        if hour in restart_hours:
            await house.run_for(seconds=chance.randrange(1800))
            await restart(house, log, chance)
        elif chance.random() < 0.15:
            await mishap(house, chance)
        await house.run_until(start + timedelta(hours=hour + 1))
        log.look()
        if hour % 24 == 23:
            log.end_day()
        if hour % 168 == 47 or hour == days * 24 - 1:
            log.blocks.append(live_blocks())


def check_events(log, place, start_s, end_s):
    expected_s = expected_instants_s(place, start_s, end_s)
    for name, instants_s in expected_s.items():
        assert list(log.series[name]) == pytest.approx(log.while_running(instants_s), abs=5), name
    assert log.series["sensor.lunation_phase"] == log.series["phase"]
    assert log.series["sensor.lunation_zodiac"] == log.series["zodiac"]

    # A notice that fell due during an outage comes at its end.
    notices_s = [
        next((on for off, on in log.outages_s if off < due_s <= on), due_s)
        for due_s in expected_s["before_full"]
    ]
    assert list(log.series["notice"]) == pytest.approx(notices_s, abs=5)

    # A scan misses the briefest glimpses, so each firing is also tested by itself.
    fired_s = np.array(log.series["skyline"])
    before, after = (over_skyline_deg(place, de440.at_posix(fired_s + shift_s)) for shift_s in (-5, 5))
    assert list(fired_s[before * after > 0]) == []
    assert len(set(fired_s)) == len(fired_s) > 0
    scanned = de440.zeros_s(lambda times: over_skyline_deg(place, times), start_s, end_s, 1200)
    scanned_s = log.while_running(time_s for time_s, _ in scanned)
    assert [time_s for time_s in scanned_s if abs(fired_s - time_s).min() > 5] == []


def check_lights(log, place):
    """The Sun moves up to 1.25° in the five minutes that a blueprint may take."""
    sun = sun_deg(place, log.series["looked"])
    path, tank, closed = (np.array(log.series[entity_id]) for entity_id in (PATH, TANK, BLIND))
    assert (path[sun > -2.7] < 1).all()
    assert path[sun < -5.3].all()
    assert (tank[sun > 1.3] < 1).all()
    assert tank[sun < -1.3].all()
    # It closes up to ten minutes before dark.
    assert (closed[sun > -3.4] < 1).all()
    assert (closed == 1).any()
    assert (path == 0.5).mean() < 0.05


@pytest.fixture
async def house(tmp_path, freezer, monkeypatch):
    async with open_house(tmp_path, freezer, monkeypatch, Home) as house:
        yield house


@pytest.mark.parametrize(
    ("place", "zone", "first_day"),
    [
        (TROMSO, "Europe/Oslo", "2026-10-21"),
        (QUITO, "America/Guayaquil", "2026-10-21"),
        (SYDNEY, "Australia/Sydney", "2027-03-27"),
        (KIRITIMATI, "Pacific/Kiritimati", "2026-10-21"),
    ],
    ids=["Tromso", "Quito", "Sydney", "Kiritimati"],
)
@pytest.mark.slow
async def test_endurance(house, caplog, monkeypatch, request, place, zone, first_day):
    days = 365 if request.config.getoption("--whole-year") else 9
    if days < 365:
        # The entities that are off by default would double the cost of a year.
        request.getfixturevalue("all_entities")
    start, started_cpu_s = at(first_day), time.process_time()
    # A look at the clock each minute only slows a simulation in which it is never set.
    monkeypatch.setattr("custom_components.lunation.automation.alarm.CLOCK_CHECK", timedelta(hours=3))
    # A power cut then loses more than it would.
    monkeypatch.setattr("homeassistant.helpers.restore_state.STATE_DUMP_INTERVAL", timedelta(hours=6))
    caplog.set_level(logging.WARNING)
    for name in ALWAYS_WARNING:
        caplog.set_level(logging.ERROR, name)
    caplog.handler.setLevel(logging.WARNING)
    house.devices[CLOUDS] = 0
    house.add(Bulb("path", lag_s=35, rounds=z_wave))
    house.add(Bulb("tank", lag_s=6, ramp_s=2, rounds=ten_steps))
    house.add(Blind("bed", tells_motion=False, lowest=3))
    log = Log(house)
    options = {"skyline": SKYLINE, "cloud_source": CLOUDS, "zodiac_system": "tropical"}
    options["update_interval_s"] = DEFAULT_OPTIONS["update_interval_s"]
    await house.start(first_day, *AUTOMATIONS, observer=place, zone=zone, **options)
    # The first Home Assistant of a process is never freed, so it is gone before memory is counted.
    await house.restart()
    await live(house, log, start, days, Random(zone))

    print(
        f"\n{zone}: {days} days, {len(log.outages_s)} restarts,"
        f" {sum(len(log.series[name]) for name in TRIGGERS)} firings, {len(log.series['notice'])} notices;"
        f" most rows a day: {log.most_rows['entities']} of the default entities,"
        f" {log.most_rows['blueprints']} of the four automations;"
        f" memory blocks: {log.blocks[0]} at first, {log.blocks[len(log.blocks) // 2]} halfway,"
        f" {max(log.blocks)} at most, {log.blocks[-1]} at last;"
        f" {time.process_time() - started_cpu_s:.0f} s of CPU"
    )
    assert (log.faults, caplog.messages) == ([], [])
    for state in house.hass.states.async_all("sensor"):
        if "_next_" in state.entity_id and (upcoming := dt_util.parse_datetime(state.state)):
            assert upcoming > dt_util.utcnow(), state
    check_events(log, place, start.timestamp(), now_s())
    check_lights(log, place)
    assert 288 < log.most_rows["entities"] <= 1500
    assert max(log.blocks) - log.blocks[0] < MAX_NEW_BLOCKS
