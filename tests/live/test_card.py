"""The card, in a real Chromium against a real Home Assistant 2026.12.2."""

import re
from contextlib import contextmanager
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.async_api import async_playwright, expect

from tests.common import needs, yaml_examples
from tools.demo import DASHBOARD, furnish
from tools.live import browser

pytestmark = needs(browser.PROGRAM, "chromium")

CARD = {"type": "custom:lunation-card"}
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module", autouse=True)
def entry_id(server):
    entry_id = furnish(server)
    server.add_dashboard("test-board", [])
    return entry_id


@pytest.fixture
async def visit(server):
    """Open a page with empty caches. The test fails on any error of ours, or request elsewhere."""
    faults, pages = [], []

    def note_error(text):
        if "/lunation/" in text or "lunation-card" in text:
            faults.append(text)

    def note_request(request):
        # The picker's previews of Home Assistant's own cards ask, in vain, for the last of these.
        if not request.url.startswith((server.url, "data:", "blob:", "https://demo.home-assistant.io/")):
            faults.append(request.url)

    async def visit(*cards, tokens=None, **context):
        if cards:
            server.websocket(
                "lovelace/config/save", url_path="test-board", config={"views": [{"cards": cards}]}
            )
        while pages:
            await pages.pop().context.close()
        pages.append(page := await browser.new_page(chromium, server, tokens, **context))
        page.on("console", lambda line: line.type == "error" and note_error(f"{line.text} {line.location}"))
        page.on("pageerror", lambda error: note_error(f"{error.message} {error.stack}"))
        page.on("request", note_request)
        await page.goto(f"{server.url}/{'test-board' if cards else DASHBOARD}")
        return page, page.locator("lunation-card").first

    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        yield visit
        await chromium.close()
    assert faults == []


def state(server, key):
    return server.api(f"/api/states/sensor.lunation_{key}")["state"]


def value(card, key):
    return card.locator(f'[data-key="{key}"] .value')


def local(server, key, zone="Europe/Amsterdam"):
    return datetime.fromisoformat(state(server, key)).astimezone(ZoneInfo(zone))


def add_place(server, name, latitude):
    entry_id = server.add_integration(
        "lunation", name=name, location={"latitude": latitude, "longitude": 151}
    )
    devices = server.websocket("config/device_registry/list")
    return entry_id, next(device["id"] for device in devices if device["name"] == name)


@contextmanager
def profile(server, **locale):
    server.websocket("frontend/set_user_data", key="language", value={"language": "en", **locale})
    try:
        yield
    finally:
        server.websocket("frontend/set_user_data", key="language", value=None)


async def test_ten_cold_loads(visit):
    for _ in range(10):
        page, card = await visit()
        await expect(card.locator(".day").nth(27)).to_be_visible()
        await expect(card.locator(".curve .dot")).to_be_visible()
        await expect(card.locator(".moon")).to_have_js_property("naturalWidth", 512)
        await expect(page.locator("hui-error-card")).to_have_count(0)


async def test_its_values_are_the_sensors(server, visit):
    with profile(server, time_format="24"):
        _, card = await visit(CARD)
        for key in ("phase", "zodiac"):
            await expect(value(card, key)).to_have_text(state(server, key).replace("_", " ").capitalize())
        await expect(value(card, "illumination")).to_have_text(f"{state(server, 'illumination')}%")
        await expect(value(card, "distance")).to_have_text(f"{int(state(server, 'distance')):,} km")
        age = {
            unit: int(count)
            for count, unit in re.findall(r"(\d+) ?([dh])", await value(card, "age").inner_text())
        }
        assert age.get("d", 0) + age.get("h", 0) / 24 == pytest.approx(float(state(server, "age")), abs=0.06)
        for key in ("next_moonrise", "next_moonset", "next_full_moon", "next_new_moon"):
            await expect(value(card, key)).to_contain_text(f"{local(server, key):%H:%M}")


async def test_it_follows_the_users_profile(server, visit):
    with profile(server, language="de", time_format="12", time_zone="local", first_weekday="saturday"):
        _, card = await visit(CARD, timezone_id="Asia/Kathmandu")
        await expect(card.locator('[data-key="next_moonrise"] .label')).to_have_text("Mondaufgang")
        rise = local(server, "next_moonrise", "Asia/Kathmandu")
        await expect(value(card, "next_moonrise")).to_contain_text(re.compile(rf"{rise:%-I:%M\s%p}"))
        await expect(card.locator(".days > .label").first).to_have_text("Sa")


