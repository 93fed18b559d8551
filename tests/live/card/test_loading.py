"""How the card gets into a page: cold, during start-up, and on Cast."""

import asyncio
import json
import re
from datetime import UTC, datetime
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import pytest
from playwright.async_api import Error, expect

from tests.card.common import ON_DEMAND
from tests.common import needs
from tools.live import browser
from tools.live.process import LOOPBACK, Server

from .common import CARD, TAP, install_integration, pictured, value

pytestmark = needs(browser.PROGRAM, "chromium")

# An integration that Lunation is made to wait for, so that the test decides how long start-up takes.
GATE = """import asyncio, os
async def async_setup(hass, config):
    while not await hass.async_add_executor_job(os.path.exists, hass.config.path("open")):
        await asyncio.sleep(0.1)
    return True
"""


async def test_ten_cold_loads(visit):
    for _ in range(10):
        page, card = await visit(CARD, CARD | {"layout": "compact"})
        await card.locator(".day").nth(27).wait_for()
        await expect(card.locator(".curve .dot")).to_be_visible()
        await pictured(card)
        await pictured(page.locator(".compact"))
        await expect(page.locator("hui-error-card")).to_have_count(0)


async def test_it_asks_only_for_the_pictures_and_language_on_show(server, visit):
    # At noon, since a new day is rightly asked for.
    page, _ = await visit({"type": "markdown", "content": "Hello"}, now=datetime(2026, 2, 10, 12, tzinfo=UTC))
    await expect(page.get_by_text("Hello")).to_be_visible()
    await page.evaluate(TAP)
    cards = [CARD | {"parts": ["details", "curve"]}, CARD | {"layout": "compact"}]
    server.websocket("lovelace/config/save", url_path="test-board", config={"views": [{"cards": cards}]})
    await pictured(page.locator(".compact"))
    await expect(page.locator(".curve .dot")).to_be_visible()
    sent = await page.evaluate("sent")

    def asked(command, field):
        return [message[field] for message in sent if message["type"] == command]

    # The Moon's face can change meanwhile, but no picture is asked for twice.
    assert set(asked("lunation/picture", "size_px")) == {64}
    assert len(pictures := asked("lunation/picture", "time")) == len(set(pictures))
    assert asked("lunation/day", "picture") == [False]
    assert asked("lunation/month", "date") == []
    # The page asks for texts of its own, whenever it gets to them.
    assert [message["language"] for message in sent if message.get("integration") == ["lunation"]] == [
        "en"
    ] * 3


def file_name(url):
    return urlsplit(url).path.rsplit("/", 1)[1]


async def test_the_usual_card_loads_under_60_kb(server, visit):
    names = set()

    async def note_files(page):
        folder = re.compile(f"{server.url}/lunation/")
        page.on("request", lambda request: folder.match(request.url) and names.add(file_name(request.url)))

    _, card = await visit(CARD, before=note_files)
    await pictured(card)
    await expect(card.locator(".day").nth(27)).to_be_visible()
    folder = server.folder / "custom_components/lunation/card/frontend"
    assert "card.js" in names
    assert not names & ON_DEMAND
    assert sum((folder / name).stat().st_size for name in names) < 60_000


async def test_a_part_that_fails_to_load_spares_the_rest_and_is_tried_again(visit):
    async def fail(page):
        await page.route(re.compile(r"/small\.js"), lambda route: route.fulfill(status=503))

    page, card = await visit(CARD, CARD | {"layout": "compact"}, before=fail, now=datetime.now(UTC))
    await expect(page.locator("lunation-card ha-alert")).to_contain_text("could not be loaded")
    await pictured(card)
    await page.unroute_all(behavior="wait")
    await page.clock.fast_forward(10_000)
    await pictured(page.locator(".compact"))
    await expect(page.locator("lunation-card ha-alert")).to_have_count(0)
    assert all("small.js" in fault for fault in visit.faults)
    visit.faults.clear()


@pytest.fixture
def other_origin():
    handler = partial(SimpleHTTPRequestHandler, directory=Path(__file__).parent)
    with ThreadingHTTPServer((LOOPBACK, 0), handler) as site:
        thread = Thread(target=site.serve_forever)
        thread.start()
        yield f"http://{LOOPBACK}:{site.server_port}"
        site.shutdown()
        thread.join()


