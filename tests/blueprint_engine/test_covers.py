"""Blinds never fight."""

from functools import partial

import pytest

from tests.devices import Blind
from tests.home import BED, CLOSE, REOPEN
from tests.house import made_from


@pytest.mark.parametrize("traits", [{}, {"tells_motion": False}, {"lowest": 3}], ids=str)
async def test_a_slow_blind_is_moved_once_each_way(home, traits):
    blind = home.add(Blind("bed", **traits))
    await home.start("2025-10-06 21:00", REOPEN)
    await home.run_to("2025-10-07 08:00")
    assert [position for _, position in blind.commands] == [0, 100]


@pytest.mark.parametrize("where", ["app", "wall"])
async def test_a_blind_that_stops_at_three_per_cent_does_not_fight(home, where):
    blind = home.add(Blind("bed", lowest=3, tells_motion=False))
    await home.start("2025-10-06 21:00", CLOSE)
    while not blind.commands:
        await home.run_for(minutes=1)
    seen = []
    for _ in range(3):
        await home.run_for(minutes=1)
        await home.in_the_app("cover.open_cover", BED) if where == "app" else blind.move(100)
        await home.run_for(minutes=4)
        seen.append(blind.position)
    assert seen == [100, 100, 100], blind.commands


async def test_a_tilt_only_blind_closes(home):
    slats = home.add(Blind("bed", tilt_only=True))
    await home.start("2025-10-06 21:00", CLOSE)
    await home.run_to("2025-10-06 23:00")
    assert slats.position == 0


async def test_a_blind_that_its_owner_closed_for_the_night_is_not_opened_at_three(home):
    blind = home.add(Blind("bed"))
    await home.start("2025-10-06 20:00", REOPEN)
    await home.in_the_app("cover.close_cover", BED)
    await home.run_to("2025-10-07 04:00")
    assert blind.position == 0, blind.commands


async def test_two_windows_one_curtain(home):
    blind = home.add(Blind("bed"))
    east = made_from("close_cover", covers=[BED], reopen=True, azimuth_from=100, azimuth_to=190) | {"id": "e"}
    west = made_from("close_cover", covers=[BED], reopen=True, azimuth_from=170, azimuth_to=260) | {"id": "w"}
    await home.start("2025-10-06 21:00", east, west)
    await home.run_to("2025-10-07 02:00")
    assert blind.position == 0, blind.commands


# The Moon is in the window from 21:20 on 6 October until 02:10.
DOOR = "binary_sensor.door"
WITH_DOOR = made_from("close_cover", covers=[BED], doors=[DOOR])


@pytest.mark.parametrize("optimistic", [False, True])
async def test_a_blind_that_did_not_move_is_told_again(home, optimistic):
    blind = home.add(Blind("bed"))
    blind.loses, blind.optimistic = 2, optimistic
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0, 0, 0, 100]


async def test_a_blind_that_stops_half_way_is_not_told_again(home):
    blind = home.add(Blind("bed", lowest=50))
    await home.start("2025-10-06 22:00", CLOSE)
    await home.run_for(hours=1)
    await home.restart(minutes=1)
    await home.run_for(hours=1)
    assert blind.levels == [0]


@pytest.mark.parametrize("when", ["while it closes", "later", "while down", "while away"])
async def test_a_blind_that_a_person_moved_is_left_alone(home, when):
    blind = home.add(Blind("bed"))
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(seconds=20 if when == "while it closes" else 600)
    if when == "while down":
        async with home.down(minutes=5):
            blind.move(70)
    else:
        blind.reachable = when != "while away"
        blind.move(70)
        await home.run_for(minutes=1)
        blind.come_back()
    await home.run_to("2025-10-07 04:00")
    assert (blind.levels, blind.position) == ([0], 70)


async def test_a_restart_while_it_closes_leaves_it_ours_to_open(home):
    blind = home.add(Blind("bed"))
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(seconds=5)
    await home.restart(power_cut=True, seconds=20)
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0, 100]


async def test_neither_a_restart_nor_an_edit_opens_what_another_window_wants_closed(home):
    blind = home.add(Blind("bed"))
    east = made_from("close_cover", covers=[BED], reopen=True, azimuth_from=100, azimuth_to=190) | {"id": "e"}
    west = made_from("close_cover", covers=[BED], reopen=True, azimuth_from=170, azimuth_to=260) | {"id": "w"}
    await home.start("2025-10-06 21:00", east, west)
    await home.run_to("2025-10-07 02:00")
    await home.restart(minutes=1)
    await home.use(east, west | {"alias": "west"})
    await home.run_to("2025-10-07 05:00")
    assert blind.levels == [0, 100]


async def test_one_covers_error_stops_no_other(home):
    bad, slats, dumb = (
        home.add(Blind("bad")),
        home.add(Blind("slats", tilt_only=True)),
        Blind("dumb", features=1),
    )
    good = home.add(Blind("good"))
    home.add(dumb)
    bad.raises = True
    covers = [f"cover.{name}" for name in ("bad", "dumb", "slats", "good")]
    await home.start("2025-10-06 22:00", made_from("close_cover", covers=covers))
    await home.run_for(minutes=1)
    assert (slats.position, good.position) == (0, 0)
    assert home.repairs() == [("device_unsupported", "cover.dumb")]


@pytest.mark.parametrize(
    ("traits", "position"), [({}, 30), ({"tilt_only": True}, 30), ({"features": 3}, 0)], ids=str
)
async def test_closed_position(home, traits, position):
    blind = home.add(Blind("bed", **traits))
    await home.start(
        "2025-10-06 22:00", made_from("close_cover", covers=[BED], closed_position=30, reopen=True)
    )
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [position, 100]


