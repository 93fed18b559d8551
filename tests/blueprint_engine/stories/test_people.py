"""What people do to their lamps."""

import pytest
from homeassistant.components.light import ColorMode
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import floor_registry as fr
from homeassistant.helpers import label_registry as lr
from homeassistant.setup import async_setup_component

from tests.devices import Bulb, Plug, ten_steps, z_wave
from tests.home import NIGHT, PATH, lighting

from .common import AUTOMATION, named


@pytest.mark.parametrize("by", ["label", "floor", "group", "old group", "uuid"])
async def test_a_call_by_any_target_is_a_persons(home, by):
    bulb = home.add(Bulb("path", lag_s=5))
    home.groups["garden"] = [PATH]
    await home.start("2025-10-20 22:00", NIGHT)
    hass = home.hass
    assert await async_setup_component(hass, "group", {})
    await hass.services.async_call("group", "set", {"object_id": "old", "entities": [PATH]}, True)
    floor = fr.async_get(hass).async_create("Ground")
    area = ar.async_get(hass).async_create("Garden", floor_id=floor.floor_id)
    label = lr.async_get(hass).async_create("Outside")
    entry = er.async_get(hass).async_update_entity(PATH, area_id=area.id, labels={label.label_id})
    await home.run_for(seconds=6)
    target = {
        "label": {"label_id": label.label_id},
        "floor": {"floor_id": floor.floor_id},
        "group": {"entity_id": "light.garden"},
        "old group": {"entity_id": "group.old"},
        "uuid": {"device_id": [], "entity_id": entry.entity_id},
    }[by]
    await hass.services.async_call("light", "turn_off", target, True)
    await home.run_for(hours=1)
    assert bulb.level == 0


async def test_a_call_to_an_area_holds_no_hidden_light(home, bulb, logbook):
    await home.start("2025-10-20 22:00", NIGHT)
    area = ar.async_get(home.hass).async_create("Garden")
    er.async_get(home.hass).async_update_entity(PATH, area_id=area.id, hidden_by=er.RegistryEntryHider.USER)
    await home.hass.services.async_call("light", "turn_off", {"area_id": area.id}, True)
    await home.run_for(minutes=20)
    assert (bulb.levels, logbook) == ([80], [])


async def test_all_lights_off_holds_no_plug(home, logbook):
    plug = home.add(Plug("plug"))
    await home.start("2025-10-20 22:00", lighting(lights=["switch.plug"]))
    await home.in_the_app("light.turn_off", "all")
    await home.run_for(minutes=20)
    assert (plug.level, logbook) == (100, [])


async def test_all_off_on_leaving_in_the_afternoon_does_not_cancel_dusk(home, bulb, logbook):
    await home.start("2025-10-20 17:10", NIGHT)
    await home.in_the_app("light.turn_off", "all")
    await home.run_to("2025-10-20 17:30")
    assert (bulb.level, logbook) == (80, [])


async def test_a_call_that_home_assistant_refuses_is_no_hold(home, bulb, logbook):
    await home.start("2025-10-06 18:30", NIGHT)
    with pytest.raises(Exception, match="brightness_pct"):
        await home.in_the_app("light.turn_on", PATH, brightness_pct=300)
    await home.run_to("2025-10-06 22:00")
    assert (bulb.level, logbook) == (10, [])


@pytest.mark.parametrize("where", ["app", "wall"])
async def test_off_and_on_again_hands_a_light_back(home, bulb, where):
    await home.start("2025-10-06 18:30", NIGHT)
    for level in (0, bulb.level):
        await home.run_for(minutes=2)
        await home.in_the_app("light.toggle", PATH) if where == "app" else bulb.move(level)
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == 10


async def test_a_quick_double_toggle_leaves_the_light_following(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 18:30", NIGHT)
    await home.run_for(minutes=2)
    await home.in_the_app("light.toggle", PATH)
    await home.run_for(seconds=1)
    await home.in_the_app("light.toggle", PATH)
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == 10


@pytest.mark.parametrize(
    "traits", [{}, {"lag_s": 2}, {"rounds": z_wave, "ramp_s": 3}], ids=["quick", "late", "ramps"]
)
async def test_a_level_reached_in_steps_is_restored_after_a_power_cut(home, traits):
    bulb = home.add(Bulb("path", **traits))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=2)
    for _ in range(4):
        await home.in_the_app("light.turn_on", PATH, brightness_step=-26)
        await home.run_for(seconds=1)
    await home.run_for(minutes=10)
    chosen = bulb.level
    bulb.drop_out()
    bulb.come_back(100)
    await home.run_for(minutes=10)
    assert bulb.level == pytest.approx(chosen, abs=1.5)


async def test_a_slow_fade_to_off_at_bedtime_stands(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=2)
    await home.in_the_app("light.turn_off", PATH, transition=600)
    await home.run_for(minutes=30)
    assert bulb.levels == [80, 0]


async def test_a_wake_up_fade_is_not_cut_short(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT)
    await home.run_for(minutes=2)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=100, transition=1800)
    await home.run_for(minutes=40)
    assert bulb.levels == [10, 100]


async def test_a_colour_chosen_for_a_dimmed_light_keeps_its_brightness(home):
    bulb = home.add(Bulb("path", mode=ColorMode.COLOR_TEMP))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    await home.run_for(minutes=2)
    await home.in_the_app("light.turn_on", PATH, color_temp_kelvin=2200)
    await home.run_for(minutes=10)
    assert bulb.level == 30


