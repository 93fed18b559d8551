"""How lights, switches and covers are read and commanded, and what anyone's call asks of them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from homeassistant.components.cover import CoverEntityFeature
from homeassistant.components.light import ColorMode, LightEntityFeature, color_supported
from homeassistant.const import (
    ATTR_ASSUMED_STATE,
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    ATTR_SUPPORTED_FEATURES,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
)
from homeassistant.core import HomeAssistant, State

from .machine.cover import NEAR
from .machine.model import Reading

INDIRECT_TARGETS = frozenset(("area_id", "device_id", "floor_id", "label_id"))
_PLAIN_KEYS = INDIRECT_TARGETS | {ATTR_ENTITY_ID, "transition"}
_MOVING = {"closing": 1, "opening": -1}
_LEVEL_OF_COVER_STATE = {"open": 0, "closed": 100, "closing": 50, "opening": 50}


class _Way(NamedTuple):
    """A way to move a cover: its features with their actions, and the name of the position."""

    open: tuple[int, str]
    close: tuple[int, str]
    set: tuple[int, str]
    key: str

    def can_close(self, features: int) -> bool:
        return bool(features & (self.close[0] | self.set[0]))


_BY_POSITION = _Way(
    (CoverEntityFeature.OPEN, "cover.open_cover"),
    (CoverEntityFeature.CLOSE, "cover.close_cover"),
    (CoverEntityFeature.SET_POSITION, "cover.set_cover_position"),
    "position",
)
_BY_TILT = _Way(
    (CoverEntityFeature.OPEN_TILT, "cover.open_cover_tilt"),
    (CoverEntityFeature.CLOSE_TILT, "cover.close_cover_tilt"),
    (CoverEntityFeature.SET_TILT_POSITION, "cover.set_cover_tilt_position"),
    "tilt_position",
)


class Action(NamedTuple):
    """An action for an automation to call."""

    name: str
    data: dict[str, Any]


def level_of_brightness(brightness: float) -> float:
    """Return the roundest per cent that gives a brightness of 1 to 255."""
    brightness = min(max(round(brightness), 1), 255)
    whole = round(brightness / 2.55)
    return whole if round(255 * whole / 100) == brightness else round(brightness / 2.55, 1)


def _number(value: object) -> float | None:
    try:
        number = float(str(value))
    except ValueError:
        return None
    return number if abs(number) < 1e6 else None


def _cover_features(state: State) -> int:
    features = state.attributes.get(ATTR_SUPPORTED_FEATURES)
    return CoverEntityFeature.OPEN | CoverEntityFeature.CLOSE if features is None else int(features)


def _goes_by_tilt(state: State) -> bool:
    features = _cover_features(state)
    return _BY_TILT.can_close(features) and not _BY_POSITION.can_close(features)


def _read_cover(state: State) -> Reading:
    by_tilt, moving = _goes_by_tilt(state), _MOVING.get(state.state, 0)
    position = _number(state.attributes.get("current_tilt_position" if by_tilt else "current_position"))
    if position is None:
        return Reading(True, _LEVEL_OF_COVER_STATE.get(state.state), exact=False, moving=moving)
    return Reading(True, 100 - position, moving=moving)


def _read_light(state: State) -> Reading:
    modes = state.attributes.get("supported_color_modes")
    dims = state.domain == "light" and not (modes and set(modes) == {ColorMode.ONOFF})
    if state.state != STATE_ON:
        return Reading(True, 0 if state.state == STATE_OFF else None, dims=dims)
    if dims and (brightness := _number(state.attributes.get("brightness"))) is not None:
        return Reading(True, level_of_brightness(brightness))
    return Reading(True, 100, exact=False, dims=dims)


def read(state: State | None) -> Reading:
    """Return what a state says."""
    if state is None or state.state == STATE_UNAVAILABLE:
        return Reading(available=False)
    reading = _read_cover(state) if state.domain == "cover" else _read_light(state)
    return reading._replace(assumed=True) if state.attributes.get(ATTR_ASSUMED_STATE) else reading


def _cover_action(state: State, level: float) -> Action | None:
    features, position = _cover_features(state), round(100 - level)
    way = _BY_TILT if _goes_by_tilt(state) else _BY_POSITION
    feature, name = way.close if level > NEAR else way.open
    if features & way.set[0] and (0 < position < 100 or not features & feature):
        return Action(way.set[1], {way.key: position})
    return Action(name, {}) if features & feature else None


def _light_action(state: State, level: float, style: Mapping[str, Any]) -> Action:
    modes = state.attributes.get("supported_color_modes") or ()
    supports = {
        "transition": state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & LightEntityFeature.TRANSITION,
        "rgb_color": level and color_supported(modes),
        "color_temp_kelvin": level and (ColorMode.COLOR_TEMP in modes or color_supported(modes)),
    }
    data = {
        key: list(value) if key == "rgb_color" else value for key, value in style.items() if supports[key]
    }
    return (
        Action("light.turn_on", {"brightness_pct": level, **data})
        if level
        else Action("light.turn_off", data)
    )


def action_for(state: State, level: float, style: Mapping[str, Any]) -> Action | None:
    """Return the action that brings a device to a level, with as much of a style as it supports."""
    match state.domain:
        case "cover":
            return _cover_action(state, level)
        case "light":
            return _light_action(state, level, style)
        case "switch":
            return Action("switch.turn_on" if level else "switch.turn_off", {})
    return None


def _asked_of_cover(service: str, data: Mapping[str, Any], state: State | None) -> float | None:
    if ("tilt" in service) != (state is not None and _goes_by_tilt(state)):
        return None
    if (position := _number(data.get("position", data.get("tilt_position")))) is not None:
        return 100 - position
    return {"open": 0, "close": 100}.get(service.partition("_")[0])


def _asked_of_light(service: str, data: Mapping[str, Any], state: State | None) -> float | None:
    shown = read(state).level or 0
    if service == "turn_off" or (service == "toggle" and shown):
        return 0
    for key, per_cent, start in (
        ("brightness_pct", 1, 0),
        ("brightness", 2.55, 0),
        ("white", 2.55, 0),
        ("brightness_step_pct", 1, shown),
        ("brightness_step", 2.55, shown),
    ):
        if (value := _number(data.get(key))) is not None:
            brightness = round(255 * (start + value / per_cent) / 100)
            return level_of_brightness(brightness) if brightness > 0 else 0
    return None


def level_asked(domain: str, service: str, data: Mapping[str, Any], state: State | None) -> float | None:
    """Return the level that a call asks of a device, or None if it names none."""
    return (_asked_of_cover if domain == "cover" else _asked_of_light)(service, data, state)


def only_restyles(service: str, data: Mapping[str, Any], state: State | None) -> bool:
    """Return whether a call that names no level is for the colour or effect of a light that is on."""
    is_lit = state is not None and state.state == STATE_ON
    return service == "turn_on" and is_lit and not data.keys() <= _PLAIN_KEYS


def transition_asked_s(data: Mapping[str, Any]) -> float:
    """Return how long a call asks a light to take."""
    return max(_number(data.get("transition")) or 0, 0)


def members_of(hass: HomeAssistant, entity_id: str) -> tuple[str, ...] | None:
    """Return a group's members, or none for a single device. None means that it cannot say just now."""
    if (state := hass.states.get(entity_id)) is None:
        return None
    members = state.attributes.get(ATTR_GROUP_ENTITIES) or state.attributes.get(ATTR_ENTITY_ID)
    if isinstance(members, list | tuple | set):
        return tuple(sorted(each for each in members if isinstance(each, str)))
    return None if state.state == STATE_UNAVAILABLE else ()
