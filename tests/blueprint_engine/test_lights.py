"""Lights that are slow, coarse or unreliable, alone and in groups."""

import pytest

from tests.devices import Bulb, ten_steps, z_wave
from tests.home import HOUSE_TO_THE_SOUTH, NIGHT, PATH
from tests.house import made_from


@pytest.mark.parametrize(
    "traits",
    [
        {},
        {"lag_s": 6, "rounds": z_wave},
        {"lag_s": 25, "rounds": ten_steps},
        {"lag_s": 60},
        {"ramp_s": 8, "rounds": z_wave},
        {"rounds": lambda level: max(level, 10), "lag_s": 10},
        {"lag_s": 35, "rounds": z_wave},
        {"lag_s": 35, "rounds": ten_steps},
        {"lag_s": 28, "ramp_s": 4},
    ],
    ids=[
        "ideal", "z-wave 6 s", "ten steps 25 s", "exact 60 s", "reports its ramp", "floor of 10",
        "z-wave 35 s", "ten steps 35 s", "ramp ends after 32 s",
    ],
)  # fmt: skip
async def test_an_untouched_light_follows_all_night(home, traits):
    bulb = home.add(Bulb("path", **traits))
    await home.start("2025-10-06 17:30", NIGHT, skyline=HOUSE_TO_THE_SOUTH)
    seen = []
    for when in ("06 22:00", "06 23:30", "07 02:00", "07 07:00"):
        await home.run_to(f"2025-10-{when}")
        seen.append(round(bulb.level))
    assert seen == pytest.approx([10, 80, 10, 0], abs=1), bulb.commands[-3:]


async def test_a_bulb_that_reports_its_old_level_first_at_dusk(home):
    bulb = home.add(Bulb("path", lag_s=6))
    bulb.reports_last_first = True
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == 10


async def test_a_bulb_that_wakes_at_its_old_level_is_corrected(home):
    bulb = home.add(Bulb("path"))
    bulb.wakes_at_last, bulb.last = True, 10
    await home.start("2025-10-20 17:00", NIGHT)
    await home.run_to("2025-10-20 23:00")
    assert bulb.level == 80, bulb.commands


@pytest.mark.parametrize("how", ["lost", "error"])
async def test_a_dimming_command_that_fails_is_sent_again(home, how):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 22:00", NIGHT, skyline=HOUSE_TO_THE_SOUTH)
    bulb.loses, bulb.raises = how == "lost", how == "error"
    while len(bulb.commands) < 2:
        await home.run_for(minutes=1)
    bulb.raises = False
    await home.run_to("2025-10-07 00:30")
    assert bulb.level == 80, bulb.commands


@pytest.mark.parametrize(
    ("start", "end", "level"),
    [("20 06:00", "20 13:00", 0), ("20 17:00", "20 23:00", 80)],
    ids=["dawn", "dusk"],
)
async def test_a_lost_switching_that_was_first_shown_as_done_is_sent_again(home, start, end, level):
    bulb = home.add(Bulb("path", optimistic=True))
    await home.start(f"2025-10-{start}", NIGHT)
    bulb.loses = 1
    await home.run_to(f"2025-10-{end}")
    assert bulb.level == level, bulb.commands


async def test_one_failing_bulb_does_not_stop_the_others(home):
    bad, good = home.add(Bulb("bad")), home.add(Bulb("good"))
    bad.raises = True
    await home.start("2025-10-06 17:30", made_from("night_lighting", lights=["light.bad", "light.good"]))
    await home.run_to("2025-10-06 22:00")
    assert good.level == 10


async def test_a_light_that_cannot_dim_is_switched(home):
    bulb = home.add(Bulb("path", dims=False))
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-06 22:00")
    assert bulb.level
    await home.run_to("2025-10-07 07:00")
    assert not bulb.level


async def test_a_tank_light_in_its_day_programme_is_not_turned_off_by_a_moonrise_at_noon(home):
    bulb = home.add(Bulb("tank"))
    await home.start("2025-10-27 07:30", made_from("moon_lamp", lights=["light.tank"]))
    await home.run_to("2025-10-27 08:00")
    await home.in_the_app("light.turn_on", "light.tank", brightness_pct=100)
    await home.run_to("2025-10-27 15:00")
    assert bulb.level == 100, bulb.commands


@pytest.fixture
def pair(home):
    home.groups["path"] = ["light.one", "light.two"]
    return home.add(Bulb("one")), home.add(Bulb("two", lag_s=6))


