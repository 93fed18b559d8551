"""Blinds, their owners and their doors."""

import pytest

from tests.devices import Blind
from tests.home import BED, CLOSE, REOPEN
from tests.house import made_from

from .common import DOOR, MOTION, named, turns, when


@pytest.mark.parametrize("quirk", ["stuck closing", "open at 0", "no position", "no state"])
async def test_a_blind_with_an_odd_state_closes_and_opens_once(home, quirk):
    blind = home.add(Blind("bed", features=11 if quirk.startswith("no") else None))
    report = blind.report

    def odd(position=None):
        if not (entity := blind.entity):
            return
        hass, entity.hass = entity.hass, None
        report(position)
        entity.hass = hass
        if quirk == "stuck closing" and blind._end == 0:
            entity._attr_is_closing = True
        if quirk == "open at 0":
            entity._attr_is_closed = False
        if quirk.startswith("no"):
            entity._attr_current_cover_position = None
        if quirk == "no state":
            entity._attr_is_closed = entity._attr_is_closing = entity._attr_is_opening = None
        if hass:
            entity.async_write_ha_state()

    blind.report = odd
    await home.start("2025-10-06 21:00", REOPEN)
    await home.run_to("2025-10-07 04:00")
    assert (blind.levels, home.repairs()) == ([0, 100], [])


async def test_a_blind_that_never_reports_its_moves_is_opened_again(home, blind):
    """A Tuya motor that stays at 100 whatever it does."""
    report = blind.report
    blind.tells_motion, blind.report = False, lambda _=None: report(100)
    await home.start("2025-10-06 21:00", REOPEN)
    await home.run_to("2025-10-07 04:00")
    assert blind.position == 100, blind.commands


async def test_a_blind_that_is_polled_every_few_minutes(home, logbook):
    blind = home.add(Blind("bed", tells_motion=False))
    blind.report_on_arrival = lambda: blind.later(280, blind.report)
    await home.start("2025-10-06 21:00", REOPEN)
    await home.run_to("2025-10-07 04:00")
    assert (blind.position, logbook) == (100, [])


async def test_a_blind_that_settles_by_two_per_cent_later_is_still_ours(home, blind, logbook):
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(minutes=30)
    blind.report(2)
    await home.run_to("2025-10-07 04:00")
    assert (blind.levels, logbook) == ([0, 100], [])


@pytest.mark.parametrize("tells_motion", [True, False])
async def test_stop_in_the_app_just_after_it_starts(home, tells_motion):
    blind = home.add(Blind("bed", tells_motion=tells_motion))
    await home.start("2025-10-06 22:00", REOPEN)

    async def stop(**_):
        blind._start = blind._end = 100
        blind._arrival_s = 0
        blind.report()

    blind.entity.async_stop_cover = stop
    await home.in_the_app("cover.stop_cover", BED)
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0]


async def test_a_blind_that_is_sent_back_at_the_wall_within_seconds(home, blind):
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(seconds=3)
    blind.travel_s = 3
    blind.move(100)
    await home.run_for(hours=1)
    assert blind.levels == [0]


async def test_a_blind_that_meets_an_obstacle_and_turns_back(home, blind):
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(seconds=25)
    blind.move(100)
    await home.restart(minutes=2)
    await home.run_for(hours=2)
    assert (blind.levels, home.repairs()) == ([0], [])


async def test_closing_the_blind_again_at_bedtime_makes_it_the_owners(home, blind):
    await home.start("2025-10-06 21:00", REOPEN)
    await home.run_to("2025-10-06 22:30")
    await home.in_the_app("cover.close_cover", "all")
    await home.run_to("2025-10-07 04:00")
    assert blind.position == 0


async def test_a_blind_opened_by_day_still_closes_for_the_moon(home, blind):
    await home.start("2025-10-06 20:00", REOPEN)
    await home.run_to("2025-10-06 21:00")
    blind.move(60)
    await home.run_to("2025-10-06 22:00")
    assert blind.position == 0