async def test_paging_and_picking_by_keyboard_at_phone_width(visit):
    page, card = await visit(CARD, viewport={"width": 320, "height": 900})
    await card.get_by_label("Previous month").focus()
    today = datetime.now(ZoneInfo("Europe/Amsterdam"))
    for _ in range((today.year - 2025) * 12 + today.month - 9):
        await page.keyboard.press("Enter")
    await expect(card.locator(".pager .value")).to_have_text("September 2025")
    await expect(card.locator(".day.marked")).to_have_text(["7", "14", "21", "30"])
    for key in ("Tab", "Tab", "ArrowDown", "ArrowLeft", "Enter"):
        await page.keyboard.press(key)
    await expect(card.locator(".caption")).to_have_text("Sep 7, 2025, at noon")
    await expect(value(card, "phase")).to_have_text("Full moon")
    await expect(card.locator(".mark.lunar_eclipse")).to_contain_text("Total lunar eclipse · 8:11 PM")
    assert await card.locator("ha-card").evaluate("frame => frame.scrollWidth <= frame.clientWidth")
    await card.get_by_role("button", name="Now").click()
    await expect(card.locator(".caption")).to_have_text("Lunation")
    await expect(card.locator(".pager .value")).to_have_text(f"{today:%B %Y}")


async def test_a_guest_sees_it_and_a_tap_opens_the_history(server, visit):
    user = server.websocket("config/auth/create", name="Guest", group_ids=["system-users"])["user"]
    server.websocket(
        "config/auth_provider/homeassistant/create", user_id=user["id"], username="guest", password="moon"
    )
    page, card = await visit(CARD, tokens=server.log_in("guest", "moon"))
    await expect(card.locator(".day").first).to_be_visible()
    await value(card, "distance").click()
    await expect(page.locator("ha-more-info-dialog ha-more-info-history")).to_have_js_property(
        "entityId", "sensor.lunation_distance"
    )


async def test_it_survives_renamed_entities_and_a_reload(server, visit, entry_id):
    _, card = await visit(CARD)
    await expect(value(card, "illumination")).to_contain_text("%")
    names = ["sensor.lunation_illumination", "sensor.how_lit"]
    server.websocket("config/entity_registry/update", entity_id=names[0], new_entity_id=names[1])
    server.api(f"/api/config/config_entries/entry/{entry_id}/reload", {})
    server.api(f"/api/states/{names[1]}", server.api(f"/api/states/{names[1]}") | {"state": "12.3"})
    await expect(value(card, "illumination")).to_have_text("12.3%")
    await expect(card.locator(".moon")).to_have_js_property("naturalWidth", 512)
    server.websocket("config/entity_registry/update", entity_id=names[1], new_entity_id=names[0])


async def test_a_name_stays_text_and_a_removed_place_is_told(server, visit):
    entry_id, device_id = add_place(server, "<img src=x>", -34)
    page, card = await visit(
        CARD | {"device_id": device_id}, CARD | {"device_id": device_id, "layout": "compact"}
    )
    await expect(card.locator(".caption")).to_have_text("<img src=x>")
    await expect(page.locator("lunation-card .compact")).to_contain_text("<img src=x>")
    await expect(page.locator('img[src="x"]')).to_have_count(0)
    server.api(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
    await expect(card).to_contain_text("has been removed")


async def test_the_manuals_examples(visit):
    examples = yaml_examples("type")
    page, _ = await visit(*examples)
    await expect(page.locator('lunation-card [data-key="phase"]')).to_have_count(len(examples))
    await expect(page.locator("lunation-card ha-alert")).to_have_count(0)


async def test_a_mistyped_setting_is_named(visit):
    _, card = await visit(CARD | {"parts": ["mnoth"]})
    await expect(card).to_contain_text(re.compile("mnoth.*picture, details, curve, month"))


async def test_the_picker_and_the_editor(server, visit):
    _, device_id = add_place(server, "Sydney", -33)
    page, _ = await visit({"type": "markdown", "content": "Hello"}, viewport={"width": 1400, "height": 1000})
    await page.get_by_role("button", name="Edit dashboard").click()
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_role("tab", name="By card").click()
    await page.locator("hui-card-picker input").first.fill("Lunation")
    choice = page.locator("hui-card-picker .card", has=page.locator("lunation-card"))
    await expect(choice.locator(".moon")).to_have_js_property("naturalWidth", 512)
    await choice.click()

    editor, preview = page.locator("lunation-card-editor"), page.locator("hui-dialog-edit-card lunation-card")
    await expect(preview.locator(".month")).to_be_visible()
    await editor.get_by_text("Month", exact=True).click()
    await expect(preview.locator(".month")).to_have_count(0)
    await editor.get_by_text("Compact", exact=True).click()
    await editor.locator("ha-device-picker").click()
    await page.get_by_text("Sydney", exact=True).last.click()
    await expect(preview.locator(".compact")).to_contain_text("Sydney")
    await page.get_by_role("button", name="Save").click()
    await expect(editor).to_have_count(0)
    saved = server.websocket("lovelace/config", url_path="test-board")["views"][0]["cards"][-1]
    assert saved == CARD | {
        "device_id": device_id,
        "layout": "compact",
        "parts": ["picture", "details", "curve"],
    }
