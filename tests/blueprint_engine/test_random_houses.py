"""Seeded random houses, judged by what their owners see.

More of them: pytest tests/blueprint_engine/test_random_houses.py -k owner --nights 0:2000
"""

import logging
from datetime import timedelta
from unittest.mock import ANY

import pytest

from custom_components.lunation.blueprint_engine.machine.device import TRANSITIONS, State
from custom_components.lunation.blueprint_engine.machine.model import Event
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


MACHINE = "custom_components.lunation.blueprint_engine.machine"


def without(state, event):
    return {key: value for key, value in TRANSITIONS[state].items() if key is not event}


# Each with a seed whose owner notices, to save the search.
BROKEN_RULES = {
    "a lost command is sent again": (f"{MACHINE}.link.Link.retry_schedule_s", (10**6,), 0),
    "and ever more slowly": (f"{MACHINE}.link.Link.retry_schedule_s", (65,), 0),
    "a light can do no more than its best": (
        f"{MACHINE}.light.LightLink._has_done_its_best",
        lambda *_: False,
        0,
    ),
    "a late answer is no person": (f"{MACHINE}.light._is_on_the_way", lambda *_: False, 4),
    "a ramp is no person": (f"{MACHINE}.light.RAMP_S", -100, 19),
    "going back is a lost command": (f"{MACHINE}.light.LightLink._went_back", lambda *_: None, 13),
    "a power cut is no person": (f"{MACHINE}.light.WAKING_S", -1, 0),
    "a hold is restored after a power cut": (State.HELD, Event.POWER_CUT, 0),
    "and after a restart": (f"{MACHINE}.device.Device.restore", lambda *_: None, 0),
    "a hold ends": (State.HELD, Event.HOLD_END, 0),
    "a boost is left alone": (State.FOLLOWING, Event.BOOST, 0),
    "a boost ends": (f"{MACHINE}.device.BOOST_S", 10**6, 0),
    "a sensor's call is no hold": (
        "custom_components.lunation.blueprint_engine.calls.BOOSTING_CLASSES",
        (),
        0,
    ),
    "a person's choice stands": (f"{MACHINE}.hold.Hold.outlasts", lambda *_: False, 0),
    "a person can hand back": (f"{MACHINE}.device.Device.resume", lambda *_: None, 0),
    "a blind that a person moved is left": (f"{MACHINE}.cover._direction", lambda _: 0, 19),
    "a door keeps a cover open": ("custom_components.lunation.blueprint_engine.targets.STATE_OFF", ANY, 19),
    "a notice is tried again": (
        "custom_components.lunation.blueprint_engine.notice_controller.RETRY_S",
        (),
        0,
    ),
}


@pytest.mark.parametrize("rule", BROKEN_RULES)
async def test_a_broken_rule_is_noticed(live, monkeypatch, rule):
    where, what, first_seed = BROKEN_RULES[rule]
    if isinstance(where, State):
        monkeypatch.setitem(TRANSITIONS, where, without(where, what))
    else:
        monkeypatch.setattr(where, what)
    for seed in range(first_seed, first_seed + 100):
        if (await live(seed))[0]:
            print(f"Noticed at seed {seed}: {rule}")
            return
    pytest.fail("No owner noticed")
