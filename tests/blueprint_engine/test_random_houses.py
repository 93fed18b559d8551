"""Seeded random houses, judged by what their owners see.

More of them: pytest tests/blueprint_engine/test_random_houses.py -k owner --nights 0:2000
"""

import logging
from datetime import timedelta

import pytest

from tests.home import Home
from tests.house import open_house

from .random_house.night import Night
from .random_house.plan import Plan

pytestmark = pytest.mark.slow


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(*map(int, metafunc.config.getoption("--nights").split(":"))))


@pytest.fixture
def live(tmp_path, freezer, monkeypatch, caplog):
    """Return a function that lives through a seed's night, and returns its faults and its story."""
    caplog.set_level(logging.WARNING)
    # Only to save time: a power cut then loses more than it would.
    monkeypatch.setattr("homeassistant.helpers.restore_state.STATE_DUMP_INTERVAL", timedelta(hours=6))

    async def live(seed):
        folder = tmp_path / str(seed)
        folder.mkdir()
        with monkeypatch.context() as patch:
            async with open_house(folder, freezer, patch, Home) as home:
                night = Night(Plan(seed), home)
                return await night.live(), night.story

    return live


async def test_the_owner_sees_nothing_wrong(live, caplog, seed):
    faults, story = await live(seed)
    assert not faults, "\n".join([*faults[:2], *story])
    assert [
        each.getMessage()
        for each in caplog.records
        if each.name.startswith("custom_components") and each.levelno > logging.WARNING
    ] == []
