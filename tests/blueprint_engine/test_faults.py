"""An error in any part of the engine leaves the sensors up, is logged once, and passes by itself."""

import json
import logging
from unittest.mock import patch

import pytest

from tests.devices import Bulb
from tests.home import NIGHT, PATH
from tests.house import made_from

ENGINE = "custom_components.lunation.blueprint_engine"


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR]


@pytest.mark.parametrize(
    "part",
    [
        "sky._night",
        "controller.Place.of",
        "targets.TargetMaker.target",
        "machine.device.Device.plan",
        "machine.device.Device.report",
        "machine.device.Device.called",
        "calls.Calls._named",
        "trigger.DESCRIPTIONS",
        "issues.Repairs.show",
        "store.Memory.save_device",
        "members.members_of",
        "controller.Controller._start_update",
    ],
)
async def test_an_error_is_logged_once_and_the_light_then_follows(home, caplog, part):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-06 17:30", NIGHT)
    broken = (
        {"new": {}} if part.isupper() or "DESCRIPTIONS" in part else {"side_effect": RuntimeError("injected")}
    )
    if part == "controller.Place.of":
        part, broken = "controller.Place", {"new": None}
    with patch(f"{ENGINE}.{part}", **broken):
        await home.run_to("2025-10-06 19:00")
    assert home.state("phase") == "full_moon"
    assert 1 <= len(errors(caplog)) == len(set(errors(caplog))) <= 2
    await home.run_to("2025-10-06 22:00")
    assert bulb.level == 10


async def test_an_error_with_a_sensor_or_a_notice_passes(home, caplog):
    bulb = home.add(Bulb("path"))
    lighting = made_from("night_lighting", lights=[PATH], motion_sensors=["binary_sensor.motion"])
    await home.start("2025-10-06 03:00", lighting, made_from("notice"))
    with patch(f"{ENGINE}.targets.TargetMaker._has_motion", side_effect=RuntimeError):
        await home.motion()
    with patch(f"{ENGINE}.notice_controller.find_notices", side_effect=RuntimeError):
        await home.run_to("2025-10-06 04:00")
    assert len(errors(caplog)) == 2
    await home.run_for(minutes=2)
    await home.motion()
    assert (bulb.level, len(home.notes)) == (100, 1)


@pytest.mark.parametrize(
    "damage",
    [7, {"link": {"goal": "x"}}, {"hold": {"level": 1}}, {"link": {"precision": float("1e99")}}],
    ids=str,
)
async def test_one_damaged_record_loses_no_other(home, caplog, damage):
    path, porch = home.add(Bulb("path")), home.add(Bulb("porch"))
    await home.start("2025-10-20 22:00", made_from("night_lighting", lights=[PATH, "light.porch"]))
    await home.in_the_app("light.turn_off", "all")
    async with home.down(minutes=1):
        file = home.folder / ".storage/lunation.memory"
        stored = json.loads(file.read_text())
        stored["data"]["devices"][PATH] = damage
        file.write_text(json.dumps(stored))
    assert (path.level, porch.level) == (80, 0)
    assert caplog.text.count("could not be read") == 1


async def test_dimming_writes_nothing_to_disk(home):
    bulb = home.add(Bulb("path", lag_s=6))
    await home.start("2025-10-06 12:00", NIGHT)
    with patch(f"{ENGINE}.store.Memory.save") as save:
        await home.run_for(days=1)
    assert len(bulb.commands) > 20
    assert 2 <= save.call_count <= 4
