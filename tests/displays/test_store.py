"""`lunation.retained` on a real disk, in any state."""

import json
from pathlib import Path
from unittest.mock import patch

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE

from .logs import our_warnings

PAGE = "clock/custom/lunation"


@pytest.fixture
def hass_storage():
    """In place of the test plugin's, which keeps the stores off the disk."""
    return {}


@pytest.fixture
def file(hass):
    path = Path(hass.config.path(".storage/lunation.retained"))
    path.parent.mkdir(exist_ok=True)
    return path


def stored(data, **version):
    return json.dumps({"version": 1, "key": "lunation.retained", "data": data} | version)


def on_record(file):
    return json.loads(file.read_text())["data"]["topics"]


async def check_all_works(sim, broker):
    await sim.start("2026-03-24", awtrix_prefix="first")
    await sim.run_for(minutes=20)
    await sim.set_options(awtrix_prefix="clock")
    assert (list(broker.retained), sim.state("phase")) == ([PAGE], "waxing_crescent")


@pytest.mark.parametrize(
    "text",
    [
        *map(stored, [{"other": 1}, {}, [], 7, "old/state", {"topics": None}, {"topics": "old/state"}]),
        stored({"topics": {"old/state": 1}}),
        stored({"topics": []}, version=0),
        stored({"topics": []}, version="one"),
        '{"other": 1}',
        '{"version": 1}',
        "[1]",
        "null",
    ],
)
async def test_any_shape_gets_a_warning_and_is_replaced(sim, broker, file, caplog, text):
    file.write_text(text)
    await check_all_works(sim, broker)
    assert (len(our_warnings(caplog)), on_record(file)) == (1, [PAGE])


async def test_a_damaged_file_is_mended_with_mqtt_off(sim, file, caplog):
    file.write_text(stored({"other": 1}))
    await sim.start("2026-03-24")
    assert (len(our_warnings(caplog)), on_record(file), sim.state("phase")) == (1, [], "waxing_crescent")


async def test_only_what_could_be_ours_is_cleared(sim, broker, file, caplog):
    junk = [1, None, ["a/state"], "", "/state", "#/state", "a\0/state", "a\ufffe/state", "lamp/set"]
    file.write_text(stored({"topics": [*junk, "old/state", "old/image/grey2", PAGE]}))
    await sim.start("2026-03-24")
    assert [topic for _, topic, _, _ in broker.sent] == [PAGE, "old/image/grey2", "old/state"]
    assert (len(our_warnings(caplog)), on_record(file)) == (1, [])


@pytest.mark.parametrize("content", [b"", b'{"version": 1, "da', b"\xff\0\0"])
async def test_home_assistant_itself_reports_a_file_that_is_no_json(sim, broker, file, caplog, content):
    file.write_bytes(content)
    await check_all_works(sim, broker)
    assert (caplog.text.count("Unrecoverable error decoding"), on_record(file)) == (1, [PAGE])


async def test_a_later_releases_file_is_left_whole(hass, sim, broker, file, caplog):
    file.write_text(later := stored({"by_broker": {}}, version=2))
    await check_all_works(sim, broker)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
    await sim.settle()
    assert (len(our_warnings(caplog)), file.read_text()) == (1, later)


async def test_an_unreadable_file_is_read_once_it_can_be(sim, broker, file, caplog):
    file.mkdir()
    await check_all_works(sim, broker)
    file.rmdir()
    file.write_text(stored({"topics": ["old/state"]}))
    broker.retained["old/state"] = "{}"
    await sim.run_for(days=1)
    assert [record.levelname for record in caplog.records].count("ERROR") == 1
    assert (len(our_warnings(caplog)), on_record(file), list(broker.retained)) == (1, [PAGE], [PAGE])


@pytest.mark.parametrize("call", ["os.replace", "os.makedirs"])
async def test_an_unwritable_file_is_written_once_it_can_be(hass, sim, broker, file, caplog, call):
    await sim.start("2026-03-24")
    with patch(call, side_effect=OSError(28, "No space left on device")):
        await sim.set_options(awtrix_prefix="first")
        await sim.set_options(awtrix_prefix="clock")
    assert (len(our_warnings(caplog)), file.exists(), list(broker.retained)) == (1, False, [PAGE])
    hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
    await sim.settle()
    assert on_record(file) == [PAGE]
