"""A place that moves: what counts as a move, what is remembered, and where a skyline applies."""

import math
import random
from unittest.mock import patch

import numpy as np
import pytest
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context, CoreState
from homeassistant.helpers import llm
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lunation import coordinator
from custom_components.lunation.automation import courses
from custom_components.lunation.calculator import Observer
from custom_components.lunation.place import Place, async_track_places, observer_of
from custom_components.lunation.place.position import MIN_MOVE_M
from tests.common import LONDON, SYDNEY, at
from tests.house import open_house
from tests.local_light.test_light import issues, local
from tests.place.vehicle import TRACKER, Vehicle, following, shifted, track
from tools import de440

NIGHT = "2025-10-07 23:30"
WALL = [[0, 80], [180, 80]]


def shown(sim):
    observer = sim.entry.runtime_data.data.place.observer
    return pytest.approx((observer.latitude, observer.longitude))


def position(observer):
    return observer.latitude, observer.longitude


@pytest.mark.parametrize(("latitude", "bound_s"), [(0, 3), (52, 6), (60, 17)])
def test_the_error_that_the_threshold_allows_in_a_rise_time(latitude, bound_s):
    """In the month in which the Moon goes furthest north and south. Two bearings give the worst of all."""

    def passes_s(observer):
        month = at("2025-03-01").timestamp(), at("2025-03-28").timestamp()
        found = de440.zeros_s(lambda times: de440.limb_height_deg(*position(observer), times), *month, 7200)
        return np.array([time_s for time_s, _ in found])

    here = Observer(latitude, 0)
    north_s, east_s = (passes_s(shifted(here, MIN_MOVE_M / 1000, way)) - passes_s(here) for way in (0, 90))
    assert bound_s / 2 < np.hypot(north_s, east_s).max() < bound_s


@pytest.mark.parametrize(
    "parked", [LONDON, Observer(0.0001, 179.9999)], ids=["London", "equator and date line"]
)
async def test_noise_causes_nothing(hass, sim, van, parked):
    entry = await van.start(NIGHT, parked, mqtt_enabled=True, skyline=WALL)
    await sim.automate(rise=("event", {"kinds": "moonrise"}))
    calls, stored, choose = [], entry.data, random.Random(1)
    async_track_places(hass, lambda: calls.append("places"))
    # The entities and the publisher do nothing but in answer to this.
    entry.runtime_data.async_add_listener(lambda: calls.append("update"))
    with (
        patch.object(coordinator, "take_snapshot") as calculate,
        patch.object(courses, "of_events") as plan,
    ):
        for _ in range(50):
            await van.report(shifted(parked, choose.uniform(0, 0.95), choose.uniform(0, 360)))
            await hass.config.async_update(elevation=choose.randint(-80, 80))
        await sim.settle()
    assert (calls, calculate.call_count, plan.call_count, entry.data is stored) == ([], 0, 0, True)
    await van.report(shifted(parked, 1.05, 45))
    assert (calls, shown(sim)) == (["places", "update"], position(van.observer))


async def test_the_last_position_of_a_drive_is_shown_within_ten_minutes(sim, van):
    await van.start(NIGHT, LONDON, update_interval_s=3600)
    await van.drive(15, 90, 0)
    assert position(van.observer) != shown(sim)
    await sim.run_for(minutes=10)
    assert position(van.observer) == shown(sim)
    await van.report(SYDNEY)
    assert position(SYDNEY) == shown(sim)


async def test_a_moon_that_stays_on_the_other_side_holds_a_move_up_for_an_hour_only(sim):
    """Near the pole the Moon takes hours to climb as far as a drive of 45 km lowers it."""
    van = Vehicle(sim, "tracker")
    await van.start("2025-10-05 22:00", Observer(89.5, 0))
    while sim.state("above_horizon", "binary_sensor") == "off":
        await sim.run_for(minutes=10)
    here, azimuth = van.observer, float(sim.state("azimuth"))
    await van.report(shifted(here, 45, azimuth + 180))
    assert position(here) == shown(sim)
    await sim.run_for(minutes=71)
    assert position(van.observer) == shown(sim)