async def test_closed_position_does_not_raise_a_blind(home):
    blind = home.add(Blind("bed"))
    await home.start("2025-10-06 20:00", made_from("close_cover", covers=[BED], closed_position=30))
    blind.move(0)
    await home.run_to("2025-10-06 23:00")
    assert blind.commands == []


@pytest.mark.parametrize("state", ["on", "unavailable", "unknown"])
async def test_a_cover_waits_for_the_door(home, state):
    blind = home.add(Blind("bed"))
    home.devices[DOOR] = state
    await home.start("2025-10-06 21:00", WITH_DOOR)
    await home.run_to("2025-10-06 22:00")
    await home.restart(minutes=1)
    await home.run_for(minutes=10)
    assert blind.commands == []
    await home.set(DOOR, "off")
    assert blind.levels == [0]


async def test_a_door_that_shuts_when_the_moon_has_gone_closes_nothing(home):
    blind = home.add(Blind("bed"))
    home.devices[DOOR] = "on"
    await home.start("2025-10-06 21:00", made_from("close_cover", covers=[BED], doors=[DOOR], reopen=True))
    await home.run_to("2025-10-07 04:00")
    await home.set(DOOR, "off")
    await home.run_for(minutes=10)
    assert blind.commands == []


@pytest.mark.parametrize("loses", [0, 1])
@pytest.mark.parametrize(
    "traits", [{}, {"tells_motion": False}, {"tilt_only": True}, {"travel_s": 100}], ids=str
)
async def test_a_door_that_opens_while_the_cover_moves_sends_it_back_up(home, traits, loses):
    blind = home.add(Blind("bed", **traits))
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", WITH_DOOR)
    await home.run_for(seconds=blind.travel_s * 0.8)
    assert 0 < blind.position < 100
    blind.loses = loses
    await home.set(DOOR, "on")
    assert blind.levels == [0, 100]
    await home.run_for(minutes=5)
    assert blind.position == 100
    await home.set(DOOR, "off")
    await home.run_for(minutes=2)
    assert blind.position == 0


async def test_a_door_that_opens_behind_a_closed_cover_leaves_it(home):
    blind = home.add(Blind("bed"))
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", WITH_DOOR)
    await home.run_for(minutes=1)
    await home.set(DOOR, "unavailable")
    await home.restart(minutes=1)
    await home.run_for(minutes=10)
    assert blind.levels == [0]


async def test_one_automations_door_counts_for_the_other_too(home):
    blind = home.add(Blind("bed"))
    home.devices[DOOR] = "on"
    north = made_from("close_cover", covers=[BED], doors=[DOOR], azimuth_from=350, azimuth_to=10) | {
        "id": "n"
    }
    await home.start("2025-10-06 21:00", CLOSE, north)
    await home.run_to("2025-10-06 22:00")
    await home.restart(minutes=1)
    await home.run_for(minutes=10)
    await home.use(CLOSE, north | {"alias": "north"})
    await home.run_for(minutes=10)
    assert blind.commands == []


@pytest.mark.parametrize("echoes", [False, True])
@pytest.mark.parametrize("tells_motion", [False, True])
@pytest.mark.parametrize("every_s", [None, 0.4, 1.6, 4])
async def test_a_cover_that_reports_on_its_way(home, every_s, tells_motion, echoes):
    """Zigbee2MQTT reports the target at once, and then the real positions."""
    blind = home.add(Blind("bed", tells_motion=tells_motion))
    blind.reports_every_s, blind.echoes = every_s, echoes
    home.devices[DOOR] = "off"
    automation = made_from("close_cover", covers=[BED], doors=[DOOR], closed_position=20, reopen=True)
    await home.start("2025-10-07 01:30", automation)
    await home.run_for(seconds=10)
    await home.set(DOOR, "on")
    assert blind.levels == [20, 100]
    await home.run_for(minutes=1)
    await home.set(DOOR, "off")
    await home.run_for(hours=1)
    assert blind.levels == [20, 100, 20, 100]


async def test_a_person_turns_back_a_cover_that_echoes(home):
    blind = home.add(Blind("bed", tells_motion=False))
    blind.reports_every_s, blind.echoes = 2, True
    await home.start("2025-10-07 01:30", REOPEN)
    await home.run_for(seconds=20)
    blind.move(70)
    await home.run_for(hours=1)
    assert (blind.levels, blind.position) == ([0], 70)


async def test_a_cover_that_comes_all_the_way_down_before_it_turns_back(home):
    blind = home.add(Blind("bed"))
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", WITH_DOOR)
    await home.run_for(seconds=20)
    blind.move = lambda _: (blind.report(100), blind.later(20, partial(blind.report, 0)))
    blind._start = blind._end = 100
    blind._arrival_s = 0
    await home.set(DOOR, "on")
    await home.run_for(seconds=40)
    blind.report(100)
    await home.run_for(minutes=5)
    await home.set(DOOR, "off")
    assert blind.levels == [0, 100, 0]


async def test_a_cover_that_cannot_open_wakes_no_automation_for_that(home):
    home.add(Blind("bed", features=2))
    await home.start("2025-10-07 01:00", REOPEN)
    await home.run_to("2025-10-07 03:00")
    runs = []
    home.hass.bus.async_listen("automation_triggered", runs.append)
    await home.run_for(hours=1)
    assert runs == []


async def test_a_new_automation_makes_up_for_no_closing_from_before_it(home):
    blind = home.add(Blind("bed"))
    await home.start("2025-10-07 03:00", CLOSE)
    await home.restart(minutes=1)
    await home.run_to("2025-10-07 21:00")
    assert blind.commands == []
    await home.run_to("2025-10-07 23:00")
    assert blind.levels == [0]
