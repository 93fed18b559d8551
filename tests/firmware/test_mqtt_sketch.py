"""lunation_mqtt.h, and the Arduino sketch that uses it, with stand-ins for the ESP32's libraries."""

import json

import pytest

from custom_components.lunation.calculator import Phase
from tests.common import needs
from tools.firmware.toolchain import COMPILER, PROGRAMS, build_for_host, run

from .messages import state

pytestmark = needs(COMPILER, "g++")

NOW_S = 4_000_000_000
GOOD = state(NOW_S)
REFUSED = "0||0|||1|900"
BITMAP = "U" * 200
TEXT = ["waxing gibbous", "82% lit", "Rise 13:17  Set 05:50"]


@pytest.fixture(scope="module")
def read(folder):
    program = build_for_host(PROGRAMS / "state.c", folder)
    return lambda *payloads, now_s=NOW_S: run(program, str(now_s), *payloads).splitlines()


@pytest.fixture(scope="module")
def wake(folder):
    for name in ("GxEPD2_BW.h", "PubSubClient.h", "WiFi.h"):
        (folder / name).touch()
    program = build_for_host(PROGRAMS / "esp32.cpp", folder, f"-I{folder}")
    return lambda *messages, fault="": run(program, str(NOW_S), fault, *messages).splitlines()


def test_every_phase_is_read(read):
    assert read(*(state(NOW_S, phase=phase) for phase in Phase)) == [
        f"1|{phase.replace('_', ' ')}|82|13:17|05:50|0|620" for phase in Phase
    ]


def test_order_spaces_and_further_keys_do_not_matter(read):
    reordered = json.dumps({"next_full_moon": 1, **dict(reversed(json.loads(GOOD).items()))})
    assert read(reordered) == read(GOOD) != [REFUSED]


def test_the_lit_part_is_rounded(read):
    lines = read(*(state(NOW_S, illumination=percent) for percent in (0.0, 0.4, 0.5, 7, 99.4, 99.5, 100.0)))
    assert [line.split("|")[2] for line in lines] == ["0", "0", "1", "7", "99", "100", "100"]


@pytest.mark.parametrize(
    ("next_in_s", "stale_and_sleep"),
    [(60, "0|180"), (-20, "0|180"), (-21, "1|900"), (86400, "0|86420"), (10**9, "0|86420")],
)
def test_sleep(read, next_in_s, stale_and_sleep):
    assert read(state(NOW_S, next_in_s))[0].endswith(f"|{stale_and_sleep}")


def test_a_message_cut_short_anywhere_is_refused(read):
    whole = state(NOW_S, rise_days=12)
    assert set(read(*(whole[:length] for length in range(len(whole))))) == {REFUSED}


def test_other_messages_are_refused(read):
    wrong = [
        {"phase": "x" * 16},
        {"phase": 3},
        {"rise": "x" * 12},
        {"illumination": 101},
        {"illumination": -1},
    ]
    wrong += [{"next": 10**30}, {"next": None}]
    assert set(read("online", "{}", '{"phase":}', *(state(NOW_S, **each) for each in wrong))) == {REFUSED}


def test_the_sketch_with_a_good_broker(wake):
    assert wake(GOOD, BITMAP) == ["ink 800", *TEXT, "display", "sleep 620"]


def test_the_sketch_with_a_moonrise_days_away(wake):
    assert "Rise in 5 d  Set in 12 d" in wake(state(NOW_S, rise_days=5, set_days=12))


def test_the_sketch_with_a_stale_message(wake):
    assert wake(state(NOW_S, -3600))[-3:] == ["Out of date", "display", "sleep 900"]


@pytest.mark.parametrize("length", [0, 199, 201])
def test_the_sketch_with_a_bitmap_of_the_wrong_size(wake, length):
    assert wake(GOOD, "U" * length) == ["ink 0", *TEXT, "display", "sleep 620"]


@pytest.mark.parametrize("fault", ["wifi", "clock", "login"])
def test_the_sketch_sleeps_when_it_cannot_connect(wake, fault):
    assert wake(GOOD, BITMAP, fault=fault) == ["sleep 900"]


@pytest.mark.parametrize("messages", [[], [""], ["{}"]], ids=["none", "empty", "someone else's"])
def test_the_sketch_sleeps_without_a_state(wake, messages):
    assert wake(*messages) == ["sleep 900"]
