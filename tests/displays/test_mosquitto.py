"""Home Assistant's real MQTT integration, a real Mosquitto and real clients."""

import asyncio
import json
import signal
import socket
from contextlib import suppress
from io import BytesIO
from unittest.mock import patch

import adafruit_framebuf
import numpy as np
import pytest
from adafruit_minimqtt.adafruit_minimqtt import MQTT
from homeassistant.components import mqtt
from homeassistant.util import dt as dt_util
from PIL import Image
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lunation.displays.options import PANEL_FORMATS
from custom_components.lunation.displays.topics import VALUE_KEYS
from tests.common import needs
from tools.live import mosquitto
from tools.live.process import LOOPBACK, free_port

from .clock import ConnectedClock
from .logs import our_warnings

pytestmark = [pytest.mark.server, needs(mosquitto.PROGRAM, "mosquitto")]

TEXT_SUFFIXES = ["state", *(f"value/{key}" for key in VALUE_KEYS)]


def everything(base="lunation/home", picture=True):
    return {f"{base}/{suffix}" for suffix in TEXT_SUFFIXES + ["image/bitmap", "image/png"] * picture}


class Rig:
    def __init__(self, hass, broker):
        self.hass, self.broker = hass, broker

    async def add(self, domain, **fields):
        entry = MockConfigEntry(domain=domain, **fields)
        entry.add_to_hass(self.hass)
        await self.hass.config_entries.async_setup(entry.entry_id)
        return entry

    async def add_mqtt(self, protocol="5"):
        data = {"broker": LOOPBACK, "port": self.broker.port, "protocol": protocol}
        self.mqtt = await self.add(
            "mqtt", data=data, options={"birth_message": {}, "will_message": {}}, version=2
        )

    async def add_lunation(self, **options):
        options = options or {"mqtt_enabled": True, "picture_enabled": True, "mqtt_qos": 1}
        self.entry = await self.add("lunation", title="Lunation", data={"follow_home": True}, options=options)

    async def start(self):
        await self.add_mqtt()
        await self.add_lunation()
        return await self.holds(everything())

    async def set_options(self, **options):
        self.hass.config_entries.async_update_entry(self.entry, options={**self.entry.options, **options})
        await self.hass.config_entries.async_reload(self.entry.entry_id)

    async def restart_broker(self):
        self.broker.kill()
        await self.hass.async_add_executor_job(self.broker.start)

    async def retained(self):
        return await self.hass.async_add_executor_job(self.broker.retained)

    async def holds(self, topics):
        """Wait until the broker retains just these topics, and return their messages."""
        with suppress(TimeoutError):
            async with asyncio.timeout(30):
                while (await self.retained()).keys() != topics:
                    await asyncio.sleep(0.05)
        messages = await self.retained()
        assert messages.keys() == topics
        return messages


async def until(condition):
    async with asyncio.timeout(30):
        while not condition():
            await asyncio.sleep(0.02)


@pytest.fixture
async def rig(hass, enable_custom_integrations, socket_enabled, tmp_path):
    with (
        mosquitto.Mosquitto(tmp_path, free_port()) as broker,
        patch("homeassistant.components.mqtt.client.RECONNECT_INTERVAL_SECONDS", 0.1),
        patch("homeassistant.config.load_yaml_config_file", return_value={}),
    ):
        yield Rig(hass, broker)
        for domain in ("lunation", "mqtt"):
            for entry in hass.config_entries.async_loaded_entries(domain):
                await hass.config_entries.async_unload(entry.entry_id)


async def test_a_late_subscriber_gets_everything(hass, rig, caplog):
    messages = await rig.start()
    assert (
        json.loads(messages["lunation/home/state"])["phase"] == hass.states.get("sensor.lunation_phase").state
    )
    assert our_warnings(caplog) == []


async def test_a_broker_that_is_killed_and_comes_back_empty(rig, caplog):
    await rig.start()
    for outages in (1, 2):
        await rig.restart_broker()
        await rig.holds(everything())
        assert len(our_warnings(caplog)) == outages


