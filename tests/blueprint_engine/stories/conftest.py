import pytest
from homeassistant.core import callback

from tests.devices import Blind


@pytest.fixture
def blind(home):
    return home.add(Blind("bed"))


@pytest.fixture
def logbook(home):
    lines = []

    @callback
    def note(event):
        lines.append("follows" if "follows" in event.data["message"] else "held")

    home.on_boot.append(lambda hass: hass.bus.async_listen("logbook_entry", note))
    return lines
