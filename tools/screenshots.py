"""Take the README's pictures of the card and the e-ink example, from a real Home Assistant."""

import asyncio
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageDraw
from playwright.async_api import async_playwright, expect

from .live import browser
from .live.hass import HomeAssistant
from .live.mosquitto import Mosquitto
from .live.process import LOOPBACK, free_port
from .paths import ROOT
from .pictures import IMAGES

GAP_PX = 24


async def _card_shots(hass: HomeAssistant) -> list[Image.Image]:
    hass.add_integration("lunation", name="Sydney", location={"latitude": -33.87, "longitude": 151.21})
    devices = {device["name"]: device["id"] for device in hass.websocket("config/device_registry/list")}
    cards = (
        ("light", {"parts": ["picture", "details", "curve"]}),
        ("dark", {"parts": ["picture", "month"], "device_id": devices["Sydney"]}),
        ("light", {"layout": "compact"}),
    )
    hass.add_dashboard(
        "the-cards", [{"cards": [{"type": "custom:lunation-card", **card}]} for _, card in cards]
    )
    shots: list[Image.Image] = []
    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        for view, (scheme, _) in enumerate(cards):
            size = {"width": 420, "height": 900}
            page = await browser.new_page(
                chromium, hass, viewport=size, device_scale_factor=2, color_scheme=scheme
            )
            await page.goto(f"{hass.url}/the-cards/{view}")
            await expect(page.locator(".moon")).to_have_js_property("naturalWidth", 512, timeout=60_000)
            # Icons and the month arrive a moment later.
            await page.wait_for_timeout(3000)
            shots.append(Image.open(BytesIO(await page.locator("lunation-card").screenshot())))
        await chromium.close()
    return shots


def _draw_cards(hass: HomeAssistant) -> None:
    today, month, compact = asyncio.run(_card_shots(hass))
    below_px = today.height + GAP_PX
    sheet = Image.new("RGBA", (2 * today.width + GAP_PX, max(month.height, below_px + compact.height)))
    for shot, corner in ((today, (0, 0)), (compact, (0, below_px)), (month, (today.width + GAP_PX, 0))):
        outline = Image.new("L", shot.size)
        ImageDraw.Draw(outline).rounded_rectangle((0, 0, *shot.size), radius=24, fill=255)
        sheet.paste(shot, corner, outline)
    sheet.save(IMAGES / "card.png", optimize=True)


def _draw_eink(hass: HomeAssistant, entry_id: str, broker: Mosquitto) -> None:
    hass.add_mqtt(broker.port)
    picture = {"picture_enabled": True, "picture_size_px": 112, "picture_style": "dithered"}
    hass.set_options(entry_id, mqtt_enabled=True, displays=picture)
    arguments = [
        "--host",
        LOOPBACK,
        "--port",
        str(broker.port),
        "--once",
        "--output",
        str(IMAGES / "eink.png"),
    ]
    subprocess.run([sys.executable, ROOT / "examples/eink_screen.py", *arguments], check=True, timeout=60)


def main() -> None:
    """Take both."""
    with (
        TemporaryDirectory() as folder,
        Mosquitto(Path(folder, "mosquitto"), free_port()) as broker,
        HomeAssistant(Path(folder, "hass"), free_port()) as hass,
    ):
        _draw_eink(hass, hass.add_integration("lunation"), broker)
        _draw_cards(hass)


if __name__ == "__main__":
    main()
