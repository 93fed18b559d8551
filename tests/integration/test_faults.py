"""An error anywhere takes down only what needs the failing thing, is logged once, and passes by itself."""

import logging
import sys
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from unittest.mock import Mock, patch

import pytest
from homeassistant.config_entries import HANDLERS, ConfigEntryState
from homeassistant.exceptions import ConditionError
from homeassistant.helpers.storage import Store

from custom_components.lunation import PLATFORMS, SHARED_PARTS, sensor
from custom_components.lunation.calculator import EventKind, next_event
from tests.automation.test_conditions import checker
from tests.automation.test_triggers import FULL, FULL_MOON, fired_at
from tests.common import LONDON, SYDNEY, at
from tests.house import ALWAYS_WARNING
from tests.integration.test_config_flow import CABIN, open_flow, submit
from tests.local_light.test_light import CLOUDS, NIGHT, issues, local, moonlit, set_clouds
from tests.place.test_following import position, shown
from tests.place.vehicle import TRACKER, Vehicle, track

OURS = "custom_components.lunation"
PARTS = [*SHARED_PARTS, "displays:async_setup_displays"]


def failing(name):
    return patch(f"{OURS}.{name}", side_effect=RuntimeError("injected"))


def complaints(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if record.levelno >= logging.WARNING and record.name not in ALWAYS_WARNING
    ]


def unavailable(hass):
    return {state.entity_id for state in hass.states.async_all() if state.state == "unavailable"}


@contextmanager
def loaded_afresh_without(module):
    """Load Lunation as a new process does, with one module that cannot be imported."""
    package = sys.modules["custom_components"]
    # Importing the config flow anew also replaces it in core's table of flows.
    with patch.dict(sys.modules), patch.object(package, "lunation"), patch.dict(HANDLERS):
        for name in [name for name in sys.modules if name.startswith(OURS) and ".calculator" not in name]:
            del sys.modules[name]
        sys.modules[f"{OURS}.{module}"] = None
        yield


@pytest.mark.parametrize(
    "module",
    [
        *(part.split(":")[0] for part in PARTS),
        *(platform for platform in PLATFORMS if platform != "sensor"),
        "blueprint_engine",
        "card",
        "displays.publisher",
        "options_flow",
        "picture",
        "repairs",
    ],
)
async def test_a_module_that_cannot_be_imported_leaves_the_sensors_up(hass, sim, module):
    with loaded_afresh_without(module):
        entry = await sim.start("2025-10-07 03:47", mqtt_enabled=True)
        fired = await sim.automate(full=FULL_MOON)
        await sim.reload()
        await sim.run_for(minutes=2)
        assert (sim.state("phase"), unavailable(hass)) == ("full_moon", set())
        assert fired_at(fired["full"], FULL)
        assert not (entry.supports_options and module == "options_flow")
        added = await submit(hass, await open_flow(hass), name="Cabin", location=CABIN)
        assert added["result"].state is ConfigEntryState.LOADED
        assert await hass.config_entries.async_remove(entry.entry_id) == {"require_restart": False}


async def test_without_the_sensor_platform_the_others_stay(hass, sim, caplog):
    with loaded_afresh_without("sensor"):
        await sim.start(NIGHT)
        assert moonlit(sim) == "on"
    assert complaints(caplog).count("Loading sensor failed, and is left out") == 1


async def test_the_publisher_is_loaded_only_for_those_who_publish(sim, caplog):
    with loaded_afresh_without("displays.publisher"):
        await sim.start(NIGHT)
    assert complaints(caplog) == []


@pytest.mark.parametrize("part", PARTS)
async def test_a_part_whose_set_up_fails_is_tried_again(hass, sim, caplog, part):
    module, function = part.split(":")
    set_up = Mock(side_effect=[RuntimeError("injected"), RuntimeError("injected"), None])
    with patch.object(import_module(f"{OURS}.{module}"), function, set_up):
        await sim.start(NIGHT, update_interval_s=3600)
        assert (sim.state("phase"), unavailable(hass)) == ("waning_gibbous", set())
        await sim.run_for(hours=1)
    assert (set_up.call_count, len(complaints(caplog))) == (3, 1)


async def test_a_part_of_an_unloaded_place_is_not_tried_again(hass, sim):
    with failing("displays.async_setup_displays") as set_up:
        entry = await sim.start(NIGHT)
        await hass.config_entries.async_unload(entry.entry_id)
        await sim.run_for(hours=1)
    assert set_up.call_count == 1


async def test_without_cores_signal_a_new_place_is_still_heard_of(hass, sim, caplog):
    with patch(f"{OURS}.place.tracker.config_entries", Mock(spec=[])):
        sim.jump_to(at("2025-10-07 03:47"))
        fired = await sim.automate(full=FULL_MOON)
        await Vehicle(sim, "tracker").start("2025-10-07 03:47", LONDON)
    track(hass, SYDNEY)
    await sim.run_for(minutes=1)
    assert fired_at(fired["full"], FULL)
    assert (shown(sim), len(complaints(caplog))) == (position(SYDNEY), 1)


