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

from .automation.action_input import (
    ATTR_TIME_ZONE,
    in_chosen_zone,
    read_duration,
    read_kinds,
    read_number,
    read_place,
    read_span,
    read_step,
    without_blanks,
)
from .automation.requests import answering
from .calculator import Moon, events, moonlight_spans, sky_at
from .calculator._limits import limited
from .calculator.answers import (
    Twilight,
    dark_span_record,
    further_record,
    long_dark_spans,
    skyline_record,
    span_record,
)
from .calculator.records import event_record, moon_record, sky_record
from .calculator.timescale import PRECISE_END_S, PRECISE_START_S, to_datetime
from .calculator.typed.values import parse_name
from .calculator.typed_time import TypedTime, iso_time, parse_time
from .const import DOMAIN
from .errors import refusal
from .faults import FaultGuard
from .place import Place

type Answer = Callable[[Place, Mapping[str, Any]], dict[str, Any]]

MAX_FORECAST_POINTS = 10_000


def _moon_and_sky(place: Place, moon: Moon, time_s: float, typed: TypedTime | None = None) -> dict[str, Any]:
    record = {"time": iso_time(time_s, typed, place.zone), **moon_record(moon)}
    # Per cent, as everywhere in Home Assistant.
    record["illumination"] = round(moon.illumination * 100, 3)
    # The classic model reaches years for which there is no sky.
    if PRECISE_START_S <= time_s < PRECISE_END_S:
        when = to_datetime(time_s)
        record |= sky_record(sky_at(when, place.observer)) | skyline_record(when, place.observer)
    return record


def get_moon(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """Describe the Moon at `time`, by default now."""
    typed = parse_time(str(data.get("time", "now")), place.zone)
    time_s = typed.instant_s(place.zone, place.model)
    moon = place.moon_at_seconds(time_s)
    return _moon_and_sky(place, moon, time_s, typed) | further_record(
        moon, time_s, place.observer, place.zone
    )


def get_events(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """List the events of a span."""
    start, end = read_span(data, place, timedelta(days=30))
    search = partial(events, kinds=read_kinds(data) or None, zone=place.zone)
    found = limited(search, start, end, place.observer)
    return {"events": [event_record(event, place.zone) for event in found]}


def get_forecast(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """Describe the Moon at each step of a span."""
    start, end = read_span(data, place, timedelta(days=1))
    step = read_step(data)
    if (points := ceil((end - start) / step)) > MAX_FORECAST_POINTS:
        raise refusal("too_many_points", points=points, most=MAX_FORECAST_POINTS)
    times_s = ((start + index * step).timestamp() for index in range(points))
    return {"forecast": [_moon_and_sky(place, place.moon_at_seconds(time_s), time_s) for time_s in times_s]}


def find_moonlight(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """List when the Moon shines from a part of the sky, clear of the place's skyline."""
    start, end = read_span(data, place, timedelta(days=7))
    search = partial(
        moonlight_spans,
        azimuth_from=read_number(data, "azimuth_from", 0, 0, 360),
        azimuth_to=read_number(data, "azimuth_to", 360, 0, 360),
        min_elevation=read_number(data, "min_elevation", -90, -90, 90),
        max_elevation=read_number(data, "max_elevation", 90, -90, 90),
        min_illumination=read_number(data, "min_illumination", 0, 0, 100) / 100,
        after_dark=data.get("after_dark", False),
    )
    return {"spans": [span_record(span, place.zone) for span in limited(search, start, end, place.observer)]}


def find_darkness(place: Place, data: Mapping[str, Any]) -> dict[str, Any]:
    """List when twilight has ended and the Moon is down."""
    spans = long_dark_spans(
        *read_span(data, place, timedelta(days=30)),
        place.observer,
        parse_name(Twilight, str(data.get("twilight", Twilight.ASTRONOMICAL))),
        read_duration(data.get("min_duration", 0)),
    )
    return {"spans": [dark_span_record(span, place.zone) for span in spans]}


def _any_values(*names: str) -> dict[Any, Any]:
    return dict.fromkeys(map(probatio.Optional, names), object)


_PLACE = {
    probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string,
    **_any_values(ATTR_LATITUDE, ATTR_LONGITUDE, ATTR_TIME_ZONE),
}
_SPAN = _any_values("start", "end")
ACTIONS: dict[Answer, dict[Any, Any]] = {
    get_moon: _any_values("time"),
    get_events: _SPAN | _any_values("kinds"),
    get_forecast: _SPAN | _any_values("step"),
    find_moonlight: {
        **_SPAN,
        **_any_values("azimuth_from", "azimuth_to", "min_elevation", "max_elevation", "min_illumination"),
        probatio.Optional("after_dark"): cv.boolean,
    },
    find_darkness: _SPAN | _any_values("min_duration", "twilight"),
}


async def _async_answer(answer: Answer, guard: FaultGuard, call: ServiceCall) -> ServiceResponse:
    with answering(guard):
        place = read_place(call.hass, call.data)
        return await call.hass.async_add_executor_job(
            lambda: answer(in_chosen_zone(place, call.data), call.data)
        )


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions, each under its function's name."""
    for answer, fields in ACTIONS.items():
        hass.services.async_register(
            DOMAIN,
            answer.__name__,
            partial(_async_answer, answer, FaultGuard(f"The action {answer.__name__}")),
            probatio.Schema(probatio.All(without_blanks, fields | _PLACE)),
            SupportsResponse.ONLY,
        )
