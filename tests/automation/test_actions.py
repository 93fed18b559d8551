"""Actions with responses, and the Assist tool."""

import math
from datetime import date, datetime

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import llm
from homeassistant.setup import async_setup_component

from custom_components.lunation.llm import async_get_tools
from tests.common import BERLIN, seconds_off

OULU = {"latitude": 65.06, "longitude": 25.55}


@pytest.fixture(autouse=True)
async def in_berlin(sim):
    await sim.start("2025-11-01 12:00", BERLIN, "Europe/Berlin")


def off(text, expected):
    return seconds_off(datetime.fromisoformat(text), expected)


async def test_get_moon_now_agrees_with_the_sensors(sim):
    moon = await sim.call("get_moon")
    assert moon["time"] == "2025-11-01T13:00:00+01:00"
    for key in ("illumination", "elevation", "azimuth"):
        assert str(round(moon[key], 1)) == sim.state(key)


@pytest.mark.parametrize(
    "time",
    ["2024-12-02 13:00", " 2 Dec 2024 1pm ", "2024-12-02t12:00z", datetime.fromisoformat("2024-12-02 13:00")],
)
async def test_get_moon_takes_times_as_typed(sim, time):
    assert (await sim.call("get_moon", time=time))["age_days"] == pytest.approx(1.235, abs=0.0005)


async def test_classic_answers_for_any_year(sim):
    await sim.set_options(model="classic")
    assert round((await sim.call("get_moon", time=date(2004, 3, 24)))["longitude"], 2) == 44.92
    moon = await sim.call("get_moon", time="1500-02-29")
    assert moon["time"] == "1500-02-29T12:00:00+00:00"
    assert "elevation" not in moon


async def test_get_events_anywhere(sim):
    other = await sim.add_place("Oulu", {"follow_home": False, **OULU})
    span = {"start": "2024-10-09", "end": "2024-10-11", "kinds": ["moonrise", "moonset"]}
    for place in (OULU, {"latitude": "65,06N", "longitude": "25.55"}, {"config_entry_id": other.entry_id}):
        rise, set_ = (await sim.call("get_events", **span, **place))["events"]
        assert off(rise["time"], "2024-10-11 17:05:58") <= 5
        assert off(set_["time"], "2024-10-11 17:25:26") <= 5
    # A second place does not break calls that name none.
    assert len((await sim.call("get_events", **span))["events"]) == 6


async def test_get_events_defaults_to_thirty_days(sim):
    (full,) = (await sim.call("get_events", kinds="full_moon"))["events"]
    assert full["time"].startswith("2025-11-05T14:19:1")
    assert full["details"].items() >= {"name": "hunters", "supermoon": True}.items()


async def test_the_limits_themselves_are_allowed(sim):
    found = await sim.call("get_events", start="2026-01-01", end="2035-12-31")
    assert sum(event["kind"] == "full_moon" for event in found["events"]) in (123, 124)
    series = await sim.call("get_forecast", start="2026-01-01 00:00", end="2026-01-07 22:40", step="00:01:00")
    assert len(series["forecast"]) == 10_000


async def test_a_forecast_steps_evenly_through_daylight_saving(sim):
    forecast = (await sim.call("get_forecast", start="2026-03-29", end="2026-03-29"))["forecast"]
    assert [point["time"][11:] for point in forecast[1:3]] == ["01:00:00+01:00", "03:00:00+02:00"]
    assert len(forecast) == 23


async def test_find_moonlight(sim):
    limits = {"azimuth_from": 300, "azimuth_to": "90,5", "min_illumination": 90, "after_dark": True}
    spans = (await sim.call("find_moonlight", **limits))["spans"]
    assert len(spans) >= 4
    for span in spans:
        first = await sim.call("get_moon", time=span["start"])
        assert not 90.5 < first["azimuth"] < 300
        assert (first["illumination"] >= 90, first["sun_elevation"] <= -6, first["above_horizon"]) == (
            True,
        ) * 3


@pytest.mark.parametrize(
    ("action", "data", "message"),
    [
        ("get_moon", {"latitude": 91, "longitude": 0}, "latitude must be a number from -90 to 90, not 91"),
        (
            "get_moon",
            {"latitude": 0, "longitude": math.nan},
            "longitude must be a number from -180 to 180, not nan",
        ),
        ("get_moon", {"latitude": [1], "longitude": 0}, "is not a valid latitude"),
        ("get_moon", {"latitude": 52}, "both a latitude and a longitude"),
        ("get_moon", {"time": "03/04/2026"}, "is ambiguous"),
        ("get_moon", {"time": "2026-02-30"}, "no day 30"),
        ("get_moon", {"time": "1850-01-01"}, "the classic model"),
        ("get_events", {"start": "2026-02-01", "end": "2026-01-01"}, "end is before the start"),
        ("get_events", {"start": "2026-01-01", "end": "2036-02-01"}, "longer than 3660 days"),
        ("get_events", {"start": "9998-12-31"}, "1900–2149"),
        ("get_events", {"kinds": ["half_moon"]}, "is not one of: new_moon"),
        ("get_forecast", {"step": 5}, "17280 points, and the most is 10000"),
        ("get_forecast", {"step": 0}, "at least one second"),
        ("get_forecast", {"step": "soon"}, "at least one second"),
        ("get_forecast", {"step": {"hours": math.nan}}, "at least one second"),
        ("get_forecast", {"step": {"days": 1e20}}, "at least one second"),
        ("find_moonlight", {"min_illumination": math.nan}, "min_illumination must be a number from 0 to 100"),
        ("find_moonlight", {"azimuth_to": "south"}, "azimuth_to must be a number from 0 to 360, not south"),
        ("find_moonlight", {"min_elevation": 50, "max_elevation": 10}, "must be below the highest"),
    ],
)
async def test_bad_input_gets_a_translated_error(sim, action, data, message):
    with pytest.raises(ServiceValidationError, match=message) as refusal:
        await sim.call(action, **data)
    assert refusal.value.translation_domain == "lunation"


async def test_an_unknown_or_removed_place(hass, sim):
    await hass.config_entries.async_remove(sim.entry.entry_id)
    for data in ({}, {"config_entry_id": "gone"}):
        with pytest.raises(ServiceValidationError):
            await sim.call("get_moon", **data)


async def test_assist_can_tell_the_next_full_moon(hass, sim):
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    assert await async_setup_component(hass, "llm", {})

    async def ask(**arguments):
        (tool,) = [
            tool
            for tool in (await llm.async_get_api(hass, "assist", context)).tools
            if tool.integration == "lunation"
        ]
        return await tool.async_call(hass, llm.ToolInput(tool.name, arguments), context)

    assert off((await ask(time="")).data["next"]["full_moon"]["time"], "2025-11-05 13:19:18") <= 3
    await sim.add_place("Oulu", {"follow_home": False, **OULU})
    assert (
        off(
            (await ask(time="2024-10-09", place="Oulu")).data["next"]["moonrise"]["time"],
            "2024-10-11 17:05:58",
        )
        <= 5
    )
    refused = await ask(time="2026-02-30")
    assert refused.error
    assert "no day 30" in refused.data["error"]
    assert async_get_tools(hass, context, "another_api") is None
