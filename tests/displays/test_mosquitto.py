"""Home Assistant's real MQTT integration, a real Mosquitto and real clients."""

import asyncio
import json
import socket
import sys
from contextlib import suppress
from io import BytesIO
from unittest.mock import patch

import adafruit_framebuf
import numpy as np
import pytest
from adafruit_minimqtt.adafruit_minimqtt import MQTT
from PIL import Image
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lunation.displays.topics import VALUE_KEYS
from tests.common import needs
from tools.live import mosquitto
from tools.live.process import LOOPBACK, free_port
from tools.paths import ROOT

pytestmark = needs(mosquitto.PROGRAM, "mosquitto")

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

    async def add_mqtt(self):
        data = {"broker": LOOPBACK, "port": self.broker.port, "protocol": "5"}
        self.mqtt = await self.add(
            "mqtt", data=data, options={"birth_message": {}, "will_message": {}}, version=2
        )

    async def add_lunation(self):
        options = {"mqtt_enabled": True, "picture_enabled": True, "mqtt_qos": 1}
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


def our_warnings(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components") and record.levelname in ("WARNING", "ERROR")
    ]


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


async def test_the_eink_example_draws_a_screen(rig, tmp_path):
    await rig.add_mqtt()
    await rig.add_lunation()
    await rig.holds(everything())
    await rig.set_options(picture_size_px=112, picture_style="dithered", mqtt_topic="eink")
    messages = await rig.holds(everything("eink"))
    arguments = f"--host {LOOPBACK} --port {rig.broker.port} --topic eink --once --output".split()
    example = await asyncio.create_subprocess_exec(
        sys.executable, ROOT / "examples/eink_screen.py", *arguments, tmp_path / "screen.png"
    )
    assert await asyncio.wait_for(example.wait(), 60) == 0
    screen = np.array(Image.open(tmp_path / "screen.png"))
    assert screen.shape == (128, 296)
    assert (screen[8:120, 8:120] == np.array(Image.open(BytesIO(messages["eink/image/png"])))).all()
    assert all(not screen[top : top + 18, 130:].all() for top in (10, 38, 74, 99))
