"""The tool that language models get. Times are from DE440."""

import json
from datetime import datetime
from unittest.mock import patch

import pytest
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import llm
from homeassistant.setup import async_setup_component

from custom_components.lunation.calculator import next_event
from custom_components.lunation.calculator.names import DEFAULT_KINDS
from custom_components.lunation.llm import async_get_tools
from tests.common import BERLIN, seconds_off

OULU = {"follow_home": False, "latitude": 65.06, "longitude": 25.55}
CONTEXT = llm.LLMContext("test", Context(), "en", "conversation", None)


@pytest.fixture(autouse=True)
async def in_berlin(hass, sim, expose):
    assert await async_setup_component(hass, "llm", {})
    await sim.start("2025-11-01 12:00", BERLIN, "Europe/Berlin")


async def offered(hass):
    (tool,) = [
        tool
        for tool in (await llm.async_get_api(hass, "assist", CONTEXT)).tools
        if tool.integration == "lunation"
    ]
    return tool


async def call(hass, tool=None, **arguments):
    tool = tool or await offered(hass)
    return await tool.async_call(hass, llm.ToolInput(tool.name, arguments), CONTEXT)


def off(event, expected):
    return seconds_off(datetime.fromisoformat(event["time"]), expected)


async def test_unexposed_it_answers_the_same_all_over_the_earth(hass, sim):
    everything = {"kinds": ["solar_eclipse", "underfoot"], "dark_nights": True}
    await sim.set_options(phase_naming="calendar_day")
    # In Berlin this is the day of the full moon, and in Auckland the day before.
    in_berlin = (await call(hass, **everything), await call(hass, time="2025-11-05 09:00"))
    await hass.config.async_update(latitude=-36.85, longitude=174.76, time_zone="Pacific/Auckland")
    await sim.settle()
    assert (await call(hass, **everything), await call(hass, time="2025-11-05 09:00")) == in_berlin

    answer = in_berlin[0].data
    assert answer["moon"]["phase"] == "waxing_gibbous"
    assert off(answer["next"]["full_moon"], "2025-11-05 13:19:18") <= 3
    assert "name" not in answer["next"]["full_moon"]["details"]
    assert "Voice assistants" in answer["note"]


async def test_only_exposed_places_are_named(hass, sim, expose):
    await sim.add_place("Oulu", OULU)
    await sim.add_place("Hideout", OULU | {"latitude": 12})
    expose()
    assert "place" not in (await offered(hass)).parameters.schema
    expose("sensor.oulu_elevation")
    assert (await offered(hass)).parameters.schema["place"].container == ["Lunation", "Oulu"]

    moonrise = (await call(hass, time="2024-10-09", place="Oulu")).data["next"]["moonrise"]
    assert off(moonrise, "2024-10-11 17:05:58") <= 3
    hidden, unknown = await call(hass, place="Hideout"), await call(hass, place="Atlantis")
    assert hidden == unknown
    assert hidden.error
    assert "Voice assistants" in hidden.data["error"]


async def test_what_does_not_count_as_exposure(hass, expose):
    expose("sensor.lunation_phase")
    expose(assistant="cloud.alexa")
    expose("sensor.lunation_next_transit")
    assert er.async_get(hass).async_get("sensor.lunation_next_transit").disabled
    assert "elevation" not in (await call(hass)).data["moon"]


async def test_exposure_is_checked_at_each_call(hass, sim, expose):
    await sim.add_place("Oulu", OULU)
    expose("sensor.oulu_elevation")
    tool = await offered(hass)
    assert not (await call(hass, tool, place="Oulu")).error
    expose("sensor.oulu_elevation", False)
    assert (await call(hass, tool, place="Oulu")).error


async def test_new_kinds_and_dark_nights_come_only_when_asked_for(hass, expose):
    expose()
    plain = (await call(hass, time="", kinds=[], dark_nights=False, place=None)).data
    assert plain["next"]["full_moon"]["time"].startswith("2025-11-05T14:19")
    assert not {"solar_eclipse", "underfoot", "dark_nights"} & {*plain, *plain["next"]}

    more = (await call(hass, kinds=["Solar eclipse", "underfoot"], dark_nights=True)).data
    assert more["next"]["solar_eclipse"]["time"].startswith("2026-08-12T20:0")
    assert more["next"]["underfoot"]["details"]["elevation"] < 0
    # New moon is on 20 November.
    assert any(span["start"].startswith("2025-11-20T18:") for span in more["dark_nights"])
    json.dumps(more)


@pytest.mark.parametrize("exposed", [False, True])
async def test_it_reads_typed_times_and_zones(hass, expose, exposed):
    expose(exposed=exposed)
    answer = (await call(hass, time="9pm tomorrow", time_zone="Tokyo")).data
    assert answer["moon"]["time"] == "2025-11-02T21:00:00+09:00"
    assert answer["next"]["full_moon"]["time"].startswith("2025-11-05T22:19")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"time": "someday"}, "someday"),
        ({"time": "1066-10-14"}, "1900"),
        ({"time_zone": "Middle Earth"}, "zone"),
        ({"kinds": "tide"}, "tide"),
        ({"kinds": "skyline_rise"}, "skyline"),
    ],
)
async def test_a_refusal_names_its_cause(hass, expose, arguments, cause):
    expose()
    result = await call(hass, **arguments)
    assert result.error
    assert cause in result.data["error"].lower()


async def test_it_is_offered_to_assist_alone_and_while_a_place_is_loaded(hass, sim):
    assert async_get_tools(hass, CONTEXT, "other") is None
    await hass.config_entries.async_unload(sim.entry.entry_id)
    assert async_get_tools(hass, CONTEXT, "assist") is None


async def test_a_jagged_skyline_gives_one_event_of_each_kind(hass, sim, expose):
    await sim.set_options(skyline=[[index / 10, 5 + 30 * (index % 2)] for index in range(3600)])
    expose()
    with patch("custom_components.lunation.llm.next_event", wraps=next_event) as search:
        result = await call(hass, kinds=["skyline_rise", "skyline_set"] * 20, dark_nights=True)
    assert search.call_count == len(result.data["next"]) == len(DEFAULT_KINDS) + 2
    assert result.data["next"]["skyline_rise"]
    assert len(json.dumps(result.data)) < 20_000


async def test_a_skyline_that_takes_too_long_to_search_is_refused(hass, sim, expose):
    await sim.set_options(skyline=[[index / 10, 5 + 30 * (index % 2)] for index in range(3600)])
    expose()
    with patch("custom_components.lunation.calculator._limits.MAX_SKYLINE_STEPS", 1):
        result = await call(hass, kinds=["skyline_rise"])
    assert result.error
    assert "skyline" in result.data["error"]
