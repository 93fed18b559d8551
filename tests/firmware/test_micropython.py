"""examples/micropython_moon.py on real MicroPython and umqtt, against Mosquitto. Every path ends in sleep."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from tests.common import needs
from tools.live import mosquitto
from tools.live.process import LOOPBACK, free_port
from tools.paths import ROOT

from .messages import SILENCES, keep_clearing, retain, silent_broker, state

MICROPYTHON = shutil.which("micropython", path=ROOT / ".envs/micropython/bin")
UMQTT = ROOT / ".envs/micropython/board/umqtt.py"
pytestmark = [
    needs(mosquitto.PROGRAM, "mosquitto"),
    pytest.mark.skipif(
        not MICROPYTHON and not os.environ.get("CI"), reason="scripts/test could not install MicroPython"
    ),
]

RETRY_S = 900
BITMAP = bytes(range(200))


class Waking(NamedTuple):
    frame: np.ndarray | None
    sleep_s: int
    printed: str


def start(port, topic="moon", fault="", patience_s=30):
    settings = {"BROKER": LOOPBACK, "PORT": port, "BASE_TOPIC": topic, "PATIENCE_S": patience_s}
    files = Path(__file__).with_name("board.py"), ROOT / "examples/micropython_moon.py", UMQTT
    wishes = json.dumps({"settings": settings, "fault": fault})
    return subprocess.Popen([MICROPYTHON, *files, wishes], stdout=subprocess.PIPE, text=True)


def finish(board):
    with board:
        try:
            printed = board.communicate(timeout=60)[0]
        finally:
            board.kill()
    lines = dict(line.split(" ", 1) for line in printed.splitlines())
    assert printed.splitlines()[-1].startswith("sleep ")
    frame = None
    if "frame" in lines:
        frame = np.unpackbits(np.frombuffer(bytes.fromhex(lines["frame"]), np.uint8)).reshape(128, 296)
    return Waking(frame, int(lines["sleep"]), printed)


def wake(*arguments, **settings):
    return finish(start(*arguments, **settings))


def shows(frame, text, left, top):
    """Tell whether a line is just this text, as MicroPython's own font draws it."""
    code = (
        "import framebuf; b = bytearray(296); "
        f"framebuf.FrameBuffer(b, 296, 8, framebuf.MONO_HLSB).text({text!r}, {left}, 0, 1); print(b.hex())"
    )
    drawn = bytes.fromhex(subprocess.check_output([MICROPYTHON, "-c", code], text=True))
    line = np.unpackbits(np.frombuffer(drawn, np.uint8)).reshape(8, 296)
    return (frame[top : top + 8, left:] == line[:, left:]).all()


def gave_up(waking, reason):
    assert reason in waking.printed
    return waking.frame is None and waking.sleep_s == RETRY_S


@pytest.mark.parametrize("fault", ["", "clock"])
def test_a_good_broker(broker, topic, fault):
    retain(broker, topic, {"image/bitmap": BITMAP, "state": state()})
    frame, sleep_s, _ = wake(broker.port, topic, fault)
    assert np.packbits(frame[12:52, 12:52]).tobytes() == BITMAP
    assert shows(frame, "waxing gibbous", 68, 18)
    assert shows(frame, "82% lit", 68, 38)
    assert shows(frame, "Rise 13:17  Set 05:50", 12, 74)
    assert not frame[100:].any()
    assert 560 < sleep_s <= 620


def test_a_moonrise_days_away(broker, topic):
    retain(broker, topic, {"state": state(rise_days=5, set_days=12)})
    assert shows(wake(broker.port, topic).frame, "Rise in 5 d  Set in 12 d", 12, 74)


def test_the_panel_rests_between_close_messages(broker, topic):
    retain(broker, topic, {"state": state(next_in_s=60)})
    assert wake(broker.port, topic).sleep_s == 180


def test_a_clock_that_is_years_behind(broker, topic):
    retain(broker, topic, {"state": state(now_s=4_000_000_000)})
    assert wake(broker.port, topic, "clock").sleep_s == 920


def test_a_stale_message(broker, topic):
    retain(broker, topic, {"state": state(next_in_s=-3600)})
    frame, sleep_s, _ = wake(broker.port, topic)
    assert shows(frame, "Out of date", 12, 100)
    assert sleep_s == RETRY_S


@pytest.mark.parametrize("length", [32, 199, 1568])
def test_a_bitmap_of_the_wrong_size(broker, topic, length):
    retain(broker, topic, {"image/bitmap": b"\xff" * length, "state": state()})
    frame, sleep_s, printed = wake(broker.port, topic)
    assert not frame[:60, :60].any()
    assert shows(frame, "waxing gibbous", 68, 18)
    assert "at 40 pixels" in printed
    assert sleep_s <= 620


def test_a_refused_login(refusing_broker):
    assert gave_up(wake(refusing_broker.port), "MQTTException")


@pytest.mark.parametrize("silence", SILENCES)
def test_a_silent_broker(silence):
    with silent_broker(SILENCES[silence]) as port:
        assert gave_up(wake(port, patience_s=0.5), "No Moon")


def test_no_broker():
    assert gave_up(wake(free_port()), "OSError")


def test_no_wifi():
    assert gave_up(wake(free_port(), fault="wifi", patience_s=0.3), "timed out")


def test_no_retained_message(broker, topic):
    assert gave_up(wake(broker.port, topic, patience_s=0.5), "OSError")


def test_an_empty_message(broker, topic):
    board = start(broker.port, topic)
    keep_clearing(broker, topic, board)
    assert gave_up(finish(board), "turned off")


@pytest.mark.parametrize("payload", ["online", "{}", "[1]"])
def test_someone_elses_message(broker, topic, payload):
    retain(broker, topic, {"state": payload})
    assert gave_up(wake(broker.port, topic), "No Moon")
