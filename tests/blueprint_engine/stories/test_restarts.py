"""Restarts and clocks that jump."""

from datetime import timedelta

import pytest
from homeassistant.util import dt as dt_util

from tests.common import at
from tests.devices import Bulb, Plug
from tests.home import NIGHT, PATH, lighting

from .common import MOTION, OFF, when


@pytest.mark.parametrize("jump", [timedelta(minutes=-30), timedelta(hours=2)], ids=str)
async def test_a_clock_jump_keeps_a_hold_and_a_resend(home, bulb, jump):
    porch = home.add(Bulb("porch"))
    porch.loses = 1
    await home.start("2025-10-20 22:00", lighting(lights=[PATH, "light.porch"]))
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    home.jump_to(dt_util.utcnow() + jump)
    await home.run_for(minutes=10)
    assert (bulb.level, porch.level, home.repairs()) == (30, 80, [])


async def test_a_clock_that_goes_back_does_not_stretch_motion(home, bulb):
    await home.start("2025-10-06 23:00", lighting(motion_sensors=[MOTION]))
    await home.motion()
    home.jump_to(at("2025-10-06 22:00"))
    await home.run_for(minutes=15)
    assert bulb.level == 10


async def test_a_restart_just_after_dusk_with_a_slow_bulb(home, logbook):
    bulb = home.add(Bulb("path", lag_s=20))
    await home.start("2025-10-20 17:19", NIGHT)
    await home.run_to("2025-10-20 17:20:05")
    await home.restart(power_cut=True, seconds=40)
    await home.run_to("2025-10-21 07:00")
    assert (bulb.levels, logbook) == ([80, 0], [])


async def test_a_power_cut_takes_the_house_and_the_bulb_comes_back_late(home, bulb):
    await home.start("2025-10-20 12:00", NIGHT)
    await home.run_for(minutes=5)
    for _ in range(2):
        async with home.down(power_cut=True, minutes=1):
            bulb.reachable = False
        await home.run_for(seconds=40)
        bulb.come_back(100)
        await home.run_for(seconds=90)
    await home.run_for(minutes=15)
    assert bulb.level == 0


@pytest.mark.parametrize("inputs", [{"transition": 2}, {"colour_temperature": 2700}], ids=str)
async def test_a_restart_repeats_nothing_with_a_colour_or_a_fade(home, inputs):
    plug = home.add(Plug("plug"))
    await home.start("2025-10-20 22:00", lighting(lights=["switch.plug"], **inputs))
    await home.restart(minutes=1)
    await home.run_for(minutes=5)
    assert len(plug.commands) == 1


async def test_a_call_while_home_assistant_is_starting_is_a_persons(home, bulb):
    """An automation of the owner's turns all off at each start."""
    start = when("start", {"trigger": "homeassistant", "event": "start"}, OFF)
    await home.start("2025-10-20 22:00", NIGHT, start)
    await home.restart(minutes=1)
    await home.run_for(minutes=10)
    assert bulb.level == 0


async def test_the_owners_off_for_a_bulb_that_is_away_over_a_restart(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    bulb.drop_out()
    await home.in_the_app("light.turn_off", PATH)
    await home.restart(minutes=2)
    await home.run_for(minutes=2)
    bulb.come_back()
    await home.run_for(minutes=10)
    assert bulb.level == 0
