import asyncio
import json
from unittest.mock import patch

import pytest
from homeassistant.components import mqtt
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry


class FakeMqtt:
    """Stands in for the MQTT integration, whose own timers would slow the simulation."""

    def __init__(self, hass):
        self.hass, self.connected, self.fails = hass, True, False
        self.sent, self.retained = [], {}
        self.flowing = asyncio.Event()
        self.flowing.set()

    async def publish(self, hass, topic, payload, qos, retain, message_expiry_interval=None):
        await self.flowing.wait()
        if self.fails:
            raise HomeAssistantError("no acknowledgement")
        assert retain
        self.sent.append((int(dt_util.utcnow().timestamp()), topic, payload, qos))
        self.retained[topic] = payload
        if not payload:
            del self.retained[topic]

    def set_connected(self, connected):
        self.connected = connected
        async_dispatcher_send(self.hass, mqtt.MQTT_CONNECTION_STATE, connected)

    def states(self):
        return [(sent_s, json.loads(payload)) for sent_s, topic, payload, _ in self.sent if "/state" in topic]

    def pages(self):
        return [
            (sent_s, json.loads(payload)) for sent_s, topic, payload, _ in self.sent if "/custom/" in topic
        ]


@pytest.fixture
def broker(hass):
    fake = FakeMqtt(hass)
    hass.config.components.add("mqtt")
    MockConfigEntry(domain="mqtt").add_to_hass(hass)
    with patch.multiple(mqtt, async_publish=fake.publish, is_connected=lambda _: fake.connected):
        yield fake
