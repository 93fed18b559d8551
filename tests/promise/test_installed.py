"""The zip in a real Home Assistant that starts on the first release's stores."""

import json
import re
import shutil
from contextlib import suppress
from io import BytesIO

import pytest
import pytest_socket
from paho.mqtt import publish
from PIL import Image
from playwright.async_api import async_playwright, expect

from tests.common import needs
from tests.promise.facts import accepted, domains, shape, unfolded
from tests.promise.releases import RELEASES, stored, stores_of
from tools.build import build_zip
from tools.live import browser, mosquitto
from tools.live.hass import HomeAssistant
from tools.live.process import LOOPBACK, free_port

pytestmark = [pytest.mark.server, pytest.mark.usefixtures("socket_enabled")]

STORES = stores_of(RELEASES[0])
(CABIN,) = stored(STORES, "core.device_registry", "devices", name="Cabin")
(CABIN_ENTRY,) = stored(STORES, "core.config_entries", "entries", title="Cabin")
PANEL_FORMATS = ["rgb565_be", "rgb565_le", "grey2", "grey4", "colour_png"]
VALUES = ["phase", "illumination", "countdown"]
PARTS = ["picture", "details", "curve", "month"]
CARDS = [
    {},
    {"device_id": CABIN["id"]},
    {"layout": "compact"},
    {"layout": "full", "parts": PARTS},
    *({"parts": [part]} for part in PARTS),
    {"parts": "month"},
]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    pytest_socket.enable_socket()
    folder = tmp_path_factory.mktemp("config")
    shutil.unpack_archive(build_zip(tmp_path_factory.mktemp("dist")), folder)
    hass = HomeAssistant(folder, free_port(), integration=None)
    for key, store in STORES.items():
        (folder / ".storage" / key).write_text(json.dumps(store))
    with hass:
        yield hass


def test_blueprints(server, promise):
    offered = set()
    for path, blueprint in server.websocket("blueprint/list", domain="automation").items():
        if not path.startswith("lunation/"):
            continue
        inputs = dict(unfolded(blueprint["metadata"]["input"], "input"))
        needed = {
            name: [f"{domains(field['selector'])[0]}.any"]
            for name, field in inputs.items()
            if "default" not in field
        }
        automation = {"use_blueprint": {"path": path, "input": needed}}
        # Home Assistant refuses to save an automation that it cannot load.
        server.api(f"/api/config/automation/config/{len(offered)}", automation)
        offered.add(f"{path} needs {sorted(needed)}")
        for name, field in inputs.items():
            offered |= {f"{path} {name}: {selector}" for selector in field["selector"]}
            offered |= {f"{path} {name}={value}" for value in accepted(field["selector"])}
            if "default" in field and "action" not in field["selector"]:
                offered.add(f"{path} {name} defaults to {field['default']!r}")
    promise.check(offered)


def test_requests(server, promise):
    place = {"device_id": CABIN["id"]}
    view = place | {"date": "2025-09-07", "time_zone": "Europe/Oslo", "language": "en"}
    offered = set()
    for command, fields in (
        ("default_place", {}),
        ("day", view),
        ("day", view | {"distance_unit": "mi", "age_unit": "h"}),
        ("month", view),
        ("place", place),
        ("picture", place | {"size_px": 64, "time": "2025-09-07T21:00Z"}),
        ("moment", place | {"time_zone": "Europe/Oslo", "time": "2025-09-07T21:00Z"}),
        ("day", view | {"picture": False}),
    ):
        answer = server.websocket(f"lunation/{command}", **fields)
        offered.update(shape(f"lunation/{command}({', '.join(fields)})", answer))
    (script,) = set(re.findall(r"/lunation/[^\"']+\.js", server.fetch("/").decode()))
    assert server.fetch(script)
    offered.add(f"GET {re.sub('/[0-9a-f]{8,}/', '/VERSION/', script)}")
    picture = Image.open(BytesIO(server.fetch("/api/image_proxy/image.lunation_moon")))
    offered.add(f"GET /api/image_proxy/image.lunation_moon: {picture.format} {picture.size}")
    promise.check(offered)