async def test_a_blind_opened_by_hand_tonight_closes_tomorrow(home, blind, logbook):
    await home.start("2025-10-06 22:00", CLOSE)
    await home.run_for(minutes=10)
    await home.in_the_app("cover.open_cover", BED)
    await home.run_to("2025-10-07 12:00")
    assert blind.position == 100
    await home.run_to("2025-10-07 23:30")
    assert (blind.position, logbook) == (0, ["held", "follows"])


async def test_tilting_the_slats_of_a_closed_blind_is_a_persons_move(home):
    blind = home.add(Blind("bed", features=255))
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(minutes=10)

    async def tilt(**_):
        pass

    blind.entity.async_set_cover_tilt_position = tilt
    await home.in_the_app("cover.set_cover_tilt_position", BED, tilt_position=50)
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0]


async def test_a_blind_that_is_away_when_the_moon_leaves_opens_when_it_is_back(home, blind):
    await home.start("2025-10-07 01:30", REOPEN)
    await home.run_for(minutes=5)
    blind.drop_out()
    await home.run_to("2025-10-07 02:50")
    blind.come_back()
    await home.run_for(minutes=5)
    assert blind.levels == [0, 100]


async def test_a_blind_whose_position_is_unknown_after_a_restart_is_still_opened(home, blind):
    """Somfy RTS and RFXtrx motors are only told."""
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(minutes=5)
    blind.entity._attr_is_closed = blind.entity._attr_current_cover_position = None
    blind.entity.async_write_ha_state()
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0, 100]


async def test_a_door_that_opens_while_a_lost_command_waits(home, blind):
    home.devices[DOOR], blind.loses = "off", 1
    await home.start("2025-10-06 22:00", made_from("close_cover", covers=[BED], doors=[DOOR]))
    await home.run_for(seconds=30)
    await home.set(DOOR, "on")
    await home.run_for(minutes=90)
    assert (blind.position, home.repairs()) == (100, [])
    await home.set(DOOR, "off")
    await home.run_for(minutes=2)
    assert blind.position == 0


async def test_a_door_that_opens_as_a_blind_without_state_closes(home):
    blind = home.add(Blind("bed", features=11))
    blind.report = lambda _=None: blind.entity and setattr(blind.entity, "_attr_is_closed", None)
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", made_from("close_cover", covers=[BED], doors=[DOOR]))
    await home.run_for(seconds=10)
    await home.set(DOOR, "on")
    assert blind.levels == [0, 100]


async def test_a_door_that_opens_as_an_optimistic_blind_closes(home):
    """It shows closed at once, and says nothing more."""
    blind = home.add(Blind("bed", tells_motion=False))
    blind.echoes = True
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", made_from("close_cover", covers=[BED], doors=[DOOR]))
    await home.run_for(seconds=10)
    await home.set(DOOR, "on")
    assert blind.levels == [0, 100]


async def test_a_door_automation_that_raises_the_blind_is_not_fought(home, blind):
    up = when("up", turns(MOTION, "on"), {"action": "cover.open_cover", "entity_id": BED})
    await home.start("2025-10-06 22:00", REOPEN, up)
    await home.run_for(minutes=5)
    await home.motion()
    await home.run_for(hours=1)
    assert blind.levels == [0, 100]


async def test_a_window_that_does_not_reopen_and_one_that_does(home, blind):
    east = named(made_from("close_cover", covers=[BED], reopen=True, azimuth_from=100, azimuth_to=150), "e")
    west = named(made_from("close_cover", covers=[BED], azimuth_from=200, azimuth_to=230), "w")
    await home.start("2025-10-06 20:00", east, west)
    await home.run_to("2025-10-07 07:00")
    assert blind.levels == [0, 100, 0]


async def test_a_blind_stopped_half_way_and_closed_by_hand_an_hour_later_stays_closed(home, blind):
    blind.lowest = 50
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(hours=1)
    blind.lowest = 0
    blind.move(0)
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0]