async def test_a_group_follows(home, pair):
    await home.start("2025-10-06 17:30", NIGHT)
    await home.run_to("2025-10-06 22:00")
    assert [bulb.level for bulb in pair] == [10, 10]


async def test_one_bulb_of_a_group_turned_off_by_hand_stays_off(home, pair):
    await home.start("2025-10-06 18:30", NIGHT)
    await home.run_for(minutes=2)
    await home.in_the_app("light.turn_off", "light.one")
    await home.run_for(minutes=10)
    assert pair[0].level == 0


async def test_a_group_that_gains_a_member_has_it_follow(home):
    new = home.add(Bulb("new"))
    home.add(Bulb("one"))
    members = {"group_entities": ["light.one"]}
    home.on_boot.append(lambda hass: hass.states.async_set(PATH, "off", members))
    await home.start("2025-10-20 22:00", NIGHT)
    assert not new.level
    home.hass.states.async_set(PATH, "on", {"group_entities": ["light.one", "light.new"]})
    await home.settle()
    assert new.level == 80


async def test_a_call_to_a_group_that_does_not_hand_it_on_is_a_persons(home):
    """A Zigbee group is one radio message, which its members report late."""
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    home.hass.states.async_set("light.all", "on", {"group_entities": [PATH]})
    await home.in_the_app("light.turn_off", "light.all")
    bulb.move(0)
    await home.run_for(hours=1)
    assert bulb.level == 0


async def test_a_light_that_cannot_dim_gets_two_commands_a_night(home):
    bulb = home.add(Bulb("path", dims=False, lag_s=6))
    await home.start("2025-10-06 17:00", NIGHT, skyline=HOUSE_TO_THE_SOUTH)
    await home.run_to("2025-10-07 08:00")
    assert [bool(level) for level in bulb.levels] == [True, False]


@pytest.mark.parametrize(
    ("rounds", "extra"),
    [(z_wave, 0), (ten_steps, 1), (lambda level: max(level, 25), 1), (lambda level: min(level, 60), 1)],
    ids=["z-wave", "ten steps", "floor", "ceiling"],
)
async def test_a_light_that_has_done_its_best_gets_later_steps_once(home, rounds, extra):
    ideal, bulb = home.add(Bulb("ideal")), home.add(Bulb("path", rounds=rounds))
    await home.start("2025-10-06 17:00", made_from("night_lighting", lights=[PATH, "light.ideal"]))
    await home.run_to("2025-10-07 08:00")
    assert len(ideal.commands) > 20
    assert len(bulb.commands) <= len(ideal.commands) + extra + 1
    assert home.repairs() == []


async def test_what_a_light_can_do_is_remembered_through_a_restart(home):
    bulb = home.add(Bulb("path", rounds=lambda level: min(level, 40)))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(hours=1)
    assert bulb.levels == [80, 80]
    await home.restart(minutes=1)
    await home.run_for(hours=2)
    assert bulb.levels == [80, 80, 80]


async def test_a_deaf_light_is_not_taken_for_a_limited_one(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 17:00", NIGHT)
    await home.run_to("2025-10-06 17:50")
    bulb.loses = 1000
    await home.run_to("2025-10-06 23:00")
    bulb.loses = 0
    await home.run_for(minutes=15)
    assert bulb.level == 10


async def test_a_light_that_is_polled_is_not_taken_for_a_person(home):
    bulb = home.add(Bulb("path"))
    bulb.poll_s = 300
    await home.start("2025-10-06 17:30", NIGHT, skyline=HOUSE_TO_THE_SOUTH)
    await home.run_to("2025-10-07 02:00")
    assert bulb.level == 10


async def test_a_light_that_reports_no_state_is_told_once(house):
    house.on_boot.append(lambda hass: hass.states.async_set(PATH, "unknown"))
    await house.start("2025-10-20 17:00", NIGHT)
    await house.run_to("2025-10-21 08:00")
    await house.restart(minutes=1)
    assert [command.value for command in house.commands] == [80, 0]


async def test_a_light_that_drops_out_at_each_command_is_not_pestered(home):
    bulb = home.add(Bulb("path"))

    def crash(level, **_):
        bulb.hears(level)
        bulb.later(1, bulb.drop_out)
        bulb.later(5, bulb.come_back)

    bulb.command = crash
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(hours=1)
    assert 4 < len(bulb.commands) <= 15
