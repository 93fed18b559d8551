"""Each event fires once and none is skipped, whichever way a place moves.

What should fire comes from DE440 along the vehicle's true path. `--whole-year` runs many more drives.
"""

import random
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from homeassistant.core import callback
from homeassistant.util import dt as dt_util

from custom_components.lunation.calculator import Observer, sky_at
from tests.common import LONDON, at, seconds_off
from tests.house import open_house
from tests.place.vehicle import KM_PER_DEG, Vehicle, following, shifted, track
from tools import de440

START = "2025-10-06 03:00"
START_S, MINUTES = at(START).timestamp(), 26 * 60
FULL_S = at("2025-10-07 03:47:36").timestamp()
OFFSET_MIN = 40
# Half an hour's drive since the last report, and half a minute's turn of the Earth.
MAX_EARLY_DEG = 65 / KM_PER_DEG + 0.13
STARTS = {
    "London": LONDON,
    "the date line": Observer(-17.0, 179.9),
    "the equator": Observer(0.05, 32.0),
    "the North Cape": Observer(70.5, 25.0),
    "the pack ice": Observer(81.5, 10.0),
    "Patagonia": Observer(-51.0, -70.0),
}
TRIGGERS = {
    "horizon": ("event", {"kinds": ["moonrise", "moonset"]}),
    "rise": ("event", {"kinds": "moonrise"}),
    "early": ("event", {"kinds": ["moonrise", "moonset"], "offset": -60 * OFFSET_MIN}),
    "meridian": ("event", {"kinds": ["transit", "underfoot"]}),
    "elevation": ("elevation_crossed", {"elevation": 5}),
    "full": ("event", {"kinds": "full_moon"}),
    "phase": ("phase_changed", {}),
    "zodiac": ("zodiac_changed", {}),
    "started": ("moonlit_started", {}),
    "ended": ("moonlit_ended", {}),
}


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(60 if metafunc.config.getoption("--whole-year") else len(STARTS)))


def entering_aries_s():
    def past_aries(times):
        return np.sin(np.radians(de440.ecliptic_deg(de440.MOON, times)[0]))

    return de440.zeros_s(past_aries, START_S, START_S + 86400, 3600)[0][0]


class Drive:
    """A position for each minute: legs of any bearing at up to 130 km/h, stops and jumps."""

    def __init__(self, seed):
        self.random = choose = random.Random(seed)
        self.path, self.jumps = [list(STARTS.values())[seed % len(STARTS)]], {}
        while len(self.path) < MINUTES:
            km_per_h, bearing = choose.choice([0, 60, 90, 130, 130]), choose.uniform(0, 360)
            if self.path[-1].latitude > 84:
                bearing = choose.uniform(90, 270)
            for _ in range(choose.randint(60, 300)):
                self.path.append(shifted(self.path[-1], km_per_h / 60, bearing))
            if abs(self.path[-1].latitude) < 58 and 14 * 60 < len(self.path) < MINUTES - 60:
                self.jumps[len(self.path)] = bearing = choose.choice([90, 270])
                self.path.append(shifted(self.path[-1], choose.uniform(300, 1500), bearing))
        # It parks for the last hour, so that no event fires early for a time after the end.
        self.path[MINUTES - 60 :] = [self.path[MINUTES - 61]] * 60

    def sky(self, ahead_min=0):
        """Return for each minute how far the Moon is above the horizon, above 5°, and west, in degrees."""
        times = de440.at_posix(START_S + 60 * (np.arange(MINUTES) + ahead_min))
        latitudes, longitudes = np.array([(each.latitude, each.longitude) for each in self.path]).T
        elevation, azimuth, distance = de440.seen_from(latitudes, longitudes, de440.MOON, times).altaz()
        limb = elevation.degrees + np.degrees(1737.4 / distance.km) + 34 / 60
        west = np.degrees(-np.sin(azimuth.radians) * np.cos(elevation.radians))
        # As an angle over the ground, on which the meridians close in towards the poles.
        return limb, elevation.degrees - 5, west * np.cos(np.radians(latitudes))

    def moonlit_changes(self):
        """Return the minutes at which it becomes moonlit, and stops. DE440 has no lux, so this is our sky."""
        skies = [sky_at(at(START) + timedelta(minutes=minute), each) for minute, each in enumerate(self.path)]
        steps = np.diff([int(sky.sun_elevation < -6 and sky.moonlight_lux > 0.02) for sky in skies])
        return {
            name: (np.nonzero(steps == step)[0] + 1).tolist()
            for name, step in (("started", 1), ("ended", -1))
        }

    def changes(self, degrees, names):
        """Return each change of sign as (minute, name), but not one that a jump west undoes and repeats."""
        minutes = list(np.nonzero(np.diff(degrees < 0))[0] + 1)
        found, undone = [], False
        for minute in minutes:
            if self.jumps.get(minute) == 270 and not undone:
                undone = True
            elif undone:
                undone = False
            else:
                found.append((int(minute), names[bool(degrees[minute] < 0)]))
        return found