async def test_a_broker_that_refuses_the_login(hass, rig, caplog):
    rig.broker.admits = False
    await rig.restart_broker()
    await rig.add_mqtt()
    await rig.add_lunation()
    await until(lambda: "not authorised" in rig.broker.log_path.read_text())
    await rig.set_options(mqtt_qos=0)
    assert float(hass.states.get("sensor.lunation_illumination").state) >= 0
    assert len(our_warnings(caplog)) <= 1

    rig.broker.admits = True
    await rig.restart_broker()
    await hass.config_entries.async_reload(rig.mqtt.entry_id)
    await rig.holds(everything())


async def test_mqtt_missing_then_added_reloaded_and_removed(hass, rig, issue_registry, caplog):
    def issues():
        return [
            issue.translation_key for issue in issue_registry.issues.values() if issue.domain == "lunation"
        ]

    await rig.add_lunation()
    assert (issues(), len(our_warnings(caplog))) == (["mqtt_missing"], 1)
    await rig.add_mqtt()
    await rig.holds(everything())
    assert issues() == []

    await hass.config_entries.async_unload(rig.mqtt.entry_id)
    await rig.restart_broker()
    await hass.config_entries.async_setup(rig.mqtt.entry_id)
    await rig.holds(everything())

    await hass.config_entries.async_remove(rig.mqtt.entry_id)
    await rig.entry.runtime_data.async_refresh()
    assert issues() == ["mqtt_missing"]
    await rig.set_options(mqtt_enabled=False)
    assert issues() == []


async def test_what_is_given_up_is_cleared(hass, rig):
    await rig.start()
    await rig.set_options(mqtt_topic="hall/mån")
    await rig.holds(everything("hall/mån"))
    await rig.set_options(picture_enabled=False)
    await rig.holds(everything("hall/mån", picture=False))
    await rig.set_options(mqtt_enabled=False)
    await rig.holds(set())
    await rig.set_options(mqtt_enabled=True)
    await rig.holds(everything("hall/mån", picture=False))
    await hass.config_entries.async_remove(rig.entry.entry_id)
    await rig.holds(set())


async def test_unloading_clears_nothing(hass, rig):
    await rig.start()
    await hass.config_entries.async_unload(rig.entry.entry_id)
    await asyncio.sleep(0.5)
    assert (await rig.retained()).keys() == everything()


async def test_minimqtt_reads_every_text_topic_and_framebuf_the_bitmap(hass, rig):
    await hass.config.async_update(language="zh-Hans")
    messages, heard = await rig.start(), {}

    def listen():
        client = MQTT(broker=LOOPBACK, port=rig.broker.port, socket_pool=socket, socket_timeout=0.2)
        client.on_message = lambda _client, topic, text: heard.update({topic: text})
        client.connect()
        client.subscribe([("lunation/home/value/#", 0), ("lunation/home/state", 0)])
        for _ in range(50):
            if len(heard) < len(TEXT_SUFFIXES):
                client.loop(0.2)
        client.disconnect()

    await hass.async_add_executor_job(listen)
    assert heard.keys() == everything(picture=False)
    assert "月" in heard["lunation/home/value/phase_name"]

    bitmap = bytearray(messages["lunation/home/image/bitmap"])
    frame = adafruit_framebuf.FrameBuffer(bitmap, 40, 40, adafruit_framebuf.MHMSB)
    white = np.array(Image.open(BytesIO(messages["lunation/home/image/png"])))
    assert [[not frame.pixel(x, y) for x in range(40)] for y in range(40)] == white.tolist()


async def test_panel_pictures_come_and_go_beside_todays_topics(rig):
    before = await rig.start()
    await rig.set_options(panel_formats=list(PANEL_FORMATS), panel_size_px=240)
    panels = {f"lunation/home/image/{name}" for name in PANEL_FORMATS}
    messages = await rig.holds(everything() | panels)
    assert len(messages["lunation/home/image/bitmap"]) == len(before["lunation/home/image/bitmap"]) == 200
    colour = np.array(Image.open(BytesIO(messages["lunation/home/image/colour_png"])), int)
    raw = Image.frombytes("RGB", (240, 240), messages["lunation/home/image/rgb565_le"], "raw", "BGR;16")
    assert np.abs(np.array(raw) - colour).max() <= 5 < colour.max()

    await rig.set_options(panel_formats=["grey2"], picture_enabled=False)
    await rig.holds(everything(picture=False) | {"lunation/home/image/grey2"})