async def test_a_timed_blind_that_its_owner_closed_is_not_raised(home, blind):
    """Its position is only reckoned from the commands."""
    await home.start(
        "2025-10-06 20:00", made_from("close_cover", covers=[BED], closed_position=30, reopen=True)
    )
    blind.entity._attr_assumed_state = True
    await home.in_the_app("cover.close_cover", BED)
    await home.run_to("2025-10-07 04:00")
    assert blind.levels == [0]


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_blind_without_state_that_its_owner_closed_is_not_opened_at_three(home, restarts):
    blind = home.add(Blind("bed", features=11))
    blind.report = lambda _=None: blind.entity and setattr(blind.entity, "_attr_is_closed", None)
    await home.start("2025-10-06 20:00", REOPEN)
    await home.in_the_app("cover.close_cover", BED)
    if restarts:
        await home.restart(minutes=2)
    await home.run_to("2025-10-07 04:00")
    assert blind.position == 0, blind.commands


async def test_a_blind_that_says_closing_and_is_stopped_at_once_at_the_wall(home, blind):
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(seconds=2)
    blind._start = blind._end = blind.position
    blind._arrival_s = 0
    blind.report()
    await home.run_for(hours=1)
    assert blind.levels == [0]


async def test_a_cover_waits_for_a_door_behind_a_blind_that_is_polled(home):
    blind = home.add(Blind("bed", tells_motion=False, travel_s=150))
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", made_from("close_cover", covers=[BED], doors=[DOOR]))
    await home.run_for(seconds=130)
    await home.set(DOOR, "on")
    await home.run_for(minutes=10)
    assert blind.position == 100


async def test_a_door_that_opens_just_after_a_restart_while_the_blind_comes_down(home):
    blind = home.add(Blind("bed", travel_s=60))
    home.devices[DOOR] = "off"
    await home.start("2025-10-06 22:00", made_from("close_cover", covers=[BED], doors=[DOOR]))
    await home.run_for(seconds=5)
    await home.restart(seconds=20)
    await home.set(DOOR, "on")
    await home.run_for(minutes=5)
    assert blind.position == 100


async def test_a_blind_whose_opening_is_lost_twice_opens(home, blind):
    await home.start("2025-10-07 01:30", REOPEN)
    await home.run_for(minutes=5)
    blind.loses = 2
    await home.run_to("2025-10-07 02:03")
    await home.restart(minutes=1)
    await home.run_for(minutes=30)
    assert blind.position == 100


async def test_a_blind_that_opens_to_ninety_only_is_not_pestered(home, blind):
    move = blind.move
    blind.move = lambda position: move(min(position, 90))
    await home.start("2025-10-06 20:00", REOPEN)
    await home.run_to("2025-10-08 05:00")
    assert (blind.levels, home.repairs()) == ([0, 100, 0, 100], [])


async def test_a_blind_that_closes_only_to_twelve_is_not_pestered_on_the_second_night(home):
    """It was never opened, so it has nowhere to go."""
    blind = home.add(Blind("bed", lowest=12))
    await home.start("2025-10-06 20:00", CLOSE)
    await home.run_to("2025-10-08 01:00")
    assert (len(blind.commands) <= 3, home.repairs()) == (True, []), blind.commands


async def test_a_blind_without_position_that_is_closed_already_is_not_pestered(home):
    blind = home.add(Blind("bed", features=11))
    blind.entity = None
    report = blind.report

    def without_position(position=None):
        if entity := blind.entity:
            hass, entity.hass = entity.hass, None
            report(position)
            entity.hass, entity._attr_current_cover_position = hass, None
            if hass:
                entity.async_write_ha_state()

    blind.report = without_position
    await home.start("2025-10-06 20:00", CLOSE)
    await home.run_to("2025-10-08 01:00")
    assert (len(blind.commands) <= 2, home.repairs()) == (True, []), blind.commands
