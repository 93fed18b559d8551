"""Actions that answer for any time and place. The work runs in the executor."""

from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial
from math import ceil
from typing import Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_LATITUDE, ATTR_LONGITUDE
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse, callback
from homeassistant.helpers import config_validation as cv

from .automation.action_input import read_number, read_place, read_span, read_step
from .calculator import events, moonlight_spans, sky_at
from .calculator.records import event_record, moon_record, sky_record
from .calculator.timescale import PRECISE_END_S, PRECISE_START_S, to_datetime
from .calculator.typed_time import TypedTime, iso_time, parse_time
from .const import DOMAIN
from .errors import refusal, translated_as
from .place import Place

type Answer = Callable[[Place, Mapping[str, Any]], dict[str, Any]]

MOST_FORECAST_POINTS = 10_000


def _moon_and_sky(place: Place, time_s: float, typed: TypedTime | None = None) -> dict[str, Any]:
    moon = place.moon_at_seconds(time_s)
    record = {"time": iso_time(time_s, typed, place.zone), **moon_record(moon)}
    # Per cent, as everywhere in Home Assistant.
    record["illumination"] = round(moon.illumination * 100, 3)
    # The classic model reaches years for which there is no sky.
    if PRECISE_START_S <= time_s < PRECISE_END_S:
        record |= sky_record(sky_at(to_datetime(time_s), place.observer))
    return record


def get_moon(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """Describe the Moon at `time`, by default now."""
    typed = parse_time(str(data.get("time", "now")), place.zone)
    return _moon_and_sky(place, typed.instant_s(place.zone, place.model), typed)


def get_events(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """List the events of a span."""
    start, end = read_span(data, place, timedelta(days=30))
    found = events(start, end, place.observer, data.get("kinds") or None, zone=place.zone)
    return {"events": [event_record(event, place.zone) for event in found]}


def get_forecast(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """Describe the Moon at each step of a span."""
    start, end = read_span(data, place, timedelta(days=1))
    step = read_step(data)
    if (points := ceil((end - start) / step)) > MOST_FORECAST_POINTS:
        raise refusal("too_many_points", points=points, most=MOST_FORECAST_POINTS)
    return {"forecast": [_moon_and_sky(place, (start + index * step).timestamp()) for index in range(points)]}


def find_moonlight(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """List when the Moon shines from a part of the sky."""
    spans = moonlight_spans(
        *read_span(data, place, timedelta(days=7)),
        place.observer,
        azimuth_from=read_number(data, "azimuth_from", 0, 0, 360),
        azimuth_to=read_number(data, "azimuth_to", 360, 0, 360),
        min_elevation=read_number(data, "min_elevation", -90, -90, 90),
        max_elevation=read_number(data, "max_elevation", 90, -90, 90),
        min_illumination=read_number(data, "min_illumination", 0, 0, 100) / 100,
        after_dark=data.get("after_dark", False),
    )
    return {
        "spans": [
            {"start": start.astimezone(place.zone).isoformat(), "end": end.astimezone(place.zone).isoformat()}
            for start, end in spans
        ]
    }


def _any_values(*names: str) -> dict[Any, Any]:
    return dict.fromkeys(map(probatio.Optional, names), object)


_PLACE = {probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string, **_any_values(ATTR_LATITUDE, ATTR_LONGITUDE)}
_SPAN = _any_values("start", "end")
ACTIONS: dict[Answer, dict[Any, Any]] = {
    get_moon: _any_values("time"),
    get_events: {**_SPAN, probatio.Optional("kinds"): probatio.All(probatio.EnsureList(), [cv.string])},
    get_forecast: _SPAN | _any_values("step"),
    find_moonlight: {
        **_SPAN,
        **_any_values("azimuth_from", "azimuth_to", "min_elevation", "max_elevation", "min_illumination"),
        probatio.Optional("after_dark"): cv.boolean,
    },
}


async def _async_answer(answer: Answer, call: ServiceCall) -> ServiceResponse:
    with translated_as():
        return await call.hass.async_add_executor_job(answer, read_place(call.hass, call.data), call.data)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions, each under its function's name."""
    for answer, fields in ACTIONS.items():
        hass.services.async_register(
            DOMAIN,
            answer.__name__,
            partial(_async_answer, answer),
            probatio.Schema(fields | _PLACE),
            SupportsResponse.ONLY,
        )