@pytest.mark.parametrize(
    ("state", "attributes"),
    [
        ("unavailable", {"latitude": 10, "longitude": 10}),
        ("unknown", {}),
        ("home", {"source_type": "router"}),
        ("not_home", {"latitude": 0, "longitude": 0.0}),
        ("not_home", {"latitude": 10}),
        ("not_home", {"latitude": 51.6, "longitude": 0, "gps_accuracy": 20_000}),
        *(
            ("not_home", {"latitude": bad, "longitude": 10})
            for bad in (None, "", "north", 91, math.nan, [1], 10**400)
        ),
        ("not_home", {"latitude": 10, "longitude": math.inf}),
    ],
    ids=lambda value: str(value)[:60],
)
async def test_without_a_position_the_last_one_holds(hass, sim, caplog, state, attributes):
    await Vehicle(sim, "tracker").start(NIGHT, SYDNEY)
    track(hass, LONDON)
    await sim.settle()
    hass.states.async_set(TRACKER, state, attributes)
    await sim.reload()
    assert (shown(sim), issues(hass), "Traceback" in caplog.text) == (position(LONDON), [], False)


@pytest.mark.parametrize(
    "attributes", [{"latitude": "-33.87", "longitude": "151.21"}, {"longitude": 151.21 - 360}]
)
@pytest.mark.parametrize("accuracy", [None, "good", math.nan, 5000])
async def test_odd_but_usable_positions(hass, sim, attributes, accuracy):
    await Vehicle(sim, "tracker").start(NIGHT, LONDON)
    track(hass, SYDNEY, gps_accuracy=accuracy, **attributes)
    await sim.settle()
    assert shown(sim) == position(SYDNEY)


@pytest.mark.parametrize(("power_cut", "parked_min"), [(False, 0), (True, 6)])
async def test_the_last_position_outlasts_a_restart(tmp_path, freezer, monkeypatch, power_cut, parked_min):
    async with open_house(tmp_path, freezer, monkeypatch) as house:
        await house.start(NIGHT)
        house.hass.config_entries.async_update_entry(house.entry, data=following(LONDON))
        van, saved = Vehicle(house, "tracker"), set()
        van.observer = LONDON
        for _ in range(12):
            await van.drive(1, 90, 0)
            saved.add(house.entry.data["latitude"])
        assert len(saved) == 3
        await house.run_for(minutes=parked_min)
        await house.restart(power_cut=power_cut)
        assert house.hass.states.get(TRACKER) is None
        assert shown(house) == position(van.observer)


async def test_it_is_known_before_lunation_is_set_up(hass, sim):
    hass.set_state(CoreState.starting)
    entry = MockConfigEntry(domain="lunation", data=following(LONDON), options={"skyline": WALL})
    entry.add_to_hass(hass)
    moves = []
    async_track_places(hass, lambda: moves.append(Place.of(hass, entry).observer))
    assert (observer_of(hass, entry), Place.of(hass, entry).away_from_skyline) == (LONDON, False)
    for observer in (shifted(LONDON, 0.3, 0), SYDNEY):
        track(hass, observer)
        await sim.settle()
    assert (moves, issues(hass)) == ([SYDNEY], [])


async def test_a_real_person_and_zone(hass, sim):
    zone = {"name": "Camp", "latitude": SYDNEY.latitude, "longitude": SYDNEY.longitude}
    assert await async_setup_component(hass, "zone", {"zone": [zone]})
    person = {"id": "a", "name": "A", "device_trackers": [TRACKER]}
    assert await async_setup_component(hass, "person", {"person": [person]})
    entries = [await sim.add_place(name, following(LONDON, name)) for name in ("zone.camp", "person.a")]
    track(hass, SYDNEY, source_type="gps")
    await sim.settle()
    assert [entry.runtime_data.data.place.observer for entry in entries] == [SYDNEY, SYDNEY]


@pytest.mark.parametrize("loaded", [True, False])
async def test_a_renamed_entity_is_followed_and_a_deleted_one_reported(hass, sim, entity_registry, loaded):
    entity_registry.async_get_or_create("device_tracker", "test", "1", suggested_object_id="van")
    entry = await Vehicle(sim, "tracker").start(NIGHT, LONDON)
    if not loaded:
        await hass.config_entries.async_unload(entry.entry_id)
    entity_registry.async_update_entity(TRACKER, new_entity_id="device_tracker.boat")
    hass.states.async_remove(TRACKER)
    await sim.settle()
    assert (entry.data["follow_entity"], issues(hass)) == ("device_tracker.boat", [])
    track(hass, SYDNEY, "device_tracker.boat")
    await sim.settle()

    entity_registry.async_remove("device_tracker.boat")
    hass.states.async_remove("device_tracker.boat")
    await sim.settle()
    assert [issue.translation_key for issue in issues(hass)] == ["follow_entity_missing"]
    assert observer_of(hass, entry) == SYDNEY
    await hass.config_entries.async_remove(entry.entry_id)
    assert issues(hass) == []


