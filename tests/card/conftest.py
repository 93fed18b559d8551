from unittest.mock import patch

import pytest
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.setup import async_setup_component

from .common import ZONE


@pytest.fixture
async def ask(hass, sim, hass_ws_client):
    """Ask as a card in London would."""
    await sim.start("2024-02-01")
    token = hass.auth.async_create_access_token(
        await hass.auth.async_create_refresh_token(
            await hass.auth.async_create_user("Guest"), "http://localhost/"
        )
    )
    client = await hass_ws_client(hass, token)

    async def send(command, **fields):
        await client.send_json_auto_id({"type": f"lunation/{command}", **fields})
        reply = await client.receive_json()
        return reply.get("result") or reply["error"]

    place = await send("default_place")

    async def ask(command, date=None, **fields):
        defaults = {"date": date, "language": "en", **ZONE} if date else {}
        return await send(command, **({} if command == "default_place" else place) | defaults | fields)

    yield ask
    await client.close()


@pytest.fixture
def add_url(hass):
    hass.config.components.add("frontend")
    with patch("homeassistant.components.frontend.add_extra_js_url") as add_url:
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
