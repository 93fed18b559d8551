"""Read an action's fields. Schema errors cannot be translated, so values are checked here."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_LATITUDE, ATTR_LONGITUDE
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service

from ..calculator import EventKind, InputError, Observer
from ..calculator.answers import MOST_SPAN_DAYS
from ..calculator.timescale import precise_span
from ..calculator.typed.text import quoted, readable
from ..calculator.typed.values import parse_duration, parse_names, parse_number
from ..calculator.typed.zone import parse_zone
from ..calculator.typed_place import find_coordinates, parse_latitude, parse_longitude
from ..calculator.typed_time import parse_span
from ..const import DOMAIN
from ..errors import refusal
from ..place import Place, find_entry

ATTR_TIME_ZONE = "time_zone"


def _is_blank(value: object) -> bool:
    return value in (None, [], {}) or (isinstance(value, str) and not value.strip())


def without_blanks(data: Mapping[str, Any]) -> dict[str, Any]:
    """Drop the fields that a blueprint or a template left empty, so that they take their defaults."""
    return {name: value for name, value in data.items() if not _is_blank(value)}


def _read_observer(latitude: object, longitude: object) -> Observer:
    if latitude is not None and longitude is not None:
        return Observer(
            latitude if isinstance(latitude, float) else parse_latitude(str(latitude)),
            longitude if isinstance(longitude, float) else parse_longitude(str(longitude)),
        )
    if latitude is not None and (pair := find_coordinates(str(latitude))):
        return Observer(*pair)
    raise refusal("half_a_place")


def read_place(hass: HomeAssistant, data: Mapping[str, Any]) -> Place:
    """Return the chosen or default place; or that place moved to the coordinates, without its skyline."""
    entry_id = data.get(ATTR_CONFIG_ENTRY_ID) or None
    if entry_id is None and (default := find_entry(hass, None)):
        entry_id = default.entry_id
    place = Place.of(hass, service.async_get_config_entry(hass, DOMAIN, entry_id))
    latitude, longitude = data.get(ATTR_LATITUDE), data.get(ATTR_LONGITUDE)
    if latitude is None and longitude is None:
        return place
    return replace(place, observer=_read_observer(latitude, longitude))


def in_chosen_zone(place: Place, data: Mapping[str, Any]) -> Place:
    """Return the place in `time_zone`, if that is given. This blocks, as it reads the zone database."""
    if ATTR_TIME_ZONE not in data:
        return place
    return replace(place, zone=parse_zone(str(data[ATTR_TIME_ZONE])))


def read_span(data: Mapping[str, Any], place: Place, default_length: timedelta) -> tuple[datetime, datetime]:
    """Return `start`, by default now, and `end`."""
    end_text = str(data["end"]) if "end" in data else None
    start, end = parse_span(str(data.get("start", "now")), end_text, place.zone, default_length)
    precise_span(start, end)
    if end - start > timedelta(days=MOST_SPAN_DAYS):
        raise refusal("span_too_long", days=MOST_SPAN_DAYS)
    return start, end


def read_number(data: Mapping[str, Any], name: str, default: float, lowest: float, highest: float) -> float:
    """Return a number within a range."""
    return parse_number(str(data.get(name, default)), name, lowest, highest)


def read_kinds(data: Mapping[str, Any]) -> list[EventKind]:
    """Return the kinds of event that were asked for, if any."""
    kinds = data.get("kinds", [])
    listed = kinds if isinstance(kinds, list | tuple | set) else [kinds]
    return parse_names(EventKind, (str(kind) for kind in listed if kind is not None))


def read_duration(value: object) -> timedelta:
    """Return a length of time, written as anywhere in Home Assistant or with units."""
    text = readable(str(value))
    try:
        length: timedelta = cv.time_period(text if isinstance(value, str) else value)
    except probatio.Invalid, ValueError, OverflowError:
        return parse_duration(text)
    if length < timedelta(0):
        raise InputError("unreadable_duration", value=quoted(text))
    return length


def read_step(data: Mapping[str, Any]) -> timedelta:
    """Return the forecast's step."""
    try:
        step = read_duration(data.get("step", {"hours": 1}))
    except InputError as error:
        if error.key != "unreadable_duration":
            raise
        raise refusal("bad_step") from None
    if step < timedelta(seconds=1):
        raise refusal("bad_step")
    return step
