"""The card, in a real Chromium against a real Home Assistant 2026.12.2."""

import asyncio
import json
import re
from contextlib import contextmanager
from datetime import UTC, datetime
from io import BytesIO
from math import tau
from pathlib import Path
from zoneinfo import ZoneInfo

import ephem
import pytest
import pytest_socket
from PIL import Image
from playwright.async_api import async_playwright, expect

from tests.common import needs, yaml_examples
from tools.demo import DASHBOARD, furnish
from tools.live import browser
from tools.live.process import Server

pytestmark = needs(browser.PROGRAM, "chromium")

CARD = {"type": "custom:lunation-card"}
SYDNEY = {"latitude": -33.87, "longitude": 151.21}
LAYOUT_FAULTS = Path(__file__).with_name("test_card_layout.js").read_text()
# Notes the card's requests, and holds back those of the types in `held` until `release()`.
TAP = """card => {
  const { connection } = document.querySelector("home-assistant").hass;
  const send = connection.sendMessagePromise.bind(connection);
  Object.assign(window, { sent: [], held: [], waiting: [], release: () => waiting.shift()() });
  connection.sendMessagePromise = async (message) => {
    sent.push(message);
    if (held.includes(message.type)) await new Promise((go) => waiting.push(go));
    return send(message);
  };
}"""
# An integration that Lunation is made to wait for, so that the test decides how long start-up takes.
GATE = """import asyncio, os
async def async_setup(hass, config):
    while not await hass.async_add_executor_job(os.path.exists, hass.config.path("open")):
        await asyncio.sleep(0.1)
    return True
"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module", autouse=True)
def entry_id(server):
    entry_id = furnish(server)
    server.add_dashboard("test-board", [])
    return entry_id


@pytest.fixture(scope="module")
def sydney(server):
    """The card of a place with a skyline and its own time zone."""
    pytest_socket.enable_socket()
    entry_id, device_id = add_place(server, "Sydney", SYDNEY)
    server.set_options(
        entry_id, garden={"skyline_text": "20-70 35"}, expert={"time_zone": "Australia/Sydney"}
    )
    return CARD | {"device_id": device_id}


@pytest.fixture
async def visit(server):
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

    async def visit(*cards, badges=(), tokens=None, now=None, **context):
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


def pictured(holder):
    return expect(holder.locator(".moon")).not_to_have_js_property("naturalWidth", 0)


def local(server, key, zone="Europe/Amsterdam"):
    return datetime.fromisoformat(state(server, key)).astimezone(ZoneInfo(zone))


def add_place(server, name, location):
    entry_id = server.add_integration("lunation", name=name, location=location)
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
        await pictured(card)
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
        for key in ("next_full_moon", "next_new_moon"):
            await expect(value(card, key)).to_contain_text(f"{local(server, key):%H:%M}")
        await expect(value(card, "local_moonlight")).to_have_text(re.compile(r"0\.\d{3}\slx"))
        days = int(state(server, "days_to_full_moon"))
        when = {0: "today", 1: "tomorrow"}.get(days, f"in {days} days")
        await expect(card.locator(".countdown")).to_have_text(f"Full moon {when}")


async def test_it_follows_the_users_profile(server, visit):
    with profile(server, language="de", time_format="12", time_zone="local", first_weekday="saturday"):
        _, card = await visit(CARD, timezone_id="Asia/Kathmandu")
        await expect(card.locator(".countdown")).to_contain_text("Vollmond")
        full = local(server, "next_full_moon", "Asia/Kathmandu")
        await expect(value(card, "next_full_moon")).to_contain_text(re.compile(rf"{full:%-I:%M\s%p}"))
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
    await expect(card.locator(".caption")).to_have_text("Sep 7, 2025, 8:11 PM")
    await expect(value(card, "phase")).to_have_text("Full moon")
    await expect(card.locator(".mark.lunar_eclipse")).to_contain_text("Total lunar eclipse · 8:11 PM")
    # From moonrise in Amsterdam to the end of the partial stage, by NASA at 19:56 UT.
    await expect(card.locator(".mark.lunar_eclipse")).to_contain_text(re.compile(r"8:1\d\sPM . 9:56\sPM"))
    assert await card.locator("ha-card").evaluate("frame => frame.scrollWidth <= frame.clientWidth")
    await card.get_by_role("button", name="Now").first.click()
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
    await pictured(card)
    server.websocket("config/entity_registry/update", entity_id=names[1], new_entity_id=names[0])


async def test_a_name_stays_text_and_a_removed_place_is_told(server, visit):
    entry_id, device_id = add_place(server, "<img src=x>", {"latitude": -34, "longitude": 151})
    page, card = await visit(
        CARD | {"device_id": device_id},
        CARD | {"device_id": device_id, "layout": "compact"},
        badges=[{"type": "custom:lunation-badge", "device_id": device_id}],
    )
    await expect(card.locator(".caption")).to_have_text("<img src=x>")
    await expect(page.locator("lunation-card .compact")).to_contain_text("<img src=x>")
    await expect(page.locator("lunation-badge button")).to_have_attribute("title", re.compile("^<img src=x>"))
    await expect(page.locator('img[src="x"]')).to_have_count(0)
    server.api(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
    await expect(card).to_contain_text("has been removed")


async def test_the_manuals_examples(visit):
    examples = yaml_examples("type")
    page, _ = await visit(*examples)
    await expect(page.locator('[data-key="phase"]')).to_have_count(len(examples))
    await expect(page.locator("ha-alert, hui-error-card")).to_have_count(0)


async def test_a_mistyped_setting_is_named(visit):
    _, card = await visit(CARD | {"parts": ["mnoth"]})
    await expect(card).to_contain_text(re.compile("mnoth.*picture, details, curve, month"))


async def test_the_pickers_and_the_editors(server, visit, sydney):
    page, _ = await visit({"type": "markdown", "content": "Hello"}, viewport={"width": 1400, "height": 1000})
    await page.get_by_role("button", name="Edit dashboard").click()
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_role("tab", name="By card").click()
    await page.locator("hui-card-picker input").first.fill("Lunation")
    choice = page.locator("hui-card-picker .card", has=page.locator("lunation-card"))
    await pictured(choice)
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

    for kind, picker, tab in (("picture", "card", "By card"), ("badge", "badge", "By badge")):
        await page.get_by_role("button", name=f"Add {picker}").click()
        await page.get_by_role("tab", name=tab).click()
        await page.locator(f"hui-{picker}-picker input").first.fill("Lunation")
        choice = page.locator(f"hui-{picker}-picker .{picker}", has=page.locator(f"lunation-{kind}"))
        await pictured(choice)
        await choice.click()
        await editor.get_by_text("Days to full moon").click()
        await expect(page.locator(f"hui-dialog-edit-{picker} lunation-{kind}")).to_contain_text("Full moon")
        await page.get_by_role("button", name="Save").click()
        await expect(editor).to_have_count(0)

    view = server.websocket("lovelace/config", url_path="test-board")["views"][0]
    assert view["cards"][1:] == [
        sydney | {"layout": "compact", "parts": ["picture", "details", "curve"]},
        {"type": "custom:lunation-picture", "values": ["countdown"]},
    ]
    assert view["badges"] == [
        {"type": "custom:lunation-badge", "values": ["phase", "illumination", "countdown"]}
    ]


async def test_a_day_in_sydney_by_its_own_clock(server, visit, sydney):
    with profile(server, time_format="24"):
        _, card = await visit(sydney, now=datetime(2026, 12, 18, 9, tzinfo=ZoneInfo("Australia/Sydney")))
        await expect(card.locator(".pass")).to_have_text(
            [re.compile(r"Moonset00:56W\s27\d°"), re.compile(r"Moonrise13:43E\s\d\d°")]
        )
        await expect(card.locator(".pass.past")).to_contain_text(["Moonset"])
        await expect(card.locator(".caption")).to_have_text("Sydney · GMT+11")
        await expect(card.locator(".legend > span")).to_have_text(["Twilight", "Moonlit if clear", "Skyline"])
        # By ephem, the Moon sets at 23:38 on the 14th and at 00:05 on the 16th.
        await card.locator('[data-key="2026-12-15"]').click()
        await expect(card.locator(".pass")).to_contain_text(["Moonrise", "No moonset this day"])
        await expect(card.locator(".countdown")).to_have_text("Full moon in 9 days")


async def test_the_curve_is_a_slider_that_queues_nothing(server, visit, sydney):
    with profile(server, time_format="24"):
        page, card = await visit(sydney, now=datetime(2026, 12, 18, 9, tzinfo=ZoneInfo("Australia/Sydney")))
        slider, elevation = card.get_by_role("slider"), value(card, "elevation")
        await pictured(card)
        await slider.focus()
        for key in ("End", "ArrowLeft", "PageDown", "PageDown", "PageDown", "ArrowRight"):
            await page.keyboard.press(key)
        await expect(card.locator(".caption")).to_have_text("Dec 18, 2026, 21:00")
        site = ephem.Observer()
        site.lat, site.lon, site.pressure, site.date = "-33.87", "151.21", 0, "2026-12-18 10:00"
        expected = f"{ephem.Moon(site).alt * 360 / tau:.1f}°"
        await expect(slider).to_have_attribute("aria-valuetext", f"21:00, Elevation {expected}")

        await card.evaluate(TAP)
        await page.evaluate("held.push('lunation/moment', 'lunation/picture')")
        box = await slider.bounding_box()
        await page.mouse.move(box["x"] + 5, box["y"] + 50)
        await page.mouse.down()
        await page.mouse.move(box["x"] + box["width"] / 4, box["y"] + 50, steps=25)
        await page.mouse.up()
        await expect(card.locator(".caption")).to_have_text("Dec 18, 2026, 06:00")
        asked = "(type) => sent.filter((message) => message.type === type).length"
        assert await page.evaluate(asked, "lunation/moment") == 1
        # The answer for where the drag began comes now. It is not shown, and only the end is asked for.
        await page.evaluate("release()")
        await page.wait_for_function("sent.some(({ time }) => time === '2026-12-17T19:00:00.000Z')")
        await expect(elevation).to_have_text(expected)
        await page.evaluate("held.length = 0, release()")
        await expect(elevation).to_have_text(re.compile(r"-\d"))
        assert await page.evaluate(asked, "lunation/moment") == 2
        assert await page.evaluate(asked, "lunation/picture") <= 1

        await page.keyboard.press("Escape")
        await expect(card.locator(".caption")).to_contain_text("Sydney")
        await expect(slider).to_be_focused()


async def test_it_asks_only_for_the_pictures_and_language_on_show(server, visit):
    page, _ = await visit({"type": "markdown", "content": "Hello"})
    await expect(page.get_by_text("Hello")).to_be_visible()
    await page.evaluate(TAP)
    cards = [CARD | {"parts": ["details", "curve"]}, CARD | {"layout": "compact"}]
    server.websocket("lovelace/config/save", url_path="test-board", config={"views": [{"cards": cards}]})
    await pictured(page.locator(".compact"))
    await expect(page.locator(".curve .dot")).to_be_visible()
    sent = await page.evaluate("sent")

    def asked(command, field):
        return [message[field] for message in sent if message["type"] == command]

    assert asked("lunation/picture", "size_px") == [64]
    assert asked("lunation/day", "picture") == [False]
    assert asked("lunation/month", "date") == []
    assert asked("frontend/get_translations", "language") == ["en"] * 3


@pytest.mark.parametrize("language", ["en", "de", "ar"])
async def test_no_text_is_cut_or_overlaps_from_150_pixels_up(server, visit, sydney, language):
    server.websocket(
        "config/device_registry/update", device_id=sydney["device_id"], name_by_user="Ferienhaus am Hafen"
    )
    values = {"device_id": sydney["device_id"], "values": ["phase", "illumination", "countdown"]}
    with profile(server, language=language, time_format="12"):
        page, card = await visit(
            sydney,
            sydney | {"layout": "compact"},
            {"type": "custom:lunation-picture", **values},
            badges=[{"type": "custom:lunation-badge", **values}],
        )
        await pictured(card)
        await card.locator(".day.marked").first.click()
        await expect(card.locator(".mark").first).to_be_visible()
        for state_of_card in ("a picked day", "the present"):
            for each in await page.locator("lunation-card, lunation-picture, lunation-badge").all():
                await pictured(each)
                assert await each.evaluate(LAYOUT_FAULTS) == [], state_of_card
            if state_of_card == "a picked day":
                await card.get_by_role("slider").press("Escape")
    server.websocket("config/device_registry/update", device_id=sydney["device_id"], name_by_user=None)


async def test_right_to_left_mirrors_the_layout_but_not_the_sky(server, visit, sydney):
    seen = {}
    for language in ("en", "he"):
        with profile(server, language=language, time_format="24", first_weekday="monday"):
            page, card = await visit(sydney, now=datetime(2026, 12, 17, 19, tzinfo=UTC))
            await card.get_by_role("slider").press("ArrowRight")
            await expect(card.locator(".caption")).to_contain_text("06:15")
            await pictured(card)
            frame = await card.bounding_box()

            async def across(query, card=card, frame=frame):
                box = await card.locator(query).first.bounding_box()
                return (box["x"] + box["width"] / 2 - frame["x"]) / frame["width"]

            mirrored = (".header .orb", ".pass", '[data-key="2026-12-07"]')
            seen[language] = [
                await across(query) for query in (*mirrored, ".dot", ".hours bdi", "path.moonlit")
            ]
            # Seen from Sydney, a waxing Moon is lit on the left.
            await card.locator('[data-key="2026-12-17"]').click()
            await expect(card.locator(".caption")).to_contain_text("12:00")
            small = Image.open(BytesIO(await card.locator('[data-key="2026-12-17"] img').screenshot()))
            left, right = small.convert("L").resize((2, 1), Image.Resampling.BOX).tobytes()
            assert left > right + 30
            await page.keyboard.press("ArrowLeft")
            await expect(
                card.locator(f'[data-key="2026-12-{16 if language == "en" else 18}"]')
            ).to_be_focused()
    assert max(seen["en"][:3]) < 0.4
    assert seen["he"] == pytest.approx([1 - share for share in seen["en"][:3]] + seen["en"][3:], abs=0.01)


def luminance(pixel):
    """WCAG's relative luminance, plus its allowance for glare."""
    linear = [((value / 255 + 0.055) / 1.055) ** 2.4 for value in pixel]
    return 0.05 + 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


