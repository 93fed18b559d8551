"""Results as JSON-ready mappings, shared by the command and the actions."""

from datetime import datetime, tzinfo
from enum import StrEnum
from typing import Any

from .almanac import Event
from .moon import Moon
from .sky import Sky


def _plain(key: str, value: Any, zone: tzinfo | None) -> Any:
    if isinstance(value, datetime):
        return value.astimezone(zone).isoformat()
    if isinstance(value, StrEnum):
        return value.value
    return round(value, 1 if key.endswith("_km") else 3) if isinstance(value, float) else value


def moon_record(moon: Moon) -> dict[str, Any]:
    """Return the Moon's values, rounded to what the precise model can vouch for."""
    return {
        "phase": moon.phase.value,
        "illumination": round(moon.illumination, 6),
        "waxing": moon.waxing,
        "age_days": round(moon.age_days, 5),
        "distance_km": round(moon.distance_km, 1),
        "longitude": round(moon.longitude, 5) % 360,
        "latitude": round(moon.latitude, 5),
        "zodiac": moon.zodiac.value,
        "constellation": moon.constellation.value,
        "phase_angle": round(moon.phase_angle, 3),
        "angular_diameter": round(moon.angular_diameter, 5),
    }


def sky_record(sky: Sky) -> dict[str, Any]:
    """Return the values that depend on the place."""
    return {
        "elevation": round(sky.elevation, 3),
        "azimuth": round(sky.azimuth, 3) % 360,
        "above_horizon": sky.above_horizon,
        "moonlight_lux": round(sky.moonlight_lux, 6),
        "tilt": round(sky.tilt, 1) % 360,
        "sun_elevation": round(sky.sun_elevation, 3),
    }


def event_record(event: Event, zone: tzinfo | None) -> dict[str, Any]:
    """Return an event, with its times in a zone."""
    return {
        "kind": event.kind.value,
        "time": event.time.astimezone(zone).isoformat(),
        "details": {key: _plain(key, value, zone) for key, value in event.details.items()},
    }
