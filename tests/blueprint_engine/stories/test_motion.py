"""Owners' own motion automations."""

import pytest
from homeassistant.setup import async_setup_component

from tests.devices import Bulb, Plug
from tests.home import NIGHT, PATH, lighting, on_motion, shine

from .common import DOOR, MOTION, OFF, let_runs_wait, turns, when


async def test_home_assistants_own_motion_light_blueprint_brightens_nothing_and_darkens_nothing(home, bulb):
    """It turns the light on with no brightness, and off two minutes after the sensor clears."""
    wait = {"wait_for_trigger": turns(MOTION, "off")}
    on = {"action": "light.turn_on", "target": {"entity_id": PATH}}
    await home.start("2025-10-20 22:00", NIGHT, on_motion(on, wait, {"delay": 120}, OFF))
    let_runs_wait(home)
    await home.run_for(minutes=2)
    await home.motion()
    await home.run_for(minutes=15)
    assert bulb.level == 80, bulb.commands


async def test_a_motion_light_with_a_long_delay_by_day(home, bulb, logbook):
    await home.start("2025-10-20 17:05", NIGHT, on_motion(shine(100), {"delay": 1200}, OFF))
    let_runs_wait(home)
    await home.motion()
    await home.run_for(minutes=40)
    assert (bulb.level, logbook) == (80, [])


async def test_a_motion_automation_that_calls_a_script(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT)
    assert await async_setup_component(home.hass, "script", {"script": {"up": {"sequence": [shine(100)]}}})
    await home.use(NIGHT, on_motion({"action": "script.turn_on", "target": {"entity_id": "script.up"}}))
    await home.motion()
    assert bulb.level == 100
    await home.run_for(minutes=10)
    assert bulb.level == 10


async def test_a_motion_automation_that_turns_on_a_scene(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT, on_motion({"scene": "scene.bright"}))
    scene = {"name": "bright", "entities": {PATH: {"state": "on", "brightness": 255}}}
    assert await async_setup_component(home.hass, "scene", {"scene": [scene]})
    await home.settle()
    await home.motion()
    assert bulb.level == 100
    await home.run_for(minutes=10)
    assert bulb.level == 10


@pytest.mark.parametrize(
    "trigger",
    [
        turns(MOTION, "on") | {"for": 5},
        {"trigger": "template", "value_template": "{{ is_state('binary_sensor.motion', 'on') }}"},
        {"trigger": "motion.detected", "target": {"entity_id": MOTION}},
    ],
    ids=["for", "template", "motion.detected"],
)
async def test_any_trigger_on_a_sensor_is_a_boost(home, bulb, trigger):
    await home.start("2025-10-06 22:00", NIGHT)
    home.hass.states.async_set(MOTION, "off", {"device_class": "motion"})
    await home.use(NIGHT, when("motion", trigger, shine(100)))
    home.hass.states.async_set(MOTION, "on", {"device_class": "motion"})
    await home.run_for(seconds=30)
    assert bulb.level == 100
    home.hass.states.async_set(MOTION, "off", {"device_class": "motion"})
    await home.run_for(minutes=10)
    assert bulb.level == 10


@pytest.mark.parametrize("after_s", [120, 600])
async def test_a_second_automation_turns_it_off_after_no_motion_for_a_while(home, bulb, after_s):
    off = when("off", turns(MOTION, "off") | {"for": after_s}, OFF)
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(100)), off)
    await home.motion()
    await home.run_for(minutes=30)
    assert bulb.level == 80, bulb.commands


async def test_motion_at_the_level_that_the_light_has_is_no_hold(home, bulb, logbook):
    off = when("off", turns(MOTION, "off"), OFF)
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(80)), off)
    await home.motion()
    await home.run_for(minutes=15)
    assert (bulb.level, logbook) == (80, [])


async def test_a_motion_automation_on_a_plug(home):
    plug = home.add(Plug("plug"))
    on, off = (
        {"action": f"switch.turn_{to}", "target": {"entity_id": "switch.plug"}} for to in ("on", "off")
    )
    await home.start(
        "2025-10-20 22:00",
        lighting(lights=["switch.plug"]),
        on_motion(on),
        when("off", turns(MOTION, "off"), off),
    )
    await home.motion()
    await home.run_for(minutes=15)
    assert plug.level


