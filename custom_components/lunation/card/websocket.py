"""The card's requests. Any user may make them."""

from collections.abc import Awaitable, Callable
from datetime import date, datetime, tzinfo
from functools import partial
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.const import ATTR_DEVICE_ID, UnitOfLength, UnitOfTime
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import DistanceConverter, DurationConverter

from ..const import DOMAIN
from ..errors import refusal
from ..faults import FaultGuard
from ..place import Place, find_entry
from ..snapshot import Guards
from ..texts import Texts
from .data import day_data, moment_data, month_data, picked_night_data, present_night_data
from .nights import within_range
from .pictures import SIZES_PX, face, picture
from .sensors import in_unit, states_at

type Message = dict[str, Any]
type Fields = dict[str | probatio.Marker, Any]
type Answer = Callable[[HomeAssistant, Message], Awaitable[Message]]

# More than a place has.
MAX_SENSORS = 200

_PLACE: Fields = {probatio.Required(ATTR_DEVICE_ID): str}
_ZONE: Fields = {**_PLACE, probatio.Required("time_zone"): str}
_VIEWER: Fields = {**_ZONE, probatio.Required("language"): str}
_DATE = probatio.All(cv.date, probatio.Range(min=date(1900, 1, 1), max=date(2149, 12, 31)))
_DAY: Fields = {**_VIEWER, probatio.Required("date"): _DATE}
_TIME: Fields = {probatio.Optional("time"): cv.datetime}
_UNITS: Fields = {
    probatio.Optional("distance_unit", default=UnitOfLength.KILOMETERS): probatio.In(
        DistanceConverter.VALID_UNITS
    ),
    probatio.Optional("age_unit", default=UnitOfTime.DAYS): probatio.In(DurationConverter.VALID_UNITS),
}
_SENSORS: Fields = {
    probatio.Optional("sensors", default=dict): probatio.All(
        probatio.Length(max=MAX_SENSORS), {str: probatio.Any(str, None)}
    )
}
_SIZE: Fields = {probatio.Required("size_px"): probatio.All(int, probatio.In(SIZES_PX))}


class _PlaceMissingError(Exception):
    """The device is no enabled place. That is no fault: a card can be open while its place is removed."""


def _place_of(hass: HomeAssistant, message: Message) -> Place:
    device = dr.async_get(hass).async_get(message[ATTR_DEVICE_ID])
    entry_id = dict(device.identifiers).get(DOMAIN) if device else None
    if entry_id is None or (entry := find_entry(hass, entry_id)) is None:
        raise _PlaceMissingError
    return Place.of(hass, entry)


async def _async_zone(place: Place, message: Message) -> tzinfo:
    """Return the place's own zone if it has one, and otherwise the viewer's."""
    if place.own_zone:
        return place.zone
    try:
        return await dt_util.async_get_time_zone(message["time_zone"]) or place.zone
    except ValueError, OSError:
        return place.zone


async def _async_viewpoint(hass: HomeAssistant, message: Message) -> tuple[Place, Texts, tzinfo]:
    place = _place_of(hass, message)
    try:
        language = cv.language(message["language"])
    except probatio.Invalid:
        language = "en"
    return place, await Texts.async_load(hass, language), await _async_zone(place, message)


def _instant(place: Place, message: Message) -> datetime:
    when: datetime = message.get("time") or dt_util.utcnow()
    return within_range(when.replace(microsecond=0, tzinfo=when.tzinfo or place.zone))


def _in_users_units(data: Message, message: Message) -> Message:
    values = data["values"]
    values["distance"] = in_unit(values["distance"], UnitOfLength.KILOMETERS, message["distance_unit"])
    values["age"] = in_unit(values["age"], UnitOfTime.DAYS, message["age_unit"])
    return data