async def test_it_loads_as_on_cast_and_only_its_files_are_public(server, visit, other_origin):
    page, _ = await visit({"type": "markdown", "content": "Hello"})
    page = await page.context.new_page()
    responses, errors = [], []
    page.on("response", lambda response: response.url.startswith(server.url) and responses.append(response))
    page.on("pageerror", errors.append)
    await page.goto(f"{other_origin}/cast.html")
    picture = {
        "type": "custom:lunation-picture",
        "values": ["countdown"],
        "hold_action": {"action": "assist"},
    }
    cards = [CARD | {"curve_span": "night"}, picture]
    await page.evaluate("cast => receive(...cast)", [server.url, server.tokens["access_token"], cards])
    card = page.locator("hc-main lunation-card")
    await pictured(card)
    await expect(card.locator(".day").nth(27)).to_be_visible()
    await expect(card.locator(".plot")).to_have_css("height", "120px")
    await expect(page.locator("lunation-picture")).to_contain_text("Full moon")
    assert errors == []

    # All that came without a login is the files as they are shipped, and one line that imports them.
    pointer, *files = responses
    assert re.fullmatch(r'import "/lunation/\w+/lunation-card.js";', await pointer.text())
    assert len(files) > 10
    assert {file_name(response.url) for response in files} >= ON_DEMAND - {"editor.js"}
    for response in files:
        path = server.folder / "custom_components/lunation/card/frontend" / file_name(response.url)
        assert await response.body() == path.read_bytes()
    with pytest.raises(Error, match="auth_invalid"):
        await page.evaluate("url => receive(url, '', [])", server.url)


async def test_the_loader_gives_up_once_home_assistant_runs_without_lunation(visit):
    tries = asyncio.Queue()

    async def as_if_deleted(page):
        await page.route(re.compile("/lunation/"), lambda route: route.fulfill(status=404))
        page.on("request", lambda request: "/api/lunation/" in request.url[:60] and tries.put_nowait(request))

    page, _ = await visit(CARD, before=as_if_deleted)
    await asyncio.wait_for(tries.get(), 60)
    # Time for four more tries.
    await page.wait_for_timeout(2500)
    await expect(page.locator("hui-error-card")).to_be_visible()
    assert tries.empty()
    assert all("lunation-card.js" in fault for fault in visit.faults)
    visit.faults.clear()


async def test_a_dashboard_opened_during_start_up_after_an_upgrade_recovers(server, visit):
    def script():
        return re.findall(r"/lunation/\w+/lunation-card\.js", server.fetch("/").decode())

    old_script = script()
    await asyncio.to_thread(server.stop)
    installed = server.folder / "custom_components"
    with (installed / "lunation/card/frontend/card.js").open("a") as file:
        file.write("// A later version.\n")
    manifest = json.loads((installed / "lunation/manifest.json").read_text())
    manifest["dependencies"].append("gate")
    (installed / "lunation/manifest.json").write_text(json.dumps(manifest))
    install_integration(server, "gate", GATE)
    await asyncio.to_thread(Server.start, server)
    server.wait_until(
        lambda: "lovelace" in server._answers("/api/config").get("components", ()), "serve pages"
    )

    page, card = await visit()
    # What stands in for a card that is not defined. Home Assistant's own cards warn in another way.
    missing = page.locator("hui-card > hui-error-card")
    await expect(missing).to_have_count(2)
    assert script() == []
    await page.evaluate("window.neverReloaded = true")
    (server.folder / "open").touch()
    await pictured(card)
    await expect(value(card, "illumination")).to_contain_text("%")
    await expect(card.locator(".day").nth(27)).to_be_visible()
    await expect(missing.or_(page.locator("lunation-card ha-alert"))).to_have_count(0)
    assert await page.evaluate("window.neverReloaded")
    assert [] != script() != old_script
    assert len(server.websocket("lovelace/resources")) == 1
    # The next test has this server too.
    server.wait_until(lambda: server.api("/api/config")["state"] == "RUNNING", "finish starting")
