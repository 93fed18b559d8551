"""Tap, hold and double tap."""

import re
from datetime import UTC, datetime, timedelta

from playwright.async_api import expect

from tests.common import needs
from tools.demo import DASHBOARD
from tools.live import browser

from .common import CARD, pictured

pytestmark = needs(browser.PROGRAM, "chromium")

GESTURES = ("double_tap", "hold", "tap")
# As in Home Assistant's own cards.
HOLD_MS, DOUBLE_TAP_MS = 500, 250
NOW = datetime(2026, 2, 10, 12, tzinfo=UTC)
NOTE = """() => {
  window.notes = [];
  document.addEventListener("ll-custom", ({ detail }) => notes.push(detail.note));
}"""


def noting(name):
    """Actions that each note their gesture in the page."""
    return {
        f"{gesture}_action": {"action": "fire-dom-event", "note": f"{name} {gesture}"} for gesture in GESTURES
    }


async def noted(page, count):
    await page.wait_for_function("count => notes.length >= count", arg=count)
    # A gesture that counted twice would show by then.
    await page.clock.fast_forward(1000)
    return await page.evaluate("notes.splice(0)")


async def test_each_gesture_does_its_own_action_once(visit):
    page, _ = await visit(
        CARD | {"layout": "compact", **noting("compact")},
        {"type": "custom:lunation-picture", **noting("picture")},
        CARD | {"parts": ["picture"], **noting("full")},
        badges=[{"type": "custom:lunation-badge", **noting("badge")}],
        has_touch=True,
        now=NOW,
    )
    await page.evaluate(NOTE)
    queries = {"compact": ".compact", "picture": ".tile", "badge": "button.badge", "full": ".header .orb"}
    targets = {name: page.locator(f"{query}.acts") for name, query in queries.items()}
    for target in targets.values():
        await pictured(target)
        # Until gestures.js has loaded, every click is a tap.
        await expect(target).not_to_have_js_property("onpointerdown", None)

    # On a busy machine a click could take as long as a hold, so time passes only when it is told to.
    await page.clock.pause_at(NOW + timedelta(minutes=10))
    for name, target in targets.items():
        await target.dblclick()
        await page.mouse.down()
        await page.clock.fast_forward(HOLD_MS)
        await expect(target).to_have_attribute("data-held", "")
        await page.mouse.up()
        await target.click()
        await page.clock.fast_forward(DOUBLE_TAP_MS)
        assert await noted(page, 3) == [f"{name} {gesture}" for gesture in GESTURES]

    # The browser times a finger too, by the real clock.
    await page.clock.resume()
    target = page.locator(".compact")
    box = await target.bounding_box()
    screen = await page.context.new_cdp_session(page)

    async def touch(kind, *down_px):
        points = [{"x": box["x"] + 60, "y": box["y"] + 20 + each} for each in down_px]
        await screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    # A finger that rests and then scrolls does nothing. One that rests and lifts holds.
    for path in ([40, 120], []):
        await touch("touchStart", 0)
        await expect(target).to_have_attribute("data-held", "")
        for down_px in path:
            await touch("touchMove", down_px)
        await touch("touchEnd")
        await expect(target).not_to_have_attribute("data-held", "")
    await target.tap()
    assert await noted(page, 2) == ["compact hold", "compact tap"]
    await target.press("Enter")
    assert await noted(page, 1) == ["compact tap"]


async def test_the_dashboard_carries_the_actions_out(server, visit):
    notify = {
        "action": "perform-action",
        "perform_action": "persistent_notification.create",
        "data": {"message": "Tapped", "notification_id": "tapped"},
        "confirmation": {"text": "Really?"},
    }
    page, _ = await visit(
        CARD | {"layout": "compact"},
        {"type": "custom:lunation-picture", "tap_action": notify},
        CARD | {"layout": "compact", "tap_action": {"action": "none"}},
        badges=[
            {
                "type": "custom:lunation-badge",
                "tap_action": {"action": "navigate", "navigation_path": f"/{DASHBOARD}"},
            }
        ],
    )
    await expect(page.locator("div.compact")).to_have_count(1)
    await expect(page.locator("button.compact")).to_have_count(1)

    await page.locator("lunation-picture button").click()
    await expect(page.get_by_text("Really?")).to_be_visible()
    assert server.websocket("persistent_notification/get") == []
    await page.get_by_role("button", name="OK").click()
    server.wait_until(lambda: server.websocket("persistent_notification/get"), "perform the action", 60)
    server.api("/api/services/persistent_notification/dismiss", {"notification_id": "tapped"})

    await page.locator("button.compact").click()
    history = page.locator("ha-more-info-dialog ha-more-info-history")
    await expect(history).to_have_js_property("entityId", "sensor.lunation_phase")
    await page.locator("ha-more-info-dialog").get_by_role("button", name="Close").click()
    await expect(history).to_have_count(0)

    await page.locator("lunation-badge button").click()
    await expect(page).to_have_url(re.compile(f"/{DASHBOARD}"))
