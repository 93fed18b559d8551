"""How much one place, with default settings, writes to a real recorder."""

import logging
from collections import Counter

import pytest
from homeassistant.components.recorder.db_schema import States
from homeassistant.components.recorder.util import session_scope
from pytest_homeassistant_custom_component.components.recorder.common import async_wait_recording_done

from tests.common import QUITO, TROMSO, at

DAYS = 3


@pytest.fixture
def recorder_config(caplog):
    """Committing and logging each row would take most of the time."""
    caplog.set_level(logging.WARNING, "sqlalchemy.engine")
    return {"commit_interval": 3600}


@pytest.mark.parametrize(
    ("place", "start"),
    [(TROMSO, "2026-12-22"), (TROMSO, "2026-03-25"), (QUITO, "2026-03-02")],
    ids=["a full moon that never sets", "a quarter that never sets", "an eclipse"],
)
@pytest.mark.slow
async def test_at_most_1500_rows_a_day(recorder_mock, hass, sim, place, start):
    await sim.start(start, place)
    await sim.run_for(days=DAYS, seconds=-1)
    await async_wait_recording_done(hass)

    def rows_by_day():
        with session_scope(hass=hass, read_only=True) as session:
            return Counter(
                (time_s - at(start).timestamp()) // 86400
                for (time_s,) in session.query(States.last_updated_ts)
            )

    rows = await recorder_mock.async_add_executor_job(rows_by_day)
    print("State rows a day:", list(rows.values()))
    # The elevation alone changes at most updates, so fewer would mean that nothing was recorded.
    assert [288 < rows[day] <= 1500 for day in range(DAYS)] == [True] * DAYS
