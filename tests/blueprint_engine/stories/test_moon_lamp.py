"""The moon lamp, and day programmes on it."""

import pytest

from tests.devices import Bulb
from tests.house import made_from

from .common import LAMP, TANK


async def test_a_day_programme_that_ends_before_sunset(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 09:00", LAMP)
    tank.move(100)
    await home.run_to("2025-10-06 15:00")
    tank.move(0)
    await home.run_to("2025-10-06 22:00")
    assert tank.level == 40


async def test_a_day_programme_of_the_lamps_own_that_fades_out_after_sunset(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 09:00", LAMP)
    tank.move(100)
    await home.run_to("2025-10-06 20:00")
    for level in range(90, -1, -10):
        assert tank.commands == []
        tank.move(level)
        await home.run_for(minutes=3)
    await home.run_to("2025-10-06 22:00")
    assert tank.level == 40


async def test_a_day_programme_that_is_told_off_twice(home):
    """Schedulers often repeat their off."""
    tank = home.add(Bulb("tank", lag_s=2))
    await home.start("2025-10-06 09:00", LAMP)
    await home.in_the_app("light.turn_on", TANK, brightness_pct=100)
    await home.run_to("2025-10-06 21:00")
    await home.in_the_app("light.turn_off", TANK)
    await home.run_for(minutes=10)
    assert tank.level == 40


async def test_a_moon_lamp_that_a_power_cut_turns_on_by_day_goes_off(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 05:00", LAMP)
    await home.run_to("2025-10-06 10:00")
    tank.drop_out()
    tank.come_back(100)
    await home.run_for(minutes=5)
    assert tank.level == 0


async def test_a_day_programme_is_restored_after_a_power_cut(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 09:00", LAMP)
    await home.in_the_app("light.turn_on", TANK, brightness_pct=70)
    await home.run_for(hours=1)
    tank.drop_out()
    tank.come_back(0)
    await home.run_for(minutes=5)
    assert tank.level == 70


async def test_a_day_programme_that_began_while_home_assistant_was_down(home):
    """The lamp has a timer of its own. In doubt it is corrected, but only once."""
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 08:00", LAMP)
    async with home.down(minutes=5):
        tank.level = 100
    await home.run_for(minutes=2)
    tank.move(100)
    await home.run_for(hours=1)
    assert tank.level == 100


async def test_a_dim_moon_lamp_that_a_person_doubles_is_held(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 22:00", made_from("moon_lamp", lights=[TANK], lowest=0.5, highest=3))
    await home.run_for(minutes=3)
    tank.move(8)
    await home.run_to("2025-10-07 05:45")
    assert tank.level == 8


async def test_a_dim_moon_lamp_that_loses_two_commands_still_gets_there(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-20 22:00", made_from("moon_lamp", lights=[TANK], lowest=2))
    await home.run_for(minutes=3)
    tank.loses = 1
    await home.use(made_from("moon_lamp", lights=[TANK], lowest=8))
    await home.run_for(minutes=15)
    assert tank.level == 8


@pytest.mark.parametrize("begins", ["2025-10-06 06:09", "2025-12-05 07:00"], ids=["sunrise", "seven"])
async def test_a_day_programme_that_begins_at_sunrise_or_before_is_left_alone(home, begins):
    """In London the Sun rises at 06:09 on 6 October, and at 07:49 on 5 December."""
    tank = home.add(Bulb("tank"))
    await home.start(f"{begins[:10]} 05:00", LAMP)
    await home.run_to(begins)
    await home.in_the_app("light.turn_on", TANK, brightness_pct=100)
    await home.run_for(hours=3)
    assert tank.level == 100, tank.commands[-2:]


async def test_a_moon_lamps_off_at_sunrise_that_is_taken_back_is_corrected_once(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-20 06:00", LAMP)
    while tank.level:
        await home.run_for(seconds=10)
    await home.run_for(seconds=20)
    tank.move(2)
    await home.run_for(minutes=15)
    assert tank.level == 0


@pytest.mark.parametrize("late", [False, True])
async def test_a_moon_lamp_lit_by_a_cut_of_the_whole_house_goes_off(home, late):
    """The bridge is up some seconds after Home Assistant."""
    tank = home.add(Bulb("tank"))
    await home.start("2025-10-06 05:00", LAMP)
    await home.run_to("2025-10-06 15:00")
    async with home.down(power_cut=True, minutes=5):
        tank.level, tank.reachable = 100, not late
    await home.run_for(seconds=20)
    tank.come_back()
    await home.run_to("2025-10-06 23:00")
    assert tank.level == 40


async def test_a_moon_lamp_that_goes_off_below_three_per_cent_follows_again(home, logbook):
    tank = home.add(Bulb("tank", rounds=lambda level: level if level >= 3 else 0))
    await home.start("2025-10-11 18:00", LAMP)
    await home.run_to("2025-10-11 23:30")
    assert (tank.level > 20, logbook, home.repairs()) == (True, [], [])


async def test_a_moon_lamp_turned_up_in_the_night_is_no_day_programme(home):
    tank = home.add(Bulb("tank"))
    await home.start("2025-12-05 03:00", LAMP)
    await home.in_the_app("light.turn_on", TANK, brightness_pct=100)
    await home.run_to("2025-12-05 08:30")
    assert tank.level == 0
