"""Repairs that are fixed in place."""

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.setup import async_setup_component

from tests.common import LONDON, SYDNEY
from tests.local_light.test_light import CLOUDS, NIGHT, issues, local, set_clouds
from tests.place.test_following import position, shown
from tests.place.vehicle import TRACKER, Vehicle, following, track


async def open_fix(hass):
    assert await async_setup_component(hass, "repairs", {})
    (issue,) = issues(hass)
    return await repairs_flow_manager(hass).async_init("lunation", data={"issue_id": issue.issue_id})


async def answer(sim, form, **answers):
    result = await repairs_flow_manager(sim.hass).async_configure(form["flow_id"], answers)
    await sim.settle()
    return result


async def test_another_cloud_source(hass, sim):
    entry = await sim.start(NIGHT, cloud_source="weather.gone", moonlit_lux=0.05)
    hass.config_entries.async_update_entry(entry, title="[A](b) *c*")
    form = await open_fix(hass)
    assert form["description_placeholders"] == {"place": r"\[A\]\(b\) \*c\*", "entity_id": "weather.gone"}
    form = await answer(sim, form, cloud_source=CLOUDS)
    assert form["errors"] == {"cloud_source": "entity_missing"}
    await set_clouds(sim, "30")
    await answer(sim, form, cloud_source=CLOUDS)
    assert entry.options == {"cloud_source": CLOUDS, "moonlit_lux": 0.05}
    assert (local(hass).attributes["cloud_cover"], issues(hass)) == (30, [])


async def test_no_cloud_source(hass, sim):
    entry = await sim.start(NIGHT, cloud_source="weather.gone")
    await answer(sim, await open_fix(hass))
    assert (entry.options, issues(hass), local(hass).state) == ({}, [], sim.state("moonlight"))


@pytest.fixture
async def lost(hass, sim):
    """A place whose tracker was deleted in Sydney."""
    entry = await Vehicle(sim, "tracker").start(NIGHT, LONDON)
    track(hass, SYDNEY)
    await sim.settle()
    hass.states.async_remove(TRACKER)
    await sim.settle()
    return entry


async def test_another_entity_to_follow(hass, sim, lost):
    hass.states.async_set("person.a", "home")
    form = await answer(sim, await open_fix(hass), follow_entity="person.a")
    assert form["errors"] == {"follow_entity": "no_position"}
    track(hass, LONDON, "person.a")
    await answer(sim, form, follow_entity="person.a")
    assert (lost.data, shown(sim), issues(hass)) == (following(LONDON, "person.a"), position(LONDON), [])


async def test_staying_where_it_last_was(hass, sim, lost):
    await answer(sim, await open_fix(hass))
    track(hass, LONDON)
    await sim.settle()
    assert (shown(sim), "follow_entity" in lost.data, issues(hass)) == (position(SYDNEY), False, [])


async def test_a_dialog_that_outlives_its_fault_changes_nothing(hass, sim, lost):
    form = await open_fix(hass)
    track(hass, SYDNEY)
    await sim.settle()
    assert (await answer(sim, form))["type"] == "create_entry"
    assert lost.data["follow_entity"] == TRACKER


async def test_turning_publishing_off(hass, sim):
    entry = await sim.start(NIGHT, mqtt_enabled=True, mqtt_topic="moon", awtrix_prefix="clock")
    await answer(sim, await open_fix(hass))
    assert (entry.options, issues(hass)) == ({"mqtt_enabled": False, "mqtt_topic": "moon"}, [])
