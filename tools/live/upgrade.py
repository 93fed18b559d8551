"""Upgrade a home in place, from each release to this checkout, in a real Home Assistant.

Usage: python -m tools.live.upgrade [VERSION...]

It takes the releases from git's history, which a shallow clone lacks.
"""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..build import build_zip
from ..paths import INTEGRATION, ROOT
from . import household
from .hass import HomeAssistant
from .household import level_percent
from .mosquitto import Mosquitto
from .process import free_port

COMMITS = {"0.1.0": "f42b034", "0.2.0": "74b7ad7"}
FIRST_RELEASE = "0.1.0"
USERS_CHOICES = ("id", "unique_id", "device_id", "name", "icon", "disabled_by", "hidden_by")
# How long the automations are given to act after a start, rightly or wrongly.
WATCH_S = 10

type Finding = tuple[str, bool]


def _install(version: str, folder: Path) -> None:
    """Unpack what a release's zip held."""
    parts = ["custom_components/lunation", *(["blueprints"] if version == FIRST_RELEASE else [])]
    archive = folder / "release.zip"
    subprocess.run(["git", "archive", "--output", archive, COMMITS[version], *parts], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, folder)


def _live_with(hass: HomeAssistant, broker: Mosquitto, version: str) -> None:
    household.add_places(hass, broker, first_release=version == FIRST_RELEASE)
    household.add_automations(hass)
    if version == FIRST_RELEASE:
        # Its automations act at a start, or on the clock's five minutes.
        hass.stop()
        hass.clock = household.NIGHT + timedelta(minutes=1)
        hass.start()
        hass.call("automation.trigger", entity_id="automation.moon_lamp")
    household.step_in(hass)


def _users_settings(hass: HomeAssistant) -> dict[str, Any]:
    entities = hass.websocket("config/entity_registry/list")
    entries = hass.api("/api/config/config_entries/entry?domain=lunation")
    return {
        **{each["entry_id"]: (each["title"], each["state"]) for each in entries},
        **{
            each["entity_id"]: [each[key] for key in USERS_CHOICES]
            for each in entities
            if each["platform"] in ("lunation", "automation")
        },
    }


def _steady_states(hass: HomeAssistant) -> dict[str, str]:
    """Return states that depend on the options, and that a few minutes do not change."""
    steady = ("sensor.moon_up_north", "sensor.cabin_zodiac", "sensor.lunation_phase")
    return {entity_id: hass.state(entity_id)["state"] for entity_id in steady}


def _check_house(hass: HomeAssistant, version: str) -> Iterator[Finding]:
    time.sleep(WATCH_S)
    before = level_percent(hass, "light.steps")
    hass.call("input_number.set_value", entity_id=household.CLOUDS, value=100)
    if version != FIRST_RELEASE:
        # The first release had no cloud source, and kept no record of a dimming.
        hass.wait_until(lambda: level_percent(hass, "light.steps") > before, "answer the clouds", 60)
        yield "the path stays dimmed", level_percent(hass, "light.path") == household.BY_HAND_PERCENT
    yield "the steps are lit", level_percent(hass, "light.steps") > 0
    yield "the porch stays off", level_percent(hass, "light.porch") == 0
    yield "the blind stays open", hass.state("cover.blind")["state"] == "open"
    yield "no notice is repeated", hass.state("counter.notices")["state"] == "0"


def _check_installation(hass: HomeAssistant, broker: Mosquitto) -> Iterator[Finding]:
    unavailable = [each["entity_id"] for each in hass.api("/api/states") if each["state"] == "unavailable"]
    yield f"nothing is unavailable {unavailable or ''}", not unavailable
    for shipped in sorted((INTEGRATION / "blueprints").glob("*.yaml")):
        installed = hass.folder / "blueprints/automation/lunation" / shipped.name
        yield f"{shipped.name} is up to date", installed.read_bytes() == shipped.read_bytes()
    yield "the card has one loader", len(hass.websocket("lovelace/resources")) == 1
    hass.add_mqtt(broker.port)
    hass.wait_until(lambda: "north/moon/state" in broker.retained(), "publish", 60)
    hass.wait_until(lambda: "lunation/cabin/state" not in broker.retained(), "clear the topic given up", 60)
    issues = hass.websocket("repairs/list_issues")["issues"]
    ours = [each["issue_id"] for each in issues if each["domain"] in ("lunation", "automation")]
    yield f"nothing needs repair {ours or ''}", not ours


def upgrade(version: str, folder: Path) -> Iterator[Finding]:
    """Use a release, replace its folder as HACS does, and see what has become of the home."""
    hass = HomeAssistant(folder / "config", free_port(), integration=None)
    household.install_devices(hass)
    _install(version, hass.folder)
    with Mosquitto(folder / "broker", free_port()) as broker:
        with hass:
            _live_with(hass, broker, version)
            settings, states = _users_settings(hass), _steady_states(hass)
        shutil.rmtree(hass.folder / "custom_components/lunation")
        shutil.unpack_archive(build_zip(folder), hass.folder)
        hass.log_path.unlink()
        hass.clock = household.NIGHT + timedelta(minutes=7)
        with hass:
            yield from _check_house(hass, version)
            now = _users_settings(hass)
            changed = [key for key, value in settings.items() if now.get(key) != value]
            yield f"places, entities and automations stay {changed or ''}", not changed
            yield "the options still act", _steady_states(hass) == states
            yield from _check_installation(hass, broker)
        hass.clock = household.NIGHT + timedelta(hours=12)
        with hass:
            time.sleep(WATCH_S)
            lights = ("light.path", "light.porch", "light.steps", "light.aquarium")
            yield "all is off the next morning", not any(level_percent(hass, light) for light in lights)
    # The home starts without its broker, and is rightly told so.
    complaints = [line for line in hass.complaints() if "MQTT" not in line]
    yield "\n".join(["the log says nothing of Lunation", *complaints]), not complaints


def main() -> None:
    """Print each finding, and fail if any is wrong."""
    failed = False
    for version in sys.argv[1:] or COMMITS:
        with TemporaryDirectory() as name:
            for claim, holds in upgrade(version, Path(name)):
                print(f"{'ok  ' if holds else 'FAIL'}  from {version}: {claim}", flush=True)
                failed |= not holds
    sys.exit(failed)


if __name__ == "__main__":
    main()
