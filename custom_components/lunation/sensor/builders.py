"""Builders for the kinds of sensor that there are several of."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass, SensorEntityDescription, SensorStateClass
from homeassistant.const import DEGREE, UnitOfTime
from homeassistant.helpers.typing import StateType

from ..calculator import Event, EventKind, Zodiac
from ..calculator.names import SKYLINE_KINDS
from ..calculator.records import event_record
from ..on_demand.events import EventSearch, moon_at_event
from ..on_demand.today import days_to_event, events_today
from ..snapshot import Calculation, Extra, Snapshot


@dataclass(frozen=True, kw_only=True)
class LunationSensorDescription(SensorEntityDescription):
    """A sensor's value, and perhaps its icon, its attributes and the extra that they come from."""

    value_fn: Callable[[Snapshot], StateType | datetime]
    icon_fn: Callable[[Snapshot], str | None] = lambda _: None
    attributes_fn: Callable[[Snapshot], dict[str, Any] | None] = lambda _: None
    # Attributes in the user's language, each given as the key of a common text.
    text_attributes_fn: Callable[[Snapshot], dict[str, str]] = lambda _: {}
    needs: Calculation[Any] | None = None
    needs_skyline: bool = False


def details(event: Event | None, snapshot: Snapshot) -> dict[str, Any] | None:
    """Return an event's details as attributes."""
    return event_record(event, snapshot.place.zone)["details"] if event else None


def _event_time(
    key: str,
    event_fn: Callable[[Snapshot], Event | None],
    needs: Calculation[Event | None] | None = None,
    *,
    enabled: bool = False,
    needs_skyline: bool = False,
) -> LunationSensorDescription:
    return LunationSensorDescription(
        key=key,
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_registry_enabled_default=enabled,
        value_fn=lambda snapshot: event.time if (event := event_fn(snapshot)) else None,
        attributes_fn=lambda snapshot: details(event_fn(snapshot), snapshot),
        needs=needs,
        needs_skyline=needs_skyline,
    )


def upcoming_time(key: str, kind: EventKind, *, enabled: bool = False) -> LunationSensorDescription:
    """Describe the time of an event in `Snapshot.upcoming`."""
    return _event_time(key, lambda snapshot: snapshot.upcoming.get(kind), enabled=enabled)


def searched_time(
    key: str, search: EventSearch, kind: EventKind, *, enabled: bool = False
) -> LunationSensorDescription:
    """Describe the time of an event that is searched for only while the sensor is enabled."""
    needs = partial(search, kind)
    return _event_time(
        key,
        lambda snapshot: snapshot.extra(needs),
        needs,
        enabled=enabled,
        needs_skyline=kind in SKYLINE_KINDS,
    )


def time_today(key: str, kind: EventKind) -> LunationSensorDescription:
    """Describe the time of the day's first event of a kind. A second one is an attribute."""
    needs = partial(events_today, kind)

    def attributes_fn(snapshot: Snapshot) -> dict[str, Any] | None:
        if not (found := snapshot.extra(needs)):
            return None
        first, *later = (event_record(event, snapshot.place.zone) for event in found)
        return {**first["details"], "second_time": later[0]["time"] if later else None}

    return LunationSensorDescription(
        key=key,
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_registry_enabled_default=False,
        value_fn=lambda snapshot: found[0].time if (found := snapshot.extra(needs)) else None,
        attributes_fn=attributes_fn,
        needs=needs,
    )


def sign_at_event(key: str, search: EventSearch, kind: EventKind) -> LunationSensorDescription:
    """Describe the zodiac sign at the event that a search finds."""
    needs = partial(moon_at_event, search, kind)

    def attributes_fn(snapshot: Snapshot) -> dict[str, Any] | None:
        if (then := snapshot.extra(needs)) is None:
            return None
        return {name: round(getattr(then, name), 2) for name in ("zodiac_degree", "longitude", "latitude")}

    return LunationSensorDescription(
        key=key,
        device_class=SensorDeviceClass.ENUM,
        options=list(map(str, Zodiac)),
        entity_registry_enabled_default=False,
        value_fn=lambda snapshot: then.zodiac.value if (then := snapshot.extra(needs)) else None,
        attributes_fn=attributes_fn,
        needs=needs,
    )


def day_count(key: str, kind: EventKind, *, enabled: bool = False) -> LunationSensorDescription:
    """Describe the count of days to a new or full moon."""
    needs = partial(days_to_event, kind)
    return LunationSensorDescription(
        key=key,
        native_unit_of_measurement=UnitOfTime.DAYS,
        entity_registry_enabled_default=enabled,
        value_fn=lambda snapshot: snapshot.extra(needs),
        needs=needs,
    )


def angle(
    key: str,
    degrees_fn: Callable[[Snapshot], float],
    digits: int,
    *,
    bearing: bool = False,
    enabled: bool = False,
    calculated: bool = False,
) -> LunationSensorDescription:
    """Describe an angle. One that is `calculated` takes work, which is done off the event loop."""

    def needs(snapshot: Snapshot) -> Extra[float]:
        return Extra(degrees_fn(snapshot))

    def value_fn(snapshot: Snapshot) -> float:
        # Adding zero turns −0.0 into 0.0.
        rounded = round(snapshot.extra(needs) if calculated else degrees_fn(snapshot), digits) + 0.0
        return rounded % 360 if bearing else rounded

    return LunationSensorDescription(
        key=key,
        native_unit_of_measurement=DEGREE,
        state_class=SensorStateClass.MEASUREMENT_ANGLE if bearing else SensorStateClass.MEASUREMENT,
        suggested_display_precision=digits,
        entity_registry_enabled_default=enabled,
        value_fn=value_fn,
        needs=needs if calculated else None,
    )
