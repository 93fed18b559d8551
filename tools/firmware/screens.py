"""Take docs/images/esphome.png: the native-API example's screen in Amsterdam and in Sydney."""

from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from ..live.hass import AMSTERDAM, HomeAssistant
from ..live.process import LOOPBACK, free_port
from ..paths import ROOT
from .esphome import STAYS_ON_LOOPBACK, Device

SYDNEY = {"latitude": -33.87, "longitude": 151.21, "time_zone": "Australia/Sydney", "country": "AU"}
FRAME_PX, FRAME_GREY = 6, 150
_LAST_LINE = (130, 97, 296, 128)


def _screen(hass: HomeAssistant, folder: Path) -> Image.Image:
    with Device(folder, free_port()) as device:
        link = hass.add_integration("esphome", host=LOOPBACK, port=device.port)
        device.wait_until(lambda: len(device.screen().crop(_LAST_LINE).getcolors() or []) > 1, "draw")
        screen = device.screen()
        hass.api(f"/api/config/config_entries/entry/{link}", method="DELETE")
        return screen


def main() -> None:
    """Put the two side by side."""
    if not STAYS_ON_LOOPBACK:
        raise SystemExit("Only on Linux can ESPHome be kept from listening on every interface")
    sheet = Image.new("L", (2 * 296 + 3 * FRAME_PX, 128 + 2 * FRAME_PX), FRAME_GREY)
    with TemporaryDirectory() as folder, HomeAssistant(Path(folder, "hass"), free_port()) as hass:
        hass.add_integration("lunation")
        for index, home in enumerate((AMSTERDAM, SYDNEY)):
            hass.websocket("config/core/update", **home)
            sheet.paste(
                _screen(hass, Path(folder, str(index))), (FRAME_PX + index * (296 + FRAME_PX), FRAME_PX)
            )
    sheet.save(ROOT / "docs/images/esphome.png", optimize=True)


if __name__ == "__main__":
    main()
