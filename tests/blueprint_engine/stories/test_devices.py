"""Lamps with the quirks that their owners report."""

import asyncio
from functools import partial

import pytest

from tests.devices import Bulb, Plug
from tests.home import NIGHT, PATH, lighting, on_motion, shine

from .common import (
    AUTOMATION,
    MOTION,
    OFF,
    let_runs_wait,
    turns,
    when,
)


@pytest.mark.parametrize("lag_s", [70, 150, 400])
async def test_a_cloud_bulb_that_answers_minutes_late_follows_all_night(home, logbook, lag_s):
    bulb = home.add(Bulb("path", lag_s=lag_s))
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-06 22:00")
    assert (bulb.level, logbook) == (10, [])
    await home.run_to("2025-10-07 07:00")
    assert (bulb.level, logbook) == (0, [])


async def test_a_dimmer_whose_last_report_is_from_half_way_down_at_dawn(home, bulb, logbook):
    """Z-Wave dimmers are read once while they ramp."""
    await home.start("2025-10-20 05:50", NIGHT)
    move = bulb.move

    def ramps(level, _=None):
        bulb.move, bulb.level = move, 0
        bulb.report(48)

    bulb.move = ramps
    await home.run_to("2025-10-20 07:00")
    assert (home.hass.states.get(PATH).state, logbook, home.repairs()) == ("off", [], [])


async def test_a_bulb_that_stays_lit_at_its_lowest_when_first_told_off(home, bulb):
    """Some Zigbee bulbs fade to 1 and stay on."""
    await home.start("2025-10-20 05:50", lighting(transition=2))
    await home.run_for(minutes=1)
    move = bulb.move

    def fades(level, _=None):
        bulb.move = move
        bulb.report(0)
        bulb.later(3, partial(move, 1))

    bulb.move = fades
    await home.run_to("2025-10-20 07:00")
    assert bulb.level == 0, bulb.commands


async def test_a_dimmer_with_a_floor_of_thirty(home, logbook):
    bulb = home.add(Bulb("path", rounds=lambda level: max(level, 30)))
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-06 22:00")
    told = len(bulb.commands)
    await home.run_to("2025-10-07 02:00")
    assert (len(bulb.commands) - told, home.repairs(), logbook) == (0, [], [])


