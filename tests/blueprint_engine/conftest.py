import logging

import pytest

from tests.devices import Bulb
from tests.home import Home
from tests.house import ALWAYS_WARNING, open_house


@pytest.fixture
async def house(tmp_path, freezer, monkeypatch):
    async with open_house(tmp_path, freezer, monkeypatch) as house:
        yield house


@pytest.fixture
async def home(tmp_path, freezer, monkeypatch):
    async with open_house(tmp_path, freezer, monkeypatch, Home) as home:
        home.devices["binary_sensor.motion"] = "off"
        yield home


@pytest.fixture
def bulb(home):
    return home.add(Bulb("path"))


@pytest.fixture
def no_complaints(caplog):
    yield
    assert [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING and record.name not in ALWAYS_WARNING
    ] == []
