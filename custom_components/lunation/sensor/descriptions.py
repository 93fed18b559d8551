"""Every sensor. CONTRIBUTING.md walks through adding one."""

from typing import Any

from homeassistant.components.sensor import SensorDeviceClass, SensorEntityDescription, SensorStateClass
from homeassistant.const import LIGHT_LUX, PERCENTAGE, UnitOfLength, UnitOfTime

from ..calculator import (
    Constellation,
    EventKind,
    FullMoonName,
    Phase,
    Zodiac,
    cycle_angle,
    parallactic_angle,
    topocentric_ecliptic,
)
from ..calculator.names import QUARTER_KINDS
from ..glyphs import phase_icon
from ..on_demand.darkness import HOUR, dark_hours_tonight, next_dark_span
from ..on_demand.events import coming, last
from ..snapshot import Snapshot
from .builders import (
    LunationSensorDescription,
    angle,
    day_count,
    details,
    searched_time,
    sign_at_event,
    time_today,
    upcoming_time,
)


def _dark_span_attributes(snapshot: Snapshot) -> dict[str, Any] | None:
    if (span := snapshot.extra(next_dark_span)) is None:
        return None
    return {
        "end": span.end.astimezone(snapshot.place.zone).isoformat(),
        "hours": round((span.end - span.start) / HOUR, 2),
    }


def _next_quarter(snapshot: Snapshot) -> str | None:
    quarters = [event for kind, event in snapshot.upcoming.items() if kind in QUARTER_KINDS]
    return min(quarters, key=lambda event: event.time).kind.value if quarters else None


def _topocentric(snapshot: Snapshot) -> tuple[float, float]:
    return topocentric_ecliptic(snapshot.time, snapshot.place.observer)


LOCAL_MOONLIGHT = SensorEntityDescription(
    key="local_moonlight",
    device_class=SensorDeviceClass.ILLUMINANCE,
    native_unit_of_measurement=LIGHT_LUX,
    state_class=SensorStateClass.MEASUREMENT,
    suggested_display_precision=3,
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
        attributes_fn=lambda snapshot: details(snapshot.named_full_moon, snapshot),
        text_attributes_fn=lambda snapshot: (
            {"other_names": f"also_{full.details['name']}"} if (full := snapshot.named_full_moon) else {}
        ),
    ),
    angle("elevation", lambda snapshot: snapshot.sky.elevation, 1, enabled=True),
    angle("azimuth", lambda snapshot: snapshot.sky.azimuth, 1, bearing=True, enabled=True),
    angle("apparent_elevation", lambda snapshot: snapshot.sky.apparent_elevation, 1, calculated=True),
    angle("cycle_angle", lambda snapshot: cycle_angle(snapshot.time), 1, bearing=True, calculated=True),
    angle("ecliptic_longitude", lambda snapshot: snapshot.moon.longitude, 2, bearing=True),
    angle("ecliptic_latitude", lambda snapshot: snapshot.moon.latitude, 2),
    angle("angular_diameter", lambda snapshot: snapshot.moon.angular_diameter, 3),
    angle("phase_angle", lambda snapshot: snapshot.moon.phase_angle, 1),
    angle("parallax", lambda snapshot: snapshot.moon.parallax, 3),
    angle("libration_longitude", lambda snapshot: snapshot.disc.libration_longitude, 1),
    angle("libration_latitude", lambda snapshot: snapshot.disc.libration_latitude, 1),
    angle("zodiac_degree", lambda snapshot: snapshot.moon.zodiac_degree, 1, calculated=True),
    angle(
        "parallactic_angle",
        lambda snapshot: parallactic_angle(snapshot.time, snapshot.place.observer),
        1,
        calculated=True,
    ),
    angle(
        "topocentric_longitude", lambda snapshot: _topocentric(snapshot)[0], 2, bearing=True, calculated=True
    ),
    angle("topocentric_latitude", lambda snapshot: _topocentric(snapshot)[1], 2, calculated=True),
    upcoming_time("next_moonrise", EventKind.MOONRISE, enabled=True),
    upcoming_time("next_moonset", EventKind.MOONSET, enabled=True),
    upcoming_time("next_new_moon", EventKind.NEW_MOON, enabled=True),
    upcoming_time("next_full_moon", EventKind.FULL_MOON, enabled=True),
    upcoming_time("next_first_quarter", EventKind.FIRST_QUARTER),
    upcoming_time("next_last_quarter", EventKind.LAST_QUARTER),
    upcoming_time("next_transit", EventKind.TRANSIT),
    upcoming_time("next_perigee", EventKind.PERIGEE),
    upcoming_time("next_apogee", EventKind.APOGEE),
    upcoming_time("next_eclipse", EventKind.LUNAR_ECLIPSE),
    searched_time("previous_new_moon", last, EventKind.NEW_MOON),
    searched_time("previous_full_moon", last, EventKind.FULL_MOON),
    searched_time("previous_first_quarter", last, EventKind.FIRST_QUARTER),
    searched_time("previous_last_quarter", last, EventKind.LAST_QUARTER),
    searched_time("previous_moonrise", last, EventKind.MOONRISE),
    searched_time("previous_moonset", last, EventKind.MOONSET),
    searched_time("previous_perigee", last, EventKind.PERIGEE),
    searched_time("previous_apogee", last, EventKind.APOGEE),
    searched_time("next_underfoot", coming, EventKind.UNDERFOOT),
    searched_time("next_solar_eclipse", coming, EventKind.SOLAR_ECLIPSE),
    searched_time("next_skyline_rise", coming, EventKind.SKYLINE_RISE, enabled=True),
    searched_time("next_skyline_set", coming, EventKind.SKYLINE_SET, enabled=True),
    time_today("moonrise_today", EventKind.MOONRISE),
    time_today("moonset_today", EventKind.MOONSET),
    day_count("days_to_full_moon", EventKind.FULL_MOON, enabled=True),
    day_count("days_to_new_moon", EventKind.NEW_MOON),
    sign_at_event("next_new_moon_zodiac", coming, EventKind.NEW_MOON),
    sign_at_event("next_full_moon_zodiac", coming, EventKind.FULL_MOON),
    sign_at_event("previous_new_moon_zodiac", last, EventKind.NEW_MOON),
    sign_at_event("previous_full_moon_zodiac", last, EventKind.FULL_MOON),
    LunationSensorDescription(
        key="next_phase",
        device_class=SensorDeviceClass.ENUM,
        options=list(map(str, QUARTER_KINDS)),
        entity_registry_enabled_default=False,
        value_fn=_next_quarter,
    ),
    LunationSensorDescription(
        key="next_dark_span",
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_registry_enabled_default=False,
        value_fn=lambda snapshot: span.start if (span := snapshot.extra(next_dark_span)) else None,
        attributes_fn=_dark_span_attributes,
        needs=next_dark_span,
    ),
    LunationSensorDescription(
        key="dark_hours_tonight",
        device_class=SensorDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.HOURS,
        suggested_display_precision=1,
        entity_registry_enabled_default=False,
        value_fn=lambda snapshot: round(snapshot.extra(dark_hours_tonight), 2),
        needs=dark_hours_tonight,
    ),
)
