"""The card's requests. Any user may make them."""

from datetime import date, tzinfo
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.const import ATTR_DEVICE_ID, UnitOfLength, UnitOfTime
from homeassistant.core import HomeAssistant, callback
from homeassistant.generated.languages import LANGUAGES
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import DistanceConverter, DurationConverter

from ..const import DOMAIN
from ..errors import refusal
from ..place import Place, find_entry
from ..texts import Texts
from .data import day_data, month_data

_FIELDS: dict[str | probatio.Marker, Any] = {
    probatio.Required(ATTR_DEVICE_ID): str,
    probatio.Required("date"): probatio.All(
        cv.date, probatio.Range(min=date(1900, 1, 1), max=date(2149, 12, 31))
    ),
    probatio.Required("time_zone"): str,
    probatio.Required("language"): str,
}


async def _async_viewpoint(
    hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]
) -> tuple[Place, Texts, tzinfo, date] | None:
    device = dr.async_get(hass).async_get(message[ATTR_DEVICE_ID])
    entry_id = dict(device.identifiers).get(DOMAIN) if device else None
    if entry_id is None or (entry := find_entry(hass, entry_id)) is None:
        # Raising would log an error for every card that is open while its place is removed.
        key = "place_missing"
        connection.send_error(message["id"], websocket_api.ERR_NOT_FOUND, str(refusal(key)), key, DOMAIN)
        return None
    place = Place.of(hass, entry)
    try:
        zone = await dt_util.async_get_time_zone(message["time_zone"])
    except ValueError, OSError:
        zone = None
    language = message["language"] if message["language"] in LANGUAGES else "en"
    return place, await Texts.async_load(hass, language), zone or place.zone, message["date"]


@websocket_api.websocket_command({probatio.Required("type"): f"{DOMAIN}/default_place"})
@callback
def _default_place(hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]) -> None:
    """Tell a card without settings which device to show."""
    entry = find_entry(hass, None)
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id) if entry else []
    connection.send_result(message["id"], {ATTR_DEVICE_ID: devices[0].id if devices else None})


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/day",
        probatio.Optional("distance_unit", default=UnitOfLength.KILOMETERS): probatio.In(
            DistanceConverter.VALID_UNITS
        ),
        probatio.Optional("age_unit", default=UnitOfTime.DAYS): probatio.In(DurationConverter.VALID_UNITS),
        **_FIELDS,
    }
)
@websocket_api.async_response
async def _day(hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]) -> None:
    """Send a day, in the units that the user chose for the sensors."""
    if (viewpoint := await _async_viewpoint(hass, connection, message)) is None:
        return
    day = await hass.async_add_executor_job(day_data, *viewpoint)
    values = day["values"]
    values["distance"] = DistanceConverter.convert(
        values["distance"], UnitOfLength.KILOMETERS, message["distance_unit"]
    )
    values["age"] = DurationConverter.convert(values["age"], UnitOfTime.DAYS, message["age_unit"])
    connection.send_result(message["id"], day)


@websocket_api.websocket_command({probatio.Required("type"): f"{DOMAIN}/month", **_FIELDS})
@websocket_api.async_response
async def _month(hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]) -> None:
    """Send a month."""
    if viewpoint := await _async_viewpoint(hass, connection, message):
        connection.send_result(message["id"], await hass.async_add_executor_job(month_data, *viewpoint))


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the requests."""
    for command in (_default_place, _day, _month):
        websocket_api.async_register_command(hass, command)
