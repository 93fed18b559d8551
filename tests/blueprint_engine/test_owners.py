"""What owners do to automations."""

import pytest
from homeassistant.components import automation
from homeassistant.helpers import entity_registry as er

from tests.devices import Bulb, z_wave
from tests.home import NIGHT, PATH, steps_of
from tests.house import made_from


async def test_disabled_over_dawn_and_enabled_again(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 06:00", NIGHT)
    await home.in_the_app("automation.turn_off", "automation.night_lighting")
    await home.run_to("2025-10-20 09:00")
    assert bulb.level == 80
    await home.in_the_app("automation.turn_on", "automation.night_lighting")
    assert bulb.level == 0


@pytest.mark.parametrize("actions", [["trigger"], ["turn_off", "turn_on"]], ids=["run actions", "off and on"])
async def test_the_owner_can_tell_the_automation_to_take_over_again(home, actions):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 22:00", NIGHT)
    await home.run_for(minutes=3)
    bulb.move(60)
    for action in actions:
        await home.in_the_app(f"automation.{action}", "automation.night_lighting")
    await home.run_for(minutes=10)
    assert bulb.level == 10


async def test_an_edit_acts_at_once(home):
    bulb = home.add(Bulb("path", lag_s=6, rounds=z_wave))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=1)
    await home.use(made_from("night_lighting", lights=[PATH], dark_night=40))
    assert bulb.level == pytest.approx(40, abs=1)


async def test_a_duplicate_does_no_harm(home):
    bulb = home.add(Bulb("path", lag_s=6))
    await home.start("2025-10-06 17:30", NIGHT, NIGHT | {"id": "copy", "alias": "copy"})
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == 10
    await home.run_to("2025-10-07 07:00")
    assert bulb.level == 0


async def test_taking_control_keeps_the_memory(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=3)
    bulb.move(0)
    await home.use(await home.taken_control_of(NIGHT))
    await home.run_for(hours=1)
    assert bulb.level == 0
    await home.run_to("2025-10-21 18:00")
    assert bulb.level == 80


async def test_taking_control_to_add_a_slow_fade(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 17:30", NIGHT)
    own = await home.taken_control_of(NIGHT)
    for step in steps_of(own):
        if step.get("action") == "light.turn_on":
            step["data"]["transition"] = 60
    await home.use(own)
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == 10, bulb.commands


async def test_taking_control_to_add_only_when_someone_is_home(home):
    bulb = home.add(Bulb("path"))
    home.devices["person.owner"] = "not_home"
    await home.start("2025-10-20 17:00", NIGHT)
    someone = {"condition": "state", "entity_id": "person.owner", "state": "home"}
    await home.use(await home.taken_control_of(NIGHT) | {"conditions": [someone]})
    await home.run_to("2025-10-20 19:00")
    await home.set("person.owner", "home")
    await home.run_to("2025-10-20 23:00")
    assert bulb.level == 80


async def test_a_renamed_light_is_followed_or_a_repair_says_so(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 06:00", NIGHT)
    er.async_get(home.hass).async_update_entity(PATH, new_entity_id="light.drive")
    await home.run_to("2025-10-20 13:00")
    assert bulb.level == 0 or home.repairs()


async def test_the_light_lists_the_automation_as_related(home):
    home.add(Bulb("path"))
    await home.start("2025-10-20 22:00", NIGHT)
    assert automation.automations_with_entity(home.hass, PATH) == ["automation.night_lighting"]


async def test_the_trace_says_why_a_light_is_left_out(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 18:30", NIGHT)
    await home.run_for(minutes=2)
    bulb.move(100)
    await home.run_for(minutes=10)
    _, due = await home.last_response()
    assert PATH in str(due), due
    assert PATH not in due["entities"]
