"""Edited copies of the blueprints of 0.2.0."""

import shutil

import pytest

from tests.devices import Blind, Bulb, z_wave
from tests.home import BED, NIGHT
from tests.house import made_from
from tools.paths import ROOT

from .common import AUTOMATION, LAMP, TANK


@pytest.fixture
def released(home):
    folder = home.folder / "blueprints/automation/lunation"
    shutil.copytree(ROOT / "tests/promise/stored/0.2.0/blueprints", folder)
    for path in folder.iterdir():
        path.write_text(path.read_text("utf-8") + "# Mine\n", "utf-8")


@pytest.mark.usefixtures("released")
async def test_a_released_copy_with_a_group_and_run_actions(home):
    bulbs = [home.add(Bulb(name, lag_s=4)) for name in ("a", "b")]
    home.groups["path"] = ["light.a", "light.b"]
    await home.start("2025-10-06 18:30", NIGHT)
    await home.run_for(minutes=2)
    await home.in_the_app("light.turn_off", "light.a")
    await home.run_to("2025-10-06 22:00")
    assert [bulb.level for bulb in bulbs] == [0, 10]
    await home.in_the_app("automation.trigger", AUTOMATION)
    await home.run_for(minutes=1)
    assert [bulb.level for bulb in bulbs] == [10, 10]


@pytest.mark.usefixtures("released")
async def test_a_released_cover_copy_resends_and_reopens_only_its_own(home, blind):
    other = home.add(Blind("other"))
    blind.loses = 1
    await home.start("2025-10-06 20:00", made_from("close_cover", covers=[BED, "cover.other"], reopen=True))
    other.move(0)
    await home.run_to("2025-10-07 04:00")
    assert (blind.levels, other.levels) == ([0, 0, 100], [])


@pytest.mark.usefixtures("released")
async def test_a_released_moon_lamp_copy_leaves_a_day_programme(home):
    tank = home.add(Bulb("tank", rounds=z_wave))
    await home.start("2025-10-06 05:00", LAMP)
    await home.run_to("2025-10-06 09:00")
    await home.in_the_app("light.turn_on", TANK, brightness_pct=100)
    await home.run_to("2025-10-06 21:00")
    assert tank.level == 100
    await home.in_the_app("light.turn_off", TANK)
    await home.run_for(minutes=1)
    assert tank.level == pytest.approx(40, abs=1)