def payload_facts(topic, payload):
    if topic.endswith("png"):
        return [f"{topic}: {Image.open(BytesIO(payload)).size}"]
    if "/image/" in topic:
        return [f"{topic}: {len(payload)} bytes"]
    value = payload.decode()
    with suppress(ValueError):
        value = json.loads(value)
    if isinstance(value, dict):
        # These come only while the next rise or set is days away.
        value = {key: value[key] for key in value.keys() - {"rise_days", "set_days"}}
    return shape(topic, value)


@needs(mosquitto.PROGRAM, "mosquitto")
def test_mqtt(server, promise, tmp_path):
    given_up = [topic for topic in STORES["lunation.retained"]["data"]["topics"] if "/cabin/" in topic]
    with mosquitto.Mosquitto(tmp_path, free_port()) as broker:
        publish.multiple([(topic, "old", 1, True) for topic in given_up], LOOPBACK, broker.port)
        assert broker.retained().keys() == set(given_up)
        server.add_mqtt(broker.port)
        server.wait_until(lambda: "north/moon/state" in broker.retained(), "publish")
        server.wait_until(lambda: not broker.retained().keys() & given_up, "clear the topics given up")
        server.set_options(CABIN_ENTRY["entry_id"], panel_formats=PANEL_FORMATS)
        panels = {f"north/moon/image/{name}" for name in PANEL_FORMATS}
        server.wait_until(
            lambda: panels | {"north/moon/state"} <= broker.retained().keys(), "publish pictures"
        )
        promise.check(fact for each in broker.retained().items() for fact in payload_facts(*each))


@needs(browser.PROGRAM, "chromium")
async def test_the_cards_settings(server):
    cards = [{"type": "custom:lunation-card", **settings} for settings in CARDS]
    small = [{}, {"device_id": CABIN["id"], "values": VALUES}, {"values": "phase"}]
    cards += [{"type": "custom:lunation-picture", **settings} for settings in small]
    badges = [{"type": "custom:lunation-badge", **settings} for settings in small]
    server.add_dashboard("the-moon", [{"cards": cards, "badges": badges}])
    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        page = await browser.new_page(chromium, server, viewport={"width": 400, "height": 800})
        await page.goto(f"{server.url}/the-moon")
        shown = page.locator("lunation-card")
        await expect(shown).to_have_count(len(CARDS), timeout=120_000)
        default, cabin, compact, _, picture, details, _, month, _ = await shown.all()
        for card in await shown.all():
            await expect(card).to_contain_text(re.compile(r"\d\s?%"), timeout=120_000)
        await expect(cabin).to_contain_text(re.compile(r"\d\smi"), timeout=120_000)
        await expect(details).to_contain_text(re.compile(r"\d\skm"), timeout=120_000)
        await expect(picture).not_to_contain_text(re.compile(r"\d\skm"))
        for card in (default, month):
            await expect(card.get_by_text("28", exact=True).first).to_be_visible(timeout=120_000)
        await expect(details.get_by_text("28", exact=True)).to_have_count(0)
        assert (await compact.bounding_box())["height"] < 80
        for element, shows_illumination in (
            ("picture", (False, True, False)),
            ("badge", (True, True, False)),
        ):
            for index, shows in sorted(enumerate(shows_illumination), key=lambda each: not each[1]):
                one = page.locator(f"lunation-{element}").nth(index)
                await expect(one).to_be_visible()
                check = expect(one).to_contain_text if shows else expect(one).not_to_contain_text
                await check(re.compile(r"\d\s?%"), timeout=120_000)
        await expect(page.locator("hui-error-card, hui-error-badge, hui-view ha-alert")).to_have_count(0)
        await chromium.close()
