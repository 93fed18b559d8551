"""Repairs, the Related list and diagnostics."""

from homeassistant.components import automation
from homeassistant.helpers import entity_registry as er

from tests.devices import Blind, Bulb
from tests.home import BED, LONGYEARBYEN, NIGHT, PATH, REOPEN, lighting, on_motion, shine
from tests.house import made_from

from .common import DOOR, MOTION, diagnostics


async def test_a_light_blocked_by_the_owners_condition_gets_no_repair(home, bulb):
    await home.start("2025-10-20 12:00", NIGHT)
    no = {"condition": "template", "value_template": "{{ false }}"}
    await home.use(await home.taken_control_of(NIGHT) | {"conditions": [no]})
    await home.run_to("2025-10-20 20:00")
    assert home.repairs() == []


async def test_the_repair_of_a_deaf_light_outlasts_a_restart_and_goes_with_the_automation(home, bulb):
    bulb.loses = 1000
    await home.start("2025-10-20 20:00", NIGHT)
    await home.run_for(minutes=70)
    await home.restart(minutes=1)
    await home.run_for(minutes=65)
    assert home.repairs() == [("device_not_obeying", PATH)]
    await home.use()
    await home.run_for(minutes=1)
    assert home.repairs() == []


async def test_a_deaf_light_gets_its_repair_though_the_level_keeps_changing(home, bulb):
    await home.start("2025-10-06 18:00", NIGHT)
    bulb.loses = 1000
    await home.run_to("2025-10-06 20:00")
    assert home.repairs() == [("device_not_obeying", PATH)]


async def test_a_blind_that_never_moves_gets_a_repair(home, blind):
    blind.loses = 1000
    await home.start("2025-10-06 22:00", REOPEN)
    await home.run_for(minutes=70)
    assert home.repairs() == [("device_not_obeying", BED)]
    await home.run_to("2025-10-07 03:00")
    assert home.repairs() == []


async def test_related_lists_the_automation_for_all_that_it_uses(home, bulb):
    home.add(Blind("bed"))
    home.devices |= {DOOR: "off", "person.owner": "home"}
    await home.start(
        "2025-10-20 22:00",
        lighting(motion_sensors=[MOTION], only_while="person.owner"),
        made_from("close_cover", covers=[BED], doors=[DOOR]),
    )
    related = {each: len(automation.automations_with_entity(home.hass, each)) for each in (PATH, BED)}
    assert set(related.values()) == {1}, related


async def test_a_renamed_motion_sensor_still_counts_or_a_repair_says_so(home, bulb):
    await home.start("2025-10-06 22:00")
    entry = er.async_get(home.hass).async_get_or_create("binary_sensor", "test", "pir")
    await home.set(entry.entity_id, "off")
    await home.use(lighting(motion_sensors=[entry.entity_id]))
    er.async_get(home.hass).async_update_entity(entry.entity_id, new_entity_id="binary_sensor.drive")
    home.hass.states.async_remove(entry.entity_id)
    await home.set("binary_sensor.drive", "off")
    await home.set("binary_sensor.drive", "on")
    assert (bulb.level, [key for key, _ in home.repairs()]) == (100, ["entity_renamed"])


async def test_a_replaced_bulb_takes_the_old_ones_name(home, bulb):
    """The owner renames the old one out of the way, and gives the new one its id."""
    new = home.add(Bulb("new"))
    await home.start("2025-10-20 12:00", NIGHT)
    registry = er.async_get(home.hass)
    registry.async_update_entity(PATH, new_entity_id="light.old")
    await home.run_for(minutes=1)
    registry.async_update_entity("light.new", new_entity_id=PATH)
    await home.run_to("2025-10-20 18:00")
    assert (new.level, bulb.level, home.repairs()) == (80, 0, [])


async def test_diagnostics_say_why_for_a_boost_and_an_unavailable_light(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT, on_motion(shine(100)))
    await home.motion()
    assert (await diagnostics(home))["reason"] == "boosted"
    await home.run_for(minutes=10)
    bulb.drop_out()
    await home.settle()
    assert (await diagnostics(home))["reason"] == "unavailable"


async def test_in_the_polar_night_a_lamp_turned_off_just_before_noon(home, bulb):
    await home.start("2025-12-20 10:00", NIGHT, observer=LONGYEARBYEN, zone="Arctic/Longyearbyen")
    await home.in_the_app("light.turn_off", PATH)
    await home.restart(hours=3)
    await home.run_for(minutes=6)
    assert bulb.level
