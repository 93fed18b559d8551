"""Serving the card, and the resource that loads it during start-up."""

from unittest.mock import patch

import pytest
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.setup import async_setup_component

from custom_components.lunation.card.loader import CURRENT_SCRIPT_PATH, LOADER_MARK, LOADER_URL
from tools.paths import INTEGRATION

THEIRS = [
    {"id": "a", "type": "module", "url": "/local/lunation-card.js"},
    {"id": "b", "type": "js", "url": "data:text/javascript,/*Lunation*/"},
]
CABIN = {"follow_home": False, "latitude": 60, "longitude": 10}


@pytest.fixture
def add_url(hass):
    hass.config.components.add("frontend")
    with patch("custom_components.lunation.card.serving.add_extra_js_url") as add_url:
        yield add_url


@pytest.fixture
def start(hass, sim, add_url, hass_storage):
    """Start with some stored resources, and return a function that lists them."""

    async def start(stored, **settings):
        hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": stored}}
        assert await async_setup_component(hass, "lovelace", {"lovelace": settings})
        await sim.start("2026-01-01")
        return hass.data[LOVELACE_DATA].resources.async_items

    return start


async def test_a_lasting_address_leads_to_this_versions_script(start, add_url, hass_client_no_auth):
    await start([])
    client, script_url = await hass_client_no_auth(), add_url.call_args.args[1]
    assert "customElements.define" in await (await client.get(script_url)).text()
    response = await client.get(f"{CURRENT_SCRIPT_PATH}?3")
    assert await response.text() == f'import "{script_url}";'
    assert (response.content_type, response.headers["Cache-Control"]) == ("text/javascript", "no-store")


async def test_the_loader_stays_until_the_last_place_goes(hass, sim, start):
    resources = await start(THEIRS)
    cabin = await sim.add_place("Cabin", CABIN)
    *theirs, ours = resources()
    assert (theirs, ours["url"], ours["type"]) == (THEIRS, LOADER_URL, "module")

    await sim.reload()
    await hass.config_entries.async_remove(sim.entry.entry_id)
    await sim.settle()
    assert resources() == [*THEIRS, ours]

    for disabler, count in ((ConfigEntryDisabler.USER, 2), (None, 3)):
        await hass.config_entries.async_set_disabled_by(cabin.entry_id, disabler)
        await sim.settle()
        assert len(resources()) == count

    await hass.config_entries.async_remove(cabin.entry_id)
    await sim.settle()
    assert resources() == THEIRS


async def test_an_older_or_doubled_loader_is_cleared(start):
    ours = [
        {"id": name, "type": "module", "url": url}
        for name, url in (("old", f"{LOADER_MARK}0"), ("kept", LOADER_URL), ("twin", LOADER_URL))
    ]
    resources = await start([*ours, *THEIRS])
    assert [item["id"] for item in resources()] == ["kept", "a", "b"]


async def test_resources_kept_in_yaml_are_left_alone(start, caplog):
    listed = [{"type": "module", "url": "/theirs.js"}]
    assert (await start([], resource_mode="yaml", resources=listed))() == listed
    assert "may need a reload" not in caplog.text


async def test_a_changed_api_is_told_once_and_stops_nothing(sim, start, caplog):
    collection = "homeassistant.components.lovelace.resources.ResourceStorageCollection"
    with patch(f"{collection}.async_create_item", side_effect=TypeError):
        await start([])
        await sim.reload()
    assert sim.state("phase") == "waxing_gibbous"
    assert caplog.text.count("may need a reload") == 1


def test_the_card_is_small():
    assert 0 < sum(path.stat().st_size for path in (INTEGRATION / "card/frontend").glob("*.js")) < 60_000
