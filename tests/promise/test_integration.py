"""Entities, options, actions, triggers, conditions and the Assist tool."""

from contextlib import suppress

import probatio
import pytest
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.data_entry_flow import section
from homeassistant.helpers import condition, llm, service, trigger
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from tests.promise.facts import NUMBERS, described, domains, shape
from tests.promise.releases import add_garden
from tools.live.household import CLOUDS

PLACE = {"config_entry_id": "lunation"}
ELSEWHERE = {**PLACE, "latitude": 52.37, "longitude": 4.9}
MONTH = {"start": "2025-09-01", "end": "2025-09-30"}
WINDOW = {"azimuth_from": 90, "azimuth_to": 270, "min_elevation": 5, "max_elevation": 60}
# Each with what it needs, then with all that it takes.
ACTIONS = [
    ("get_moon", {}),
    ("get_moon", {"time": "2025-09-07 21:00", **ELSEWHERE}),
    ("get_events", {}),
    ("get_events", {"kinds": ["full_moon", "lunar_eclipse"], **MONTH, **ELSEWHERE}),
    ("get_forecast", {}),
    ("get_forecast", {"step": {"days": 10}, **MONTH, **ELSEWHERE}),
    ("find_moonlight", {}),
    ("find_moonlight", {"min_illumination": 50, "after_dark": True, **WINDOW, **MONTH, **ELSEWHERE}),
    ("find_darkness", {}),
    ("find_darkness", {"min_duration": "3h", "twilight": "nautical", **MONTH, **ELSEWHERE}),
]
TRIGGERS = [
    ("event", {"kinds": "new_moon"}),
    ("event", {"kinds": ["new_moon"], "offset": "-00:02:00", **PLACE}),
    ("phase_changed", {}),
    ("phase_changed", {"phase": ["waxing_crescent"], **PLACE}),
    ("zodiac_changed", {}),
    ("zodiac_changed", {"zodiac": ["libra"], **PLACE}),
    ("elevation_crossed", {"elevation": -30}),
    ("elevation_crossed", {"elevation": -30, "direction": "setting", **PLACE}),
]
CONDITIONS = [
    ("is_phase", {"phase": "full_moon"}),
    ("is_phase", {"phase": ["new_moon", "first_quarter"], **PLACE}),
    *(
        (name, options)
        for name in ("is_waxing", "is_waning", "is_up", "is_moonlit")
        for options in ({}, PLACE)
    ),
    ("illumination", {"above": 50}),
    ("illumination", {"above": 10, "below": 20, **PLACE}),
    ("moonlight", {"below": 0.5}),
    ("moonlight", {"above": 0.5, "below": 0.9, **PLACE}),
    ("near_event", {"kinds": "full_moon"}),
    ("near_event", {"kinds": ["full_moon"], "before": {"days": 1}, "after": "12:00:00", **PLACE}),
]
MOONLIT_TRIGGERS = [
    (name, options) for name in ("moonlit_started", "moonlit_ended") for options in ({}, PLACE)
]
# The other zones come and go with the machine's own list.
SOME_ZONES = ("Europe/Amsterdam", "Pacific/Kiritimati", "UTC", "home")


@pytest.fixture
async def entry(sim):
    """The night before a total eclipse, with the Moon up."""
    return await sim.start("2025-09-06 23:00")


def label(name, fields):
    return f"{name}({', '.join(fields)})"


def ours(descriptions):
    return {name: each for name, each in descriptions.items() if name.startswith("lunation.")}


async def test_entities(hass, sim, entry, promise):
    garden = await add_garden(sim)
    registry = er.async_get(hass)
    entities = [entity for entity in registry.entities.values() if entity.platform == "lunation"]
    for entity in entities:
        registry.async_update_entity(entity.entity_id, disabled_by=None)
    assert await hass.config_entries.async_reload(garden.entry_id)
    await sim.reload()
    offered = set()
    for entity in entities:
        name, state = f"{entity.domain} {entity.unique_id}", hass.states.get(entity.entity_id)
        offered |= {f"{name} is {entity.entity_id}", *shape(f"{name} state", state.state)}
        offered |= {f"{name} is on by default"} if not entity.disabled else set()
        offered |= {
            f"{name} on {each}" for each in dr.async_get(hass).async_get(entity.device_id).identifiers
        }
        offered |= {f"{name} can be {option}" for option in state.attributes.get("options", ())}
        for key, value in state.attributes.items():
            if key in ("device_class", "state_class", "unit_of_measurement"):
                offered.add(f"{name} .{key}={value}")
            elif key not in ("friendly_name", "icon", "options"):
                offered.update(shape(f"{name} .{key}", value))
    promise.check(offered)


