"""The demo's garden, used in a real Chromium and across a real restart. Screenshots go to tmp_path."""

import re
import time
from datetime import UTC, datetime, timedelta

import pytest
from playwright.async_api import async_playwright, expect

from custom_components.lunation.calculator import sky_at
from tests.common import needs
from tools.demo import DASHBOARD, furnish
from tools.demo_garden import CLOUDS, LAMP, MOTION, WALKER, find_garden
from tools.live import browser
from tools.live.household import level_percent

pytestmark = pytest.mark.server

expect.set_options(timeout=60_000)

# The share of the moonlight that gets through. Overcast is by Kasten and Czeplak.
CLEAR, OVERCAST, HIDDEN = 1, 0.25, 0


@pytest.fixture(scope="module")
def garden(server):
    garden = find_garden(datetime.now(UTC))
    furnish(server, garden)
    return garden


def level(server):
    return level_percent(server, LAMP)


def wait_for_level(server, garden, share):
    """Wait until the lamp suits that share of the moonlight, which in an eclipse changes by the minute."""

    def suits():
        now = datetime.now(UTC)
        skies = (sky_at(now - timedelta(minutes=minutes), garden.observer) for minutes in range(7))
        levels = [80 - 70 * min(share * sky.moonlight_lux / garden.enough_lux, 1) for sky in skies]
        return min(levels) - 1 <= level(server) <= max(levels) + 1

    server.wait_until(suits, f"dim for {share:.0%} of the moonlight", 60)


async def slide(page, key):
    await page.locator("hui-numeric-input-card-feature").get_by_role("slider").press(key)


@needs(browser.PROGRAM, "chromium")
async def test_the_lamp_answers_the_slider_and_an_uploaded_skyline(server, garden, tmp_path):
    wall = tmp_path / "courtyard.csv"
    wall.write_text("Azimut;Höhe\r\n0;70\r\n90;72,5\r\n180;70\r\n270;65\r\n", "utf-16")
    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        page = await browser.new_page(chromium, server, viewport={"width": 1280, "height": 1000})
        await page.goto(f"{server.url}/{DASHBOARD}")
        lamp = page.locator("hui-tile-card", has_text="Garden lamp")
        wait_for_level(server, garden, CLEAR)

        await slide(page, "End")
        wait_for_level(server, garden, OVERCAST)
        shown = "|".join(str(level(server) + step) for step in range(-5, 6))
        await expect(lamp).to_contain_text(re.compile(f"({shown})%"))
        await page.screenshot(path=tmp_path / "overcast.png")
        await slide(page, "Home")
        wait_for_level(server, garden, CLEAR)

        walk_past = page.locator("hui-toggle-card-feature").get_by_role("switch")
        await walk_past.click()
        await expect(page.locator("hui-tile-card", has_text="Garden motion")).to_contain_text("Detected")
        await expect(lamp).to_contain_text("100%")
        await page.screenshot(path=tmp_path / "motion.png")
        await walk_past.click()
        wait_for_level(server, garden, CLEAR)

        await page.goto(f"{server.url}/config/integrations/integration/lunation")
        await (
            page.locator("ha-config-entry-row", has_text="Garden")
            .get_by_role("button", name="Configure")
            .click()
        )
        await page.get_by_text("Skyline, clouds and moonlit").click()
        await page.locator("ha-file-upload input[type=file]").set_input_files(wall)
        await expect(page.locator("ha-file-upload")).to_contain_text(wall.name)
        await page.screenshot(path=tmp_path / "options.png")
        await page.get_by_role("button", name="Submit").click()
        await expect(page.get_by_text("Highest: 72.5°")).to_be_visible()
        await page.screenshot(path=tmp_path / "summary.png")
        wait_for_level(server, garden, CLEAR)
        await page.get_by_role("button", name="Submit").click()
        wait_for_level(server, garden, HIDDEN)

        await page.emulate_media(color_scheme="dark")
        await page.goto(f"{server.url}/{DASHBOARD}")
        await expect(lamp).to_contain_text("80%")
        await page.screenshot(path=tmp_path / "hidden.png")
        await chromium.close()
    assert server.state("sensor.garden_local_moonlight")["attributes"]["behind_skyline"] or not garden.lux
    assert server.refused_addresses() == []


def test_a_lamp_turned_off_by_hand_stays_off_through_a_restart(server, garden):
    def last_run():
        attributes = server.state("automation.garden_lighting")["attributes"]
        return attributes["current"] == 0 and attributes["last_triggered"]

    server.wait_until(lambda: level(server) and last_run(), "light the lamp", 60)
    server.call("light.turn_off", entity_id=LAMP)
    server.wait_until(lambda: not level(server), "turn the lamp off", 60)
    server.stop()
    stopped = datetime.now(UTC).isoformat()
    server.start()
    server.wait_until(lambda: (last_run() or "") > stopped, "run the automation at start-up", 60)
    assert server.state(LAMP)["state"] == "off"

    # Motion leaves it off too, and "Run actions" hands it back.
    server.call("input_boolean.turn_on", entity_id=WALKER)
    server.wait_until(lambda: server.state(MOTION)["state"] == "on", "see motion", 60)
    server.call("input_number.set_value", entity_id=CLOUDS, value=100)
    time.sleep(1)
    assert server.state(LAMP)["state"] == "off"
    server.call("input_boolean.turn_off", entity_id=WALKER)
    server.call("automation.trigger", entity_id="automation.garden_lighting")
    hidden = server.state("sensor.garden_local_moonlight")["attributes"]["behind_skyline"]
    wait_for_level(server, garden, HIDDEN if hidden else OVERCAST)


@pytest.mark.parametrize("days", range(0, 30, 5))
def test_there_is_a_garden_on_any_day(days):
    """ephem has a new moon on 7 January 2027 at 20:24."""
    now = datetime(2027, 1, 7, 20, 24, tzinfo=UTC) + timedelta(days=days)
    garden = find_garden(now)
    assert sky_at(now, garden.observer).sun_elevation < -6
    assert garden.moonlit == (days > 0)
