"""MicroPython: wake, read the retained messages, draw, and sleep until the next.

Save it as main.py, fill in the settings, and hand the frame to your panel's driver in `show`.
It needs umqtt.simple, and Lunation's default 40-pixel picture.
"""

import json
import time

import framebuf
import machine
import network
import ntptime
from umqtt.simple import MQTTClient

WIFI_SSID, WIFI_PASSWORD = "your-network", "your-password"
BROKER, PORT, USERNAME, PASSWORD = "homeassistant.local", 1883, None, None
BASE_TOPIC = "lunation/home"

WIDTH_PX, HEIGHT_PX, PICTURE_PX = 296, 128, 40
GRACE_S, RETRY_S, PATIENCE_S = 20, 900, 20
# E-paper wears out if it is refreshed more often.
SHORTEST_SLEEP_S = 180
# Some boards count from 2000.
EPOCH_S = 946_684_800 if time.gmtime(0)[0] == 2000 else 0


def show(frame: bytearray) -> None:
    """Send the frame to the panel: rows top down, bit 7 leftmost, 1 is black."""
    print("A frame of", len(frame), "bytes is ready")


def wait_until(condition: object) -> None:
    """Poll a function, but not for so long that the battery runs down."""
    for _ in range(PATIENCE_S * 10):
        if condition():
            return
        time.sleep(0.1)
    raise OSError("timed out")


def fetch() -> dict:
    """Return the retained messages, keyed by the end of their topic."""
    wifi = network.WLAN(network.STA_IF)
    wifi.active(True)
    wifi.connect(WIFI_SSID, WIFI_PASSWORD)
    wait_until(wifi.isconnected)
    ntptime.settime()

    messages = {}
    client = MQTTClient("moon-display", BROKER, PORT, USERNAME, PASSWORD)
    client.set_callback(lambda topic, payload: messages.update({topic.decode().split("/")[-1]: payload}))
    client.connect()
    # Retained messages arrive in the order subscribed, so the state means that all is here.
    client.subscribe(BASE_TOPIC + "/image/bitmap")
    client.subscribe(BASE_TOPIC + "/state")

    def has_state() -> bool:
        client.check_msg()
        return bool(messages.get("state"))

    wait_until(has_state)
    client.disconnect()
    return messages


def refresh() -> int:
    """Draw the Moon, and return how many seconds to sleep."""
    messages = fetch()
    state = json.loads(messages["state"])
    until_next_s = int(state["next"] + GRACE_S - EPOCH_S - time.time())

    frame = bytearray(WIDTH_PX * HEIGHT_PX // 8)
    screen = framebuf.FrameBuffer(frame, WIDTH_PX, HEIGHT_PX, framebuf.MONO_HLSB)
    if bitmap := messages.get("bitmap"):
        screen.blit(
            framebuf.FrameBuffer(bytearray(bitmap), PICTURE_PX, PICTURE_PX, framebuf.MONO_HLSB), 12, 12
        )
    screen.text(state["phase"].replace("_", " "), 68, 18, 1)
    screen.text(str(round(state["illumination"])) + "% lit", 68, 38, 1)
    screen.text("Rise " + state["rise"] + "  Set " + state["set"], 12, 74, 1)
    screen.text("Out of date" if until_next_s < 0 else "", 12, 100, 1)
    show(frame)
    return RETRY_S if until_next_s < 0 else max(until_next_s, SHORTEST_SLEEP_S)


sleep_s = RETRY_S
try:
    sleep_s = refresh()
except OSError as error:
    print("No Moon this time:", error)
machine.deepsleep(sleep_s * 1000)
