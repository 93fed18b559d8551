"""The card's requests. Any user may make them."""

from collections.abc import Awaitable, Callable
from datetime import date, datetime, tzinfo
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.components.websocket_api.const import WebSocketCommandHandler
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
from .data import day_data, moment_data, month_data, within_range
from .pictures import SIZES_PX, face, picture

type Message = dict[str, Any]
type Fields = dict[str | probatio.Marker, Any]
type Answer = Callable[[HomeAssistant, Place, Message], Awaitable[Message]]

_ZONE: Fields = {probatio.Required("time_zone"): str}
_DATE: Fields = {
    probatio.Required("date"): probatio.All(
        cv.date, probatio.Range(min=date(1900, 1, 1), max=date(2149, 12, 31))
    ),
    probatio.Required("language"): str,
}
_TIME: Fields = {probatio.Optional("time"): cv.datetime}
_UNITS: Fields = {
    probatio.Optional("distance_unit", default=UnitOfLength.KILOMETERS): probatio.In(
        DistanceConverter.VALID_UNITS
    ),
    probatio.Optional("age_unit", default=UnitOfTime.DAYS): probatio.In(DurationConverter.VALID_UNITS),
}


def _about_a_place(name: str, fields: Fields) -> Callable[[Answer], WebSocketCommandHandler]:
    """Make a command that finds the device's place, and sends the answer about it."""

    def decorate(answer: Answer) -> WebSocketCommandHandler:
        @websocket_api.websocket_command(
            {probatio.Required("type"): f"{DOMAIN}/{name}", probatio.Required(ATTR_DEVICE_ID): str, **fields}
        )
        @websocket_api.async_response
        async def command(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
            device = dr.async_get(hass).async_get(message[ATTR_DEVICE_ID])
            entry_id = dict(device.identifiers).get(DOMAIN) if device else None
            if entry_id is None or (entry := find_entry(hass, entry_id)) is None:
                # Raising would log an error for every card that is open while its place is removed.
                key = "place_missing"
                connection.send_error(
                    message["id"], websocket_api.ERR_NOT_FOUND, str(refusal(key)), key, DOMAIN
                )
                return
            connection.send_result(message["id"], await answer(hass, Place.of(hass, entry), message))

        return command

    return decorate


async def _async_zone(place: Place, message: Message) -> tzinfo:
    """Return the place's own zone if it has one, and otherwise the viewer's."""
    if place.own_zone:
        return place.zone
    try:
        return await dt_util.async_get_time_zone(message["time_zone"]) or place.zone
    except ValueError, OSError:
        return place.zone


async def _async_viewpoint(
    hass: HomeAssistant, place: Place, message: Message
) -> tuple[Place, Texts, tzinfo, date]:
    language = message["language"] if message["language"] in LANGUAGES else "en"
    return place, await Texts.async_load(hass, language), await _async_zone(place, message), message["date"]


def _instant(place: Place, message: Message) -> datetime:
    when: datetime = message.get("time") or dt_util.utcnow()
    return within_range(when.replace(microsecond=0, tzinfo=when.tzinfo or place.zone))


def _in_users_units(data: Message, message: Message) -> Message:
    """Convert to the units that the user chose for the sensors."""
    values = data["values"]
    values["distance"] = DistanceConverter.convert(
        values["distance"], UnitOfLength.KILOMETERS, message["distance_unit"]
    )
    values["age"] = DurationConverter.convert(values["age"], UnitOfTime.DAYS, message["age_unit"])
    return data


@websocket_api.websocket_command({probatio.Required("type"): f"{DOMAIN}/default_place"})
@callback
def _default_place(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    """Tell a card without settings which device to show."""
    entry = find_entry(hass, None)
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id) if entry else []
    connection.send_result(message["id"], {ATTR_DEVICE_ID: devices[0].id if devices else None})


@_about_a_place("place", {})
async def _place(hass: HomeAssistant, place: Place, message: Message) -> Message:
    """Give the place's own zone, and a revision that changes whenever the other answers would."""
    revision = await hass.async_add_executor_job(hash, place)
    return {"time_zone": str(place.zone) if place.own_zone else None, "revision": f"{revision:x}"}


@_about_a_place("moment", _TIME | _ZONE | _UNITS)
async def _moment(hass: HomeAssistant, place: Place, message: Message) -> Message:
    zone, when = await _async_zone(place, message), _instant(place, message)
    return _in_users_units(await hass.async_add_executor_job(moment_data, place, zone, when), message)


@_about_a_place("picture", {**_TIME, probatio.Required("size_px"): probatio.All(int, probatio.In(SIZES_PX))})
async def _picture(hass: HomeAssistant, place: Place, message: Message) -> Message:
    when, size_px = _instant(place, message), message["size_px"]
    return {"picture": await hass.async_add_executor_job(lambda: picture(face(place, when), size_px))}


@_about_a_place("day", {**_DATE, **_ZONE, **_UNITS, probatio.Optional("picture", default=True): bool})
async def _day(hass: HomeAssistant, place: Place, message: Message) -> Message:
    viewpoint = await _async_viewpoint(hass, place, message)
    day = await hass.async_add_executor_job(day_data, *viewpoint, message["picture"])
    return _in_users_units(day, message)


@_about_a_place("month", _DATE | _ZONE)
async def _month(hass: HomeAssistant, place: Place, message: Message) -> Message:
    return await hass.async_add_executor_job(month_data, *await _async_viewpoint(hass, place, message))


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the requests."""
    for command in (_default_place, _place, _moment, _picture, _day, _month):
        websocket_api.async_register_command(hass, command)
