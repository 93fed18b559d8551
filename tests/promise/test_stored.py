"""What a release stored opens whole. `python -m tools.live.freeze` records a release in stored/."""

import json

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from tests.common import at
from tests.promise.releases import RELEASES, open_stores, stored, stores_of
from tools.live.household import CLOUDS

USERS_CHOICES = (
    "id",
    "unique_id",
    "device_id",
    "config_entry_id",
    "name",
    "icon",
    "disabled_by",
    "hidden_by",
)


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def stores(request):
    return stores_of(request.param)


@pytest.fixture
def load_registries():
    """The test plugin would load them empty."""
    return False


@pytest.fixture(autouse=True)
async def started(hass, hass_storage, sim, stores):
    sim.jump_to(at("2004-03-24 12:00"))
    await open_stores(hass, hass_storage, stores)
    hass.states.async_set(CLOUDS, "0", {"unit_of_measurement": "%"})
    assert await async_setup_component(hass, "lunation", {})
    await sim.run_for(minutes=5)


async def test_places_keep_their_settings(hass, stores):
    for before in stored(stores, "core.config_entries", "entries", domain="lunation"):
        entry = hass.config_entries.async_get_entry(before["entry_id"])
        assert (entry.state, entry.title) == (ConfigEntryState.LOADED, before["title"])
        assert before["data"].items() <= entry.data.items()
        assert before["options"].items() <= entry.options.items()


async def test_entities_and_devices_stay_as_the_user_left_them(hass, stores):
    for before in stored(stores, "core.entity_registry", "entities", platform="lunation"):
        entity = er.async_get(hass).async_get(before["entity_id"])
        assert {key: getattr(entity, key) for key in USERS_CHOICES} == {
            key: before[key] for key in USERS_CHOICES
        }
        for domain in before["options"].keys() & {"conversation", "sensor"}:
            assert before["options"][domain].items() <= entity.options[domain].items()
        if not entity.disabled:
            assert hass.states.get(entity.entity_id).state not in ("unavailable", "unknown"), entity.entity_id
    devices = stored(stores, "core.device_registry", "devices", manufacturer="Lunation")
    ours = [device for device in dr.async_get(hass).devices if device.manufacturer == "Lunation"]
    assert {device.id: device.name_by_user for device in ours} == {
        device["id"]: device["name_by_user"] for device in devices
    }


async def test_the_options_still_act(hass):
    """Schmitt's own example gives 62.87 Earth radii for this day."""
    distance = hass.states.get("sensor.cabin_distance")
    assert distance.attributes["unit_of_measurement"] == "mi"
    assert float(distance.state) == pytest.approx(62.87 * 6378.14 / 1.609344, abs=25)
    assert hass.states.get("calendar.cabin").attributes["message"] in ("Moonrise", "Moonset")


async def test_no_retained_topic_is_forgotten_while_the_broker_is_away(hass_storage, stores):
    now = json.dumps(hass_storage["lunation.retained"])
    topics = stores["lunation.retained"]["data"]["topics"]
    assert {"lunation/cabin/state", "north/moon/state"} <= set(topics)
    assert [topic for topic in topics if f'"{topic}"' not in now] == []
