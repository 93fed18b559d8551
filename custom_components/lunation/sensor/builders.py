"""The kinds of row that the table of sensors is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass, SensorEntityDescription, SensorStateClass
from homeassistant.const import DEGREE, UnitOfTime
from homeassistant.helpers.typing import StateType

from ..calculator import Event, EventKind, Zodiac
from ..calculator.names import DEFAULT_KINDS, SKYLINE_KINDS
from ..calculator.records import event_record
from ..on_demand.events import coming, last, moon_at_event
from ..snapshot import PREVIOUS_KINDS, Calculation, Extra, Snapshot


@dataclass(frozen=True, kw_only=True)
class LunationSensorDescription(SensorEntityDescription):
    """A sensor's value, and perhaps its icon, its attributes and the extra that they come from."""

    value_fn: Callable[[Snapshot], StateType | datetime]
    icon_fn: Callable[[Snapshot], str | None] = lambda _: None
    attributes_fn: Callable[[Snapshot], dict[str, Any] | None] = lambda _: None
    needs: Calculation[Any] | None = None
    needs_skyline: bool = False


def details(event: Event | None, snapshot: Snapshot) -> dict[str, Any] | None:
    """Return an event's details as attributes."""
    return event_record(event, snapshot.place.zone)["details"] if event else None


def event_time(key: str, kind: EventKind, *, enabled: bool = False) -> LunationSensorDescription:
    """Describe the time of the next event of a kind, or of the previous one if the key says so."""
    past = key.startswith("previous")
    at_hand = kind in (PREVIOUS_KINDS if past else DEFAULT_KINDS)
    needs = None if at_hand else partial(last if past else coming, kind)

    def event_fn(snapshot: Snapshot) -> Event | None:
        return (
            snapshot.extra(needs) if needs else (snapshot.previous if past else snapshot.upcoming).get(kind)
        )

    return LunationSensorDescription(
        key=key,
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_registry_enabled_default=enabled,
        value_fn=lambda snapshot: event.time if (event := event_fn(snapshot)) else None,
        attributes_fn=lambda snapshot: details(event_fn(snapshot), snapshot),
        needs=needs,
        needs_skyline=kind in SKYLINE_KINDS,
    )


def sign_at_event(key: str, kind: EventKind) -> LunationSensorDescription:
    """Describe the zodiac sign of the next event of a kind, or of the previous one if the key says so."""
    needs = partial(moon_at_event, kind, key.startswith("previous"))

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


def days_to(kind: EventKind, *, enabled: bool = False) -> LunationSensorDescription:
    """Describe the count of days to a new or full moon."""
    return LunationSensorDescription(
        key=f"days_to_{kind}",
        native_unit_of_measurement=UnitOfTime.DAYS,
        entity_registry_enabled_default=enabled,
        value_fn=lambda snapshot: snapshot.days_to(kind),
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