async def test_a_silent_broker_keeps_topics_on_record(hass, rig, hass_storage, issue_registry, caplog):
    def on_record():
        return set(hass_storage["lunation.retained"]["data"]["topics"])

    await rig.start()
    with (
        patch("homeassistant.components.mqtt.client.TIMEOUT_ACK", 0.3),
        patch("custom_components.lunation.displays.retained.RETRY_DELAY", 0.05),
    ):
        rig.broker.process.send_signal(signal.SIGSTOP)
        try:
            await hass.config_entries.async_remove(rig.entry.entry_id)
            await until(lambda: caplog.text.count("No ACK from MQTT server") >= 3)
            assert mqtt.is_connected(hass)
            assert on_record() == everything()
            assert issue_registry.async_get_issue("lunation", "retained_left").is_persistent
        finally:
            rig.broker.process.send_signal(signal.SIGCONT)
        # No reconnection prompts this.
        await rig.holds(set())
        await until(lambda: not on_record())
    assert issue_registry.async_get_issue("lunation", "retained_left") is None


PAGE = "awtrix_a1b2c3/custom/lunation"


@pytest.fixture
def clock(rig):
    with ConnectedClock(rig.broker.port, "awtrix_a1b2c3") as connected:
        yield connected


async def restart(hass, clock):
    await hass.async_add_executor_job(clock.restart)


async def test_a_clock_needs_only_its_prefix_and_has_its_page_through_restarts(hass, rig, clock, caplog):
    await rig.add_mqtt()
    await rig.add_lunation(awtrix_prefix="awtrix_a1b2c3")
    await rig.holds({PAGE})
    await until(lambda: clock.pages)
    first = min(hass.states.get(f"sensor.lunation_next_moon{each}").state for each in ("rise", "set"))
    assert clock.pages["lunation"].text == f"{dt_util.as_local(dt_util.parse_datetime(first)):%H:%M}"
    await restart(hass, clock)
    assert clock.screen("lunation").any()
    assert our_warnings(caplog) == []

    # A power cut takes both.
    await rig.restart_broker()
    await restart(hass, clock)
    await until(lambda: clock.pages)


async def test_a_clocks_page_is_cleared_like_the_other_topics(hass, rig, clock):
    await rig.start()
    for give_up in (
        lambda: rig.set_options(awtrix_prefix="kitchen/clock"),
        lambda: hass.config_entries.async_remove(rig.entry.entry_id),
    ):
        await rig.set_options(awtrix_prefix="awtrix_a1b2c3")
        await rig.holds(everything() | {PAGE})
        await until(lambda: clock.pages)
        await give_up()
        await until(lambda: not clock.pages)
        await restart(hass, clock)
        assert not clock.pages
    await rig.holds(set())


@pytest.mark.parametrize(("protocol", "comes_back"), [("5", False), ("3.1.1", True)])
async def test_a_clock_that_restarts_while_home_assistant_is_long_away(
    hass, rig, clock, protocol, comes_back
):
    # Home Assistant moves to MQTT 5 by itself, unless the broker turns that down.
    with (
        patch("homeassistant.components.mqtt.try_connection", return_value=False),
        patch("custom_components.lunation.displays.awtrix.LIFETIME_S", 1),
    ):
        await rig.add_mqtt(protocol)
        await rig.add_lunation(awtrix_prefix="awtrix_a1b2c3")
        await until(lambda: clock.pages)
        await hass.config_entries.async_unload(rig.entry.entry_id)
    # Mosquitto counts whole seconds.
    await asyncio.sleep(2.1)
    clock.turn_pages()
    assert not clock.pages
    await restart(hass, clock)
    assert bool(clock.pages) == comes_back
