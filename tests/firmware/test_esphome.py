"""ESPHome's examples, compiled for this machine and connected to a real Home Assistant."""

import json
import os
import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import psutil
import pytest
import pytest_socket

from tools.firmware import esphome
from tools.firmware.screens import SYDNEY
from tools.firmware.toolchain import run
from tools.live.hass import AMSTERDAM, HomeAssistant
from tools.live.process import LOOPBACK, free_port
from tools.paths import ROOT

from .messages import state

pytestmark = pytest.mark.skipif(
    not esphome.PROGRAM and not os.environ.get("CI"), reason="scripts/test could not install ESPHome or g++"
)


class Rig:
    def __init__(self, hass, device):
        self.hass, self.device = hass, device
        self.faked = set()
        self.lunation = hass.add_integration("lunation")
        self.link = hass.add_integration("esphome", host=LOOPBACK, port=device.port)

    def enable(self, entry_id, enabled):
        # They would keep the real entities from their ids.
        while self.faked:
            self.hass.api(self.faked.pop(), method="DELETE")
        self.hass.websocket(
            "config_entries/disable", entry_id=entry_id, disabled_by=None if enabled else "user"
        )

    def move_home(self, home):
        self.hass.websocket("config/core/update", **home)
        # A device is told the time zone when it connects.
        self.hass.api(f"/api/config/config_entries/entry/{self.link}/reload", {})

    def state(self, key, domain="sensor"):
        return self.hass.api(f"/api/states/{domain}.lunation_{key}")["state"]

    def set_state(self, key, value, domain="sensor"):
        self.faked.add(path := f"/api/states/{domain}.lunation_{key}")
        self.hass.api(path, {"state": value})

    def act(self, action, **data):
        self.hass.api(f"/api/services/esphome/moon_{action}", data)

    def comes_to_show(self, check, example="api"):
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            with suppress(AssertionError):
                return check(self.ink(example))
        return check(self.ink(example))

    def ink(self, example="api"):
        return ~np.array(self.device.screen(example))


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    if not esphome.STAYS_ON_LOOPBACK:
        pytest.skip("only on Linux can ESPHome be kept from listening on every interface")
    pytest_socket.enable_socket()
    with ThreadPoolExecutor(1) as thread:
        building = thread.submit(esphome.build)
        with HomeAssistant(tmp_path_factory.mktemp("config"), free_port()) as hass:
            building.result()
            with esphome.Device(tmp_path_factory.mktemp("device"), free_port()) as device:
                yield Rig(hass, device)


@cache
def letters(size_px):
    python, script = Path(esphome.PROGRAM).with_name("python"), Path(__file__).with_name("letters.py")
    return json.loads(run(python, "-P", script, esphome.font(), str(size_px)))


def check_text(ink, text, size_px):
    """The ink must be this text, however wide its gaps."""
    page, left = np.zeros((2 * size_px, size_px * (len(text) + 2)), bool), size_px
    for letter in map(letters(size_px).get, text):
        for y, x in letter["ink"]:
            page[size_px + y, left + x] = True
        left += letter["advance"]
    expected, found = (each[each.any(axis=1)][:, each.any(axis=0)] for each in (page, ink))
    assert np.array_equal(found, expected), text


def check_disc(ink, percent, lit_on_right):
    """The ink must be the dark side of a sphere in sunlight, inside an outline."""
    y, x = (np.indices((112, 112)) + 0.5) / 56 - 1
    phase_angle, radius = np.arccos(percent / 50 - 1), np.hypot(x, y)
    sun_height = (x if lit_on_right else -x) * np.sin(phase_angle)
    sun_height += np.sqrt(np.maximum(1 - radius**2, 0)) * np.cos(phase_angle)
    expected = (radius < 1) & ((radius > 55 / 56) | (sun_height <= 0))
    assert (ink[8:120, 8:120] != expected).sum() <= 4


def horizon_text(utc, zone):
    local = datetime.fromisoformat(utc).astimezone(ZoneInfo(zone))
    days = (local.date() - datetime.now(local.tzinfo).date()).days
    return f"in {days} d" if days > 1 else f"{local:%H:%M}"