async def test_the_wall_switch_of_a_lamp_whose_step_was_lost(home, bulb):
    await home.start("2025-10-06 18:50", NIGHT)
    bulb.loses = 2
    await home.run_to("2025-10-06 18:55:30")
    bulb.move(0)
    await home.run_for(hours=1)
    assert bulb.level == 0


async def test_a_light_turned_on_by_day_stands_through_a_restart_until_dusk(home, bulb):
    await home.start("2025-10-20 12:00", NIGHT)
    await home.run_for(minutes=5)
    bulb.move(50)
    await home.run_for(seconds=30)
    await home.restart(power_cut=True, minutes=3)
    await home.run_to("2025-10-20 17:15")
    assert bulb.level == 50
    await home.run_to("2025-10-20 17:25")
    assert bulb.level == 80


async def test_a_hold_does_not_outlast_a_day_with_home_assistant_off(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_off", PATH)
    await home.restart(hours=23)
    await home.run_for(minutes=1)
    assert bulb.level == 80


async def test_a_light_left_on_by_hand_at_night_goes_off_at_dawn(home, bulb, logbook):
    await home.start("2025-10-20 05:00", NIGHT)
    await home.run_for(minutes=3)
    bulb.move(100)
    await home.run_to("2025-10-20 06:30")
    assert (bulb.level, logbook) == (0, ["held", "follows"])


async def test_run_actions_hands_back_only_its_own_lights(home, bulb):
    porch = home.add(Bulb("porch"))
    await home.start("2025-10-20 22:00", NIGHT, named(lighting(lights=["light.porch"]), "porch"))
    await home.in_the_app("light.turn_off", "all")
    await home.run_for(minutes=1)
    await home.in_the_app("automation.trigger", AUTOMATION)
    await home.run_for(minutes=1)
    assert (bulb.level, porch.level) == (80, 0)


async def test_turning_on_an_automation_that_is_on_ends_no_hold(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_off", PATH)
    await home.in_the_app("automation.turn_on", AUTOMATION)
    await home.run_for(minutes=1)
    await home.reload_automations()
    await home.use(NIGHT | {"description": "edited"})
    await home.run_for(minutes=10)
    assert bulb.level == 0


@pytest.mark.parametrize("how", ["toggle", "restart between", "homeassistant"])
async def test_off_and_on_in_any_way_hands_back(home, bulb, how):
    await home.start("2025-10-20 22:00", NIGHT)
    assert await async_setup_component(home.hass, "homeassistant", {})
    await home.in_the_app("light.turn_off", PATH)
    await home.run_for(minutes=1)
    off, on = {
        "toggle": ["automation.toggle"] * 2,
        "restart between": ["automation.turn_off", "automation.turn_on"],
        "homeassistant": ["homeassistant.turn_off", "homeassistant.turn_on"],
    }[how]
    await home.in_the_app(off, AUTOMATION)
    if how == "restart between":
        await home.restart(minutes=1)
    await home.run_for(minutes=1)
    await home.in_the_app(on, AUTOMATION)
    await home.run_for(minutes=1)
    assert bulb.level == 80


async def test_reloading_lunation_keeps_a_hold_and_sees_the_next(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    await home.set_options(update_interval_s=600)
    await home.run_for(minutes=10)
    assert bulb.levels == [80, 30]
    bulb.move(0)
    await home.reload()
    await home.run_for(minutes=10)
    assert bulb.level == 0


async def test_a_profile_is_a_brightness(home, bulb):
    await home.start("2025-10-06 22:00", NIGHT)
    profiles = home.hass.data["light_profiles"]
    profiles.apply_profile = lambda _, params: params.setdefault("brightness", 240)
    await home.run_for(minutes=5)
    await home.in_the_app("light.turn_on", PATH, profile="reading")
    await home.run_for(minutes=10)
    assert bulb.level == 94


async def test_a_bulb_that_misses_a_persons_off_and_a_flaky_link_keep_the_hold_off(home, bulb):
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=5)
    await home.in_the_app("light.turn_off", PATH)
    for _ in range(2):
        await home.run_for(minutes=10)
        bulb.drop_out()
        bulb.loses = 1
        bulb.come_back(100)
    await home.run_for(minutes=15)
    assert bulb.level == 0


async def test_a_power_cut_just_after_a_persons_call_restores_that_call(home):
    bulb = home.add(Bulb("path", rounds=ten_steps))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=5)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=34)
    await home.run_for(seconds=60)
    bulb.drop_out()
    bulb.come_back()
    await home.run_for(seconds=5)
    bulb.move(100)
    await home.run_for(minutes=15)
    assert bulb.level == 30


async def test_a_plain_on_by_hand_in_the_day_that_was_lost_leaves_no_hold_on_a_dark_lamp(home, bulb):
    await home.start("2025-10-20 12:00", NIGHT)
    bulb.loses = 1
    await home.in_the_app("light.turn_on", PATH)
    await home.run_to("2025-10-20 17:30")
    assert bulb.level == 80


async def test_the_wall_dimmer_of_a_bulb_at_its_ceiling_stands(home):
    bulb = home.add(Bulb("path", rounds=lambda level: min(level, 60)))
    await home.start("2025-10-20 22:00", NIGHT)
    await home.run_for(minutes=30)
    bulb.move(20)
    await home.run_for(minutes=30)
    assert bulb.level == 20


async def test_a_small_change_at_the_wall_on_a_coarse_bulb_stands(home):
    bulb = home.add(Bulb("path", rounds=ten_steps))
    await home.start("2025-10-06 17:50", NIGHT)
    await home.run_to("2025-10-06 18:39")
    bulb.move(bulb.level + 20)
    chosen = bulb.level
    await home.run_for(minutes=60)
    assert bulb.level == chosen
