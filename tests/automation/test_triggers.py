"""Triggers. The full moon of 2025-10-07 03:47:36 UTC is DE440's."""

import math
from unittest.mock import patch

import probatio
import pytest
from homeassistant.helpers.trigger import async_validate_trigger_config

from tests.common import LONDON, OULU, at, seconds_off
from tools import de440

FULL = "2025-10-07 03:47:36"
FULL_MOON = ("event", {"kinds": "full_moon"})


def fired_at(firings, *instants):
    return len(firings) == len(instants) and all(
        seconds_off(when, instant) <= 3 for (when, _), instant in zip(firings, instants, strict=True)
    )


@pytest.mark.slow
async def test_events_with_an_offset_either_way(sim):
    await sim.start("2025-10-04", zone="Europe/London")
    fired = await sim.automate(
        exact=FULL_MOON,
        before=("event", {"kinds": ["full_moon"], "offset": {"days": -3}}),
        after=("event", {"kinds": ["full_moon", "new_moon"], "offset": "02:30:00"}),
    )
    await sim.run_until(at("2025-10-08"))
    assert fired_at(fired["exact"], FULL)
    assert fired_at(fired["before"], "2025-10-04 03:47:36")
    assert fired_at(fired["after"], "2025-10-07 06:17:36")
    trigger = fired["before"][0][1]
    assert (trigger["kind"], trigger["details"]["name"]) == ("full_moon", "harvest")
    assert trigger["time"].startswith("2025-10-07T04:47:3")


@pytest.mark.slow
async def test_phase_and_zodiac_changes(sim):
    await sim.start("2025-10-06", zodiac_system="tropical")
    fired = await sim.automate(
        any_phase=("phase_changed", {}),
        waning=("phase_changed", {"phase": "waning_gibbous"}),
        any_sign=("zodiac_changed", {}),
        taurus=("zodiac_changed", {"zodiac": ["taurus"]}),
    )
    sensor = sim.watch("sensor.lunation_zodiac")
    await sim.run_until(at("2025-10-08 12:00"))
    assert fired_at(fired["any_phase"], "2025-10-06 15:47:36", "2025-10-07 15:47:36")
    assert [(trigger["previous_phase"], trigger["phase"]) for _, trigger in fired["waning"]] == [
        ("full_moon", "waning_gibbous")
    ]
    assert [(when, trigger["zodiac"]) for when, trigger in fired["any_sign"]] == sensor
    assert [trigger["previous_zodiac"] for _, trigger in fired["taurus"]] == ["aries"]


@pytest.mark.slow
async def test_elevation_through_the_night_that_clocks_go_back(sim):
    await sim.start("2025-10-24", zone="Europe/London")
    fired = await sim.automate(
        either=("elevation_crossed", {"elevation": -20}),
        rising=("elevation_crossed", {"elevation": -20, "direction": "rising"}),
        never=("elevation_crossed", {"elevation": 80}),
    )
    await sim.run_until(at("2025-10-28"))
    expected = de440.zeros_s(
        lambda times: (
            de440.seen_from(LONDON.latitude, LONDON.longitude, de440.MOON, times).altaz()[0].degrees + 20
        ),
        at("2025-10-24").timestamp(),
        at("2025-10-28").timestamp(),
        3600,
    )
    for (when, trigger), (time_s, rising) in zip(fired["either"], expected, strict=True):
        assert abs(when.timestamp() - time_s) < 5
        assert (trigger["direction"] == "rising") == rising
    assert (len(fired["rising"]), fired["never"]) == (4, [])


async def test_once_across_reloads(hass, sim):
    await sim.start("2025-10-07 03:47:30")
    fired = await sim.automate(full=FULL_MOON)
    for round_ in range(12):
        changed = [{**sim.automations[0], "description": str(round_)}]
        with patch("homeassistant.config.load_yaml_config_file", return_value={"automation": changed}):
            await hass.services.async_call("automation", "reload", blocking=True)
        await hass.config_entries.async_unload(sim.entry.entry_id)
        await sim.run_for(seconds=1)
        await hass.config_entries.async_setup(sim.entry.entry_id)
    assert fired_at(fired["full"], FULL)


async def test_once_when_the_clock_is_set_back_over_it(sim):
    await sim.start("2025-10-07 03:00")
    fired = await sim.automate(full=FULL_MOON)
    await sim.run_for(hours=1)
    sim.jump_to(at("2025-10-07 02:00"))
    await sim.run_for(hours=3)
    assert fired_at(fired["full"], FULL)