@pytest.mark.parametrize("name", ["esphome_api/board.yaml", "esphome_moon.yaml"])
def test_the_boards_are_valid_and_current_and_sit_out_an_outage(name, tmp_path):
    # A copy, since ESPHome writes beside them.
    for folder in ("examples", "firmware"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    report = esphome.esphome("config", tmp_path / "examples" / name, tmp_path)
    assert "Configuration is valid" in report
    assert "deprecated" not in report.lower()
    assert not re.findall("^WARNING.*", report, re.MULTILINE)
    # With ESPHome's defaults filled in: one for Wi-Fi, and one for the API or MQTT.
    assert re.findall(r"reboot_timeout: (\S+)", report) == ["0s", "0s"]


def test_nothing_listens_beyond_loopback(rig):
    for server in (rig.device, rig.hass):
        assert {each.laddr.ip for each in psutil.Process(server.process.pid).net_connections()} == {LOOPBACK}


@pytest.mark.parametrize("home", [AMSTERDAM, SYDNEY], ids=["north", "south"])
def test_the_screen_shows_lunations_entities(rig, home):
    def check(ink):
        percent, waxing = float(rig.state("illumination")), rig.state("waxing", "binary_sensor") == "on"
        check_disc(ink, percent, waxing == (home is AMSTERDAM))
        check_text(ink[:33, 125:], rig.state("phase").replace("_", " ").capitalize(), 20)
        check_text(
            ink[33:60, 125:], f"{np.float32(percent):.0f}% lit, {np.float32(rig.state('age')):.1f} days", 16
        )
        for key, rows in (("moonrise", ink[70:95]), ("moonset", ink[95:])):
            when = horizon_text(rig.state(f"next_{key}"), home["time_zone"])
            check_text(rows[:, 125:], f"{key.capitalize()} {when}", 16)

    rig.enable(rig.lunation, True)
    rig.move_home(home)
    rig.comes_to_show(check)


@pytest.mark.parametrize("home", [AMSTERDAM, SYDNEY], ids=["north", "south"])
def test_a_crescent_and_a_moonrise_days_away_whatever_todays_moon_is(rig, home):
    rig.enable(rig.lunation, True)
    rig.enable(rig.lunation, False)
    rig.move_home(home)
    rig.comes_to_show(lambda ink: check_text(ink, "Waiting for Lunation", 20))
    rise = (datetime.now(UTC) + timedelta(days=5)).isoformat(timespec="seconds")
    for key, value in {"illumination": 12, "next_moonrise": rise, "next_moonset": "unknown"}.items():
        rig.set_state(key, value)

    def check(ink):
        check_disc(ink, 12, (waxing == "on") == (home is AMSTERDAM))
        check_text(ink[70:95, 125:], "Moonrise " + horizon_text(rise, home["time_zone"]), 16)
        check_text(ink[95:, 125:], "Moonset --:--", 16)

    for waxing in ("on", "off"):
        rig.set_state("waxing", waxing, "binary_sensor")
        rig.comes_to_show(check)


def test_the_mqtt_example(rig):
    def send(message, bitmap="U" * 14 * 112, rested=True):
        rig.act("bitmap", x=bitmap)
        rig.act("state", x=message)
        if rested:
            rig.act("end_rest")
        rig.act("tick")

    def check(ink, horizon="Rise 13:17 Set 05:50", picture=True, stale=False):
        assert np.packbits(ink[8:120, 8:120]).tobytes() == (b"U" if picture else b"\0") * 14 * 112
        for top, text in ((12, "waxing gibbous"), (40, "82% lit"), (68, horizon)):
            check_text(ink[top : top + 26, 125:], text, 15)
        assert ink[96:, 125:].any() == stale

    rig.comes_to_show(lambda _: check_connected(rig))
    send(state())
    rig.comes_to_show(check, "mqtt")
    send("", rested=False)
    check(rig.ink("mqtt"))
    send("")
    rig.comes_to_show(lambda ink: check_text(ink, "Waiting for Lunation", 15), "mqtt")
    send(state(rise_days=5, set_days=12), bitmap="U" * 200)
    rig.comes_to_show(lambda ink: check(ink, "Rise in 5 d Set in 12 d", picture=False), "mqtt")
    send(state(next_in_s=-3600))
    rig.comes_to_show(lambda ink: check(ink, stale=True), "mqtt")


def check_connected(rig):
    assert "moon_tick" in rig.hass.websocket("get_services").get("esphome", {})


def test_the_screen_says_when_home_assistant_is_away_and_recovers(rig):
    def check_away(ink):
        check_text(ink[70:, 125:], "Out of date", 16)

    def check_back(ink):
        assert ink[97:, 125:].any()

    rig.enable(rig.lunation, True)
    rig.comes_to_show(check_back)
    rig.enable(rig.link, False)
    rig.comes_to_show(check_away)
    rig.enable(rig.link, True)
    rig.comes_to_show(check_back)
