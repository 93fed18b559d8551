"""Motion, quiet hours and the other inputs of night lighting."""

import pytest
from homeassistant.components.light import ColorMode
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from tests.common import at
from tests.devices import Bulb, Plug
from tests.home import PATH, lighting, on_motion, shine

from .common import MOTION, when


async def test_motion_in_quiet_hours_with_a_slow_bulb(home, logbook):
    bulb = home.add(Bulb("path", lag_s=25))
    made = lighting(motion_sensors=[MOTION], motion_minutes=0, quiet_from="22:00:00", quiet_until="06:00:00")
    await home.start("2025-10-20 22:00", made)
    for _ in range(4):
        await home.set(MOTION, "on")
        assert bulb.level == 100
        await home.run_for(seconds=10)
        await home.set(MOTION, "off")
        await home.run_for(seconds=20)
        assert bulb.level == 0
    await home.run_for(minutes=10)
    assert (bulb.level, logbook) == (0, [])


async def test_motion_comes_to_a_plug_and_a_bulb_together(home, bulb):
    plug = home.add(Plug("plug"))
    made = lighting(
        lights=[PATH, "switch.plug"], motion_sensors=[MOTION], quiet_from="22:00:00", quiet_until="06:00:00"
    )
    await home.start("2025-10-20 22:00", made)
    await home.motion()
    assert (bulb.level, plug.level) == (100, 100)
    await home.run_for(minutes=4)
    assert (bulb.level, plug.level) == (0, 0)


async def test_a_lost_motion_command_is_sent_again_at_the_next_motion(home, bulb):
    await home.start("2025-10-06 22:00", lighting(motion_sensors=[MOTION]))
    bulb.loses = 1
    await home.motion()
    await home.run_for(seconds=90)
    assert bulb.level == 100


async def test_motion_never_dims(home, bulb):
    await home.start("2025-10-20 22:00", lighting(motion_sensors=[MOTION], motion_level=50))
    await home.motion()
    assert bulb.levels == [80]


async def test_off_at_bedtime_and_motion_in_quiet_hours(home, bulb):
    """A hold that is off stays off."""
    made = lighting(motion_sensors=[MOTION], quiet_from="23:30:00", quiet_until="06:00:00")
    await home.start("2025-10-20 22:00", made)
    await home.in_the_app("light.turn_off", PATH)
    await home.run_to("2025-10-20 23:00")
    await home.motion()
    await home.run_to("2025-10-21 05:30")
    assert bulb.levels == [80, 0]


async def test_on_by_hand_in_quiet_hours_stands_and_off_hands_it_back(home, bulb):
    made = lighting(motion_sensors=[MOTION], quiet_from="22:00:00", quiet_until="06:00:00")
    await home.start("2025-10-20 22:00", made)
    await home.in_the_app("light.turn_on", PATH)
    await home.run_for(minutes=20)
    assert bulb.level == 100
    await home.in_the_app("light.turn_off", PATH)
    await home.run_to("2025-10-21 05:10")
    assert bulb.level == 80


async def test_quiet_hours_begin_at_their_minute_and_after_a_restart(home, bulb):
    await home.start(
        "2025-10-20 22:00", lighting(quiet_from="23:07:00", quiet_until="00:03:00", quiet_level=20)
    )
    await home.run_to("2025-10-20 22:07:02")
    assert bulb.level == 20
    await home.restart(minutes=50)
    await home.run_to("2025-10-20 23:02:58")
    assert bulb.level == 20
    await home.run_to("2025-10-20 23:03:02")
    assert bulb.level == 80


async def test_quiet_hours_that_end_in_the_hour_that_comes_twice_blink_no_light(home, bulb):
    await home.start("2025-10-25 21:00", lighting(quiet_from="23:00:00", quiet_until="01:30:00"))
    await home.run_to("2025-10-26 03:00")
    assert bulb.levels == [80, 0, 80]


async def test_quiet_hours_that_begin_in_the_hour_that_is_skipped(home, bulb):
    await home.start("2025-03-29 23:00", lighting(quiet_from="01:30:00", quiet_until="05:00:00"))
    await home.run_to("2025-03-30 02:00")
    assert bulb.level == 0
    await home.run_to("2025-03-30 04:01")
    assert bulb.level == 80


async def test_quiet_hours_follow_a_change_of_time_zone(home, bulb):
    await home.start("2025-10-20 20:00", lighting(quiet_from="23:00:00", quiet_until="06:00:00"))
    await home.hass.config.async_update(time_zone="Europe/Moscow")
    await home.run_for(minutes=6)
    assert bulb.level == 0


@pytest.mark.parametrize(("entity_id", "state", "lit"), [
    ("person.owner", "Work", False),
    ("zone.home", "0", False),
    ("zone.home", "2", True),
    ("input_number.guests", "0.0", False),
    ("device_tracker.phone", "home", True),
    ("group.family", "not_home", False),
    ("input_boolean.garden", "unknown", True),
])  # fmt: skip
async def test_only_while_reads_what_owners_choose(home, bulb, entity_id, state, lit):
    await home.start("2025-10-20 12:00", lighting(only_while=entity_id))
    await home.set(entity_id, state)
    await home.run_to("2025-10-20 18:00")
    assert bool(bulb.level) == lit


