"""Record what a release stores, for tests/promise to open ever after.

Usage: python -m tools.live.freeze [INTEGRATION_FOLDER]
"""

import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..paths import INTEGRATION, ROOT
from . import household
from .hass import HomeAssistant
from .mosquitto import Mosquitto
from .process import free_port

STORED = ROOT / "tests/promise/stored"
STORES = (
    "core.config_entries",
    "core.device_registry",
    "core.entity_registry",
    "core.restore_state",
    "lunation.*",
)


def freeze(integration: Path) -> Path:
    """Run a release, and keep its stores, automations and blueprints under its version."""
    target: Path = STORED / json.loads((integration / "manifest.json").read_text())["version"]
    if target.exists():
        sys.exit(f"{target} is frozen already")
    with TemporaryDirectory() as name:
        hass = HomeAssistant(Path(name) / "config", free_port(), integration)
        household.install_devices(hass)
        with Mosquitto(Path(name) / "broker", free_port()) as broker, hass:
            household.add_places(hass, broker)
            household.add_automations(hass)
            household.step_in(hass)
        shutil.copytree(hass.folder / "blueprints/automation/lunation", target / "blueprints")
        shutil.copy(hass.folder / "automations.yaml", target)
        for pattern in STORES:
            for path in (hass.folder / ".storage").glob(pattern):
                shutil.copyfile(path, target / f"{path.name}.json")
    return target


if __name__ == "__main__":
    print(freeze(Path(sys.argv[1]).resolve() if sys.argv[1:] else INTEGRATION))
