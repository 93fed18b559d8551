"""Start a throwaway Home Assistant with Lunation on a dashboard, until Ctrl+C."""

import argparse
import signal
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from .demo_garden import SECTION, Garden, add_garden, find_garden
from .live import mosquitto
from .live.hass import USERNAME, HomeAssistant
from .live.process import LOOPBACK, free_port

DASHBOARD = "lunation-demo"


def _tile(key: str) -> dict[str, Any]:
    return {"type": "tile", "entity": f"sensor.lunation_{key}", "name": {"type": "entity"}}


VIEW: dict[str, Any] = {
    "title": "Moon",
    "type": "sections",
    "max_columns": 3,
    "sections": [
        {"type": "grid", "cards": [{"type": "custom:lunation-card"}]},
        {
            "type": "grid",
            "cards": [
                {"type": "custom:lunation-card", "layout": "compact"},
                *map(
                    _tile,
                    ("phase", "illumination", "age", "distance", "zodiac", "moonlight", "next_moonrise"),
                ),
                {
                    "type": "history-graph",
                    "entities": ["sensor.lunation_elevation"],
                    "hours_to_show": 1,
                },
            ],
        },
        {
            "type": "grid",
            "cards": [{"type": "calendar", "entities": ["calendar.lunation"], "grid_options": {"rows": 9}}],
        },
    ],
}


def furnish(hass: HomeAssistant, garden: Garden | None = None) -> str:
    """Set up Lunation and make its dashboard the first page. Return the home's entry id."""
    entry_id = hass.add_integration("lunation")
    sections = list(VIEW["sections"])
    if garden:
        add_garden(hass, garden)
        sections.insert(1, SECTION)
    hass.add_dashboard(DASHBOARD, [VIEW | {"sections": sections}])
    hass.websocket("frontend/set_system_data", key="core", value={"default_panel": DASHBOARD})
    return entry_id


def main() -> None:
    """Run the demo."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=int, default=8123, help="if it is taken, a free one is used")
    port = free_port(parser.parse_args().port)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print("Starting Home Assistant…", flush=True)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="lunation-demo-")))
        hass = stack.enter_context(HomeAssistant(folder / "hass", port))
        garden = find_garden(datetime.now(UTC))
        entry_id = furnish(hass, garden)
        clouds = "move the cloud slider" if garden.moonlit else "the Moon is new, so clouds change nothing"
        mqtt = "off; install Mosquitto to see it"
        if mosquitto.PROGRAM:
            broker = stack.enter_context(mosquitto.Mosquitto(folder / "mosquitto", free_port()))
            hass.add_mqtt(broker.port)
            hass.set_options(entry_id, mqtt_enabled=True, picture_enabled=True)
            mqtt = f"mosquitto_sub -h {LOOPBACK} -p {broker.port} -v -t lunation/home/state"
        print(
            f"\n  Open      {hass.url}/{DASHBOARD}\n  Username  {USERNAME}\n  Password  {hass.password}\n"
            f"  Garden    turn on Walk past; {clouds}\n"
            f"  MQTT      {mqtt}\n  Log       {hass.log_path}\n\nCtrl+C stops it and discards everything.",
            flush=True,
        )
        # Home Assistant asks for a restart with this exit status.
        while hass.process and hass.process.wait() == 100:
            hass.start()


if __name__ == "__main__":
    main()
