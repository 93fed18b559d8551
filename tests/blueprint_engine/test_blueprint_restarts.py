"""After any restart or reload the house is as if there had been none, and what was done by hand stands."""

import json
from datetime import timedelta

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from tests.common import TROMSO, at
from tests.house import House, made_from

pytestmark = pytest.mark.usefixtures("no_complaints")

PATH, PORCH, STEPS, TANK, POND = (f"light.{name}" for name in ("path", "porch", "steps", "tank", "pond"))
BED, COT = "cover.bed", "cover.cot"
NIGHT_LIGHTING = made_from("night_lighting", lights=[PATH, PORCH, STEPS])
CLOSE_COVER = made_from("close_cover", covers=[BED, COT], reopen=True)
MOON_LAMP = made_from("moon_lamp", lights=[TANK, POND])
ALL_FOUR = (NIGHT_LIGHTING, CLOSE_COVER, MOON_LAMP, made_from("notice", offset="-02:00:00"))
AT_REST = dict.fromkeys((PATH, PORCH, STEPS, TANK, POND), 0) | {BED: "open", COT: "open"}

# The night of 6 October 2025 in London, in hours of UTC. Each stage is a quarter of an hour.
STAGES = {
    "afternoon": 15,
    "moonrise": 16.9,
    "sunset": 17.3,
    "dusk": 17.7,
    "the Moon climbs": 19,
    "the Moon enters the window": 21.2,
    "after hands": 23,
    "the notice": 25.7,
    "the Moon leaves the window": 26.1,
    "the Moon sinks": 28.5,
    "dawn": 29.75,
    "sunrise": 30.15,
    "after a hand by day": 36,
    "the next moonrise": 41.1,
    "the next dusk": 41.7,
}
BY_HAND = {
    "after hands": {PORCH: 0, STEPS: 55, POND: 0, COT: "open"},
    "after a hand by day": {PORCH: 100, COT: "closed"},
}


@pytest.fixture(autouse=True)
def _devices(house):
    house.devices |= AT_REST


async def carry_on(house):
    await house.run_for(minutes=15)


async def restart(house):
    await house.restart(minutes=15)


async def power_cut_with_late_devices(house):
    async with house.down(power_cut=True, minutes=12):
        house.out_of_reach |= house.devices.keys()
    await house.run_for(minutes=3)
    for entity_id in house.devices:
        await house.reach(entity_id, True)


async def reload_everything(house):
    await house.hass.config_entries.async_unload(house.entry.entry_id)
    house.write_automations()
    await house.reload_automations()
    await house.run_for(minutes=15)
    house.write_automations(*ALL_FOUR)
    await house.reload_automations()
    await house.reload()


async def live_through_a_night(house, upset):
    """Return the devices and the count of notices at the end of each stage."""
    await house.start("2025-10-06 14:00", *ALL_FOUR, update_interval_s=3600)
    seen = {}
    for stage, hour in STAGES.items():
        # Up to just after one of the clock's five minutes, when the levels are fresh.
        await house.run_until(at("2025-10-06") + timedelta(minutes=round(hour * 12) * 5, seconds=1))
        for entity_id, value in BY_HAND.get(stage, {}).items():
            await house.set(entity_id, value)
        await house.run_for(milliseconds=5)
        await upset(house)
        seen[stage] = house.devices | {"notices": len(house.notes)}
    return seen


@pytest.mark.slow
async def test_a_restart_at_every_stage_of_a_night_changes_nothing(house, freezer, monkeypatch, subtests):
    calm = await live_through_a_night(house, carry_on)
    await house.stop()
    assert calm["after hands"] == {
        PATH: 10, PORCH: 0, STEPS: 55, TANK: 40, POND: 0, BED: "closed", COT: "open", "notices": 0
    }  # fmt: skip
    assert calm["after a hand by day"] == AT_REST | {PORCH: 100, COT: "closed", "notices": 1}
    assert all(calm["the next dusk"][light] for light in (PATH, PORCH, STEPS, TANK, POND))

    for upset in (restart, power_cut_with_late_devices, reload_everything):
        with subtests.test(upset.__name__):
            other = House(house.folder / upset.__name__, freezer, monkeypatch)
            other.folder.mkdir()
            other.devices |= AT_REST
            try:
                assert await live_through_a_night(other, upset) == calm
            finally:
                await other.stop()
            # Nor was anything switched and switched back.
            assert switchings(other) == switchings(house)


def switchings(house):
    states = {entity_id: [] for entity_id in house.devices}
    for _, entity_id, value in house.commands:
        if states[entity_id][-1:] != [state := value if isinstance(value, str) else bool(value)]:
            states[entity_id].append(state)
    return states


async def test_lights_go_off_at_start_up_if_dawn_was_missed(house):
    await house.start("2025-10-20 06:00", NIGHT_LIGHTING)
    await house.run_to("2025-10-20 06:10")
    assert house.devices[PATH] == 80
    await house.restart(minutes=11)
    assert house.devices[PATH] == 0


async def test_a_light_turned_off_by_hand_stays_off_until_dusk(house):
    await house.start("2025-10-20 22:00", NIGHT_LIGHTING, update_interval_s=3600)
    await house.run_for(minutes=2)
    await house.set(PATH, 0)
    await house.restart(hours=4)
    await house.run_for(hours=1)
    assert (house.devices[PATH], house.devices[PORCH]) == (0, 80)
    await house.restart(days=1)
    assert house.devices[PATH] == 80


