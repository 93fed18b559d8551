"""The demo's garden, used in a real Chromium and across a real restart. Screenshots go to tmp_path."""

from datetime import UTC, datetime

import pytest
from playwright.async_api import async_playwright, expect

from tests.common import needs
from tools.demo import DASHBOARD, furnish
from tools.demo_garden import CLOUDS, LAMP, find_garden
from tools.live import browser

pytestmark = pytest.mark.server

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def garden(server):
    garden = find_garden(datetime.now(UTC))
    furnish(server, garden)
    return garden


def state(server, entity_id):
    return server.api(f"/api/states/{entity_id}")


def level(server):
    return round((state(server, LAMP)["attributes"].get("brightness") or 0) / 2.55)


def wait_for_level(server, lowest, highest):
    server.wait_until(lambda: lowest <= level(server) <= highest, f"dim to {lowest}–{highest}%", 60)


async def slide(page, key):
    await page.locator("hui-numeric-input-card-feature").get_by_role("slider").press(key)


@needs(browser.PROGRAM, "chromium")
async def test_the_lamp_answers_the_slider_and_an_uploaded_skyline(server, garden, tmp_path):
    if garden.lux < 1e-6:
        pytest.skip("the Moon is new, and lights no place on Earth")
    wall = tmp_path / "courtyard.csv"
    wall.write_text("Azimut;Höhe\r\n0;70\r\n90;72,5\r\n180;70\r\n270;65\r\n", "utf-16")
    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        page = await browser.new_page(chromium, server, viewport={"width": 1280, "height": 1000})
        await page.goto(f"{server.url}/{DASHBOARD}")
        lamp = page.locator("hui-tile-card", has_text="Garden lamp")
        wait_for_level(server, 10, 14)

        # Overcast lets a quarter through: 80% less a quarter of the way to 10%, or a little further.
        await slide(page, "End")
        wait_for_level(server, 45, 64)
        await expect(lamp).to_contain_text(f"{level(server)}%")
        await page.screenshot(path=tmp_path / "overcast.png")
        await slide(page, "Home")
        wait_for_level(server, 10, 14)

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
        assert level(server) <= 14
        await page.get_by_role("button", name="Submit").click()
        wait_for_level(server, 80, 80)

        await page.emulate_media(color_scheme="dark")
        await page.goto(f"{server.url}/{DASHBOARD}")
        await expect(lamp).to_contain_text("80%")
        await page.screenshot(path=tmp_path / "hidden.png")
        await chromium.close()
    assert state(server, "sensor.garden_local_moonlight")["attributes"]["behind_skyline"]


def test_a_lamp_turned_off_by_hand_stays_off_through_a_restart(server, garden):
    def last_run():
        attributes = state(server, "automation.garden_lighting")["attributes"]
        return attributes["current"] == 0 and attributes["last_triggered"]

    server.wait_until(lambda: level(server) and last_run(), "light the lamp", 60)
    server.api("/api/services/light/turn_off", {"entity_id": LAMP})
    wait_for_level(server, 0, 0)
    server.stop()
    stopped = datetime.now(UTC).isoformat()
    server.start()
    server.wait_until(lambda: (last_run() or "") > stopped, "run the automation at start-up", 60)
    assert state(server, LAMP)["state"] == "off"

    # Turned on again, it follows the blueprint.
    server.api("/api/services/input_number/set_value", {"entity_id": CLOUDS, "value": 100})
    server.api("/api/services/light/turn_on", {"entity_id": LAMP, "brightness_pct": 100})
    wait_for_level(server, 45, 100)
    server.api("/api/services/automation/trigger", {"entity_id": "automation.garden_lighting"})
    wait_for_level(server, 45, 80)
