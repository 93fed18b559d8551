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


def deadline_in(seconds: float) -> object:
    """Return a function that gives the seconds left, and raises once there are none."""
    end_ms = time.ticks_add(time.ticks_ms(), int(seconds * 1000))

    def left_s() -> float:
        left_ms = time.ticks_diff(end_ms, time.ticks_ms())
        if left_ms <= 0:
            raise OSError("timed out")
        return left_ms / 1000

    return left_s


class ImpatientSocket:
    """A socket that gives up after PATIENCE_S.

    Giving umqtt a timeout is not enough: it makes its socket wait for ever again after each packet.
    """

    def __init__(self, socket: object) -> None:
        self.socket, self.left_s = socket, deadline_in(PATIENCE_S)
        self.settimeout(None)

    def settimeout(self, _wish: object) -> None:
        """Wait for the time that is left, whatever is asked."""
        self.socket.settimeout(self.left_s())

    setblocking = settimeout

    def __getattr__(self, name: str) -> object:
        return getattr(self.socket, name)


class ImpatientClient(MQTTClient):
    """Makes its socket impatient as soon as it has one."""

    @property
    def sock(self) -> object:
        """The socket."""
        return self._sock

    @sock.setter
    def sock(self, socket: object) -> None:
        self._sock = socket and ImpatientSocket(socket)


def join_network() -> None:
    """Connect to Wi-Fi and set the clock."""
    wifi = network.WLAN(network.STA_IF)
    wifi.active(True)
    wifi.connect(WIFI_SSID, WIFI_PASSWORD)
    left_s = deadline_in(PATIENCE_S)
    while not wifi.isconnected():
        time.sleep(min(left_s(), 0.1))
    try:
        ntptime.settime()
    except OSError:
        print("No time server: going by the board's clock")


def fetch() -> dict:
    """Return the retained messages, keyed by the end of their topic."""
    messages = {}
    client = ImpatientClient("moon-display", BROKER, PORT, USERNAME, PASSWORD)
    client.set_callback(lambda topic, payload: messages.update({topic.decode().split("/")[-1]: payload}))
    client.connect()
    # Retained messages arrive in the order subscribed, so the state means that all is here.
    client.subscribe(BASE_TOPIC + "/image/bitmap")
    client.subscribe(BASE_TOPIC + "/state")
    while "state" not in messages:
        client.wait_msg()
    client.disconnect()
    if not messages["state"]:
        raise ValueError("publishing was turned off")
    return messages


def horizon_text(state: dict, key: str) -> str:
    """Return the time of the rise or set, or in how many days it is if that is later than tomorrow."""
    days = state.get(key + "_days", 0)
    return "in " + str(days) + " d" if days > 1 else state[key]


def refresh() -> int:
    """Draw the Moon, and return how many seconds to sleep."""
    join_network()
    messages = fetch()
    state = json.loads(messages["state"])
    # A clock that was never set must not put the board to sleep for years.
    now_s = max(int(time.time()) + EPOCH_S, state["at"])
    until_next_s = state["next"] + GRACE_S - now_s

    frame = bytearray((WIDTH_PX + 7) // 8 * HEIGHT_PX)
    screen = framebuf.FrameBuffer(frame, WIDTH_PX, HEIGHT_PX, framebuf.MONO_HLSB)
    bitmap = bytearray(messages.get("bitmap", b""))
    if len(bitmap) == (PICTURE_PX + 7) // 8 * PICTURE_PX:
        screen.blit(framebuf.FrameBuffer(bitmap, PICTURE_PX, PICTURE_PX, framebuf.MONO_HLSB), 12, 12)
    else:
        print("No picture: turn it on in Lunation's options, at", PICTURE_PX, "pixels")
    screen.text(state["phase"].replace("_", " "), 68, 18, 1)
    screen.text(str(round(state["illumination"])) + "% lit", 68, 38, 1)
    screen.text("Rise " + horizon_text(state, "rise") + "  Set " + horizon_text(state, "set"), 12, 74, 1)
    screen.text("Out of date" if until_next_s < 0 else "", 12, 100, 1)
    show(frame)
    return RETRY_S if until_next_s < 0 else max(until_next_s, SHORTEST_SLEEP_S)


sleep_s = RETRY_S
try:
    sleep_s = refresh()
# Not only OSError: a refused login is an MQTTException, and a board left awake drains its battery.
except Exception as error:
    print("No Moon this time:", repr(error))
machine.deepsleep(sleep_s * 1000)