async def test_a_bulb_that_comes_back_at_full_power_is_dimmed_again(house):
    await house.start("2025-10-20 22:00", NIGHT_LIGHTING)
    await house.run_for(minutes=1)
    await house.reach(PATH, False)
    await house.set(PATH, 100)
    await house.reach(PATH, True)
    assert house.devices[PATH] == 80


async def test_a_light_that_home_assistant_has_yet_to_hear_of_is_switched_when_it_appears(house):
    del house.devices[PATH]
    await house.start("2025-10-20 22:00", NIGHT_LIGHTING)
    await house.run_for(hours=1)
    await house.set(PATH, 0)
    assert [command.value for command in house.commands if command.entity_id == PATH] == [80]


async def test_editing_or_renaming_the_automation_keeps_its_memory(house):
    await house.start("2025-10-20 22:00", NIGHT_LIGHTING)
    await house.run_for(minutes=2)
    await house.set(PATH, 0)
    await house.run_for(minutes=1)
    await house.set(STEPS, 55)
    er.async_get(house.hass).async_update_entity(
        "automation.night_lighting", new_entity_id="automation.garden"
    )
    await house.settle()
    house.write_automations(made_from("night_lighting", lights=[PATH, PORCH, STEPS, POND], dark_night=70))
    await house.reload_automations()
    assert [house.devices[light] for light in (PATH, PORCH, STEPS, POND)] == [0, 70, 55, 70]


async def test_a_start_with_an_old_clock_undoes_nothing(house):
    await house.start("2025-10-20 22:00", NIGHT_LIGHTING)
    await house.run_for(minutes=2)
    await house.set(PATH, 0)
    async with house.down():
        house.jump_to(at("2025-10-15 12:00"))
    await house.run_for(minutes=2)
    house.jump_to(at("2025-10-20 22:30"))
    await house.run_for(minutes=10)
    assert (house.devices[PATH], house.devices[PORCH], len(house.commands)) == (0, 80, 3)


async def test_a_clock_that_ran_ahead_does_not_stop_the_lights_for_good(house):
    await house.start("2031-10-20 22:00", NIGHT_LIGHTING)
    async with house.down():
        house.jump_to(at("2025-10-20 12:00"))
    await house.run_for(minutes=20)
    assert house.devices[PATH] == 0


async def test_under_the_midnight_sun_a_light_is_left_alone(house):
    await house.start("2025-06-20", NIGHT_LIGHTING, observer=TROMSO, update_interval_s=3600)
    await house.set(PATH, 100)
    await house.restart(days=3)
    await house.run_for(days=1)
    assert house.commands == []


async def test_a_cover_opens_at_start_up_if_the_moon_has_left(house):
    await house.start("2025-10-06 23:00", CLOSE_COVER)
    assert house.devices[BED] == "closed"
    await house.restart(days=5, hours=13)
    assert house.devices[BED] == "open"


@pytest.mark.parametrize(("hours", "state"), [(8, "closed"), (16, "open")], ids=["by night", "by day"])
async def test_a_missed_closing_is_made_up_for_until_dawn(house, hours, state):
    await house.start("2025-10-06 20:00", made_from("close_cover", covers=[BED]))
    await house.restart(hours=hours)
    assert house.devices[BED] == state


async def test_a_cover_that_does_not_reopen_stays_as_a_person_left_it(house):
    await house.start("2025-10-06 23:00", made_from("close_cover", covers=[BED]))
    await house.set(BED, "open")
    for hours in (1, 4, 8):
        await house.restart(hours=hours)
    assert [command.value for command in house.commands] == ["closed"]


async def test_a_moon_lamp_turned_off_by_hand_waits_for_moonrise_and_not_for_dusk(house):
    await house.start("2025-10-13 03:00", MOON_LAMP, update_interval_s=3600)
    await house.run_for(minutes=2)
    await house.set(TANK, 0)
    await house.restart(hours=16)
    # By DE440 the Moon rises at 21:42.
    await house.run_to("2025-10-13 21:41")
    assert (house.devices[TANK], house.devices[POND]) == (0, 2)
    await house.run_to("2025-10-13 21:46")
    assert house.devices[TANK] == house.devices[POND] > 0


@pytest.mark.parametrize(
    ("back", "about"),
    [("2025-09-07 12:00", ["Full", "Total"]), ("2025-09-07 19:00", ["Total"]), ("2025-09-07 20:00", [])],
)
async def test_a_missed_notice_comes_once_if_it_is_still_of_use(house, back, about):
    await house.start("2025-09-06 12:00", made_from("notice"))
    await house.restart(seconds=(at(back) - dt_util.utcnow()).total_seconds())
    await house.run_for(seconds=1)
    await house.restart(power_cut=True, minutes=1)
    assert [data["message"].split()[0] for _, data in house.notes] == about


async def test_the_memory_as_first_stored_is_read(house):
    path = {"since_s": at("2025-10-20 17:20").timestamp(), "on": True, "owed": False, "tries": 1}
    data = {
        "progress": {"night_lighting night_lighting": {PATH: path | {"by_hand": "dimmed"}}},
        "told": {"notice notice": []},
    }
    (house.folder / ".storage").mkdir()
    (house.folder / ".storage/lunation.memory").write_text(json.dumps({"version": 1, "data": data}))
    house.devices[PATH] = 55
    await house.start("2025-10-20 22:00", NIGHT_LIGHTING)
    assert (house.devices[PATH], house.devices[PORCH]) == (55, 80)
