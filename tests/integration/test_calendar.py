"""The calendar."""

from datetime import datetime
from unittest.mock import patch

import pytest

from tests.common import at, seconds_off


@pytest.fixture
def listed(hass):
    async def listed(start, end):
        calendar = hass.data["calendar"].get_entity("calendar.lunation")
        return await calendar.async_get_events(
            hass, datetime.fromisoformat(start), datetime.fromisoformat(end)
        )

    return listed


async def test_a_month(sim, listed):
    await sim.start("2025-09-01")
    found = await listed("2025-09-01T00:00Z", "2025-10-01T00:00Z")
    assert [(event.start.day, event.summary, event.description) for event in found] == [
        (7, "Total lunar eclipse", "Visible from this place"),
        (7, "Full moon", "Corn Moon"),
        (10, "Moon closest (perigee)", None),
        (14, "Last quarter", None),
        (21, "New moon", None),
        (26, "Moon farthest (apogee)", None),
        (29, "First quarter", None),
    ]


async def test_rise_and_set_are_an_option_and_the_language_is_home_assistants(hass, sim, listed):
    await sim.start("2024-02-01", calendar_rise_set=True)
    await hass.config.async_update(language="de")
    await sim.settle()
    found = await listed("2024-02-01T00:00Z", "2024-02-02T01:00Z")
    assert [event.summary for event in found] == ["Monduntergang", "Mondaufgang"]


async def test_an_eclipse_is_listed_wherever_it_overlaps(sim, listed):
    await sim.start("2025-09-01")
    for start, end in (("15:00", "16:00"), ("20:00", "21:00")):
        assert len(await listed(f"2025-09-07T{start}Z", f"2025-09-07T{end}Z")) == 1


@pytest.mark.parametrize(
    ("start", "end", "years"),
    [
        ("0001-01-01T00:00+14:00", "1900-02-01T00:00Z", {1900}),
        ("2149-12-01T00:00Z", "9999-12-31T23:59-12:00", {2149}),
        ("1800-01-01T00:00Z", "1800-02-01T00:00Z", set()),
        ("2000-01-01T00:00Z", "2030-01-01T00:00Z", set(range(2000, 2030))),
    ],
)
async def test_any_span_is_answered(sim, listed, start, end, years):
    await sim.start("2025-09-01")
    assert {event.start.year for event in await listed(start, end)} == years


async def test_it_turns_on_for_each_event(sim):
    await sim.start("2025-09-07 12:00", update_interval_s=3600)
    changes = sim.watch("calendar.lunation")
    await sim.run_until(at("2025-09-11"))
    assert [state for _, state in changes] == ["on", "off", "on", "off"]
    # NASA's first and last penumbral contacts.
    assert seconds_off(changes[0][0], "2025-09-07 15:28:25") < 60
    assert seconds_off(changes[1][0], "2025-09-07 20:55:08") < 60


async def test_routine_updates_do_not_make_open_views_search_again(sim):
    await sim.start("2025-09-01")
    await sim.run_for(minutes=6)
    with patch("custom_components.lunation.calendar.LunationCalendar.async_write_ha_state") as write:
        await sim.run_for(hours=3)
    write.assert_not_called()
