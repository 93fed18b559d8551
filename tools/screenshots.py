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

CARD = {"type": "custom:lunation-card"}
SCALE = 2
GAP_PX = 24
# A house, a tree and a far ridge.
SKYLINE = (
    "0 4; 45 6; 62 9; 72 5; 84 7; 85 24; 100 34; 115 24; 116 6; 170 8; 215 5; "
    "232 9; 238 22; 247 27; 256 21; 262 8; 300 5"
)


async def _shots(hass: HomeAssistant, scheme: str, cards: list[dict[str, object]]) -> list[Image.Image]:
    """Return cards as a phone shows them, with their corners cut out."""
    hass.add_dashboard(f"{scheme}-cards", [{"type": "sections", "sections": [{"cards": cards}]}])
    shots = []
    async with async_playwright() as playwright:
        chromium = await browser.launch(playwright)
        size = {"width": 420, "height": 1200}
        page = await browser.new_page(
            chromium, hass, viewport=size, device_scale_factor=SCALE, color_scheme=scheme
        )
        await page.goto(f"{hass.url}/{scheme}-cards")
        await expect(page.locator(".moon")).to_have_count(len(cards), timeout=60_000)
        # Icons and the month arrive a moment later.
        await page.wait_for_timeout(3000)
        for card in await page.locator("lunation-card, lunation-picture").all():
            shot = Image.open(BytesIO(await card.screenshot())).convert("RGB")
            outline = Image.new("L", shot.size)
            ImageDraw.Draw(outline).rounded_rectangle((0, 0, *shot.size), radius=12 * SCALE, fill=255)
            shot.putalpha(outline)
            shots.append(shot)
        await chromium.close()
    return shots


def _draw_cards(hass: HomeAssistant, entry_id: str) -> None:
    hass.set_options(entry_id, garden={"skyline_text": SKYLINE})
    hass.add_integration("lunation", name="Sydney", location={"latitude": -33.87, "longitude": 151.21})
    devices = {device["name"]: device["id"] for device in hass.websocket("config/device_registry/list")}
    hass.websocket("config/device_registry/update", device_id=devices["Lunation"], name_by_user="Amsterdam")
    sydney = {"device_id": devices["Sydney"]}
    today, compact, south = asyncio.run(
        _shots(
            hass,
            "light",
            [
                {**CARD, "parts": ["picture", "details", "curve"]},
                {**CARD, "layout": "compact"},
                {**CARD, "layout": "compact", **sydney},
            ],
        )
    )
    (month,) = asyncio.run(_shots(hass, "dark", [{**CARD, "parts": ["picture", "month"], **sydney}]))
    right_px, below_px = today.width + GAP_PX, month.height + GAP_PX
    sheet = Image.new("RGBA", (right_px + month.width, max(today.height, below_px + compact.height)))
    sheet.paste(today, (0, 0))
    sheet.paste(month, (right_px, 0))
    sheet.paste(compact, (right_px, below_px))
    sheet.paste(south, (sheet.width - south.width, below_px))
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
        entry_id = hass.add_integration("lunation")
        _draw_eink(hass, entry_id, broker)
        _draw_cards(hass, entry_id)


if __name__ == "__main__":
    main()