@pytest.mark.parametrize("start", ["1970-01-01", "2025-09-20", "2025-10-07 01:00", "2031-01-01"])
async def test_on_time_after_the_clock_is_corrected(sim, start):
    await sim.start(start)
    fired = await sim.automate(full=FULL_MOON)
    sim.jump_to(at("2025-10-07 03:40"))
    await sim.run_for(hours=3)
    assert fired_at(fired["full"], FULL)


@pytest.mark.parametrize(
    ("booted_with", "set_to"),
    [
        ("2025-10-05 00:00", "2025-10-10 00:00"),
        ("2025-10-07 03:00", "2025-10-07 09:00"),
        ("2025-10-07 03:45", "2025-10-07 03:49"),
    ],
    ids=["five days", "within the day's plan", "a reboot of four minutes"],
)
async def test_nothing_fires_that_passed_while_it_was_off(sim, booted_with, set_to):
    await sim.start(booted_with)
    fired = await sim.automate(
        any=("event", {"kinds": ["full_moon", "moonrise", "moonset"]}),
        phase=("phase_changed", {}),
        elevation=("elevation_crossed", {"elevation": 10}),
    )
    await sim.run_for(seconds=30)
    sim.jump_to(at(set_to))
    await sim.run_for(minutes=30)
    assert fired == {"any": [], "phase": [], "elevation": []}


async def test_what_passed_between_booting_and_setting_the_clock_fires(sim):
    await sim.start("2025-10-02")
    fired = await sim.automate(full=FULL_MOON)
    await sim.run_for(minutes=5)
    sim.jump_to(at("2025-10-07 03:50"))
    await sim.run_for(minutes=30)
    assert len(fired["full"]) == 1


async def test_a_small_step_of_the_clock_loses_nothing(sim):
    await sim.start("2025-10-07 03:00")
    fired = await sim.automate(full=FULL_MOON)
    await sim.run_until(at("2025-10-07 03:47"))
    sim.jump_to(at("2025-10-07 03:49"))
    await sim.run_for(minutes=30)
    assert len(fired["full"]) == 1


@pytest.mark.parametrize(("stall_min", "firings"), [(2, 1), (50, 1), (600, 0)])
async def test_a_short_stall_loses_nothing_and_a_long_one_is_like_being_off(sim, freezer, stall_min, firings):
    await sim.start("2025-10-07 03:47")
    fired = await sim.automate(full=FULL_MOON)
    freezer.tick(stall_min * 60)
    await sim.run_for(minutes=30)
    assert len(fired["full"]) == firings


async def test_a_clock_outside_the_span_only_pauses_it(sim):
    await sim.start("2025-10-07")
    fired = await sim.automate(full=FULL_MOON)
    sim.jump_to(at("2200-01-01"))
    await sim.run_for(minutes=2)
    sim.jump_to(at("2025-10-07 03:00"))
    await sim.run_for(hours=1)
    assert fired_at(fired["full"], FULL)


async def test_it_follows_its_place(hass, sim):
    await sim.start("2024-10-11 16:00")
    cabin = await sim.add_place("Cabin", {"follow_home": False, "latitude": 65.06, "longitude": 25.55})
    kinds = ["moonrise", "moonset"]
    fired = await sim.automate(
        home=("event", {"kinds": kinds}), cabin=("event", {"kinds": kinds, "config_entry_id": "cabin"})
    )
    await hass.config.async_update(latitude=OULU.latitude, longitude=OULU.longitude)
    await sim.run_until(at("2024-10-11 17:10"))
    await hass.config_entries.async_remove(cabin.entry_id)
    await sim.run_for(hours=1)
    assert fired_at(fired["home"], "2024-10-11 17:05:58", "2024-10-11 17:25:26")
    assert fired_at(fired["cabin"], "2024-10-11 17:05:58")


async def test_turning_off_while_planning_leaves_nothing(hass, sim):
    await sim.start("2025-10-07 03:00")
    fired = await sim.automate(full=FULL_MOON)
    hass.config.latitude = 10
    hass.bus.async_fire("core_config_updated")
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, blocking=True)
    await sim.run_for(hours=1)
    assert fired["full"] == []


@pytest.mark.parametrize(
    ("trigger", "options"),
    [
        ("event", {}),
        ("event", {"kinds": []}),
        ("event", {"kinds": "half_moon"}),
        ("event", {"kinds": "full_moon", "offset": {"days": -400}}),
        ("elevation_crossed", {"elevation": 91}),
        ("elevation_crossed", {"elevation": math.nan}),
    ],
)
async def test_bad_options(hass, sim, trigger, options):
    with pytest.raises(probatio.Invalid):
        await async_validate_trigger_config(hass, [{"platform": f"lunation.{trigger}", "options": options}])
