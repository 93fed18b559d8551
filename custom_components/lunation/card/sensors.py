"""What any sensor would say at another time, for the values that a user adds to the card."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.util.unit_conversion import DistanceConverter, DurationConverter

from ..binary_sensor import BINARY_SENSORS
from ..calculator import moonlit_spans
from ..place import Place
from ..sensor.descriptions import SENSORS
from ..snapshot import Guards, Snapshot, take_snapshot, with_extras

_DESCRIPTIONS: dict[str, Any] = {each.key: each for each in (*SENSORS, *BINARY_SENSORS)}
_MOONLIT = "moonlit"


def in_unit(value: Any, native_unit: str | None, unit: str | None) -> Any:
    """Convert to the unit that the user chose for a sensor."""
    for converter in (DistanceConverter, DurationConverter):
        if value is not None and {native_unit, unit} <= converter.VALID_UNITS:
            return converter.convert(value, native_unit, unit)
    return value


def _value(snapshot: Snapshot, key: str, unit: str | None, guards: Guards) -> Any:
    if key == _MOONLIT:
        # The sensor itself counts the clouds, which are known for the present only.
        place, second = snapshot.place, (snapshot.time, snapshot.time + timedelta(seconds=1))
        return bool(moonlit_spans(*second, place.observer, threshold_lux=place.moonlit_lux))
    description = _DESCRIPTIONS[key]
    value = description.value_fn(with_extras(snapshot, filter(None, [description.needs]), None, guards))
    return in_unit(value, getattr(description, "native_unit_of_measurement", None), unit)


def states_at(
    place: Place, when: datetime, units: Mapping[str, str | None], guards: Guards
) -> dict[str, Any]:
    """Return the states of some sensors, given by key with their units. One that fails is unknown."""
    states = dict.fromkeys(units.keys() & {*_DESCRIPTIONS, _MOONLIT})
    if states:
        snapshot = take_snapshot(place, when, publishing=False, guards=guards)
        for key in states:
            value = guards.result(f"the card's {key}", partial(_value, snapshot, key, units[key], guards))
            states[key] = (STATE_ON if value else STATE_OFF) if isinstance(value, bool) else value
    return states
