"""The blueprints' inputs. Those with a default came after the first copies that users may have made."""

from collections.abc import Callable, Iterator, Mapping
from datetime import time
from typing import Any

import probatio
from homeassistant.helpers import config_validation as cv

from ..automation.options import LONGEST_OFFSET, duration, number, some_of
from ..calculator import EventKind

SUPERMOON = "supermoon"
MAX_ENTITIES = 500
MAX_SENSORS = 50

type Inputs = Mapping[str, Any]


def _entities(most: int) -> probatio.All[Any]:
    def short_enough(value: object) -> object:
        # Before the slow part.
        return probatio.Length(max=most)(value) if isinstance(value, list) else value

    return probatio.All(lambda value: value or [], short_enough, cv.entity_ids, short_enough)


def _or_nothing(validator: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Accept what the editor leaves in an empty field."""
    return lambda value: None if value in (None, "", []) else validator(value)


def _schema(required: dict[str, Any], **optional: tuple[Any, Any]) -> probatio.Schema:
    defaults = {probatio.Optional(key, default=default): check for key, (default, check) in optional.items()}
    return probatio.Schema({probatio.Required(key): check for key, check in required.items()} | defaults)


_PERCENT = number(0, 100)
_TRANSITION = (0, number(0, 300))
# The editor cannot empty a colour, and shows an empty one as black.
_COLOUR = probatio.All(probatio.ExactSequence([cv.byte] * 3), lambda rgb: tuple(rgb) if any(rgb) else None)
_KINDS = probatio.All(
    some_of([*EventKind, SUPERMOON]), probatio.Length(min=1, msg="choose at least one under 'Tell me about'")
)
SCHEMAS = {
    "night_lighting": _schema(
        {
            "entities": _entities(MAX_ENTITIES),
            "dark_night": _PERCENT,
            "moonlit_night": _PERCENT,
            "enough_lux": number(1e-6),
            "clouds": _or_nothing(cv.entity_id),
        },
        motion_sensors=(list, _entities(MAX_SENSORS)),
        motion_level=(100, number(1, 100)),
        motion_minutes=(3, number(0, 240)),
        quiet_from=(None, _or_nothing(cv.time)),
        quiet_until=(None, _or_nothing(cv.time)),
        quiet_level=(0, _PERCENT),
        only_while=(None, _or_nothing(cv.entity_id)),
        sun_below=(4, number(-6, 18)),
        colour_temperature=(None, _or_nothing(probatio.Any(0, number(1000, 12000)))),
        transition=_TRANSITION,
    ),
    "moon_lamp": _schema(
        {
            "entities": _entities(MAX_ENTITIES),
            "lowest": _PERCENT,
            "highest": _PERCENT,
            "follow_rise_and_set": cv.boolean,
            "off_by_day": cv.boolean,
        },
        colour=(None, _or_nothing(_COLOUR)),
        transition=_TRANSITION,
    ),
    "close_cover": _schema(
        {
            "entities": _entities(MAX_ENTITIES),
            "azimuth_from": number(0, 360),
            "azimuth_to": number(0, 360),
            "min_elevation": number(-90, 90),
            "max_elevation": number(-90, 90),
            "min_illumination": _PERCENT,
            "reopen": cv.boolean,
        },
        doors=(list, _entities(MAX_SENSORS)),
        closed_position=(0, number(0, 90)),
    ),
    "notice": _schema(
        {"kinds": _KINDS, "offset": duration(-LONGEST_OFFSET)},
        time_of_day=(None, _or_nothing(cv.time)),
    ),
}


def quiet_hours(inputs: Inputs) -> tuple[time, time] | None:
    """Return when they begin and end, if there are any. A time that is left empty is midnight."""
    start, end = (inputs[key] or time() for key in ("quiet_from", "quiet_until"))
    return None if start == end else (start, end)


def sensors_of(inputs: Inputs) -> list[str]:
    """Return the entities that an automation reads."""
    single = (inputs.get(key) for key in ("clouds", "only_while"))
    return [*inputs.get("motion_sensors", ()), *inputs.get("doors", ()), *filter(None, single)]


def conflicts(inputs: Inputs) -> Iterator[str]:
    """Yield the key of a repair for inputs that can be followed, but cannot be what was meant."""
    if inputs.get("lowest", 0) > inputs.get("highest", 100):
        yield "levels_reversed"
    if "dark_night" not in inputs:
        return
    dimmest, brightest = sorted((inputs["dark_night"], inputs["moonlit_night"]))
    if quiet_hours(inputs):
        dimmest = min(dimmest, inputs["quiet_level"])
    if inputs["quiet_level"] >= brightest > 0 if quiet_hours(inputs) else inputs["quiet_level"]:
        yield "quiet_without_effect"
    if inputs["motion_sensors"] and inputs["motion_level"] <= dimmest:
        yield "motion_without_effect"
