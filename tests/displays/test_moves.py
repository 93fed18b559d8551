"""What a place's moves send."""

from itertools import pairwise

import pytest
from homeassistant.util import dt as dt_util

from tests.common import BERLIN, SYDNEY

BOTH = {"mqtt_enabled": True, "picture_enabled": True, "awtrix_prefix": "clock"}


async def move(sim, latitude, longitude):
    await sim.hass.config.async_update(latitude=latitude, longitude=longitude)
    await sim.settle()


async def test_a_move_that_no_display_would_show_sends_nothing(sim, broker):
    await sim.start("2022-02-11 08:00", BERLIN, **BOTH)
    broker.sent.clear()
    for step in range(14):
        await sim.run_for(minutes=1)
        await move(sim, BERLIN.latitude, BERLIN.longitude + 0.001 * step)
    assert broker.sent == []


@pytest.mark.parametrize(("moved_min", "sent_min"), [(1, 3), (5, 5), (13, 15)])
async def test_a_move_that_shows_goes_as_soon_as_panels_have_rested(sim, broker, moved_min, sent_min):
    await sim.start("2022-02-11 08:00", BERLIN, update_interval_s=3600, **BOTH)
    await sim.run_for(minutes=moved_min)
    await move(sim, SYDNEY.latitude, SYDNEY.longitude)
    await sim.run_for(minutes=16 - moved_min)
    for messages in (broker.states(), broker.pages()):
        assert [sent_s % 3600 / 60 for sent_s, _ in messages] == sorted({0, sent_min, 15})
    assert broker.states()[0][1]["rise"] != broker.states()[1][1]["rise"]
    assert broker.pages()[0][1]["draw"][0] != broker.pages()[1][1]["draw"][0]


@pytest.mark.parametrize("step_deg", [-0.06, 0.06, -0.2], ids=["west", "east", "flying west"])
async def test_a_journey_through_a_moonrise_keeps_every_promise_and_rest(sim, broker, step_deg):
    await sim.start("2022-02-11 10:00", BERLIN, mqtt_interval_min=1440, **BOTH)
    for step in range(1, 120):
        await sim.run_for(minutes=1)
        await move(sim, BERLIN.latitude, BERLIN.longitude + step_deg * min(step, 70))
    for messages in (broker.states(), broker.pages()):
        assert min(later - earlier for (earlier, _), (later, _) in pairwise(messages)) >= 180
    for (_, earlier), (sent_s, later) in pairwise(broker.states()):
        assert sent_s <= earlier["next"]
        assert sent_s == earlier["next"] or any(earlier[key] != later[key] for key in ("rise", "set"))
    last = broker.states()[-1][1]
    assert last["rise"] == f"{sim.time('next_moonrise'):%H:%M}"
    assert broker.pages()[-1][1]["text"] == last["set"] == f"{sim.time('next_moonset'):%H:%M}"
    assert last["next"] > dt_util.utcnow().timestamp()