async def _default_place(hass: HomeAssistant, _message: Message) -> Message:
    """Tell a card without settings which device to show."""
    entry = find_entry(hass, None)
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id) if entry else []
    return {ATTR_DEVICE_ID: devices[0].id if devices else None}


async def _place(hass: HomeAssistant, message: Message) -> Message:
    """Give the place's own zone, and a revision that changes whenever the other answers would."""
    place = _place_of(hass, message)
    # Python gives -1.0 and -2.0 the same hash, so a move between those degrees needs the text.
    position = f"{place.observer.latitude} {place.observer.longitude}"
    revision = await hass.async_add_executor_job(hash, (place, position))
    return {"time_zone": str(place.zone) if place.own_zone else None, "revision": f"{revision:x}"}


async def _moment(guards: Guards, hass: HomeAssistant, message: Message) -> Message:
    place = _place_of(hass, message)
    zone, when = await _async_zone(place, message), _instant(place, message)

    def calculate() -> Message:
        moment = _in_users_units(moment_data(place, zone, when), message)
        further = {key: unit for key, unit in message["sensors"].items() if key not in moment["values"]}
        moment["values"] |= states_at(place, when, further, guards)
        return moment

    return await hass.async_add_executor_job(calculate)


async def _picture(hass: HomeAssistant, message: Message) -> Message:
    place = _place_of(hass, message)
    when, size_px = _instant(place, message), message["size_px"]
    return {"picture": await hass.async_add_executor_job(lambda: picture(face(place, when), size_px))}


async def _day(hass: HomeAssistant, message: Message) -> Message:
    viewpoint = await _async_viewpoint(hass, message)
    day = await hass.async_add_executor_job(day_data, *viewpoint, message["date"], message["picture"])
    return _in_users_units(day, message)


async def _night(hass: HomeAssistant, message: Message) -> Message:
    """Give a date's night, or else the one at a time, by default the present."""
    place, texts, zone = await _async_viewpoint(hass, message)
    if "date" in message:
        return await hass.async_add_executor_job(picked_night_data, place, texts, zone, message["date"])
    return await hass.async_add_executor_job(present_night_data, place, texts, zone, _instant(place, message))


async def _month(hass: HomeAssistant, message: Message) -> Message:
    viewpoint = await _async_viewpoint(hass, message)
    return await hass.async_add_executor_job(month_data, *viewpoint, message["date"])


@callback
def _async_register(hass: HomeAssistant, name: str, fields: Fields, answer: Answer) -> None:
    # Every open card asks again ten seconds after an error, and core would log each time.
    guard = FaultGuard(f"The card's request {name}")

    @websocket_api.websocket_command({probatio.Required("type"): name, **fields})
    @websocket_api.async_response
    async def command(_: HomeAssistant, connection: websocket_api.ActiveConnection, message: Message) -> None:
        with guard.attempt():
            try:
                connection.send_result(message["id"], await answer(hass, message))
            except _PlaceMissingError:
                key = "place_missing"
                connection.send_error(
                    message["id"], websocket_api.ERR_NOT_FOUND, str(refusal(key)), key, DOMAIN
                )
            return
        connection.send_error(message["id"], websocket_api.ERR_UNKNOWN_ERROR, "The log has the cause")

    websocket_api.async_register_command(hass, command)


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the requests."""
    commands: dict[str, tuple[Fields, Answer]] = {
        "default_place": ({}, _default_place),
        "place": (_PLACE, _place),
        "moment": (_ZONE | _TIME | _UNITS | _SENSORS, partial(_moment, Guards())),
        "picture": (_PLACE | _TIME | _SIZE, _picture),
        "day": ({**_DAY, **_UNITS, probatio.Optional("picture", default=True): bool}, _day),
        "night": ({**_VIEWER, **_TIME, probatio.Optional("date"): _DATE}, _night),
        "month": (_DAY, _month),
    }
    for name, (fields, answer) in commands.items():
        _async_register(hass, f"{DOMAIN}/{name}", fields, answer)
