"""People, scenes and other automations."""

import asyncio
from datetime import timedelta
from functools import partial

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockUser

from custom_components.lunation.blueprint_engine.action import device_diagnostics
from tests.devices import Bulb
from tests.home import (
    NIGHT,
    PATH,
    on_motion,
    shine,
)
from tests.house import made_from


async def test_all_off_at_bedtime_stands(home):
    bulb = home.add(Bulb("path", lag_s=6, ramp_s=3))
    off = {"action": "light.turn_off", "target": {"entity_id": "all"}}
    bedtime = {"id": "bed", "triggers": {"trigger": "time", "at": "20:02:00"}, "actions": off}
    await home.start("2025-10-06 18:30", NIGHT, bedtime)
    await home.run_to("2025-10-07 05:00")
    assert bulb.level == 0


@pytest.mark.parametrize("traits", [{}, {"lag_s": 2}, {"ramp_s": 2}], ids=["ideal", "2 s late", "ramps"])
@pytest.mark.parametrize("level", [0, 30], ids=["off", "dim"])
async def test_a_bedtime_automation_on_the_hour_stands(home, traits, level):
    """People pick round times, and those are the clock's five minutes too."""
    bulb = home.add(Bulb("path", **traits))
    bedtime = {"id": "bed", "triggers": {"trigger": "time", "at": "23:00:00"}, "actions": shine(level)}
    await home.start("2025-10-11 21:00", NIGHT, bedtime)
    await home.run_to("2025-10-12 01:00")
    assert bulb.level == level, [command for command in bulb.commands if "11 21:5" < command[0] < "11 22:1"]


async def test_a_scene_chosen_in_the_app_stands(home):
    bulb = home.add(Bulb("path", lag_s=1))
    await home.start("2025-10-06 18:30", NIGHT)
    scene = {"name": "evening", "entities": {PATH: {"state": "on", "brightness": 77}}}
    assert await async_setup_component(home.hass, "scene", {"scene": [scene]})
    await home.run_to("2025-10-06 18:35:10")
    await home.in_the_app("scene.turn_on", "scene.evening")
    await home.run_for(hours=2)
    assert bulb.level == 30


