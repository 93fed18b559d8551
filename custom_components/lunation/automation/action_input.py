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

from ..calculator import InputError, Observer
from ..calculator.errors import check_range
from ..calculator.timescale import precise_span
from ..calculator.typed_place import parse_latitude, parse_longitude
from ..calculator.typed_time import parse_span, quoted
from ..const import DOMAIN
from ..errors import refusal
from ..place import Place, find_entry

MOST_SPAN_DAYS = 3660


def read_place(hass: HomeAssistant, data: Mapping[str, Any]) -> Place:
    """Return the chosen or default place, moved to the coordinates if there are any."""
    entry_id = data.get(ATTR_CONFIG_ENTRY_ID) or None
    if entry_id is None and (default := find_entry(hass, None)):
        entry_id = default.entry_id
    place = Place.of(hass, service.async_get_config_entry(hass, DOMAIN, entry_id))
    if (ATTR_LATITUDE in data) != (ATTR_LONGITUDE in data):
        raise refusal("half_a_place")
    if ATTR_LATITUDE not in data:
        return place
    latitude, longitude = data[ATTR_LATITUDE], data[ATTR_LONGITUDE]
    observer = Observer(
        latitude if isinstance(latitude, float) else parse_latitude(str(latitude)),
        longitude if isinstance(longitude, float) else parse_longitude(str(longitude)),
    )
    return replace(place, observer=observer)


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
    typed = str(data.get(name, default))
    try:
        value = float(typed.replace(",", "."))
    except ValueError:
        raise InputError(
            "out_of_range", name=name, value=quoted(typed), lowest=lowest, highest=highest
        ) from None
    check_range(name, value, lowest, highest)
    return value


def read_step(data: Mapping[str, Any]) -> timedelta:
    """Return the forecast's step."""
    try:
        step: timedelta = cv.time_period(data.get("step", {"hours": 1}))
    except probatio.Invalid, ValueError, OverflowError:
        raise refusal("bad_step") from None
    if step < timedelta(seconds=1):
        raise refusal("bad_step")
    return step