async def test_assist_tells_of_its_sky_only_once_that_is_exposed(hass, sim):
    await Vehicle(sim, "tracker").start(NIGHT, LONDON)
    for domain in ("homeassistant", "llm"):
        assert await async_setup_component(hass, domain, {})
    context, told = llm.LLMContext("test", Context(), "en", "conversation", None), []
    for entity_id in (TRACKER, "sensor.lunation_phase", "sensor.lunation_next_moonrise"):
        async_expose_entity(hass, "conversation", entity_id, True)
        api = await llm.async_get_api(hass, "assist", context)
        (tool,) = [tool for tool in api.tools if tool.name == "lunation__get_moon"]
        answer = await tool.async_call(hass, llm.ToolInput(tool.name, {}), context)
        told.append("moonrise" in answer.data["next"])
    assert told == [False, False, True]


def skyline_shows(sim):
    """The wall hides the Moon all night."""
    attributes = local(sim.hass).attributes
    hidden = {
        attributes["skyline_applies"],
        attributes["behind_skyline"],
        sim.state("local_moonlight") == "0.0",
    }
    (applies,) = hidden
    return applies


async def test_a_skyline_applies_near_where_it_was_set_and_again_on_coming_back(sim, van, caplog):
    await van.start(NIGHT, LONDON, skyline=WALL)
    await sim.automate(clear=("event", {"kinds": "skyline_rise"}))
    seen = []
    for km in (0.9, 1.1, 0.9, 1.1, 30, 0.7, 0.4, 0.7):
        await van.report(shifted(LONDON, km, 0))
        seen.append(skyline_shows(sim))
        if km == 30:
            await sim.reload()
            assert (skyline_shows(sim), sim.state("next_skyline_rise")) == (False, "unknown")
    assert seen == [True, False, False, False, False, False, True, True]
    assert ("Traceback" in caplog.text, "its place has none" in caplog.text) == (False, False)


async def test_a_skylines_event_fires_once_around_a_short_trip(sim, van):
    await van.start("2025-10-07 18:45", LONDON, skyline=[[90, 0], [90, 60], [140, 60], [140, 0]])
    fired = await sim.automate(hidden=("event", {"kinds": ["skyline_rise", "skyline_set"]}))
    await sim.run_until(sim.time("next_skyline_set"))
    for km in (2, 0.4):
        await van.report(shifted(LONDON, km, 270))
    await sim.run_for(minutes=5)
    assert [trigger["kind"] for _, trigger in fired["hidden"]] == ["skyline_set"]


async def test_a_new_skyline_belongs_to_where_it_is_set(sim, van):
    entry = await van.start(NIGHT, LONDON, skyline=WALL)
    camp = shifted(LONDON, 80, 0)
    await van.report(camp)
    await sim.set_options(skyline=[[float(each) for each in point] for point in WALL], moonlit_lux=0.03)
    assert not skyline_shows(sim)
    await van.report(shifted(camp, 0.9, 0))
    await sim.set_options(skyline=[[0, 85], [180, 85]])
    await van.report(shifted(camp, 1.8, 0))
    assert skyline_shows(sim)
    await van.report(LONDON)
    assert not skyline_shows(sim)
    await sim.set_options(skyline=None)
    assert ("skyline_site" in entry.data, "skyline_applies" in local(sim.hass).attributes) == (False, False)


async def test_a_skyline_is_not_set_at_a_rough_fix(hass, sim):
    """Indoors a phone falls back on the nearest mast."""
    van = Vehicle(sim, "tracker")
    await van.start(NIGHT, LONDON)
    track(hass, shifted(LONDON, 2, 0), gps_accuracy=3000)
    await sim.set_options(skyline=WALL)
    await van.report(LONDON)
    assert skyline_shows(sim)


@pytest.mark.parametrize(("km", "applies"), [(0.8, True), (30, False)])
async def test_where_a_skyline_was_set_outlasts_a_restart(tmp_path, freezer, monkeypatch, km, applies):
    async with open_house(tmp_path, freezer, monkeypatch) as house:
        await house.start(NIGHT, skyline=WALL)
        house.on_boot.append(lambda hass: setattr(hass.config, "latitude", shifted(LONDON, km, 0).latitude))
        await house.restart()
        assert skyline_shows(house) is applies
