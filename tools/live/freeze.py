"""Record what a release stores, for tests/promise to open ever after.

Usage: python -m tools.live.freeze [INTEGRATION_FOLDER]
"""

import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..paths import INTEGRATION, ROOT
from .hass import HomeAssistant
from .mosquitto import Mosquitto
from .process import free_port

STORED = ROOT / "tests/promise/stored"
CABIN_OPTIONS = {
    "phase_naming": "calendar_day",
    "zodiac_system": "sidereal",
    "orientation": "as_seen",
    "calendar_rise_set": True,
    "mqtt_enabled": True,
    "displays": {
        "mqtt_interval_min": 60,
        "mqtt_qos": 1,
        "picture_enabled": True,
        "picture_size_px": 128,
        "picture_style": "dithered",
        "picture_polarity": "set_is_white",
        "picture_bit_order": "lsb_first",
    },
    "expert": {"model": "classic", "terms": 7, "update_interval_s": 60},
}
ENTITY_EDITS: dict[str, dict[str, object]] = {
    "sensor.cabin_phase": {"new_entity_id": "sensor.moon_up_north", "name": "Moon up north"},
    "sensor.cabin_constellation": {"disabled_by": None},
    "sensor.cabin_age": {"disabled_by": "user"},
    "sensor.cabin_zodiac": {"hidden_by": "user", "icon": "mdi:star"},
    "sensor.cabin_distance": {"options_domain": "sensor", "options": {"unit_of_measurement": "mi"}},
}


def use(hass: HomeAssistant, broker: Mosquitto) -> None:
    """Add two places and make them one's own. A topic is given up while the broker is away."""
    hass.add_integration("lunation")
    cabin = hass.add_integration("lunation", name="Cabin", location={"latitude": 69.65, "longitude": 18.96})
    mqtt = hass.add_mqtt(broker.port)
    hass.set_options(cabin, **CABIN_OPTIONS)
    hass.wait_until(lambda: "lunation/cabin/state" in broker.retained(), "publish")
    for entity_id, edits in ENTITY_EDITS.items():
        hass.websocket("config/entity_registry/update", entity_id=entity_id, **edits)
    device_id = hass.websocket("config/entity_registry/get", entity_id="sensor.moon_up_north")["device_id"]
    hass.websocket("config/device_registry/update", device_id=device_id, name_by_user="Up north")
    hass.websocket(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=["sensor.lunation_phase"],
        should_expose=True,
    )
    # Its port would be of no use to a later test.
    hass.api(f"/api/config/config_entries/entry/{mqtt}", method="DELETE")
    hass.set_options(cabin, mqtt_topic="north/moon")
    record = hass.folder / ".storage/lunation.retained"
    hass.wait_until(lambda: "north/moon/state" in record.read_text(), "note the new topics")


def freeze(integration: Path) -> Path:
    """Run a release, and keep its stores under its version."""
    target: Path = STORED / json.loads((integration / "manifest.json").read_text())["version"]
    target.mkdir(parents=True)
    with TemporaryDirectory() as name:
        folder = Path(name)
        with (
            Mosquitto(folder / "broker", free_port()) as broker,
            HomeAssistant(folder / "config", free_port(), integration) as hass,
        ):
            use(hass, broker)
        for pattern in ("core.config_entries", "core.device_registry", "core.entity_registry", "lunation.*"):
            for path in (hass.folder / ".storage").glob(pattern):
                shutil.copyfile(path, target / f"{path.name}.json")
    return target


if __name__ == "__main__":
    print(freeze(Path(sys.argv[1]).resolve() if sys.argv[1:] else INTEGRATION))
