"""A real Home Assistant, used over HTTP. Its fixture fails on any log line of ours."""

import json
import socket
import sys
from datetime import UTC, datetime, timedelta
from io import BytesIO

import psutil
import pytest
from PIL import Image

from custom_components.lunation.calculator import Phase, Zodiac
from tests.common import needs
from tools import de440
from tools.live import mosquitto
from tools.live.hass import ENVIRONMENT
from tools.live.process import LOOPBACK, free_port


@pytest.fixture(scope="module")
def entry_id(server):
    return server.add_integration("lunation")


def state(server, key):
    return server.api(f"/api/states/sensor.lunation_{key}")["state"]


def test_the_five_sensors_after_the_config_flow(server, entry_id):
    assert server.api("/api/config")["version"] in (ENVIRONMENT / "fingerprint").read_text().split()
    now_s = datetime.now(UTC).timestamp()
    now = de440.at_posix([now_s])
    assert float(state(server, "illumination")) == pytest.approx(100 * de440.illumination(now)[0], abs=0.1)
    assert float(state(server, "distance")) == pytest.approx(de440.distance_km(de440.MOON, now)[0], abs=75)
    new_moon = de440.at_posix([now_s - float(state(server, "age")) * 86400])
    assert (de440.elongation_deg(new_moon)[0] + 180) % 360 == pytest.approx(180, abs=0.13)
    assert state(server, "phase") in Phase
    assert state(server, "zodiac") in Zodiac


def test_it_listens_on_loopback_only_and_no_trial_is_running(server):
    bound = psutil.Process(server.process.pid).net_connections()
    assert {connection.laddr.ip for connection in bound} == {LOOPBACK}
    assert server.websocket("http/config")["pending"] is None


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a second loopback address")
def test_it_is_kept_from_any_other_address(server):
    """The launcher allows one address, so a listener on a second loopback address stands in for the world."""
    with socket.create_server(("127.0.0.2", 0)) as elsewhere:
        host, port = elsewhere.getsockname()
        with pytest.raises(RuntimeError, match="cannot_connect"):
            server.add_mqtt(port, host)
        elsewhere.setblocking(False)
        with pytest.raises(BlockingIOError):
            elsewhere.accept()
    assert set(server.refused_addresses()) == {host}


def test_the_picture_calendar_action_and_diagnostics(server, entry_id):
    assert Image.open(BytesIO(server.fetch("/api/image_proxy/image.lunation_moon"))).size == (512, 512)
    listed = server.api("/api/calendars/calendar.lunation?start=2025-09-07T00:00Z&end=2025-09-08T00:00Z")
    assert [event["summary"] for event in listed] == ["Total lunar eclipse", "Full moon"]
    answer = server.api("/api/services/lunation/get_moon?return_response", {"time": "2024-12-02 13:00"})
    assert answer["service_response"]["age_days"] == pytest.approx(1.235, abs=0.0005)
    assert "52.37" not in json.dumps(server.api(f"/api/diagnostics/config_entry/{entry_id}")["data"])


def test_a_trigger_fires_on_the_real_clock(server, entry_id):
    due = datetime.now(UTC).replace(microsecond=0) + timedelta(seconds=8)
    offset_s = (due - datetime.fromisoformat(state(server, "next_full_moon"))).total_seconds()
    automation = {
        "alias": "soon",
        "triggers": [{"trigger": "lunation.event", "options": {"kinds": "full_moon", "offset": offset_s}}],
        "conditions": [
            {"or": [{"condition": f"lunation.is_{way}", "options": {}} for way in ("waxing", "waning")]}
        ],
        "actions": [{"event": "noted"}],
    }
    server.api("/api/config/automation/config/soon", automation)

    def triggered():
        return next(
            filter(None, (each["attributes"].get("last_triggered") for each in server.api("/api/states"))),
            None,
        )

    server.wait_until(triggered, "fire the trigger", 60)
    assert datetime.fromisoformat(triggered()) >= due


def test_the_blueprints_are_installed(server, entry_id):
    listed = server.websocket("blueprint/list", domain="automation")
    assert [each.get("error") for path, each in listed.items() if path.startswith("lunation/")] == [None] * 4


@needs(mosquitto.PROGRAM, "mosquitto")
def test_a_restart_keeps_the_entry_and_its_retained_topics(server, entry_id, tmp_path):
    with mosquitto.Mosquitto(tmp_path, free_port()) as broker:
        server.add_mqtt(broker.port)
        server.set_options(entry_id, mqtt_enabled=True, picture_enabled=True)
        server.wait_until(lambda: "lunation/home/state" in broker.retained(), "publish", 60)
        server.stop()
        before = broker.retained()["lunation/home/state"]
        server.start()
        server.wait_until(lambda: broker.retained()["lunation/home/state"] != before, "publish again", 60)
        server.set_options(entry_id, mqtt_enabled=False)
        server.wait_until(lambda: not broker.retained(), "clear its topics", 60)
