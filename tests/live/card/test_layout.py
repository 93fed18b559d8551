"""How the card looks: at any width, right to left, and in both themes."""

from datetime import UTC, datetime
from functools import partial
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image
from playwright.async_api import expect

from tests.common import needs
from tools.live import browser

from .common import CARD, TAP, pictured, profile

pytestmark = needs(browser.PROGRAM, "chromium")

LAYOUT_FAULTS = Path(__file__).with_name("layout_faults.js").read_text()
DETAILS = ["next_eclipse", "next_skyline_rise", "above_horizon", "days_to_full_moon", "moonlight"]


@pytest.fixture
def long_name(server, sydney):
    rename = partial(server.websocket, "config/device_registry/update", device_id=sydney["device_id"])
    rename(name_by_user="Ferienhaus am Hafen")
    yield
    rename(name_by_user=None)


@pytest.mark.usefixtures("long_name")
@pytest.mark.parametrize("language", ["en", "de", "ar"])
async def test_no_text_is_cut_or_overlaps_from_150_pixels_up(server, visit, sydney, language):
    values = {"device_id": sydney["device_id"], "values": ["phase", "illumination", "countdown"]}
    with profile(server, language=language, time_format="12"):
        page, card = await visit(
            sydney,
            sydney | {"curve_span": "night", "parts": ["picture", "details"], "details": DETAILS},
            sydney | {"layout": "compact"},
            {"type": "custom:lunation-picture", **values},
            badges=[{"type": "custom:lunation-badge", **values}],
            now=datetime(2026, 12, 15, 9, tzinfo=UTC),
        )
        elements = page.locator("lunation-card, lunation-picture, lunation-badge")
        await expect(elements).to_have_count(5)
        await page.evaluate(TAP)

        async def faults(element):
            await pictured(element)
            await page.wait_for_function("pending === 0 && document.fonts.status === 'loaded'")
            return await element.evaluate(LAYOUT_FAULTS)

        await card.locator(".day.marked").first.wait_for()
        await expect(page.locator(".passes")).to_have_count(2)
        for each in await elements.all():
            assert await faults(each) == []
        await card.locator(".day.marked").first.click()
        await expect(card.locator(".mark").first).to_be_visible()
        assert await faults(card) == []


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