@pytest.mark.parametrize("from_the_start", [True, False])
@pytest.mark.parametrize(
    ("name", "lost"),
    [
        ("on_demand.today.days_to", {"sensor.lunation_days_to_full_moon"}),
        ("local_light.clear_sky.moonlit_spans", {"binary_sensor.lunation_moonlit"}),
        ("local_light.clear_sky.clear_of_skyline", {"sensor.lunation_local_moonlight"}),
        ("calendar._calendar_event", {"calendar.lunation"}),
        ("snapshot.disc_at", {"image.lunation_moon"}),
        ("image.coarsened", {"image.lunation_moon"}),
        ("snapshot.events", set()),
        ("sensor.descriptions.phase_icon", set()),
    ],
)
async def test_an_error_in_one_value(hass, sim, caplog, name, lost, from_the_start):
    if not from_the_start:
        await sim.start(NIGHT, SYDNEY, skyline=[[0, 5], [180, 5]])
    with failing(name):
        if from_the_start:
            await sim.start(NIGHT, skyline=[[0, 5], [180, 5]])
        else:
            # What was calculated ahead no longer holds.
            sim.jump_to(at("2025-10-10 23:30"))
        await sim.run_for(minutes=16)
        assert unavailable(hass) == lost
    await sim.run_for(minutes=6)
    assert (unavailable(hass), len(complaints(caplog))) == (set(), 1)


@pytest.mark.parametrize("function", ["value_fn", "attributes_fn"])
async def test_an_error_in_a_description(hass, sim, caplog, function):
    broken = Mock(side_effect=RuntimeError("injected"), return_value=None)
    rows = [replace(row, **{function: broken}) if row.key == "age" else row for row in sensor.SENSORS]
    with patch.object(sensor, "SENSORS", rows):
        await sim.start(NIGHT)
    await sim.run_for(minutes=16)
    assert unavailable(hass) == {"sensor.lunation_age"}
    broken.side_effect = None
    await sim.run_for(minutes=6)
    assert (unavailable(hass), len(complaints(caplog))) == (set(), 1)


async def test_an_error_in_the_search_for_one_kind_of_event(hass, sim, caplog):
    def search(kind, *arguments, **keywords):
        assert kind is not EventKind.LUNAR_ECLIPSE
        return next_event(kind, *arguments, **keywords)

    with patch(f"{OURS}.snapshot.next_event", search):
        await sim.start(NIGHT)
        await sim.run_for(minutes=16)
    assert (unavailable(hass), len(complaints(caplog))) == (set(), 1)


async def test_an_error_in_what_all_need_is_logged_once_too(hass, sim, caplog):
    await sim.start(NIGHT)
    with failing("snapshot.sky_at"):
        await sim.run_for(minutes=16)
        assert "sensor.lunation_phase" in unavailable(hass)
    await sim.run_for(minutes=6)
    assert (unavailable(hass), len(complaints(caplog))) == (set(), 1)


async def test_the_moonlit_condition_gives_no_old_answer_while_updates_fail(hass, sim):
    await sim.start(NIGHT)
    check = await checker(hass, "is_moonlit", {})
    with failing("snapshot.sky_at"):
        await sim.run_for(minutes=6)
        with pytest.raises(ConditionError, match="not running"):
            check.async_check()
    await sim.run_for(minutes=6)
    assert check.async_check() is True


async def test_an_error_in_the_translations(hass, sim, caplog):
    with failing("texts.async_get_translations"):
        await sim.start(NIGHT)
        await sim.run_for(minutes=16)
        assert unavailable(hass) == {"calendar.lunation"}
    await sim.run_for(minutes=6)
    assert (unavailable(hass), len(complaints(caplog))) == (set(), 1)


async def test_an_error_in_drawing(hass, sim, caplog):
    await sim.start(NIGHT)
    picture = hass.data["image"].get_entity("image.lunation_moon")
    with failing("image.large_png"):
        assert [await picture.async_image() for _ in range(2)] == [None, None]
    assert ((await picture.async_image())[1:4], len(complaints(caplog))) == (b"PNG", 1)


async def test_an_error_in_a_listener(hass, sim, caplog):
    entry = await sim.start(NIGHT)
    listener = Mock(side_effect=RuntimeError("injected"))
    entry.runtime_data.async_add_listener(listener)
    await sim.run_for(minutes=16)
    assert (listener.call_count, unavailable(hass), len(complaints(caplog))) == (3, set(), 1)


async def test_an_error_in_what_was_restored(sim, caplog):
    with failing("binary_sensor.MoonlitSensor.async_get_last_extra_data"):
        await sim.start(NIGHT)
    assert (moonlit(sim), len(complaints(caplog))) == ("on", 1)


async def test_an_error_in_reading_the_clouds(hass, sim, caplog):
    await set_clouds(sim, "10")
    await sim.start(NIGHT, cloud_source=CLOUDS)
    with failing("local_light.clouds.cover_of"):
        for percent in ("20", "30"):
            await set_clouds(sim, percent)
        assert local(hass).attributes["cloud_basis"] == "assumed_overcast"
    await sim.run_for(minutes=6)
    assert (local(hass).attributes["cloud_cover"], len(complaints(caplog))) == (30, 1)