async def test_thin_crescents_stand_out_in_both_themes(visit):
    page, card = await visit(CARD | {"parts": ["month"]}, now=datetime(2026, 12, 20, tzinfo=UTC))
    await expect(card.locator(".day")).to_have_count(31)
    for scheme in ("light", "dark"):
        await page.emulate_media(color_scheme=scheme)
        await page.wait_for_function(
            "dark => document.querySelector('home-assistant').hass?.themes?.darkMode === dark",
            arg=scheme == "dark",
        )
        # By ephem, these are 6%, 2%, 2% and 5% lit.
        for day in (6, 7, 10, 11):
            shot = await card.locator(f'[data-key="2026-12-{day:02}"] .orb').screenshot()
            image = Image.open(BytesIO(shot)).convert("RGB")
            row = [luminance(image.getpixel((x, image.height // 2))) for x in range(image.width)]
            # From the lit side: the page, a dark rim, the crescent, and the night side.
            row = row if day < 9 else row[::-1]
            rim = min(range(3), key=row.__getitem__)
            crescent, night = max(row[rim : rim + 5]), row[len(row) // 2]
            assert crescent / max(row[rim], night) >= 3, (scheme, day)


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
    (installed / "gate").mkdir()
    (installed / "gate/__init__.py").write_text(GATE)
    (installed / "gate/manifest.json").write_text('{"domain": "gate", "name": "Gate", "version": "1.0.0"}')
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