@pytest.mark.slow
async def test_a_random_drive(tmp_path, freezer, monkeypatch, seed):
    monkeypatch.setattr("custom_components.lunation.automation.alarm.CLOCK_CHECK", timedelta(minutes=30))
    drive, by_home = Drive(seed), seed // len(STARTS) % 2 == seed % 2
    limb, over_5, west = drive.sky()
    degrees = {"horizon": limb, "early": drive.sky(OFFSET_MIN)[0], "meridian": west, "elevation": over_5}
    names = {"meridian": ("transit", "underfoot"), "elevation": ("rising", "setting")}
    expected = {
        name: drive.changes(each, names.get(name, ("moonrise", "moonset"))) for name, each in degrees.items()
    }
    degrees["rise"], expected["rise"] = (
        limb,
        [change for change in expected["horizon"] if change[1] == "moonrise"],
    )
    # A report just before or after an event, from well away, is what repeats it or passes it over.
    near = {minute - drive.random.randint(0, 1) for changes in expected.values() for minute, _ in changes}
    light = drive.moonlit_changes()
    near |= {minute - drive.random.randint(0, 1) for minutes in light.values() for minute in minutes}
    reports = {*range(30, MINUTES, 30), *near, *drive.jumps, MINUTES - 1}
    restarts = drive.random.sample(sorted(near), 2)
    fired, position = {name: [] for name in TRIGGERS}, drive.path[0]

    @callback
    def note(call):
        fired[call.data["id"]].append((dt_util.utcnow(), call.data))

    def on_boot(hass):
        hass.services.async_register("test", "fired", note)
        if by_home:
            hass.config.latitude, hass.config.longitude = position.latitude, position.longitude

    automations = [
        {
            "id": name,
            "mode": "parallel",
            "triggers": {"trigger": f"lunation.{trigger}", "id": name, "options": options},
            "actions": {"action": "test.fired", "data": "{{ trigger }}"},
        }
        for name, (trigger, options) in TRIGGERS.items()
    ]
    async with open_house(tmp_path, freezer, monkeypatch) as house:
        house.on_boot.append(on_boot)
        await house.start(
            START, *automations, observer=position, update_interval_s=3600, zodiac_system="tropical"
        )
        if not by_home:
            house.hass.config_entries.async_update_entry(house.entry, data=following(position))
        for minute in sorted(reports):
            # An event in the very second of a restart would pass while Home Assistant is off.
            await house.run_until(datetime.fromtimestamp(START_S + 60 * minute + 0.5, UTC))
            if minute in restarts:
                await house.restart(power_cut=by_home)
            position = drive.path[minute]
            if by_home:
                await house.hass.config.async_update(latitude=position.latitude, longitude=position.longitude)
            else:
                track(house.hass, position)
            await house.settle()

    for name, changes in expected.items():
        assert [each.get("kind") or each["direction"] for _, each in fired[name]] == [
            kind for _, kind in changes
        ]
        for (when, _), (minute, _) in zip(fired[name], changes, strict=True):
            fired_minute = round((when.timestamp() - START_S) / 60)
            assert fired_minute <= minute + 2, name
            assert abs(degrees[name][fired_minute]) < MAX_EARLY_DEG or fired_minute in drive.jumps, name
    assert {name: len(fired[name]) for name in light} == {name: len(light[name]) for name in light}
    times_s = {name: [when.timestamp() for when, _ in fired[name]] for name in ("full", "phase", "zodiac")}
    assert times_s == {
        "full": pytest.approx([FULL_S], abs=5),
        "phase": pytest.approx([FULL_S - 12 * 3600], abs=5),
        "zodiac": pytest.approx([entering_aries_s()], abs=5),
    }


@pytest.mark.parametrize(("bearing", "report_after_s"), [(270, 2), (90, -2)], ids=["west", "east"])
@pytest.mark.parametrize(("km_per_h", "minutes"), [(90, 3), (800, 8)])
@pytest.mark.parametrize(
    ("start", "key", "turn", "triggers"),
    [
        ("2025-10-07 17:00", "above_horizon", "on", {"rise": 1, "started": 0, "ended": 0}),
        ("2025-10-07 18:00", "moonlit", "on", {"rise": 0, "started": 1, "ended": 0}),
        ("2025-10-08 05:30", "moonlit", "off", {"rise": 0, "started": 0, "ended": 1}),
    ],
    ids=["moonrise", "becoming moonlit", "dawn"],
)
async def test_a_report_each_minute_turns_an_entity_and_its_trigger_once(
    sim, start, key, turn, triggers, km_per_h, minutes, bearing, report_after_s
):
    van = Vehicle(sim, "home" if km_per_h == 90 else "tracker")
    entry = await van.start(start, LONDON)
    fired = await sim.automate(
        rise=("event", {"kinds": ["moonrise", "moonset"]}),
        started=("moonlit_started", {}),
        ended=("moonlit_ended", {}),
    )
    changes = sim.watch(f"binary_sensor.lunation_{key}")
    await sim.run_until(entry.runtime_data.data.next_change + timedelta(seconds=report_after_s - 60))
    await van.drive(minutes, km_per_h, bearing)
    await sim.run_for(minutes=12)
    assert [state for _, state in changes] == [turn]
    assert {name: len(firings) for name, firings in fired.items()} == triggers


