"""Traces, the logbook, repairs and diagnostics say why, and the log stays quiet."""

import logging
import shutil
from pathlib import Path

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from custom_components.lunation.blueprint_engine.installer import SHIPPED
from custom_components.lunation.blueprint_engine.issues import text
from custom_components.lunation.diagnostics import async_get_config_entry_diagnostics
from tests.devices import Blind, Bulb
from tests.home import BED, CLOSE, NIGHT, PATH
from tests.house import made_from


@pytest.fixture
def logbook(home):
    lines = []

    def note(event):
        lines.append((event.data["entity_id"], event.data["message"]))

    home.on_boot.append(lambda hass: hass.bus.async_listen("logbook_entry", note))
    return lines


def complaints(caplog):
    ours = ("custom_components", "homeassistant.components.automation")
    return [
        each.getMessage()
        for each in caplog.records
        if each.levelno >= logging.WARNING and each.name.startswith(ours)
    ]


async def test_the_trace_gives_the_cause_the_light_and_the_reasons(home, bulb):
    home.add(Bulb("away")).reachable = False
    home.add(Bulb("porch"))
    home.devices["sensor.clouds"] = 100
    lights = [PATH, "light.away", "light.porch"]
    await home.start("2025-10-06 23:50", made_from("night_lighting", lights=lights, clouds="sensor.clouds"))
    await home.run_for(minutes=1)
    await home.in_the_app("light.turn_off", "light.porch")
    await home.run_for(minutes=1)
    bulb.drop_out()
    bulb.come_back(0)
    await home.settle()
    trigger, due = await home.last_response()
    assert trigger == "power cut (light.path)"
    assert (due["entities"], due["cloud_cover"]) == ([PATH], 100)
    assert due["moonlight"] == pytest.approx(float(home.state("moonlight")) / 4, abs=0.001)
    assert due["left_alone"] == {
        "light.away": {"reason": "unavailable", "since": "2025-10-07T00:50:00+01:00"},
        "light.porch": {"reason": "held_call", "since": "2025-10-07T00:51:00+01:00"},
    }


async def test_the_logbook_has_one_line_for_a_hold_and_one_for_its_end(home, bulb, logbook):
    await home.start("2025-10-20 22:00", NIGHT)
    for level in (30, 50):
        await home.in_the_app("light.turn_on", PATH, brightness_pct=level)
        await home.restart(minutes=1)
    await home.run_to("2025-10-21 18:00")
    assert logbook == [
        (PATH, "was changed by hand, so “night_lighting” leaves it alone"),
        (PATH, "follows “night_lighting” again"),
    ]


async def test_a_blind_that_is_moved_by_day_is_no_news(home, logbook):
    home.add(Blind("bed"))
    await home.start("2025-10-06 12:00", CLOSE)
    await home.in_the_app("cover.set_cover_position", BED, position=50)
    await home.run_to("2025-10-06 23:00")
    assert logbook == []


@pytest.mark.parametrize("trouble", ["deaf", "optimistic", "away"])
async def test_a_repair_names_a_light_that_has_not_obeyed_for_an_hour(home, bulb, caplog, trouble):
    bulb.loses, bulb.optimistic, bulb.reachable = 1000, trouble == "optimistic", trouble != "away"
    await home.start("2025-10-20 20:00", NIGHT)
    await home.run_for(minutes=59)
    assert home.repairs() == []
    for _ in range(30):
        await home.run_for(seconds=61)
        assert home.repairs() == [("device_not_obeying", PATH)]
    bulb.loses = 0
    bulb.come_back()
    await home.run_for(minutes=6)
    assert (home.repairs(), complaints(caplog), bulb.level) == ([], [], 80)