async def test_a_bulb_that_overshoots_by_rounding_up_to_quarters(home, logbook):
    bulb = home.add(Bulb("path", rounds=lambda level: -(-level // 25) * 25))
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-07 02:00")
    assert (bulb.level, home.repairs(), logbook) == (25, [], []), bulb.commands


async def test_a_bulb_that_corrects_its_level_by_one_when_it_is_polled(home, bulb, logbook):
    """It shows 80% at once, and the 79% that it has when it is next read."""
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=30)
    bulb.move(79)
    await home.run_for(minutes=10)
    await home.use(lighting(dark_night=40))
    assert (bulb.level, logbook) == (40, [])


async def test_a_change_of_colour_or_signal_is_no_hold(home, bulb, logbook):
    await home.start("2025-10-06 18:30", NIGHT)
    for quality in range(20):
        await home.run_for(minutes=7)
        bulb.entity._attr_extra_state_attributes = {"linkquality": quality}
        bulb.entity.async_write_ha_state()
    await home.run_to("2025-10-06 22:00")
    assert (bulb.level, logbook) == (10, [])


async def test_a_bulb_that_reports_on_before_its_brightness(home, bulb, logbook):
    """KNX sends the switch status and the brightness status in two telegrams."""

    def move(level, _=None):
        was, bulb.level = bulb.level, level
        if level and not was:
            bulb.entity._attr_is_on, bulb.entity._attr_brightness = True, 0
            bulb.entity.async_write_ha_state()
        bulb.later(1, partial(bulb.report, level))

    bulb.move = move
    await home.start("2025-10-20 17:00", NIGHT)
    await home.run_to("2025-10-20 19:00")
    assert (bulb.levels, logbook) == ([80], [])


async def test_a_bulb_that_never_gives_its_brightness_is_not_pestered(home, bulb):
    report = bulb.report

    def without_brightness(level):
        bulb.dims = False
        report(level)

    bulb.report = without_brightness
    await home.start("2025-10-20 17:00", NIGHT)
    await home.run_to("2025-10-20 21:00")
    assert len(bulb.commands) <= 2
    assert home.repairs() == []


async def test_a_bulb_that_comes_back_unknown_and_then_lit_by_day(home, bulb):
    """An MQTT light is available before its state has come."""
    await home.start("2025-10-20 12:00", NIGHT)
    bulb.drop_out()
    await home.run_for(minutes=2)
    bulb.entity._attr_available, bulb.entity._attr_is_on = True, None
    bulb.entity.async_write_ha_state()
    await home.run_for(seconds=45)
    bulb.come_back(100)
    await home.run_for(minutes=15)
    assert bulb.level == 0


async def test_a_lamp_with_its_own_timer_is_not_switched_all_night(home, bulb):
    """A Shelly with auto-off."""
    move = bulb.move
    bulb.move = lambda level, _=None: (move(level), level and bulb.later(30, partial(move, 0)))
    await home.start("2025-10-20 17:00", NIGHT)
    await home.run_to("2025-10-20 21:00")
    assert len(bulb.commands) <= 2


async def test_a_weak_radio_that_drops_out_every_two_minutes_is_no_wall_switch(home, bulb, logbook):
    await home.start("2025-10-06 18:30", NIGHT)
    for _ in range(50):
        await home.run_for(seconds=100)
        bulb.drop_out()
        await home.run_for(seconds=33)
        bulb.come_back()
    await home.run_to("2025-10-06 22:00")
    assert (bulb.level, logbook) == (10, [])


async def test_power_that_flickers_twice_within_seconds(home):
    """The second cut comes before the bulb has heard the correction."""
    bulb = home.add(Bulb("path", lag_s=3))
    await home.start("2025-10-20 12:00", NIGHT)
    await home.run_for(minutes=10)
    bulb.loses = 1
    for _ in range(2):
        bulb.drop_out()
        await home.run_for(seconds=2)
        bulb.come_back(100)
        await home.run_for(seconds=1)
    await home.run_for(minutes=15)
    assert bulb.level == 0


async def test_a_bulb_on_a_wall_switch_that_is_off_all_evening(home, bulb, logbook):
    await home.start("2025-10-20 16:00", NIGHT)
    bulb.drop_out()
    await home.run_to("2025-10-20 21:00")
    bulb.come_back(100)
    await home.run_for(minutes=1)
    assert (bulb.level, home.repairs(), logbook) == (80, [], [])


async def test_a_bridge_that_is_reloaded_keeps_a_hold(home, bulb, logbook):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    for _ in range(2):
        await home.run_for(minutes=1)
        home.hass.states.async_remove(PATH)
        await home.run_for(seconds=20)
        bulb.report(bulb.level)
    await home.run_for(minutes=20)
    assert (bulb.levels, logbook, home.repairs()) == ([80, 30], ["held"], [])


async def test_a_light_whose_call_hangs_delays_no_other(home):
    slow, plug = home.add(Bulb("path")), home.add(Plug("plug"))
    await home.start("2025-10-20 17:15", lighting(lights=[PATH, "switch.plug"]))
    let_runs_wait(home)

    async def hangs(**_):
        await asyncio.sleep(600)

    slow.entity.async_turn_on = hangs
    await home.run_to("2025-10-20 17:22")
    level = plug.level
    await home.in_the_app("automation.turn_off", AUTOMATION)
    assert level


async def test_a_plug_that_a_power_cut_turns_off_and_a_hold_on_it(home):
    plug = home.add(Plug("plug", lag_s=3))
    await home.start("2025-10-06 18:30", lighting(lights=["switch.plug"]))
    await home.run_for(minutes=10)
    plug.drop_out()
    plug.come_back(0)
    await home.run_for(minutes=10)
    assert plug.level
    await home.in_the_app("switch.toggle", "switch.plug")
    await home.run_for(minutes=10)
    plug.drop_out()
    plug.come_back(100)
    await home.run_for(minutes=10)
    assert not plug.level


@pytest.mark.parametrize("fade_s", [30, 120])
async def test_a_long_fade_is_no_person_and_is_sent_once(home, bulb, logbook, fade_s):
    await home.start("2025-10-20 17:00", lighting(transition=fade_s))
    await home.run_to("2025-10-21 07:00")
    assert (bulb.levels, logbook) == ([80, 0], [])


async def test_a_bulb_that_shows_the_target_and_then_its_fade(home, bulb, logbook):
    """Zigbee2MQTT shows the target at once, and the bulb then reports on its way."""
    move = bulb.move
    bulb.move = lambda level, ramp_s=None: (bulb.report(level), move(level, ramp_s))
    await home.start("2025-10-20 17:00", lighting(transition=120))
    await home.run_to("2025-10-21 07:00")
    assert (bulb.level, logbook) == (0, []), bulb.commands


async def test_a_limit_that_was_learnt_from_lost_commands_is_forgotten(home):
    """One ramp is cut short, and the second command is lost."""
    bulb = home.add(Bulb("path"))
    move = bulb.move

    def stalls(level, _=None):
        bulb.move, bulb.loses = move, 1
        move(40)

    bulb.move = stalls
    await home.start("2025-10-20 17:00", NIGHT)
    await home.run_to("2025-10-21 18:00")
    assert bulb.level == 80, bulb.commands


def shows_off_and_then_its_ramp(bulb, *levels):
    """A bridge shows off at once, and the dimmer then reports from its way down."""
    move = bulb.move

    def ramps(level, ramp_s=None):
        if level or not bulb.level:
            move(level, ramp_s)
            return
        move(0)
        for after_s, passed in enumerate(levels, 1):
            bulb.later(after_s, partial(bulb.report, passed))

    bulb.move = ramps


async def test_off_by_hand_stands_on_a_dimmer_that_reports_its_ramp_after_off(home, bulb):
    shows_off_and_then_its_ramp(bulb, 48, 0)
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=5)
    await home.in_the_app("light.turn_off", PATH)
    await home.run_for(minutes=30)
    assert bulb.levels == [80, 0]


async def test_a_boost_that_ends_with_off_on_such_a_dimmer_is_no_hold(home, bulb, logbook):
    shows_off_and_then_its_ramp(bulb, 48, 0)
    await home.start("2025-10-20 22:00", NIGHT, on_motion(shine(100)), when("off", turns(MOTION, "off"), OFF))
    await home.run_for(minutes=5)
    await home.motion()
    await home.run_for(minutes=15)
    assert (bulb.level, logbook) == (80, [])


async def test_a_bulb_that_wakes_at_full_power_and_loses_one_command_is_dimmed(home, bulb):
    bulb.wakes_at_last = True
    await home.start("2025-10-06 22:00", NIGHT)
    bulb.loses = 1
    await home.run_for(minutes=30)
    assert bulb.level == 10, bulb.commands


async def test_a_bulb_that_comes_back_lit_and_then_tells_its_level_by_day(home, bulb):
    """Zigbee bulbs report on first, with the level that the bridge last knew, and then their level."""
    await home.start("2025-10-20 06:00", NIGHT)
    await home.run_to("2025-10-20 12:00")
    bulb.drop_out()
    bulb.lag_s = 3
    bulb.come_back(80)
    await home.run_for(seconds=1)
    bulb.report(100)
    await home.run_for(minutes=15)
    assert bulb.level == 0


async def test_a_light_that_is_slow_to_appear_on_the_first_night_is_no_hold(home, bulb, logbook):
    bulb.reachable = False
    await home.start("2025-10-20 12:00", NIGHT)
    await home.run_to("2025-10-20 22:00")
    bulb.come_back(100)
    await home.run_for(minutes=10)
    assert (bulb.level, logbook) == (80, [])


@pytest.mark.parametrize("floor", [15, 20, 25, 35])
async def test_a_dimmer_with_a_floor_under_a_rising_moon(home, floor):
    bulb = home.add(Bulb("path", rounds=lambda level: max(level, floor)))
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-07 01:00")
    assert home.repairs() == [], bulb.commands[-8:]
