"""Serving the card, and the resource that loads it during start-up."""

from homeassistant.config_entries import ConfigEntryDisabler

from custom_components.lunation.card.loader import CURRENT_SCRIPT_PATH, LOADER_MARK, LOADER_URL
from tools.paths import INTEGRATION

from .common import ON_DEMAND

THEIRS = [
    {"id": "a", "type": "module", "url": "/local/lunation-card.js"},
    {"id": "b", "type": "js", "url": "data:text/javascript,/*Lunation*/"},
]
CABIN = {"follow_home": False, "latitude": 60, "longitude": 10}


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
    assert "failed" not in caplog.text


async def test_only_the_cards_files_are_served_and_to_any_origin(start, add_url, hass_client_no_auth):
    await start([])
    client, folder = await hass_client_no_auth(), add_url.call_args.args[1].rsplit("/", 1)[0]
    origin = "http://127.0.0.1:1"
    for path in (CURRENT_SCRIPT_PATH, f"{folder}/card.js", f"{folder}/styles.css"):
        response = await client.get(path, headers={"Origin": origin})
        assert (response.status, response.headers["Access-Control-Allow-Origin"]) == (200, origin)
        assert "Access-Control-Allow-Credentials" not in response.headers
    assert (response.content_type, response.headers["Vary"]) == ("text/css", "Origin")
    for name in ("types.d.ts", "data.py", "missing.js"):
        assert (await client.get(f"{folder}/{name}")).status == 404


async def test_a_page_from_before_an_upgrade_still_gets_its_parts(start, hass_client_no_auth):
    await start([])
    client = await hass_client_no_auth()
    response = await client.get("/lunation/0123456789ab/editor.js?0")
    assert (response.status, response.headers["Cache-Control"]) == (200, "no-store")
    assert (await client.get("/lunation/0123456789ab/lunation-card.js")).status == 404


def test_the_card_is_small():
    served = {path for path in (INTEGRATION / "card/frontend").iterdir() if path.suffix in (".js", ".css")}
    assert {path.name for path in served} > ON_DEMAND
    assert 0 < sum(path.stat().st_size for path in served if path.name not in ON_DEMAND) < 60_000
