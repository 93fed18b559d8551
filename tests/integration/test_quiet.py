"""How much one place, with default settings, writes to a real recorder."""

import logging
from collections import Counter

import pytest
from homeassistant.components.recorder.db_schema import States, StatesMeta
from homeassistant.components.recorder.util import session_scope
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from tests.common import BERLIN, QUITO, TROMSO, at
from tests.place.vehicle import Vehicle

DAYS = 3


@pytest.fixture
def recorder_config(caplog):
    """Committing and logging each row would take most of the time."""
    caplog.set_level(logging.WARNING, "sqlalchemy.engine")
    return {"commit_interval": 3600}


async def rows_by_day(recorder, hass, start):
    def count():
        with session_scope(hass=hass, read_only=True) as session:
            times_s = session.query(States.last_updated_ts).join(
                StatesMeta, States.metadata_id == StatesMeta.metadata_id
            )
            ours = times_s.filter(StatesMeta.entity_id.contains("lunation"))
            return Counter((time_s - at(start).timestamp()) // 86400 for (time_s,) in ours)

    await async_wait_recording_done(hass)
    rows = await recorder.async_add_executor_job(count)
    print("State rows a day:", list(rows.values()))
    return rows


@pytest.mark.parametrize(
    ("place", "start"),
    [(TROMSO, "2026-12-22"), (TROMSO, "2026-03-25"), (QUITO, "2026-03-02")],
    ids=["a full moon that never sets", "a quarter that never sets", "an eclipse"],
)
@pytest.mark.slow
async def test_at_most_1500_rows_a_day(recorder_mock, hass, sim, place, start):
    await sim.start(start, place)
    await sim.run_for(days=DAYS, seconds=-1)
    rows = await rows_by_day(recorder_mock, hass, start)
    # The elevation alone changes at most updates, so fewer would mean that nothing was recorded.
    assert [288 < rows[day] <= 1500 for day in range(DAYS)] == [True] * DAYS


def pytest_generate_tests(metafunc):
    if "km_per_h" in metafunc.fixturenames:
        weeks = [("tracker", 90, 7), ("home", 90, 7), ("tracker", 2.5, 7), ("tracker", 800, 7)]
        drives = weeks if metafunc.config.getoption("--whole-year") else [("tracker", 90, 1)]
        metafunc.parametrize(("way", "km_per_h", "days"), drives)


@pytest.mark.slow
async def test_as_few_on_a_drive_that_never_stops(recorder_mock, hass, sim, way, km_per_h, days):
    start, van = "2026-12-22", Vehicle(sim, way)
    await van.start(start, BERLIN)
    for day in range(days):
        await van.drive(24 * 60, km_per_h, [265, 90, 275][day % 3])
    rows = await rows_by_day(recorder_mock, hass, start)
    assert [288 < rows[day] <= 1500 for day in range(days)] == [True] * days
