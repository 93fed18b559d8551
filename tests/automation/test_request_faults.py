"""An unexpected error in an action, a condition or the calendar stays there, and passes."""

from unittest.mock import patch

import pytest
from homeassistant.exceptions import ConditionError, HomeAssistantError, ServiceValidationError

from custom_components.lunation.condition import CONDITIONS
from custom_components.lunation.services import ACTIONS
from tests.automation.test_conditions import checker

OPTIONS = {
    "is_phase": {"phase": "full_moon"},
    "illumination": {"above": 50},
    "moonlight": {"above": 0.1},
    "near_event": {"kinds": "full_moon"},
}


@pytest.fixture(autouse=True)
async def started(sim):
    await sim.start("2025-10-01")


def broken(name):
    return patch(f"custom_components.lunation.{name}", side_effect=ZeroDivisionError)


def unavailable(hass):
    return [state.entity_id for state in hass.states.async_all() if state.state == "unavailable"]


def errors(caplog):
    return [
        record.exc_info and record.exc_info[0] for record in caplog.records if record.levelname == "ERROR"
    ]


@pytest.mark.parametrize("action", [answer.__name__ for answer in ACTIONS])
@pytest.mark.parametrize("part", ["read_place", "in_chosen_zone"], ids=["on the loop", "off the loop"])
async def test_an_action(hass, sim, caplog, action, part):
    with broken(f"services.{part}"):
        for _ in range(3):
            with pytest.raises(HomeAssistantError, match="failed unexpectedly"):
                await sim.call(action)
            await sim.run_for(minutes=5)
        assert unavailable(hass) == []
    assert await sim.call(action)
    assert errors(caplog) == [ZeroDivisionError]


async def test_bad_input_is_no_fault(sim, caplog):
    with pytest.raises(ServiceValidationError, match="not a date"):
        await sim.call("get_moon", time="soon")
    assert errors(caplog) == []


@pytest.mark.parametrize("name", CONDITIONS)
async def test_a_condition(hass, sim, caplog, name):
    check = await checker(hass, name, OPTIONS.get(name, {}))
    before = check.async_check()
    with patch.object(CONDITIONS[name], "_holds", side_effect=ZeroDivisionError):
        for _ in range(3):
            with pytest.raises(ConditionError, match="failed unexpectedly"):
                check.async_check()
    assert check.async_check() is before
    assert (unavailable(hass), errors(caplog)) == ([], [ZeroDivisionError])


async def test_listing_the_calendar(hass, caplog):
    async def listed():
        data = {"entity_id": "calendar.lunation", "duration": {"days": 9}}
        return await hass.services.async_call("calendar", "get_events", data, True, return_response=True)

    with broken("calendar.entries_between"):
        for _ in range(3):
            with pytest.raises(HomeAssistantError, match="failed unexpectedly"):
                await listed()
    assert (await listed())["calendar.lunation"]["events"]
    assert (unavailable(hass), errors(caplog)) == ([], [ZeroDivisionError])


@pytest.mark.parametrize("part", ["_calendar_event", "schedule.entries_between"])
@pytest.mark.parametrize("from_the_start", [False, True])
async def test_the_calendars_next_event(hass, sim, caplog, part, from_the_start):
    await sim.set_options(update_interval_s=3600, calendar_rise_set=True)
    with broken(f"calendar.{part}"):
        if from_the_start:
            await sim.reload()
        # Past the end of the agenda, and of several of Home Assistant's own timers for the next event.
        await sim.run_for(hours=27)
        assert unavailable(hass) == ["calendar.lunation"]
    await sim.run_for(minutes=61)
    assert (unavailable(hass), errors(caplog)) == ([], [ZeroDivisionError])
    changes = sim.watch("calendar.lunation")
    await sim.run_for(hours=24)
    assert "on" in [state for _, state in changes]
