"""A stand-in for an AWTRIX 3 clock, with the limits and habits known from its source and its users."""

import json
import time
from math import log
from threading import Event
from typing import NamedTuple

import numpy as np
from paho.mqtt.client import Client, MQTTv311
from paho.mqtt.enums import CallbackAPIVersion

from tools.live.process import LOOPBACK

MAX_BYTES = 8192
# ArduinoJson on an ESP32.
BYTES_PER_VALUE = 16
# Columns with the gap. Other letters take 4; beyond ASCII, most are dropped.
WIDTHS = {" ": 2, ":": 2, ".": 2, "I": 2, "i": 2, "M": 6, "N": 5, "W": 6}


class Page(NamedTuple):
    content: dict
    received_s: float

    @property
    def text(self):
        text = self.content.get("text", "").encode("ascii", "ignore").decode()
        return text if self.content.get("textCase") == 2 else text.upper()


def count_values(value):
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + sum(map(count_values, inner))


def as_lit(pixels, brightness):
    """Return the LEDs' own levels at a brightness of 2 to 180. The clock's gamma rises with it."""
    if brightness <= 91:
        gamma = 0.535 + (1.9 - 0.535) * log(brightness - 1) / log(90)
    else:
        gamma = 1.9 + (2.3 - 1.9) * log(brightness - 90) / log(90)
    corrected = np.maximum((255 * (pixels / 255) ** gamma).astype(int), pixels > 0)
    return corrected * (brightness + 1) >> 8


class Clock:
    def __init__(self):
        self.pages = {}

    def receive(self, topic, payload):
        name = topic.split("/custom/", 1)[1]
        # Too large a packet, and JSON that does not fit once parsed, are dropped without a word.
        if len(topic.encode()) + len(payload) + 7 > MAX_BYTES:
            return
        if payload in ("", "{}"):
            self.pages = {each: page for each, page in self.pages.items() if not each.startswith(name)}
        elif count_values(content := json.loads(payload)) * BYTES_PER_VALUE + len(payload) <= MAX_BYTES:
            self.pages[name] = Page(content, time.monotonic())

    def turn_pages(self):
        """Only now does it look at lifetimes, which count from when it got each page."""
        self.pages = {
            name: page
            for name, page in self.pages.items()
            if not 0 < page.content.get("lifetime", 0) <= time.monotonic() - page.received_s
        }

    def screen(self, name):
        """Return rows of RGB. Each letter is a white block, which no drawing may hide and no edge cut."""
        page, pixels = self.pages[name], np.zeros((8, 32, 3), int)
        widths = [WIDTHS.get(letter, 4) for letter in page.text]
        left = page.content.get("textOffset", 0) + page.content.get("center", True) * (32 - sum(widths)) // 2
        assert left >= 0
        assert left + sum(widths) - 1 <= 32
        letters = np.zeros((8, 32), bool)
        for width in widths:
            letters[1:6, left : left + width - 1] = True
            left += width
        pixels[letters] = 255
        for x, y, width, height, colours in (each["db"] for each in page.content.get("draw", ())):
            # More would overrun its buffer.
            assert len(colours) == width * height
            assert not letters[y : y + height, x : x + width].any()
            channels = [list(colour.to_bytes(3)) for colour in colours]
            pixels[y : y + height, x : x + width] = np.reshape(channels, (height, width, 3))
        return pixels


class ConnectedClock(Clock):
    """It speaks MQTT 3.1.1 with a clean session, and holds its pages in memory alone."""

    def __init__(self, port, prefix):
        super().__init__()
        self.port, self.prefix = port, prefix

    def __enter__(self):
        caught_up = Event()

        def on_message(_client, _data, message):
            if "/custom/" in message.topic:
                self.receive(message.topic, message.payload.decode())
            else:
                caught_up.set()

        self.client = Client(CallbackAPIVersion.VERSION2, protocol=MQTTv311, reconnect_on_failure=False)
        self.client.on_message = on_message
        self.client.connect(LOOPBACK, self.port)
        self.client.subscribe([(f"{self.prefix}/custom/#", 0), (f"{self.prefix}/stats/effects", 0)])
        # It announces its effects, unretained. Here their echo shows that all retained pages have come.
        self.client.publish(f"{self.prefix}/stats/effects", "[]")
        self.client.loop_start()
        assert caught_up.wait(30)
        return self

    def __exit__(self, *_):
        self.client.disconnect()
        self.client.loop_stop()

    def restart(self):
        self.__exit__()
        self.pages = {}
        self.__enter__()