async def test_a_helper_that_is_unavailable_for_a_moment_ends_no_hold(home, bulb):
    home.devices["switch.garden"] = "on"
    await home.start("2025-10-20 22:00", lighting(only_while="switch.garden"))
    await home.in_the_app("light.turn_off", PATH)
    await home.set("switch.garden", "unavailable")
    await home.set("switch.garden", "on")
    await home.restart(minutes=1)
    await home.run_for(minutes=10)
    assert bulb.level == 0


async def test_a_restart_while_away_blinks_no_light(home, bulb):
    """The person's integration comes up some seconds after the automations."""
    home.devices["person.owner"] = "not_home"
    await home.start("2025-10-20 22:00", lighting(only_while="person.owner"))
    async with home.down(minutes=1):
        home.devices["person.owner"] = "unknown"
    await home.run_for(seconds=5)
    await home.set("person.owner", "not_home")
    await home.run_for(minutes=5)
    assert bulb.level == 0


async def test_passing_clouds_do_not_blink_a_light_that_is_off_in_moonlight(home, bulb):
    home.devices["sensor.clouds"] = 0
    await home.start("2025-10-06 22:00", lighting(moonlit_night=0, clouds="sensor.clouds"))
    for cover in range(0, 101, 2):
        await home.set("sensor.clouds", cover)
        await home.run_for(seconds=10)
        await home.set("sensor.clouds", max(cover - 4, 0))
        await home.run_for(seconds=10)
    assert 0 not in bulb.levels, bulb.levels
    assert bulb.level


async def test_off_by_hand_under_a_cloud_outlasts_a_clear_spell(home, bulb):
    home.devices["sensor.clouds"] = 100
    await home.start("2025-10-06 22:00", lighting(moonlit_night=0, clouds="sensor.clouds"))
    await home.in_the_app("light.turn_off", PATH)
    for cover in (0, 100):
        await home.run_for(minutes=10)
        await home.set("sensor.clouds", cover)
    await home.run_for(minutes=10)
    assert bulb.level == 0


async def test_a_new_colour_temperature_is_sent_at_once(home):
    bulb = home.add(Bulb("path", mode=ColorMode.COLOR_TEMP))
    await home.start("2025-10-20 22:00", lighting(colour_temperature=4100))
    await home.run_for(minutes=2)
    await home.use(lighting(colour_temperature=2700))
    await home.run_for(minutes=6)
    assert bulb.data["color_temp_kelvin"] == 2700


async def test_a_colour_is_restored_after_a_power_cut_that_keeps_the_level(home):
    """A bulb comes back at full power and its factory white."""
    bulb = home.add(Bulb("path", mode=ColorMode.COLOR_TEMP))
    await home.start("2025-10-20 22:00", lighting(colour_temperature=2200))
    await home.run_for(minutes=2)
    bulb.drop_out()
    bulb.data = {}
    bulb.come_back(100)
    await home.run_for(minutes=1)
    assert (bulb.level, bulb.data["color_temp_kelvin"]) == (80, 2200)


async def test_a_light_turned_on_while_everyone_is_away_does_not_burn_for_days(home, bulb):
    home.devices["person.owner"] = "not_home"
    await home.start("2025-10-20 22:00", lighting(only_while="person.owner"))
    await home.in_the_app("light.turn_on", PATH)
    await home.run_to("2025-10-22 12:00")
    assert bulb.level == 0


async def test_a_sensor_that_sticks_while_everyone_is_away_keeps_no_light_on_by_day(home, bulb):
    home.devices["person.owner"] = "not_home"
    await home.start("2025-10-20 05:00", lighting(only_while="person.owner"), on_motion(shine(100)))
    await home.set(MOTION, "on")
    await home.run_to("2025-10-20 08:00")
    assert bulb.level == 0


@pytest.mark.parametrize("light_first", [False, True])
async def test_a_party_script_that_turns_only_while_off_and_the_light_up(home, bulb, light_first):
    await home.start("2025-10-20 22:00")
    config = {"input_boolean": {"garden": {"initial": True}}}
    assert await async_setup_component(home.hass, "input_boolean", config)
    steps = [{"action": "input_boolean.turn_off", "entity_id": "input_boolean.garden"}, shine(100)]
    party = when("party", {"trigger": "event", "event_type": "party"}, *steps[:: -1 if light_first else 1])
    await home.use(lighting(only_while="input_boolean.garden"), party)
    await home.run_for(minutes=2)
    home.hass.bus.async_fire("party")
    await home.run_for(minutes=10)
    assert bulb.level == 100


async def test_a_lost_first_motion_is_sent_again_when_motion_comes_again(home, bulb):
    await home.start(
        "2025-10-20 22:00", lighting(motion_sensors=[MOTION], quiet_from="22:00", quiet_until="06:00")
    )
    bulb.loses = 1
    await home.motion()
    await home.run_for(seconds=66)
    assert bulb.level == 100


async def test_the_wall_switch_in_quiet_hours_just_after_motion_has_run_out(home, bulb):
    """Someone who stands still turns it back on, twice."""
    await home.start(
        "2025-10-20 22:00", lighting(motion_sensors=[MOTION], quiet_from="22:00", quiet_until="06:00")
    )
    await home.motion()
    for _ in range(2):
        while bulb.level and dt_util.utcnow() < at("2025-10-20 22:30"):
            await home.run_for(seconds=1)
        await home.run_for(seconds=20)
        bulb.move(100)
        await home.settle()
    await home.run_for(minutes=20)
    assert bulb.level == 100