async def test_an_error_in_the_repairs_does_not_keep_the_clouds_from_being_read(hass, sim, caplog):
    await set_clouds(sim, "10")
    await sim.start(NIGHT, cloud_source=CLOUDS)
    with failing("fixable_issue.ir.async_delete_issue"):
        for percent in ("20", "30"):
            await set_clouds(sim, percent)
    assert (local(hass).attributes["cloud_cover"], len(complaints(caplog)), issues(hass)) == (30, 1, [])


@pytest.mark.parametrize("name", ["place.follower.fix_of", "place.follower.steadied"])
async def test_an_error_in_reading_a_position(hass, sim, caplog, name):
    await Vehicle(sim, "tracker").start(NIGHT, LONDON)
    with failing(name):
        track(hass, SYDNEY)
        await sim.run_for(minutes=11)
        assert (shown(sim), unavailable(hass)) == (position(LONDON), set())
    await sim.run_for(minutes=6)
    assert (shown(sim), len(complaints(caplog))) == (position(SYDNEY), 1)


async def test_an_error_in_saving_a_position(hass, sim, caplog):
    entry = await Vehicle(sim, "tracker").start(NIGHT, LONDON)
    with patch.object(hass.config_entries, "async_update_entry", side_effect=RuntimeError("injected")):
        for accuracy_m in (5, 6):
            track(hass, SYDNEY, gps_accuracy=accuracy_m)
            await sim.settle()
        assert shown(sim) == position(SYDNEY)
    hass.states.async_set(TRACKER, "unavailable")
    await sim.settle()
    assert (entry.data["latitude"], len(complaints(caplog))) == (SYDNEY.latitude, 1)


@pytest.mark.parametrize("site", [7, {"latitude": "here"}, {"latitude": 10, "longitude": 10}, None])
async def test_a_skylines_site_that_cannot_be_read_is_set_anew(hass, sim, site):
    await sim.start(NIGHT, SYDNEY)
    data = {"follow_home": False, **CABIN, "skyline_site": site}
    entry = await sim.add_place("Cabin", data, skyline=[[0, 5], [180, 5]])
    assert entry.data["skyline_site"].items() >= CABIN.items()


@pytest.mark.parametrize(
    "name",
    ["automation.courses.events", "automation.alarm.async_get_mark_store", "automation.alarm.find_entry"],
)
async def test_an_error_while_a_trigger_plans_makes_it_late_and_no_more(sim, caplog, name):
    await sim.start("2025-10-07 03:40")
    with failing(name):
        fired = await sim.automate(full=FULL_MOON)
        await sim.run_until(at("2025-10-07 03:50:30"))
    await sim.run_for(minutes=5)
    assert fired_at(fired["full"], "2025-10-07 03:51")
    assert len(complaints(caplog)) == 1


async def test_an_error_in_firing_spares_the_next_occurrence(hass, sim, caplog):
    await sim.start("2025-10-07 03:40", update_interval_s=3600)
    trigger = import_module(f"{OURS}.trigger").TRIGGERS["event"]
    options = {"kinds": ["full_moon", "moonset"]}
    config = await trigger.async_validate_config(hass, {"options": options})
    action = Mock(side_effect=RuntimeError("injected"))
    stop = await trigger(hass, Mock(options=config["options"])).async_attach_runner(action)
    await sim.settle()
    await sim.run_for(hours=3)
    stop()
    assert (action.call_count, len(complaints(caplog))) == (2, 1)


@pytest.mark.parametrize(
    "stored", [{"other": 1}, [1], {"marks": {"a": 1}}, {"marks": {"a": ["b", 1e99]}}, OSError]
)
async def test_a_trigger_does_without_its_memory(hass, hass_storage, sim, caplog, monkeypatch, stored):
    load = Store.async_load

    async def load_or_fail(store):
        if store.key == "lunation.triggers":
            raise OSError
        return await load(store)

    await sim.start("2025-10-07 17:00")
    if stored is OSError:
        monkeypatch.setattr(Store, "async_load", load_or_fail)
    else:
        hass_storage["lunation.triggers"] = {"version": 1, "data": stored}
    fired = await sim.automate(rise=("event", {"kinds": "moonrise"}))
    await sim.run_for(minutes=30)
    assert (len(fired["rise"]), len(complaints(caplog))) == (1, 1)


async def test_an_error_in_a_moonlit_trigger(sim, caplog):
    await set_clouds(sim, "0")
    await sim.start(NIGHT, cloud_source=CLOUDS, moonlit_lux=0.09)
    fired = await sim.automate(ended=("moonlit_ended", {}))
    with failing("trigger.light_of"):
        for percent in ("10", "100"):
            await set_clouds(sim, percent)
    await sim.run_for(minutes=6)
    assert (len(fired["ended"]), len(complaints(caplog))) == (1, 1)
