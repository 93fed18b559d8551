"""Copies of the blueprints of 0.2.0, as users have who edited them or took control."""

import shutil
from itertools import pairwise

import pytest
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError

from tests.devices import Blind, Bulb, Plug, ten_steps, z_wave
from tests.home import BED, NIGHT, PATH, on_motion, shine, steps_of
from tests.house import made_from
from tools.paths import ROOT


@pytest.fixture(autouse=True)
def _edited(home):
    folder = home.folder / "blueprints/automation/lunation"
    shutil.copytree(ROOT / "tests/promise/stored/0.2.0/blueprints", folder)
    for path in folder.iterdir():
        path.write_text(path.read_text("utf-8") + "# Mine\n", "utf-8")


async def test_they_close_the_loop_and_know_who_acted(home):
    bulb = home.add(Bulb("path", lag_s=35, rounds=ten_steps))
    bulb.loses = 3
    await home.start("2025-10-06 17:30", NIGHT, on_motion(shine(100)))
    await home.run_to("2025-10-06 22:00")
    await home.motion()
    await home.run_for(minutes=10)
    assert bulb.level == 10


async def test_each_hold_is_restored_at_its_own_level(home):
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


async def test_what_they_cannot_command_is_named_and_stops_nothing(home):
    blind, bulb = home.add(Blind("bed")), home.add(Bulb("path"))
    home.add(Blind("slats", tilt_only=True))
    home.add(Plug("plug"))
    covers, lights = ["cover.slats", BED], ["switch.plug", PATH]
    await home.start(
        "2025-10-06 22:00",
        made_from("close_cover", covers=covers),
        made_from("night_lighting", lights=lights),
    )
    assert (blind.levels, bulb.levels) == ([0], [10])
    assert home.repairs() == [("device_unsupported", "cover.slats"), ("device_unsupported", "switch.plug")]


async def test_a_copy_that_sends_a_level_of_its_own_to_every_light(home):
    path, porch = home.add(Bulb("path")), home.add(Bulb("porch"))
    both = made_from("night_lighting", lights=[PATH, "light.porch"])
    await home.start("2025-10-20 12:00", both)
    own = await home.taken_control_of(both)
    for step in steps_of(own):
        if step.get("action") == "light.turn_on":
            step |= {
                "target": {"entity_id": [PATH, "light.porch"]},
                "data": {"brightness_pct": "{{ due.level / 2 }}"},
            }
    await home.use(own)
    await home.run_to("2025-10-20 20:00")
    assert path.levels == porch.levels == [40]
    await home.in_the_app("light.turn_on", "light.porch", brightness_pct=10)
    path.drop_out()
    path.come_back(0)
    await home.run_for(hours=2)
    assert len(path.commands) == 2


async def test_a_condition_after_the_step_leaves_the_command_due(home):
    bulb = home.add(Bulb("path"))
    home.devices["person.owner"] = "not_home"
    await home.start("2025-10-20 17:00", NIGHT)
    own = await home.taken_control_of(NIGHT)
    own["actions"].insert(1, {"condition": "state", "entity_id": "person.owner", "state": "home"})
    await home.use(own)
    await home.run_to("2025-10-20 20:00")
    assert home.repairs() == []
    await home.set("person.owner", "home")
    await home.run_for(minutes=5)
    assert bulb.level == 80


async def test_the_notice_tells_once(home):
    tries = []

    @callback
    def push(call):
        tries.append(call.data["message"])
        raise HomeAssistantError("No internet")

    home.on_boot.append(lambda hass: hass.services.async_register("notify", "phone", push))
    notify = [{"action": "notify.phone", "data": {"message": "{{ message }}"}}]
    await home.start("2025-10-06 03:00", made_from("notice", notify=notify))
    await home.run_for(hours=3)
    assert tries == ["Full moon on Tuesday at 04:47."]


async def test_a_copy_that_commands_its_devices_in_a_way_of_its_own(home):
    bulb = home.add(Bulb("path", lag_s=6))

    @callback
    def publish(call):
        bulb.command(call.data["payload"])

    home.on_boot.append(lambda hass: hass.services.async_register("bridge", "publish", publish))
    await home.start("2025-10-06 12:00", NIGHT)
    own = await home.taken_control_of(NIGHT)
    own["actions"][-1] = {"action": "bridge.publish", "data": {"payload": "{{ due.level }}"}}
    await home.use(own)
    await home.run_to("2025-10-06 23:00")
    assert bulb.level == 10
    assert all(one != other for one, other in pairwise(bulb.levels))


async def test_a_copy_with_a_group_and_run_actions(home):
    bulbs = [home.add(Bulb(name, lag_s=4)) for name in ("a", "b")]
    home.groups["path"] = ["light.a", "light.b"]
    await home.start("2025-10-06 18:30", NIGHT)
    await home.run_for(minutes=2)
    await home.in_the_app("light.turn_off", "light.a")
    await home.run_to("2025-10-06 22:00")
    assert [bulb.level for bulb in bulbs] == [0, 10]
    await home.in_the_app("automation.trigger", "automation.night_lighting")
    await home.run_for(minutes=1)
    assert [bulb.level for bulb in bulbs] == [10, 10]


async def test_a_cover_copy_resends_and_reopens_only_its_own(home):
    blind, other = home.add(Blind("bed")), home.add(Blind("other"))
    blind.loses = 1
    await home.start("2025-10-06 20:00", made_from("close_cover", covers=[BED, "cover.other"], reopen=True))
    other.move(0)
    await home.run_to("2025-10-07 04:00")
    assert (blind.levels, other.levels) == ([0, 0, 100], [])


async def test_a_moon_lamp_copy_leaves_a_day_programme(home):
    tank = home.add(Bulb("tank", rounds=z_wave))
    await home.start("2025-10-06 05:00", made_from("moon_lamp", lights=["light.tank"]))
    await home.run_to("2025-10-06 09:00")
    await home.in_the_app("light.turn_on", "light.tank", brightness_pct=100)
    await home.run_to("2025-10-06 21:00")
    assert tank.level == 100
    await home.in_the_app("light.turn_off", "light.tank")
    await home.run_for(minutes=1)
    assert tank.level == pytest.approx(40, abs=1)
