"""What the examples are sent, and brokers that send too little."""

import socket
import time
from contextlib import contextmanager, suppress
from threading import Thread

from paho.mqtt import publish

from custom_components.lunation.displays.payloads import state_payload
from tools.live.process import LOOPBACK

CONNACK = b"\x20\x02\x00\x00"
# A whole packet makes umqtt drop its timeout.
PINGRESP = b"\xd0\x00"
SILENCES = {"at once": b"", "after the login": CONNACK, "after a packet": CONNACK + PINGRESP}


def state(now_s=None, next_in_s=600, **changes):
    """The integration's own `state` message."""
    now_s = int(time.time()) if now_s is None else now_s
    values = {
        "phase": "waxing_gibbous", "illumination": 81.6, "age": 11.31, "distance": 370800, "zodiac": "aries",
        "rise": "13:17", "set": "05:50", "rise_days": 0, "set_days": 1,
        "at": now_s + next_in_s - 900, "next": now_s + next_in_s,
    }  # fmt: skip
    return state_payload(values | changes)


def retain(broker, topic, messages):
    publish.multiple(
        [(f"{topic}/{suffix}", payload, 1, True) for suffix, payload in messages.items()],
        LOOPBACK,
        broker.port,
    )


def keep_clearing(broker, topic, process):
    """A broker retains no empty message, so one can only arrive while a display listens."""
    while process.poll() is None:
        retain(broker, topic, {"state": b""})
        time.sleep(0.05)


@contextmanager
def silent_broker(last_words):
    """Yield the port of a server that takes one connection, says this much and keeps the line open."""

    def serve():
        with suppress(OSError), server.accept()[0] as client:
            client.recv(1)
            client.sendall(last_words)
            while client.recv(1024):
                pass

    with socket.create_server((LOOPBACK, 0)) as server:
        server.settimeout(60)
        thread = Thread(target=serve)
        thread.start()
        yield server.getsockname()[1]
        thread.join()
