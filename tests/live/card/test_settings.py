"""The settings, in YAML and in the visual editors."""

import asyncio
import re

from playwright.async_api import expect

from tests.common import needs, yaml_examples
from tools.live import browser

from .common import CARD, pictured

pytestmark = needs(browser.PROGRAM, "chromium")

COUNTDOWN = re.compile("Full moon (today|tomorrow|in)")


async def drag_to_front(page, chips):
    """Drag the last chip before the first. The list ignores moves until it is ready, and while it shifts."""
    name = await chips.last.evaluate("chip => chip.label")
    await chips.last.hover()
    front = await chips.first.bounding_box()
    await page.mouse.down()
    async with asyncio.timeout(60):
        while await chips.first.evaluate("chip => chip.label") != name:
            for across_px in (20, 8):
                await page.mouse.move(front["x"] + across_px, front["y"] + 12)
    await page.mouse.up()


async def test_the_manuals_examples(visit):
    examples = yaml_examples("type")
    page, _ = await visit(*examples)
    await expect(page.locator('[data-key="phase"]')).to_have_count(len(examples))
    await expect(page.locator("ha-alert, hui-error-card")).to_have_count(0)


async def test_a_mistyped_setting_is_named(visit):
    mistakes = {
        "mnoth.*picture, details, curve, month": {"parts": ["mnoth"]},
        "evening.*day, night": {"curve_span": "evening"},
        "“azimut”.*age, azimuth, days_to_full_moon": {"details": ["age", "azimut"]},
        "“sun.sun”.*age, azimuth": {"details": "sun.sun"},
        "“action: open”.*action: navigate": {"hold_action": {"action": "open"}},
        "“navigate”.*action: navigate": {"tap_action": "navigate"},
    }
    page, _ = await visit(*(CARD | settings for settings in mistakes.values()))
    alerts = page.locator("lunation-card ha-alert")
    await expect(alerts).to_have_count(len(mistakes))
    for pattern in mistakes:
        await expect(alerts.filter(has_text=re.compile(pattern))).to_have_count(1)
    # An unknown sensor costs only its own place.
    await expect(page.locator(".details .label")).to_have_text(["Age"])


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
    await expect(preview.locator("ha-card:not(:has(.month)) .curve")).to_be_visible()
    await editor.get_by_text("Compact", exact=True).click()
    await editor.locator("ha-device-picker").click()
    await editor.locator("ha-picker-combo-box").get_by_text("Sydney", exact=True).first.click()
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
        await expect(page.locator(f"hui-dialog-edit-{picker} lunation-{kind}")).to_contain_text(COUNTDOWN)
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


async def test_the_editor_chooses_details_a_span_and_actions(server, visit, sydney):
    card = sydney | {"details": ["age", "sensor.sydney_distance"]}
    page, _ = await visit(card, viewport={"width": 1400, "height": 1400})
    await page.get_by_role("button", name="Edit dashboard").click()
    await page.get_by_role("button", name="Edit", exact=True).click()
    editor, preview = page.locator("lunation-card-editor"), page.locator("hui-dialog-edit-card lunation-card")
    chips = editor.locator("ha-input-chip")
    await expect(chips).to_contain_text(["Age", "Distance"])
    await editor.get_by_text("The night, from noon to noon").click()

    await editor.locator("ha-selector-select").last.locator("ha-button").click()
    choices = page.locator("ha-picker-combo-box")
    await choices.locator("input").fill("Next ")
    await expect(choices.get_by_text("Next eclipse", exact=True)).to_be_visible()
    # It is disabled.
    await expect(choices.get_by_text("Next apogee", exact=True)).to_have_count(0)
    await choices.get_by_text("Next eclipse", exact=True).click()
    await expect(choices).to_have_count(0)
    await expect(chips).to_contain_text(["Age", "Distance", "Next eclipse"])
    # The code that drags is loaded late.
    await page.wait_for_function(
        "list => list._sortable", arg=await editor.locator("ha-sortable").element_handle()
    )
    await drag_to_front(page, chips)
    await expect(preview.locator(".details .label")).to_have_text(["Next eclipse", "Age", "Distance"])

    await editor.get_by_text("Interactions").click()
    hold = editor.locator("hui-action-editor", has_text="Hold behavior")
    await hold.locator("ha-select").click()
    await hold.get_by_text("More info", exact=True).click()
    await expect(hold).to_have_js_property("config", {"action": "more-info"})
    await page.get_by_role("button", name="Save").click()
    await expect(editor).to_have_count(0)
    assert server.websocket("lovelace/config", url_path="test-board")["views"][0]["cards"] == [
        sydney
        | {
            "details": ["next_eclipse", "age", "distance"],
            "curve_span": "night",
            "hold_action": {"action": "more-info"},
        }
    ]