def option_facts(schema):
    for key, field in schema.schema.items():
        if isinstance(field, section):
            yield from option_facts(field.schema)
            continue
        yield str(key)
        if callable(key.default):
            yield f"{key} defaults to {key.default()}"
        listed = getattr(field, "config", {}).get("options", NUMBERS)
        values = [each["value"] if isinstance(each, dict) else each for each in listed]
        for value in SOME_ZONES if key == "time_zone" else [*values, *([each] for each in values)]:
            with suppress(probatio.Invalid):
                if field(value) == value and not isinstance(field(value), bool):
                    yield f"{key} can be {value}"
        yield from (
            f"{key} can be {domain}.*" for domain in domains({"entity": getattr(field, "config", {})})
        )


async def test_options(hass, sim, entry, promise):
    async def pages(place, *steps):
        page = await hass.config_entries.options.async_init(place.entry_id)
        for step in steps:
            page = await hass.config_entries.options.async_configure(page["flow_id"], {"next_step_id": step})
        if "menu_options" not in page:
            return [page]
        return [each for step in page["menu_options"] for each in await pages(place, *steps, step)]

    shown = [*await pages(entry), *await pages(await add_garden(sim))]
    forms = [page["data_schema"] for page in shown if page.get("data_schema")]
    promise.check(fact for form in forms for fact in option_facts(form))


async def test_actions(hass, sim, entry, promise):
    offered = set(described("action", (await service.async_get_all_descriptions(hass))["lunation"]))
    for name, fields in ACTIONS:
        offered.update(shape(label(name, fields), await sim.call(name, **fields)))
    promise.check(offered)


def trigger_facts(fired):
    assert all(fired.values())
    for name, firings in fired.items():
        for _, variables in firings:
            yield from shape(name, {key: variables[key] for key in variables.keys() - {"id", "idx", "alias"}})


async def test_triggers(hass, sim, promise):
    # Within these hours come new moon, the Moon's entry into Libra, and midnight.
    await sim.start("2025-09-21 19:45", phase_naming="calendar_day", zodiac_system="tropical")
    fired = await sim.automate(**{label(*each): each for each in TRIGGERS})
    await sim.run_for(hours=4.5)
    descriptions = ours(await trigger.async_get_all_descriptions(hass))
    promise.check([*described("trigger", descriptions), *trigger_facts(fired)])


async def test_moonlit_triggers(hass, sim, promise):
    await sim.start("2025-09-06 23:00", cloud_source=CLOUDS, moonlit_lux=0.04)
    hass.states.async_set(CLOUDS, "100", {"unit_of_measurement": "%"})
    fired = await sim.automate(**{label(*each): each for each in MOONLIT_TRIGGERS})
    for percent in ("0", "100"):
        hass.states.async_set(CLOUDS, percent, {"unit_of_measurement": "%"})
        await sim.run_for(minutes=30)
    promise.check(trigger_facts(fired))


async def test_conditions(hass, entry, promise):
    offered = set(described("condition", ours(await condition.async_get_all_descriptions(hass))))
    for name, options in CONDITIONS:
        config = {"condition": f"lunation.{name}", "options": options}
        check = await condition.async_from_config(
            hass, await condition.async_validate_condition_config(hass, config)
        )
        offered.add(f"{label(name, options)}: {check.async_check()}")
    promise.check(offered)


async def test_assist_tool(hass, sim, entry, promise):
    await sim.add_place("Cabin", {"follow_home": False, "latitude": 69.65, "longitude": 18.96})
    for domain in ("homeassistant", "llm"):
        assert await async_setup_component(hass, domain, {})
    for entity_id in ("sensor.lunation_next_moonrise", "sensor.cabin_next_moonrise"):
        async_expose_entity(hass, "conversation", entity_id, True)
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    api = await llm.async_get_api(hass, "assist", context)
    (tool,) = [tool for tool in api.tools if tool.name == "lunation__get_moon"]
    offered = set()
    for arguments in ({}, {"time": "2025-09-07", "place": "Cabin"}):
        result = await tool.async_call(hass, llm.ToolInput(tool.name, arguments), context)
        offered.update(shape(label(tool.name, arguments), result.data))
    promise.check(offered)
