"""An error in each timer, listener, picture and call into Home Assistant. test_store.py has the store."""

import subprocess
import sys
from unittest.mock import patch

import pytest
from homeassistant import config_entries
from homeassistant.components import mqtt

from tools.paths import ROOT

OURS = "custom_components.lunation.displays"
STATE, BITMAP, PANEL = (f"lunation/home/{suffix}" for suffix in ("state", "image/bitmap", "image/grey2"))
PAGE, OLD = "clock/custom/lunation", "old/state"
ALL = {STATE, BITMAP, PANEL, PAGE}
OPTIONS = {
    "mqtt_enabled": True,
    "picture_enabled": True,
    "panel_formats": ["grey2"],
    "panel_size_px": 16,
    "awtrix_prefix": "clock",
}


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]


@pytest.fixture
def old_topic(broker, hass_storage):
    hass_storage["lunation.retained"] = {"version": 1, "data": {"topics": [OLD]}}
    broker.retained[OLD] = "{}"


@pytest.mark.usefixtures("old_topic")
@pytest.mark.parametrize(
    ("target", "held", "parts"),
    [
        (f"{OURS}.pictures.bitmap_and_png", ALL - {BITMAP}, 1),
        (f"{OURS}.pictures.panel_pictures", ALL - {PANEL}, 1),
        ("custom_components.lunation.snapshot.disc_at", {STATE}, 1),
        ("custom_components.lunation.texts.Texts.async_load", ALL, 1),
        (f"{OURS}.awtrix.led_moon", ALL - {PAGE}, 1),
        (f"{OURS}.awtrix.caption", ALL - {PAGE}, 1),
        (f"{OURS}.payloads.values", {PAGE}, 1),
        (f"{OURS}.payloads.horizon_values", {PAGE}, 1),
        (f"{OURS}.schedule.next_message_time", set(), 2),
        (f"{OURS}.retained.async_call_later", ALL, 1),
        (f"{OURS}.retained.RetainedTopics._report_orphans", ALL, 1),
        (f"{OURS}.publisher.async_dispatcher_connect", ALL, 1),
        (f"{OURS}.broker.Broker.async_clear", ALL | {OLD}, 1),
        ("homeassistant.components.mqtt.async_subscribe_connection_status", ALL, 1),
        ("homeassistant.components.mqtt.is_connected", {OLD}, 1),
        ("homeassistant.components.mqtt.async_publish", {OLD}, 3),
    ],
)
async def test_a_fault_stays_in_its_part_is_logged_once_and_passes(sim, broker, caplog, target, held, parts):
    with patch(target, side_effect=RuntimeError("injected")):
        await sim.start("2026-03-24", **OPTIONS)
        age = sim.watch("sensor.lunation_age")
        await sim.run_for(minutes=50)
    assert broker.retained.keys() & {*ALL, OLD} == held
    assert len([float(state) for _, state in age]) >= 3
    await sim.run_for(minutes=11)
    assert broker.retained.keys() & {*ALL, OLD} == ALL
    assert len(errors(caplog)) == len(set(errors(caplog))) == parts

    broker.retained.clear()
    broker.set_connected(True)
    await sim.settle()
    assert broker.retained.keys() >= ALL


async def test_a_failing_timer_leaves_the_messages_to_the_updates(sim, broker, caplog):
    with patch(f"{OURS}.feed.RefreshTimer") as timer:
        timer.return_value.set.side_effect = RuntimeError("injected")
        await sim.start("2026-03-24", awtrix_prefix="clock")
        await sim.run_for(minutes=36)
    assert (len(broker.pages()), len(errors(caplog))) == (3, 1)
    timer.return_value.set.side_effect = None
    await sim.run_for(minutes=5)
    assert caplog.text.count("works again") == 1


async def test_a_failed_message_does_not_wait_for_a_long_interval(sim, broker):
    with patch.object(mqtt, "async_publish", side_effect=RuntimeError("injected")):
        await sim.start("2026-03-24", mqtt_enabled=True, mqtt_interval_min=1440)
    await sim.run_for(minutes=6)
    assert STATE in broker.retained


async def test_a_notice_that_cannot_be_made_comes_later(sim, caplog, issue_registry):
    with patch(
        "custom_components.lunation.fixable_issue.ir",
        **{"async_create_issue.side_effect": RuntimeError("injected")},
    ):
        await sim.start("2026-03-24", mqtt_enabled=True)
        await sim.run_for(minutes=20)
    await sim.run_for(minutes=6)
    assert issue_registry.async_get_issue("lunation", "mqtt_missing_lunation")
    assert len(errors(caplog)) == 1


@pytest.mark.usefixtures("old_topic")
@pytest.mark.parametrize(
    ("module", "name"),
    [(mqtt, "client"), (mqtt.client, "TIMEOUT_ACK"), (config_entries, "SIGNAL_CONFIG_ENTRY_CHANGED")],
)
async def test_core_renames_something(sim, broker, monkeypatch, module, name):
    if module is config_entries:
        # Home Assistant itself needs it.
        monkeypatch.setattr(f"{OURS}.publisher.config_entries", object())
    else:
        monkeypatch.delattr(module, name)
    await sim.start("2026-03-24", **OPTIONS)
    assert broker.retained.keys() & {*ALL, OLD} == ALL


async def test_a_home_without_displays_does_not_follow_mqtt_or_keep_a_timer(hass, sim, broker):
    with (
        patch.object(mqtt, "async_subscribe_connection_status") as subscribe,
        patch(f"{OURS}.retained.async_call_later") as timer,
        patch(f"{OURS}.async_import_module") as load,
    ):
        await sim.start("2026-03-24")
    assert (subscribe.called, timer.called, load.called) == (False, False, False)


@pytest.mark.slow
def test_importing_the_displays_loads_no_publisher_picture_or_mqtt():
    code = f"import sys, {OURS}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert f"{OURS}.retained" in loaded
    assert not {f"{OURS}.publisher", f"{OURS}.pictures", "homeassistant.components.mqtt"} & set(loaded)