async def test_a_wall_dimmer_used_just_after_a_step_stands(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 18:58", NIGHT)
    await home.run_to("2025-10-06 19:00:20")
    bulb.move(100)
    await home.run_for(hours=1)
    assert bulb.level == 100


async def test_dimming_with_a_remote_stands(home):
    """A Zigbee remote reaches a bulb through an automation with an event trigger."""
    bulb = home.add(Bulb("path"))
    remote = {
        "id": "remote",
        "triggers": {"trigger": "event", "event_type": "zha_event"},
        "actions": shine(100),
    }
    await home.start("2025-10-06 22:00", NIGHT, remote)
    await home.run_for(minutes=2)
    home.hass.bus.async_fire("zha_event")
    await home.run_for(hours=1)
    assert bulb.level == 100


@pytest.mark.parametrize(
    ("traits", "times"),
    [({}, ["22:02:00"]), ({}, ["22:02:00", "22:05:10"]), ({"lag_s": 6}, ["22:02:00"])],
    ids=["once", "again when the light drops", "a bulb that is 6 s late"],
)
async def test_a_motion_boost_ends(home, traits, times):
    bulb = home.add(Bulb("path", **traits))
    await home.start("2025-10-06 22:00", NIGHT, on_motion(shine(100)))
    for time in times:
        await home.run_to(f"2025-10-06 {time}")
        await home.motion()
        assert bulb.level == 100
    await home.run_to("2025-10-07 02:00")
    assert bulb.level == 10, bulb.commands


async def test_a_motion_boost_lasts_long_enough_to_walk_the_path(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 22:00", NIGHT, on_motion(shine(100)))
    await home.run_to("2025-10-06 22:04:55")
    await home.motion()
    await home.run_for(seconds=30)
    assert bulb.level == 100


async def test_a_motion_automation_that_ends_with_off_does_not_darken_the_night(home):
    bulb = home.add(Bulb("path"))
    off = {"action": "light.turn_off", "target": {"entity_id": PATH}}
    wait = {"wait_for_trigger": {"trigger": "state", "entity_id": "binary_sensor.motion", "to": "off"}}
    await home.start("2025-10-20 18:00", NIGHT, on_motion(shine(100), wait, off))
    await home.run_for(minutes=1)
    # Settling would wait for the automation, which waits for the sensor.
    home.hass.states.async_set("binary_sensor.motion", "on")
    home.loop.call_soon(partial(home.freezer.tick, timedelta(minutes=2)))
    await _until(lambda: bulb.level == 100)
    await home.set("binary_sensor.motion", "off")
    await home.run_to("2025-10-20 23:00")
    assert bulb.level == 80, bulb.commands


async def _until(done):
    for _ in range(200):
        await asyncio.sleep(0)
    assert done()


@pytest.mark.parametrize("again_after_s", [3, 30])
async def test_in_doubt_a_light_is_corrected_once(home, again_after_s):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(seconds=30)
    bulb.move(0)
    await home.run_for(seconds=again_after_s)
    assert bulb.level == 80
    bulb.move(0)
    await home.run_for(hours=1)
    assert bulb.level == 0


@pytest.mark.parametrize("traits", [{}, {"lag_s": 25}, {"ramp_s": 8}], ids=str)
async def test_turning_a_held_light_on_with_no_brightness_hands_it_back(home, traits):
    bulb = home.add(Bulb("path", **traits))
    await home.start("2025-10-06 22:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=100)
    await home.in_the_app("light.turn_off", PATH)
    await home.run_for(minutes=10)
    await home.in_the_app("light.turn_on", PATH)
    await home.run_for(minutes=2)
    assert bulb.level == 10
    await home.run_to("2025-10-07 05:30")
    assert bulb.level > 50


async def test_turning_off_by_day_hands_it_back(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 12:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH)
    await home.run_for(minutes=10)
    assert bulb.level == 100
    await home.in_the_app("light.turn_off", PATH)
    assert device_diagnostics(home.hass)[PATH]["state"] == "following"


@pytest.mark.parametrize("how", ["area", "toggle", "step", "homeassistant", "text"])
async def test_any_way_of_calling_is_seen(home, how):
    """The call comes while an answer is awaited, when a report alone would be taken for that."""
    bulb = home.add(Bulb("path", lag_s=5))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(seconds=6)
    assert await async_setup_component(home.hass, "homeassistant", {})
    area = ar.async_get(home.hass).async_create("Garden")
    er.async_get(home.hass).async_update_entity(PATH, area_id=area.id)
    action, data = {
        "area": ("light.turn_off", {"area_id": area.id}),
        "toggle": ("light.toggle", {"entity_id": [PATH]}),
        "step": ("light.turn_on", {"entity_id": PATH, "brightness_step_pct": -30}),
        "homeassistant": ("homeassistant.turn_off", {"entity_id": PATH}),
        "text": ("light.turn_off", {"entity_id": "light.other, Light.Path"}),
    }[how]
    await home.hass.services.async_call(*action.split("."), data, blocking=True)
    await home.run_for(hours=1)
    assert bulb.level == (50 if how == "step" else 0)


@pytest.mark.parametrize("first", ["the person", "the step"])
async def test_a_call_in_the_second_of_dusk_wins(home, first):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 17:19:59", NIGHT)
    if first == "the step":
        await home.run_for(milliseconds=1200)
    else:
        home.freezer.tick(timedelta(seconds=1))
    await home.in_the_app("light.turn_off", PATH)
    await home.run_for(hours=1)
    assert bulb.level == 0


async def test_a_call_between_a_step_and_its_command_wins(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 12:00", NIGHT)
    own = await home.taken_control_of(NIGHT)
    own["actions"].insert(-1, {"event": "between"})

    async def step_in(_):
        if not bulb.commands and dt_util.utcnow().hour > 16:
            await home.hass.services.async_call("light", "turn_on", {"entity_id": PATH, "brightness_pct": 30})

    home.hass.bus.async_listen("between", step_in)
    await home.use(own)
    await home.run_to("2025-10-20 19:00")
    assert bulb.levels == [30, 80, 30]


@pytest.mark.parametrize("held_at", [0, 30])
async def test_a_boost_returns_to_a_hold(home, held_at):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(100)))
    await home.in_the_app("light.turn_on", PATH, brightness_pct=held_at)
    await home.set("binary_sensor.motion", "on")
    await home.run_for(minutes=20)
    await home.set("binary_sensor.motion", "off")
    await home.run_for(seconds=295)
    assert bulb.level == 100
    await home.run_for(seconds=10)
    assert bulb.level == held_at


async def test_a_sensors_late_off_is_no_hold_even_after_a_restart(home):
    bulb = home.add(Bulb("path"))
    off = on_motion(shine(0)) | {"id": "off", "alias": "off"}
    off["triggers"] = off["triggers"] | {"to": "off", "from": "on"}
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(100)), off)
    await home.set("binary_sensor.motion", "on")
    await home.restart(minutes=1)
    await home.set("binary_sensor.motion", "off")
    await home.run_for(minutes=1)
    assert bulb.level == 80


