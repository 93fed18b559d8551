"""The Assist tool."""

from collections.abc import Mapping
from typing import Any, override

import probatio
from homeassistant.components.llm import LLMTools
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.llm import LLM_API_ASSIST, LLMContext, Tool, ToolAnnotations, ToolInput, ToolResult

from .automation.action_input import read_place
from .calculator import next_event
from .calculator.names import DEFAULT_KINDS
from .calculator.records import event_record
from .calculator.typed_time import parse_time
from .const import DOMAIN
from .errors import translated_as
from .place import Place
from .services import get_moon


def _moon_and_next_events(place: Place, arguments: Mapping[str, Any]) -> dict[str, Any]:
    moon = get_moon(place, arguments)
    # Asked about a day, list what happens from its start.
    after = parse_time(arguments.get("time", "now"), place.zone).bound(place.zone)
    upcoming = filter(
        None, (next_event(kind, after, place.observer, zone=place.zone) for kind in DEFAULT_KINDS)
    )
    return {"moon": moon, "next": {event.kind.value: event_record(event, place.zone) for event in upcoming}}


class GetMoonTool(Tool):
    """Answers what the Moon is like and what it does next."""

    name = f"{DOMAIN}__get_moon"
    title = "Get the Moon"
    description = (
        "Get the Moon's phase, illumination (%), zodiac sign and place in the sky, and the local time "
        "of the next full moon, new moon, quarters, moonrise, moonset, lunar eclipse, perigee and apogee."
    )
    annotations = ToolAnnotations(read_only=True, destructive=False, idempotent=True, open_world=False)
    integration = DOMAIN

    def __init__(self, entry_ids: dict[str, str]) -> None:
        self._entry_ids = entry_ids
        fields: dict[Any, Any] = {
            probatio.Optional("time", description="ISO date or time. Leave out for now."): str
        }
        if len(entry_ids) > 1:
            fields[probatio.Optional("place", description="Leave out for the home.")] = probatio.In(
                list(entry_ids)
            )
        self.parameters = probatio.Schema(fields)

    @override
    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        # Models often send an empty value for an argument that they mean to leave out.
        arguments = self.parameters({key: value for key, value in tool_input.tool_args.items() if value})
        try:
            with translated_as():
                place = read_place(hass, {ATTR_CONFIG_ENTRY_ID: self._entry_ids.get(arguments.get("place"))})
                return ToolResult(
                    data=await hass.async_add_executor_job(_moon_and_next_events, place, arguments)
                )
        except ServiceValidationError as error:
            return ToolResult(data={"error": str(error)}, error=True)


@callback
def async_get_tools(hass: HomeAssistant, llm_context: LLMContext, api_id: str) -> LLMTools | None:
    """Offer the tool to Assist while any place is loaded."""
    entry_ids = {entry.title: entry.entry_id for entry in hass.config_entries.async_loaded_entries(DOMAIN)}
    return LLMTools(tools=[GetMoonTool(entry_ids)]) if api_id == LLM_API_ASSIST and entry_ids else None