async def test_after_a_jump_back_into_dusk_the_moonlit_triggers_agree_with_the_entity(sim, van):
    """A lamp that the one turns off and the other on would else be wrong until morning."""
    await van.start("2025-10-07 18:00", LONDON, update_interval_s=3600)
    fired = await sim.automate(started=("moonlit_started", {}), ended=("moonlit_ended", {}))
    changes = sim.watch("binary_sensor.lunation_moonlit")
    await sim.run_until(sim.entry.runtime_data.data.next_change + timedelta(minutes=1))
    await van.report(shifted(LONDON, 400, 270))
    await sim.run_for(hours=1)
    assert [state for _, state in changes] == ["on", "off", "on"]
    turns = {"started": "on", "ended": "off"}
    assert sorted((when, turns[name]) for name in fired for when, _ in fired[name]) == changes


async def test_a_moonrise_is_not_repeated_further_west_after_a_power_cut(tmp_path, freezer, monkeypatch):
    """At Dublin's longitude it rises 25 minutes later than in London."""
    automation = {
        "triggers": {"trigger": "lunation.event", "options": {"kinds": "moonrise"}},
        "actions": {"action": "test.note"},
    }
    async with open_house(tmp_path, freezer, monkeypatch) as house:
        await house.start("2025-10-07 17:00", automation)
        await house.run_until(at("2025-10-07 17:25"))
        assert len(house.notes) == 1
        house.on_boot.append(lambda hass: setattr(hass.config, "longitude", -6.26))
        await house.restart(power_cut=True)
        assert house.state("above_horizon", "binary_sensor") == "off"
        await house.run_for(hours=1)
        assert (house.state("above_horizon", "binary_sensor"), len(house.notes)) == ("on", 1)


async def test_a_moon_that_no_longer_rises_further_north_has_set(sim, van):
    """In Oulu it is up from 17:06 to 17:25, and a degree further north not at all."""
    await van.start("2024-10-11 17:00", Observer(65.06, 25.55))
    fired = await sim.automate(horizon=("event", {"kinds": ["moonrise", "moonset"]}))
    await sim.run_until(at("2024-10-11 17:10"))
    await van.report(Observer(66.06, 25.55))
    assert [trigger["kind"] for _, trigger in fired["horizon"]] == ["moonrise", "moonset"]
    assert seconds_off(fired["horizon"][1][0], "2024-10-11 17:10") == 0
    await van.report(Observer(65.06, 25.55))
    await sim.run_for(hours=1)
    assert len(fired["horizon"]) == 2


@pytest.mark.parametrize("order", [1, -1], ids=["ahead of the shadow", "against it"])
async def test_a_solar_eclipse_peaks_once(sim, van, order):
    """On 8 April 2024 it peaks at 18:42 in Dallas and at 18:52 in Little Rock."""
    first, second = [Observer(32.78, -96.80), Observer(34.75, -92.29)][::order]
    await van.start("2024-04-08 18:30", first)
    fired = await sim.automate(eclipse=("event", {"kinds": "solar_eclipse"}))
    await sim.run_until(at("2024-04-08 18:47"))
    for observer in (second, Observer(-30, 20), second):
        await van.report(observer)
    await sim.run_for(minutes=30)
    assert len(fired["eclipse"]) == 1


@pytest.mark.parametrize("order", [1, -1], ids=["back a day", "on a day"])
async def test_a_phase_named_by_the_day_changes_once_when_the_date_does(hass, sim, order):
    """The 7th, the day of the full moon, begins at 10:00 UTC on Kiritimati and at 23:00 in London."""
    first, second = ["Pacific/Kiritimati", "Europe/London"][::order]
    await sim.start("2025-10-06 09:00", zone=first, phase_naming="calendar_day", update_interval_s=3600)
    fired = await sim.automate(phase=("phase_changed", {}))
    await sim.run_until(at("2025-10-06 12:00"))
    await hass.config.async_update(time_zone=second)
    await sim.run_until(at("2025-10-07 00:00"))
    assert [trigger["phase"] for _, trigger in fired["phase"]] == ["full_moon"]


async def test_another_zodiac_system_is_no_change_of_sign(sim):
    await sim.start("2025-10-06 12:00", zodiac_system="tropical")
    fired = await sim.automate(sign=("zodiac_changed", {}))
    before = sim.state("zodiac")
    await sim.set_options(zodiac_system="sidereal")
    assert (sim.state("zodiac") != before, fired) == (True, {"sign": []})
