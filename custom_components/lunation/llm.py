"""The Assist tool. What tells of a place needs the user's exposure of that place."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, override

import probatio
from homeassistant.components.llm import LLMTools
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.llm import LLM_API_ASSIST, LLMContext, Tool, ToolAnnotations, ToolInput, ToolResult
from homeassistant.util.hass_dict import HassKey

from .automation.action_input import ATTR_TIME_ZONE, in_chosen_zone, read_kinds, read_place, without_blanks
from .automation.requests import answering
from .calculator import EventKind, next_event
from .calculator._limits import metered
from .calculator.names import DEFAULT_KINDS, GLOBAL_KINDS, SKYLINE_KINDS
from .calculator.records import event_record, moon_record
from .calculator.typed_time import parse_time
from .const import DOMAIN
from .faults import FaultGuard
from .on_demand.events import SKYLINE_SEARCH
from .place import Place, find_entry
from .services import find_darkness, get_moon
from .voice.exposure import async_is_exposed, without_location

FURTHER_KINDS = [kind.value for kind in EventKind if kind not in DEFAULT_KINDS]
HOW_TO_EXPOSE = (
    "Nothing about this place is exposed to you, such as moonrise, moonset, the Moon's position, dark nights "
    "or which eclipses can be seen. To allow it, the user opens Settings > Voice assistants > Expose, and "
    "adds the place's Next moonrise sensor."
)
# A full moon's name depends on the hemisphere, and a blue moon on the zone.
_LOCAL_DETAILS = ("name", "blue_moon")
_OFFER_GUARD: HassKey[FaultGuard] = HassKey(f"{DOMAIN}_tool_offer_guard")
_CALL_GUARD: HassKey[FaultGuard] = HassKey(f"{DOMAIN}_tool_call_guard")


def _start(place: Place, arguments: Mapping[str, Any]) -> datetime:
    """Asked about a day, tell what happens from its start."""
    return parse_time(str(arguments.get("time", "now")), place.zone).bound(place.zone)


def _at_the_place(place: Place, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Tell the next event of each kind, and no more, however often a skyline hides the Moon."""
    place = in_chosen_zone(place, arguments)
    result: dict[str, Any] = {"moon": get_moon(place, arguments), "next": {}}
    start, observer = _start(place, arguments), metered(place.observer)
    for kind in dict.fromkeys((*DEFAULT_KINDS, *read_kinds(arguments))):
        until = start + SKYLINE_SEARCH if kind in SKYLINE_KINDS else None
        event = next_event(kind, start, observer, zone=place.zone, until=until)
        result["next"][kind.value] = event and event_record(event, place.zone)
    if arguments.get("dark_nights"):
        result["dark_nights"] = find_darkness(place, {"start": start.isoformat()})["spans"]
    return result


def _anywhere(place: Place, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Tell what is the same all over the Earth."""
    place = in_chosen_zone(without_location(place, UTC), arguments)
    start, moon = _start(place, arguments), get_moon(place, arguments)
    upcoming = {}
    for event in filter(None, (next_event(kind, start) for kind in GLOBAL_KINDS)):
        details = {key: value for key, value in event.details.items() if key not in _LOCAL_DETAILS}
        upcoming[event.kind.value] = event_record(replace(event, details=details), place.zone)
    return {
        "moon": {key: moon[key] for key in ("time", *moon_record(place.moon_at(start)))},
        "next": upcoming,
        "note": f"Times are in {place.zone}; give time_zone for the user's. {HOW_TO_EXPOSE}",
    }


@callback
def _exposed_entry_ids(hass: HomeAssistant, llm_context: LLMContext) -> dict[str, str]:
    return {
        entry.title: entry.entry_id
        for entry in hass.config_entries.async_loaded_entries(DOMAIN)
        if async_is_exposed(hass, llm_context.assistant, entry)
    }


async def _async_answer(hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext) -> ToolResult:
    # Models often send an empty value for an argument that they mean to leave out. The schema only
    # guides them: the readers take more, and name the cause of what they refuse.
    arguments = without_blanks(tool_input.tool_args)
    # Exposure may have changed since the tool was offered.
    exposed, default = _exposed_entry_ids(hass, llm_context), find_entry(hass, None)
    entry_id = exposed.get(str(arguments["place"])) if "place" in arguments else default and default.entry_id
    if entry_id is None:
        return ToolResult(data={"error": HOW_TO_EXPOSE}, error=True)
    answer = _at_the_place if entry_id in exposed.values() else _anywhere
    place = read_place(hass, {ATTR_CONFIG_ENTRY_ID: entry_id})
    return ToolResult(data=await hass.async_add_executor_job(answer, place, arguments))


def _optional(name: str, description: str, validator: Any) -> dict[Any, Any]:
    return {probatio.Optional(name, description=description): validator}


class GetMoonTool(Tool):
    """Answers what the Moon is like and what it does next."""

    name = f"{DOMAIN}__get_moon"
    title = "Get the Moon"
    description = (
        "Get the Moon's phase, illumination (%), zodiac sign and place in the sky, and the time of the next "
        "full moon, new moon, quarters, moonrise, moonset, lunar eclipse, perigee and apogee. "
        "On request also the next solar eclipse, and dark nights for stargazing."
    )
    annotations = ToolAnnotations(read_only=True, destructive=False, idempotent=True, open_world=False)
    integration = DOMAIN

    def __init__(self, place_names: list[str]) -> None:
        fields = {
            **_optional("time", "ISO date or time, or such as 'tonight'. Leave out for now.", str),
            **_optional(ATTR_TIME_ZONE, "Such as Europe/Paris or +01:00, for `time` and the answer.", str),
            **_optional(
                "kinds",
                "Further events to find. Underfoot is the lower transit; the skyline is hills and houses.",
                [probatio.In(FURTHER_KINDS)],
            ),
            **_optional("dark_nights", "Also list 30 days' spans without twilight or Moon.", bool),
        }
        if place_names:
            fields |= _optional("place", "Leave out for the home.", probatio.In(place_names))
        self.parameters = probatio.Schema(fields)

    @override
    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        try:
            with answering(hass.data.setdefault(_CALL_GUARD, FaultGuard("The tool for language models"))):
                result = await _async_answer(hass, tool_input, llm_context)
        except HomeAssistantError as error:
            return ToolResult(data={"error": str(error)}, error=True)
        return result


@callback
def async_get_tools(hass: HomeAssistant, llm_context: LLMContext, api_id: str) -> LLMTools | None:
    """Offer the tool to Assist while any place is loaded. Only exposed places are named."""
    if api_id != LLM_API_ASSIST or not hass.config_entries.async_loaded_entries(DOMAIN):
        return None
    with hass.data.setdefault(_OFFER_GUARD, FaultGuard("Offering the tool to language models")).attempt():
        exposed, default = _exposed_entry_ids(hass, llm_context), find_entry(hass, None)
        has_choice = any(entry_id != (default and default.entry_id) for entry_id in exposed.values())
        return LLMTools(tools=[GetMoonTool(list(exposed) if has_choice else [])])
    return None
