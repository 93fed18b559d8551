"""Groups, and two automations on one device."""

from homeassistant.helpers import entity_registry as er

from tests.devices import Blind, Bulb, ten_steps
from tests.home import NIGHT, PATH, REOPEN, lighting
from tests.house import made_from

from .common import AUTOMATION, add_group, named


async def test_nested_groups_and_a_member_that_is_listed_twice(home):
    bulbs = [home.add(Bulb(name, rounds=ten_steps)) for name in ("a", "b", "c")]
    home.groups |= {"inner": ["light.a", "light.b"], "path": ["light.inner", "light.c"]}
    await home.start("2025-10-20 17:00", lighting(lights=[PATH, "light.a"]))
    await home.run_to("2025-10-20 18:00")
    assert [bulb.levels for bulb in bulbs] == [[80]] * 3
    await home.in_the_app("light.turn_off", "light.inner")
    await home.restart(minutes=1)
    await home.run_for(minutes=20)
    assert [bulb.level for bulb in bulbs] == [0, 0, 80]


async def test_a_group_that_is_away_at_a_restart_keeps_its_members_holds(home):
    bulbs = [home.add(Bulb(name)) for name in ("a", "b")]
    home.groups["path"] = ["light.a", "light.b"]
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_off", "light.a")
    async with home.down(minutes=1):
        for bulb in bulbs:
            bulb.reachable = False
    await home.run_for(minutes=2)
    for bulb in bulbs:
        bulb.come_back()
        await home.run_for(seconds=2)
    await home.run_for(minutes=10)
    assert [bulb.levels for bulb in bulbs] == [[80, 0], [80]]


async def test_a_group_of_blinds_with_one_closed_by_hand(home):
    blinds = [home.add(Blind(name)) for name in ("left", "right")]
    await home.start("2025-10-06 20:00")
    await add_group(home, "cover", "bed", ["cover.left", "cover.right"])
    await home.use(REOPEN)
    await home.in_the_app("cover.close_cover", "cover.left")
    await home.run_to("2025-10-07 03:00")
    assert [blind.levels for blind in blinds] == [[0], [0, 100]]


async def test_two_automations_that_differ_do_not_take_turns(home, bulb, logbook):
    await home.start("2025-10-20 17:00", NIGHT, named(lighting(dark_night=40, sun_below=1), "early"))
    await home.run_to("2025-10-21 07:00")
    assert (bulb.levels, logbook) == ([40, 80, 40, 0], [])


async def test_when_the_brighter_of_two_is_turned_off_the_other_counts(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT, named(lighting(dark_night=40), "dim"))
    await home.run_for(minutes=2)
    await home.in_the_app("automation.turn_off", AUTOMATION)
    await home.run_for(minutes=6)
    assert bulb.level == 40


async def test_when_the_brighter_of_two_is_blocked_by_its_condition_the_other_counts(home, bulb):
    """One for guests and one for every night."""
    home.devices["input_boolean.guests"] = "off"
    await home.start("2025-10-20 12:00", NIGHT)
    guests = {"condition": "state", "entity_id": "input_boolean.guests", "state": "on"}
    bright = await home.taken_control_of(NIGHT) | {"conditions": [guests]}
    await home.use(bright, named(lighting(dark_night=40), "dim"))
    await home.run_to("2025-10-20 18:00")
    assert bulb.level == 40


async def test_a_hold_under_two_automations_has_one_line_and_ends(home, bulb, logbook):
    await home.start("2025-10-20 22:00", NIGHT, named(made_from("moon_lamp", lights=[PATH]), "lamp"))
    await home.in_the_app("light.turn_off", PATH)
    await home.run_to("2025-10-21 05:00")
    assert bulb.level == 0
    await home.run_to("2025-10-21 19:00")
    assert (bulb.level, logbook) == (80, ["held", "follows"])


async def test_a_light_taken_out_of_the_automation_is_left_alone(home, bulb):
    porch = home.add(Bulb("porch"))
    porch.loses = 1000
    await home.start("2025-10-20 20:00", lighting(lights=[PATH, "light.porch"]))
    await home.run_for(minutes=70)
    assert home.repairs()
    await home.use(NIGHT)
    told = len(porch.commands)
    await home.run_for(hours=1)
    assert (len(porch.commands), home.repairs()) == (told, [])


async def test_a_room_whose_bulbs_are_disabled_in_home_assistant_is_lit(home, bulb):
    """A Hue room lists its bulbs' entities, disabled or not."""
    await home.start("2025-10-20 12:00")
    members = {
        er.async_get(home.hass)
        .async_get_or_create("light", "hue", name, disabled_by=er.RegistryEntryDisabler.USER)
        .entity_id
        for name in ("one", "two")
    }
    bulb.entity._attr_extra_state_attributes = {"is_hue_group": True, "entity_id": members}
    bulb.report(0)
    await home.use(NIGHT)
    await home.run_to("2025-10-20 19:00")
    assert (bulb.level, home.repairs()) == (80, [])


async def test_a_group_member_that_is_gone_is_named(home):
    home.add(Bulb("a"))
    home.groups["path"] = ["light.a", "light.gone"]
    await home.start("2025-10-20 20:00", NIGHT)
    await home.run_for(hours=2)
    assert home.repairs() == [("entity_gone", "light.gone")]


async def test_groups_with_over_500_lights_are_refused_in_a_repair(home, bulb):
    await home.start("2025-10-20 22:00")
    members = [PATH, *(f"light.more_{number}" for number in range(500))]
    home.hass.states.async_set("light.street", "off", {"entity_id": members})
    await home.use(lighting(lights=["light.street"]))
    assert (bulb.levels, home.repairs()) == ([], [("inputs_unusable", "")])


async def test_a_helpers_group_with_a_disabled_member_still_follows_each_of_the_others(home, bulb):
    porch = home.add(Bulb("porch"))
    home.groups["garden"] = [PATH, "light.porch", "light.hue_old"]
    await home.start("2025-10-20 22:00")
    er.async_get(home.hass).async_get_or_create(
        "light", "hue", "old", disabled_by=er.RegistryEntryDisabler.USER
    )
    porch.loses = 1
    await home.use(lighting(lights=["light.garden"]))
    await home.run_for(minutes=10)
    assert (bulb.levels, porch.levels, home.repairs()) == ([80], [80, 80], [])
