"""Sensors. A new one is a row in SENSORS and a name in strings/."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import DEGREE, LIGHT_LUX, PERCENTAGE, UnitOfLength, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.typing import StateType

from .calculator import Constellation, Event, EventKind, FullMoonName, Phase, Zodiac
from .calculator.records import event_record
from .coordinator import LunationConfigEntry
from .entity import LunationEntity
from .glyphs import phase_icon
from .snapshot import Snapshot

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LunationSensorDescription(SensorEntityDescription):
    """A sensor's value, and perhaps its icon and the event whose details are its attributes."""

    value_fn: Callable[[Snapshot], StateType | datetime]
    icon_fn: Callable[[Snapshot], str | None] = lambda _: None
    event_fn: Callable[[Snapshot], Event | None] = lambda _: None


def _event_time(key: str, kind: EventKind, *, enabled: bool = False) -> LunationSensorDescription:
    def event_fn(snapshot: Snapshot) -> Event | None:
        return (snapshot.previous if key.startswith("previous") else snapshot.upcoming).get(kind)

    return LunationSensorDescription(
        key=key,
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_registry_enabled_default=enabled,
        value_fn=lambda snapshot: event.time if (event := event_fn(snapshot)) else None,
        event_fn=event_fn,
    )


def _angle(
    key: str,
    degrees_fn: Callable[[Snapshot], float],
    digits: int,
    *,
    bearing: bool = False,
    enabled: bool = False,
) -> LunationSensorDescription:
    def value_fn(snapshot: Snapshot) -> float:
        # Adding zero turns −0.0 into 0.0.
        rounded = round(degrees_fn(snapshot), digits) + 0.0
        return rounded % 360 if bearing else rounded

    return LunationSensorDescription(
        key=key,
        native_unit_of_measurement=DEGREE,
        state_class=SensorStateClass.MEASUREMENT_ANGLE if bearing else SensorStateClass.MEASUREMENT,
        suggested_display_precision=digits,
        entity_registry_enabled_default=enabled,
        value_fn=value_fn,
    )


SENSORS = (
    LunationSensorDescription(
        key="illumination",
        native_unit_of_measurement=PERCENTAGE,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=1,
        value_fn=lambda snapshot: snapshot.readings.illumination_percent,
    ),
    LunationSensorDescription(
        key="age",
        device_class=SensorDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.DAYS,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=1,
        value_fn=lambda snapshot: snapshot.readings.age_days,
    ),
    LunationSensorDescription(
        key="phase",
        device_class=SensorDeviceClass.ENUM,
        options=list(map(str, Phase)),
        value_fn=lambda snapshot: snapshot.moon.phase.value,
        icon_fn=lambda snapshot: phase_icon(snapshot.moon.phase, snapshot.place.observer.southern),
    ),
    LunationSensorDescription(
        key="distance",
        device_class=SensorDeviceClass.DISTANCE,
        native_unit_of_measurement=UnitOfLength.KILOMETERS,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=0,
        value_fn=lambda snapshot: snapshot.readings.distance_km,
    ),
    LunationSensorDescription(
        key="zodiac",
        device_class=SensorDeviceClass.ENUM,
        options=list(map(str, Zodiac)),
        value_fn=lambda snapshot: snapshot.moon.zodiac.value,
    ),
    LunationSensorDescription(
        key="moonlight",
        device_class=SensorDeviceClass.ILLUMINANCE,
        native_unit_of_measurement=LIGHT_LUX,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=3,
        value_fn=lambda snapshot: snapshot.readings.moonlight_lux,
    ),
    LunationSensorDescription(
        key="constellation",
        device_class=SensorDeviceClass.ENUM,
        options=list(map(str, Constellation)),
        entity_registry_enabled_default=False,
        value_fn=lambda snapshot: snapshot.moon.constellation.value,
    ),
    LunationSensorDescription(
        key="full_moon_name",
        device_class=SensorDeviceClass.ENUM,
        options=list(map(str, FullMoonName)),
        entity_registry_enabled_default=False,
        value_fn=lambda snapshot: str(full.details["name"]) if (full := snapshot.named_full_moon) else None,
        event_fn=lambda snapshot: snapshot.named_full_moon,
    ),
    _angle("elevation", lambda snapshot: snapshot.sky.elevation, 1, enabled=True),
    _angle("azimuth", lambda snapshot: snapshot.sky.azimuth, 1, bearing=True, enabled=True),
    _angle("ecliptic_longitude", lambda snapshot: snapshot.moon.longitude, 2, bearing=True),
    _angle("ecliptic_latitude", lambda snapshot: snapshot.moon.latitude, 2),
    _angle("angular_diameter", lambda snapshot: snapshot.moon.angular_diameter, 3),
    _angle("phase_angle", lambda snapshot: snapshot.moon.phase_angle, 1),
    _event_time("next_moonrise", EventKind.MOONRISE, enabled=True),
    _event_time("next_moonset", EventKind.MOONSET, enabled=True),
    _event_time("next_new_moon", EventKind.NEW_MOON, enabled=True),
    _event_time("next_full_moon", EventKind.FULL_MOON, enabled=True),
    _event_time("next_first_quarter", EventKind.FIRST_QUARTER),
    _event_time("next_last_quarter", EventKind.LAST_QUARTER),
    _event_time("next_transit", EventKind.TRANSIT),
    _event_time("next_perigee", EventKind.PERIGEE),
    _event_time("next_apogee", EventKind.APOGEE),
    _event_time("next_eclipse", EventKind.LUNAR_ECLIPSE),
    _event_time("previous_new_moon", EventKind.NEW_MOON),
    _event_time("previous_full_moon", EventKind.FULL_MOON),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's sensors."""
    async_add_entities(LunationSensor(entry.runtime_data, description) for description in SENSORS)


class LunationSensor(LunationEntity, SensorEntity):
    """One value of the snapshot."""

    entity_description: LunationSensorDescription

    @property
    @override
    def native_value(self) -> StateType | datetime:
        return self.entity_description.value_fn(self.coordinator.data)

    @property
    @override
    def icon(self) -> str | None:
        return self.entity_description.icon_fn(self.coordinator.data)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        snapshot = self.coordinator.data
        event = self.entity_description.event_fn(snapshot)
        return event_record(event, snapshot.place.zone)["details"] if event else None