@pytest.mark.parametrize(("device_class", "level"), [("occupancy", 0), ("smoke", 100)])
async def test_a_sensors_call_that_is_no_boost_is_a_hold(home, device_class, level):
    """A bed sensor turns all off, and a smoke alarm all on."""
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(level)))
    for state in ("on", "off"):
        home.hass.states.async_set("binary_sensor.motion", state, {"device_class": device_class})
    await home.run_for(hours=1)
    assert bulb.level == level


async def test_a_sensor_that_sticks_does_not_keep_a_light_on_by_day(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 05:00", NIGHT, on_motion(shine(100)))
    await home.set("binary_sensor.motion", "on")
    await home.run_to("2025-10-20 07:00")
    assert bulb.level == 0


async def test_a_read_only_user_undoes_no_hold(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_off", PATH)
    guest = MockUser().add_to_hass(home.hass)
    guest.mock_policy({"entities": {"all": {"read": True}}})
    inputs = {"entities": [], "dark_night": 80, "moonlit_night": 10, "enough_lux": 0.1, "clouds": ""}
    step = {"blueprint": "night_lighting", "inputs": inputs, "automation": "automation.night_lighting"}
    for action, data in (
        ("lunation.blueprint_step", step),
        ("light.turn_on", {"entity_id": PATH}),
        ("automation.trigger", {"entity_id": "automation.night_lighting"}),
    ):
        with pytest.raises(Unauthorized):
            await home.hass.services.async_call(
                *action.split("."), data, True, Context(user_id=guest.id), return_response=data is step
            )
    await home.hass.services.async_call("lunation", "blueprint_step", step, True, return_response=True)
    await home.run_for(hours=1)
    assert bulb.level == 0
    await home.run_to("2025-10-21 18:00")
    assert bulb.level == 80


async def test_a_day_programme_is_left_alone_past_sunset_and_then_the_lamp_follows(home):
    bulb = home.add(Bulb("tank"))
    await home.start("2025-10-06 05:00", made_from("moon_lamp", lights=["light.tank"]))
    await home.run_to("2025-10-06 09:00")
    assert bulb.level == 0
    await home.in_the_app("light.turn_on", "light.tank", brightness_pct=100)
    await home.restart(hours=9)
    await home.run_to("2025-10-06 20:00")
    await home.in_the_app("light.turn_on", "light.tank", brightness_pct=60)
    await home.run_to("2025-10-06 21:00")
    assert bulb.level == 60
    await home.in_the_app("light.turn_off", "light.tank")
    await home.run_for(seconds=5)
    assert bulb.level == 40


async def test_a_moon_lamp_dimmed_at_night_goes_off_at_sunrise(home):
    bulb = home.add(Bulb("tank"))
    await home.start("2025-10-06 23:00", made_from("moon_lamp", lights=["light.tank"]))
    await home.in_the_app("light.turn_on", "light.tank", brightness_pct=5)
    await home.run_to("2025-10-07 06:00")
    assert bulb.level == 5
    await home.run_to("2025-10-07 06:30")
    assert bulb.level == 0


async def test_a_doorbells_flash_ends_no_hold(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    await home.run_for(minutes=1)
    await home.in_the_app("light.turn_on", PATH, flash="short")
    await home.run_for(minutes=10)
    assert bulb.level == 30
