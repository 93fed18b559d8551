"""The curve and the month: days, nights and picked times."""

import re
from datetime import UTC, datetime
from math import tau
from zoneinfo import ZoneInfo

import ephem
from playwright.async_api import expect

from tests.common import needs
from tools.live import browser

from .common import CARD, TAP, pictured, profile, value

pytestmark = needs(browser.PROGRAM, "chromium")


async def test_paging_and_picking_by_keyboard_at_phone_width(visit):
    page, card = await visit(
        CARD, viewport={"width": 320, "height": 900}, now=datetime(2026, 2, 10, tzinfo=UTC)
    )
    await card.get_by_label("Previous month").focus()
    for _ in range(5):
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
    await expect(card.locator(".pager .value")).to_have_text("February 2026")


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
        await card.evaluate(TAP)
        await slider.focus()
        for key in ("End", "ArrowLeft", "PageDown", "PageDown", "PageDown", "ArrowRight"):
            await page.keyboard.press(key)
        await expect(card.locator(".caption")).to_have_text("Dec 18, 2026, 21:00")
        site = ephem.Observer()
        site.lat, site.lon, site.pressure, site.date = "-33.87", "151.21", 0, "2026-12-18 10:00"
        expected = f"{ephem.Moon(site).alt * 360 / tau:.1f}°"
        await expect(slider).to_have_attribute("aria-valuetext", f"21:00, Elevation {expected}")

        # A picture that the keys asked for is none of the drag's.
        await page.wait_for_function("pending === 0")
        await page.evaluate("sent.length = 0")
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


async def test_a_night_runs_from_noon_to_noon_and_gives_way_at_sunrise(server, visit, sydney):
    zone = ZoneInfo("Australia/Sydney")

    def passes(evening):
        """By ephem."""
        site = ephem.Observer()
        site.lat, site.lon, site.pressure, site.horizon = "-33.87", "151.21", 0, "-0:34"
        site.date = datetime(2026, 12, evening, 12, tzinfo=zone).astimezone(UTC)
        times = {"Moonrise": site.next_rising(ephem.Moon()), "Moonset": site.next_setting(ephem.Moon())}
        return [f"{name}{ephem.to_timezone(time, zone):%H:%M}" for name, time in times.items()]

    with profile(server, time_format="24"):
        page, card = await visit(sydney | {"curve_span": "night"}, now=datetime(2026, 12, 19, 3, tzinfo=zone))
        selected, dot = card.locator('.day[aria-pressed="true"]'), card.locator(".dot")
        await expect(card.locator(".pass")).to_contain_text(passes(18))
        await expect(card.locator(".hours bdi")).to_have_text(["18:00", "00:00", "06:00"])
        await expect(dot).to_have_attribute("style", re.compile(r"left:62\.[5-7]"))
        await expect(selected).to_have_text("18")

        # The Sun has risen, and the page has been open all along.
        await page.clock.fast_forward("03:00:00")
        await expect(card.locator(".pass")).to_contain_text(passes(19))
        await expect(selected).to_have_text("19")
        await expect(dot).to_have_count(0)

        await card.locator('[data-key="2026-12-22"]').click()
        await expect(card.locator(".caption")).to_have_text("Dec 23, 2026, 00:00")
        await expect(card.locator(".pass")).to_contain_text(passes(22))
        await card.get_by_role("slider").press("PageDown")
        await expect(card.locator(".caption")).to_have_text("Dec 22, 2026, 23:00")
        await card.get_by_role("slider").press("Escape")
        await expect(card.locator(".pass")).to_contain_text(passes(19))
