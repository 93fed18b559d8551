"""An error in one part of the card spares the rest, is logged once, and passes by itself."""

import runpy
from dataclasses import replace
from unittest.mock import Mock, patch

import pytest
from homeassistant.components.image import async_get_image

from custom_components.lunation.card import pictures, sensors
from custom_components.lunation.card.loader import CURRENT_SCRIPT_PATH, LOADER_URL
from custom_components.lunation.picture import colour, surface

from .common import ZONE

CARD = "custom_components.lunation.card"
RESOURCES = "homeassistant.components.lovelace.resources.ResourceStorageCollection"


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_the_card_imports_none_of_these_names_that_core_may_change(monkeypatch):
    for name in (
        "components.websocket_api.const.WebSocketCommandHandler",
        "components.websocket_api.ActiveConnection",
        "components.frontend.add_extra_js_url",
        "config_entries.SIGNAL_CONFIG_ENTRY_CHANGED",
        "config_entries.ConfigEntryChange",
        "generated.languages.LANGUAGES",
    ):
        monkeypatch.delattr(f"homeassistant.{name}")
    for module, entry in (("serving", "card"), ("websocket", "websocket")):
        assert f"async_setup_{entry}" in runpy.run_module(f"{CARD}.{module}")
    assert "async_keep_loader" in runpy.run_module(f"{CARD}.loader")


@pytest.mark.parametrize(
    ("target", "lost"),
    [
        (f"{CARD}.serving._list_files", {"pages", "pointer", "resource"}),
        (f"{CARD}.serving.FilesView.register", {"pages", "pointer", "resource"}),
        (f"{CARD}.serving.CurrentScriptView.register", {"pointer"}),
        ("homeassistant.components.frontend.add_extra_js_url", {"pages"}),
        (f"{RESOURCES}.async_get_info", {"resource"}),
        (f"{RESOURCES}.async_create_item", {"resource"}),
        (f"{CARD}.loader.async_track_places", {"resource"}),
        (f"{CARD}.websocket._async_register", {"requests"}),
    ],
)
async def test_a_step_of_set_up_that_fails(hass, sim, start, add_url, caplog, target, lost):
    def missing():
        routes = {route.canonical for route in hass.http.app.router.resources()}
        working = {
            "pages": add_url.called,
            "pointer": CURRENT_SCRIPT_PATH in routes,
            "resource": [item["url"] for item in resources()] == [LOADER_URL],
            "requests": "lunation/month" in hass.data["websocket_api"],
        }
        return {part for part, works in working.items() if not works}

    with patch(target, side_effect=TypeError):
        resources = await start([])
        await sim.run_for(minutes=2)
        assert missing() == lost
        assert sim.state("phase") == "waxing_gibbous"
    await sim.run_for(minutes=5)
    assert missing() == set()
    assert len(errors(caplog)) == 1
    assert caplog.text.count("works again") == 1


REQUESTS = {
    "default_place": {},
    "place": {},
    "moment": ZONE,
    "picture": {"size_px": 64},
    "day": {"date": "2024-02-01", "picture": False},
    "night": {"date": "2024-02-01"},
    "month": {"date": "2024-02-01"},
}


async def refused(ask):
    return {name for name, fields in REQUESTS.items() if "code" in await ask(name, **fields)}


@pytest.mark.parametrize(
    ("target", "lost"),
    [
        (f"{CARD}.websocket.dr.async_entries_for_config_entry", {"default_place"}),
        (f"{CARD}.websocket.Place", REQUESTS.keys() - {"default_place"}),
        (f"{CARD}.websocket.cv.language", {"day", "night", "month"}),
        (f"{CARD}.data.days_to", {"moment"}),
        (f"{CARD}.data.moonlit_spans", {"day", "night"}),
        # As when a map's file is damaged.
        ("custom_components.lunation.picture.surface.Image.open", {"picture", "month"}),
    ],
)
async def test_a_request_that_fails(hass, sim, ask, caplog, target, lost):
    for cached in (pictures.picture, pictures.thumbnail, surface._halved, colour._large_png):
        cached.cache_clear()
    with patch(target, Mock(side_effect=OSError, **{"of.side_effect": OSError})):
        assert await refused(ask) == await refused(ask) == lost
        assert sim.state("phase") == "waning_gibbous"
    assert await refused(ask) == set()
    assert (await async_get_image(hass, "image.lunation_moon")).content.startswith(b"\x89PNG")
    assert len(errors(caplog)) == len(lost)


async def test_one_value_that_fails_spares_the_others(ask, caplog):
    async def values():
        reply = await ask("moment", sensors={"parallax": "°", "waxing": None}, **ZONE)
        return reply["values"]["parallax"], reply["values"]["waxing"]

    broken = replace(sensors._DESCRIPTIONS["parallax"], value_fn=Mock(side_effect=ValueError))
    with patch.dict(sensors._DESCRIPTIONS, parallax=broken):
        assert await values() == await values() == (None, "off")
    assert await values() == (pytest.approx(0.95, abs=0.06), "off")
    assert len(errors(caplog)) == 1
