"""What a jagged skyline may cost an action. Work is counted in positions of the Moon, not timed."""

from random import Random
from unittest.mock import patch

import pytest
from homeassistant.exceptions import ServiceValidationError

from custom_components.lunation.calculator import EventKind, _limits
from custom_components.lunation.calculator.observer import Horizon
from tools.benchmark.measure import rugged_skyline

_RANDOM = Random(1)
JAGGED = [[index / 10, _RANDOM.uniform(0, 40)] for index in range(3600)]
# Too thin to hide the Moon for a second, so they make work but next to no results.
WIRES = [[index / 4 + side * 1e-7, 80 * (side == 1)] for index in range(1440) for side in range(3)]
SKYLINE_KINDS = {"kinds": ["skyline_rise", "skyline_set"]}
SEARCHES = [("get_events", SKYLINE_KINDS), ("find_moonlight", {})]


@pytest.mark.parametrize(("action", "fields"), SEARCHES)
@pytest.mark.parametrize("skyline", [JAGGED, WIRES], ids=["jagged", "wires"])
@pytest.mark.parametrize("end", ["2027-12-31", "2036-12-31"])
async def test_a_hopeless_search_is_refused_at_once(sim, action, fields, skyline, end):
    await sim.start("2027-01-01", skyline=skyline)
    positions, moon_km = [], Horizon.moon_km
    with (
        patch.object(Horizon, "moon_km", lambda *given: positions.append(1) or moon_km(*given)),
        pytest.raises(ServiceValidationError, match="Shorten the span"),
    ):
        await sim.call(action, end=end, **fields)
    # Fewer than ten years of plain rises and sets take.
    assert len(positions) < 25_000


@pytest.mark.parametrize(("action", "fields"), SEARCHES)
@pytest.mark.parametrize(
    ("limit", "value", "cause"), [("MAX_RESULTS", 100, "more than 100"), ("MAX_SKYLINE_STEPS", 2000, "edges")]
)
async def test_the_limits_hold_where_no_sample_is_taken(sim, action, fields, limit, value, cause):
    await sim.start("2027-01-01", skyline=JAGGED)
    (found,) = (await sim.call(action, end="2027-01-04", **fields)).values()
    assert len(found) > 100
    with patch.object(_limits, limit, value), pytest.raises(ServiceValidationError, match=cause):
        await sim.call(action, end="2027-01-04", **fields)


async def test_what_ignores_the_skyline_is_not_refused_for_it(sim):
    await sim.start("2027-01-01", skyline=JAGGED)
    assert len((await sim.call("get_events", end="2027-12-31", kinds="full_moon"))["events"]) == 12


@pytest.mark.slow
async def test_ten_years_of_everything_behind_hills_fit(sim):
    await sim.start("2027-01-01", skyline=list(map(list, rugged_skyline(360).points)))
    found = (await sim.call("get_events", end="2036-12-31", kinds=list(EventKind)))["events"]
    assert {event["kind"] for event in found} == set(EventKind)