async def test_a_renamed_light_is_followed_with_its_hold_until_the_automation_is_mended(home, bulb):
    await home.start("2025-10-20 05:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    er.async_get(home.hass).async_update_entity(PATH, new_entity_id="light.drive")
    await home.run_for(minutes=1)
    await home.restart(minutes=1)
    assert (bulb.level, home.repairs()) == (30, [("entity_renamed", PATH)])
    await home.run_to("2025-10-20 07:00")
    assert bulb.level == 0
    await home.use(made_from("night_lighting", lights=["light.drive"]))
    assert home.repairs() == []


async def test_a_repair_names_what_is_gone_until_it_is_back(home, bulb):
    await home.start(
        "2025-10-20 20:00", made_from("night_lighting", lights=[PATH], only_while="person.owner")
    )
    assert home.repairs() == []
    await home.run_for(minutes=6)
    assert home.repairs() == [("entity_gone", "person.owner")]
    await home.set("person.owner", "home")
    er.async_get(home.hass).async_remove(PATH)
    bulb.entity = None
    await home.run_for(hours=2)
    assert home.repairs() == [("entity_gone", PATH)]


async def test_a_repair_names_an_automation_whose_place_is_gone_until_it_is_back(home, bulb, caplog):
    await home.start("2025-10-20 05:00", NIGHT)
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await home.run_to("2025-10-20 13:00")
    (issue,) = ir.async_get(home.hass).issues.values()
    assert issue.translation_key == "automation_place_gone"
    assert issue.translation_placeholders["automation"] == "automation.night_lighting"
    await home.add_place("Lunation", {"follow_home": True})
    assert (home.repairs(), bulb.level, complaints(caplog)) == ([], 0, [])


@pytest.mark.parametrize(
    ("blueprint", "inputs", "key", "words"),
    [
        ("moon_lamp", {"lowest": 50, "highest": 10}, "levels_reversed", "lowest level is above"),
        ("night_lighting", {"quiet_level": 20}, "quiet_without_effect", "two different times"),
        (
            "night_lighting",
            {"quiet_from": "23:00", "quiet_level": 90},
            "quiet_without_effect",
            "below the usual",
        ),
        (
            "night_lighting",
            {"motion_sensors": ["binary_sensor.motion"], "motion_level": 5},
            "motion_without_effect",
            "must be above",
        ),
        (
            "night_lighting",
            {"lights": [PATH, "binary_sensor.motion"]},
            "device_unsupported",
            "can do nothing",
        ),
    ],
)
async def test_a_mistake_is_named_once_on_loading_and_the_light_carries_on(
    home, bulb, caplog, blueprint, inputs, key, words
):
    await home.start("2025-10-20 20:00", made_from(blueprint, **{"lights": [PATH]} | inputs))
    assert [key for key, _ in home.repairs()] == [key]
    await home.run_for(hours=2)
    (complaint,) = complaints(caplog)
    assert words in complaint
    assert bulb.level


@pytest.mark.parametrize(
    ("automation", "words"),
    [
        (made_from("close_cover", covers=[BED], min_elevation=70), "must be below the highest"),
        (made_from("close_cover", covers=[BED], azimuth_from=225), "azimuth range is empty"),
        (made_from("night_lighting", lights=[PATH], quiet_from="`<b>late"), "quiet_from"),
        (made_from("night_lighting", lights=[f"light.n{each}" for each in range(501)]), "at most 500"),
        (made_from("notice", kinds=[]), "Tell me about"),
    ],
)
async def test_inputs_that_cannot_be_followed_are_named_once(home, caplog, automation, words):
    home.add(Blind("bed"))
    await home.start("2025-10-20 20:00", automation)
    logged = len(complaints(caplog))
    await home.run_for(hours=2)
    (issue,) = ir.async_get(home.hass).issues.values()
    shown = text(home.hass, "issues", "inputs_unusable.description", **issue.translation_placeholders)
    assert words in shown
    assert shown.count("`") == 4
    assert 0 < logged == len(complaints(caplog))


async def test_diagnostics_show_each_devices_state(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    shown = (await async_get_config_entry_diagnostics(home.hass, home.entry))["devices"][PATH]
    assert shown.items() >= {"state": "held", "reason": "held_call", "held_at": 30}.items()


@pytest.mark.usefixtures("enable_custom_integrations")
async def test_the_repair_is_there_too_when_home_assistant_starts_with_no_place(hass):
    folder = Path(hass.config.path("blueprints/automation/lunation"))
    await hass.async_add_executor_job(shutil.copytree, SHIPPED, folder)
    assert await async_setup_component(hass, "automation", {"automation": [NIGHT]})
    await hass.async_block_till_done()
    assert [issue.translation_key for issue in ir.async_get(hass).issues.values()] == [
        "automation_place_gone"
    ]
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, blocking=True)
