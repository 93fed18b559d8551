"""The card, in a real Chromium against a real Home Assistant 2026.12.2."""

import shutil

import pytest
import pytest_socket
from playwright.async_api import async_playwright, expect

from tools.build import build_zip
from tools.demo import DASHBOARD, furnish
from tools.live import browser
from tools.live.hass import HomeAssistant
from tools.live.process import free_port

from .common import CARD, add_place, enabled, install_integration

SYDNEY = {"latitude": -33.87, "longitude": 151.21}
expect.set_options(timeout=60_000)

# Home Assistant reloads a place 30 s after an entity was enabled, which is in the middle of some other test.
NO_LATE_RELOAD = """from homeassistant import config_entries
async def async_setup(hass, config):
    config_entries.RELOAD_AFTER_UPDATE_DELAY *= 10_000
    return True
"""


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One for all the files here, since it takes longer to start than most of them take to run."""
    pytest_socket.enable_socket()
    folder = tmp_path_factory.mktemp("config")
    shutil.unpack_archive(build_zip(tmp_path_factory.mktemp("dist")), folder)
    hass = HomeAssistant(folder, free_port(), integration=None)
    install_integration(hass, "no_late_reload", NO_LATE_RELOAD)
    with (folder / "configuration.yaml").open("a") as file:
        file.write("no_late_reload:\n")
    with hass:
        assert "no_late_reload" in hass.api("/api/config")["components"]
        yield hass
    assert hass.complaints() == []


@pytest.fixture(autouse=True)
def _fresh_token(server, socket_enabled):
    """On a slow machine the server outlives its first."""
    assert server._renew_token()


@pytest.fixture(scope="session")
def entry_id(server):
    pytest_socket.enable_socket()
    entry_id = furnish(server)
    server.add_dashboard("test-board", [])
    return entry_id


@pytest.fixture(scope="session")
def sydney(server, entry_id):
    """The card of a place with a skyline and its own time zone."""
    pytest_socket.enable_socket()
    place_id, device_id = add_place(server, "Sydney", location=SYDNEY)
    server.set_options(
        place_id, garden={"skyline_text": "20-70 35"}, expert={"time_zone": "Australia/Sydney"}
    )
    enabled(server, place_id, "moonlight", "next_eclipse", "cycle_angle", "moonrise_today", "dark")
    return CARD | {"device_id": device_id}


@pytest.fixture
async def visit(server, entry_id):
    """Open a page with empty caches. The test fails on any error of ours, or request elsewhere."""
    faults, pages = [], []

    def note_error(text):
        # The loader's tries fail until Lunation has started.
        if ("/lunation/" in text or "lunation-card" in text) and "/api/lunation/card.js" not in text:
            faults.append(text)

    def note_request(request):
        # The picker's previews of Home Assistant's own cards ask, in vain, for the last of these.
        if not request.url.startswith((server.url, "data:", "blob:", "https://demo.home-assistant.io/")):
            faults.append(request.url)

    async def visit(*cards, badges=(), tokens=None, now=None, before=None, **context):
        if cards:
            view = {"cards": cards, "badges": badges}
            server.websocket("lovelace/config/save", url_path="test-board", config={"views": [view]})
        while pages:
            await pages.pop().context.close()
        pages.append(page := await browser.new_page(chromium, server, tokens, **context))
        page.on("console", lambda line: line.type == "error" and note_error(f"{line.text} {line.location}"))
        page.on("pageerror", lambda error: note_error(f"{error.message} {error.stack}"))
        page.on("request", note_request)
        if now:
            await page.clock.set_system_time(now)
        if before:
            await before(page)
        await page.goto(f"{server.url}/{'test-board' if cards else DASHBOARD}")
        return page, page.locator("lunation-card").first

    visit.faults = faults
    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        yield visit
        await chromium.close()
    assert faults == []
