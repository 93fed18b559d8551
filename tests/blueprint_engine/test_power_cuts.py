"""Power cuts and drop-outs."""

import pytest

from tests.devices import Bulb
from tests.home import NIGHT, PATH
from tests.house import made_from


@pytest.mark.parametrize("by_hand", [None, 35, 0])
async def test_a_few_seconds_unavailable_change_nothing(home, by_hand):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 18:30", NIGHT)
    await home.run_for(minutes=2)
    if by_hand is not None:
        bulb.move(by_hand)
    bulb.drop_out()
    await home.run_for(seconds=5)
    bulb.come_back()
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == (10 if by_hand is None else by_hand)


async def test_a_bulb_that_is_away_over_dawn_goes_off_when_it_is_back(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 06:00", NIGHT)
    bulb.drop_out()
    await home.run_for(hours=3)
    bulb.come_back()
    await home.run_for(seconds=1)
    assert bulb.level == 0


async def test_a_bulb_that_a_power_cut_turns_on_by_day_goes_off(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 06:00", NIGHT)
    await home.run_to("2025-10-20 08:00")
    bulb.drop_out()
    await home.run_for(minutes=1)
    bulb.come_back(100)
    await home.run_to("2025-10-20 13:00")
    assert bulb.level == 0


async def test_a_bulb_that_a_power_cut_turns_off_at_night_comes_on(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 18:00", NIGHT)
    await home.run_for(minutes=2)
    bulb.drop_out()
    await home.run_for(seconds=20)
    bulb.come_back(0)
    await home.run_to("2025-10-20 23:00")
    assert bulb.level == 80


async def blip(home, bulb, level):
    bulb.drop_out()
    await home.run_for(seconds=20)
    bulb.come_back(level)


@pytest.fixture
async def lit(home):
    """A bulb that has been at 80% for two minutes."""
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=2)
    return bulb


@pytest.mark.parametrize("chosen", [0, 30])
@pytest.mark.parametrize("cut", ["the bulb", "the house"])
async def test_a_persons_choice_is_restored_after_a_power_cut(home, lit, chosen, cut):
    await home.in_the_app("light.turn_on", PATH, brightness_pct=chosen)
    await home.run_for(minutes=1)
    if cut == "the bulb":
        await blip(home, lit, 100)
    else:
        async with home.down(power_cut=True, minutes=5):
            lit.level = 100
    await home.run_for(minutes=10)
    assert lit.level == chosen


async def test_a_bulb_that_first_comes_back_with_its_old_state(home, lit):
    await blip(home, lit, 80)
    await home.run_for(seconds=25)
    lit.move(0)
    await home.run_for(minutes=1)
    assert lit.level == 80


@pytest.mark.parametrize(("apart_min", "level"), [(4, 100), (6, 80)])
async def test_power_that_is_cut_twice_in_five_minutes_is_a_wall_switch(home, lit, apart_min, level):
    for _ in range(2):
        await blip(home, lit, 100)
        await home.run_for(minutes=apart_min)
    await home.run_for(hours=1)
    assert lit.level == level


async def test_a_call_that_a_bulb_missed_while_it_was_away_is_made_good(home, lit):
    lit.drop_out()
    await home.in_the_app("light.turn_off", PATH)
    await home.run_for(minutes=10)
    lit.come_back()
    await home.run_for(minutes=1)
    assert lit.level == 0


async def test_a_change_while_home_assistant_was_down_is_corrected_once(home, lit):
    async with home.down(minutes=5):
        lit.move(0)
    assert lit.level == 80
    await home.run_for(seconds=30)
    lit.move(0)
    await home.run_for(hours=1)
    assert lit.level == 0


async def test_a_correction_after_a_restart_that_is_lost_is_sent_again(home, lit):
    async with home.down(minutes=5):
        lit.move(0)
        lit.optimistic, lit.loses = True, 2
    await home.run_for(minutes=5)
    assert lit.level == 80


async def test_one_run_restores_no_other_lights_level(home):
    bulbs = [home.add(Bulb(name)) for name in ("a", "b", "c")]
    await home.start(
        "2025-10-20 22:00", made_from("night_lighting", lights=["light.a", "light.b", "light.c"])
    )
    await home.in_the_app("light.turn_off", "light.a")
    await home.in_the_app("light.turn_on", "light.b", brightness_pct=30)
    async with home.down(minutes=5):
        for bulb in bulbs:
            bulb.level = 100
    assert [bulb.level for bulb in bulbs] == [0, 30, 80]
