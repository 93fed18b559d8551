"""examples/eink_screen.py against Mosquitto."""

import subprocess
import sys
import time
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from examples.eink_screen import GRACE_S, draw_screen
from tests.common import needs
from tools.live import mosquitto
from tools.live.process import LOOPBACK, free_port
from tools.paths import ROOT

from .messages import CONNACK, keep_clearing, retain, silent_broker, state

pytestmark = needs(mosquitto.PROGRAM, "mosquitto")

VALUES = {"value/phase_name": b"Waxing gibbous", "value/zodiac_name": b"Aries", "value/distance_unit": b"km"}
HORIZON, FOOTER = np.s_[70:94], np.s_[96:]


@pytest.fixture
def output(tmp_path):
    return tmp_path / "screen.png"


def start(port, topic, output, *more):
    arguments = ["--host", LOOPBACK, "--port", str(port), "--topic", topic, "--output", output, *more]
    return subprocess.Popen(
        [sys.executable, ROOT / "examples/eink_screen.py", *arguments], stderr=subprocess.PIPE, text=True
    )


def complaint(example):
    with example:
        try:
            printed = example.communicate(timeout=60)[1]
        finally:
            example.kill()
    assert (example.returncode, printed.count("\n")) == (1, 1)
    return printed


def drawn(now_s=0, **changes):
    return np.array(draw_screen(VALUES | {"state": state(0, **changes).encode()}, now_s))


@pytest.mark.parametrize("size_px", [112, 28])
def test_a_good_broker(broker, topic, output, size_px):
    picture, png = np.indices((size_px, size_px)).sum(axis=0) % 3 == 0, BytesIO()
    Image.fromarray(picture).save(png, "PNG")
    retain(broker, topic, VALUES | {"image/png": png.getvalue(), "state": state()})
    with start(broker.port, topic, output, "--once") as example:
        assert example.wait(60) == 0
    screen, zoom = np.array(Image.open(output)), 112 // size_px
    assert screen.shape == (128, 296)
    assert (screen[8:120:zoom, 8:120:zoom] == picture).all()
    assert all(not screen[top : top + 18, 130:].all() for top in (10, 38, 74, 99))
    assert (screen[:, 130:] == drawn()[:, 130:]).all()


@pytest.mark.parametrize("key", ["rise", "set"])
def test_a_rise_or_set_days_away(key):
    assert (drawn(**{f"{key}_days": 5}) == drawn(**{key: "in 5 d"})).all()
    assert (drawn(**{f"{key}_days": 5})[HORIZON] != drawn()[HORIZON]).any()


def test_the_screen_goes_stale_by_itself_and_outlives_bad_messages(broker, topic, output):
    def wait_for_footer(expected):
        deadline = time.monotonic() + 60
        while True:
            try:
                if (np.array(Image.open(output))[FOOTER] == expected[FOOTER]).all():
                    return
            except OSError, SyntaxError:
                pass
            assert time.monotonic() < deadline
            time.sleep(0.05)

    fresh, stale = drawn(), drawn(now_s=10**6)
    assert (fresh[FOOTER] != stale[FOOTER]).any()
    retain(broker, topic, VALUES | {"state": state()})
    with start(broker.port, topic, output) as example:
        try:
            wait_for_footer(fresh)
            for payload in ("online", state(next_in_s=2 - GRACE_S), ""):
                retain(broker, topic, {"state": payload})
            wait_for_footer(stale)
        finally:
            example.kill()


def test_a_refused_login(refusing_broker, output):
    assert "refused" in complaint(start(refusing_broker.port, "moon", output))


@pytest.mark.parametrize("last_words", [b"", CONNACK])
def test_a_silent_broker(output, last_words):
    with silent_broker(last_words) as port:
        assert "Nothing came" in complaint(start(port, "moon", output, "--once", "--patience=1"))


def test_no_broker(output):
    assert "Nothing came" in complaint(start(free_port(), "moon", output, "--once", "--patience=0.2"))


def test_no_message_but_empty_ones(broker, topic, output):
    example = start(broker.port, topic, output, "--once", "--patience=1")
    keep_clearing(broker, topic, example)
    assert "Nothing came" in complaint(example)
    assert not output.exists()


def test_someone_elses_message(broker, topic, output):
    retain(broker, topic, {"state": "{}"})
    assert "Could not draw" in complaint(start(broker.port, topic, output, "--once"))