async def test_two_sensors_boost_until_the_last_has_cleared(home, bulb):
    home.devices[DOOR] = "off"
    await home.start(
        "2025-10-06 22:00", NIGHT, on_motion(shine(100)), when("door", turns(DOOR, "on"), shine(100))
    )
    await home.set(DOOR, "on")
    await home.motion()
    await home.run_for(minutes=10)
    assert bulb.level == 100
    await home.set(DOOR, "off")
    await home.run_for(minutes=6)
    assert bulb.level == 10


async def test_the_first_of_two_sensors_turns_the_light_off_and_that_is_no_hold(home, bulb):
    home.devices[DOOR] = "off"
    await home.start(
        "2025-10-20 22:00",
        NIGHT,
        on_motion(shine(100)),
        when("door", turns(DOOR, "on"), shine(100)),
        when("shut", turns(DOOR, "off"), OFF),
    )
    await home.set(DOOR, "on")
    await home.motion()
    await home.set(DOOR, "off")
    await home.run_for(minutes=15)
    assert bulb.level == 80


async def test_a_sensor_whose_battery_dies_while_on_ends_its_boost(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT, on_motion(shine(100)))
    await home.set(MOTION, "on")
    await home.set(MOTION, "unavailable")
    await home.run_for(minutes=15)
    assert bulb.level == 10


async def test_a_boost_by_day_ends_with_the_light_off(home, bulb, logbook):
    await home.start("2025-10-20 12:00", NIGHT, on_motion(shine(100)))
    await home.motion()
    await home.restart(minutes=1)
    await home.run_for(minutes=15)
    assert (bulb.level, logbook) == (0, [])


async def test_a_slow_bulb_under_a_boost_that_is_over_before_it_answers(home, logbook):
    bulb = home.add(Bulb("path", lag_s=20))
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(100)), when("off", turns(MOTION, "off"), OFF))
    await home.run_for(minutes=3)
    await home.set(MOTION, "on")
    await home.run_for(seconds=10)
    await home.set(MOTION, "off")
    await home.run_for(minutes=15)
    assert (bulb.level, logbook) == (80, []), bulb.commands


async def test_the_wall_switch_during_a_boost_stands(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(100)))
    await home.motion()
    await home.run_for(seconds=90)
    bulb.move(0)
    await home.run_for(minutes=30)
    assert bulb.level == 0


async def test_a_wall_button_that_is_a_binary_sensor_turns_the_light_off(home, bulb):
    """A Shelly's input has no class. Its call turns nothing on or up, so it is a person's."""
    await home.start("2025-10-20 22:00", NIGHT, on_motion({"action": "light.toggle", "entity_id": PATH}))
    await home.run_for(minutes=2)
    await home.motion()
    await home.run_for(minutes=30)
    assert bulb.level == 0


async def test_a_motion_automation_that_targets_a_group(home):
    bulbs = [home.add(Bulb(name)) for name in ("a", "b")]
    home.groups["path"] = ["light.a", "light.b"]
    await home.start("2025-10-06 22:00", NIGHT, on_motion(shine(100)), when("off", turns(MOTION, "off"), OFF))
    await home.in_the_app("light.turn_on", "light.a", brightness_pct=30)
    await home.motion()
    await home.run_for(minutes=10)
    assert [bulb.level for bulb in bulbs] == [30, 10]


async def test_a_sensors_off_that_the_bulb_shows_and_takes_back_by_day(home):
    bulb = home.add(Bulb("path", optimistic=True))
    await home.start("2025-10-20 12:00", NIGHT, on_motion(shine(100)), when("off", turns(MOTION, "off"), OFF))
    await home.set(MOTION, "on")
    await home.run_for(minutes=2)
    bulb.loses = 1
    await home.set(MOTION, "off")
    await home.run_for(minutes=15)
    assert bulb.level == 0


async def test_a_motion_light_with_a_sensor_of_its_own_and_a_boost(home, bulb):
    await home.start(
        "2025-10-06 22:00", lighting(motion_sensors=[MOTION], motion_level=60), on_motion(shine(100))
    )
    await home.motion()
    await home.run_for(minutes=15)
    assert bulb.level == 10


async def test_a_boost_just_before_dawn_from_a_door_that_stays_open(home, bulb):
    await home.start("2025-10-20 06:12", NIGHT, on_motion(shine(100)))
    await home.set(MOTION, "on")
    await home.run_to("2025-10-20 08:00")
    assert bulb.level == 0


async def test_an_edit_in_a_boost_leaves_no_one_in_the_dark(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT, on_motion(shine(100)))
    await home.set(MOTION, "on")
    await home.use(NIGHT | {"description": "edited"}, on_motion(shine(100)))
    await home.run_for(minutes=10)
    assert bulb.level == 100
