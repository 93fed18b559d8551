"""Diagnostics that are safe to post in public."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.const import CONF_LATITUDE, CONF_LONGITUDE
from homeassistant.core import HomeAssistant

from .blueprint_engine.action import device_diagnostics
from .calculator.names import GLOBAL_KINDS
from .calculator.records import moon_record
from .const import (
    CONF_AWTRIX_PREFIX,
    CONF_CLOUD_SOURCE,
    CONF_FOLLOW_ENTITY,
    CONF_MQTT_TOPIC,
    CONF_SKYLINE,
    CONF_SKYLINE_SITE,
    CONF_SKYLINE_TEXT,
    CONF_TIME_ZONE,
)
from .coordinator import LunationConfigEntry
from .displays.broker import async_get_broker
from .place import options_of

PRIVATE_OPTIONS = {
    CONF_AWTRIX_PREFIX,
    CONF_CLOUD_SOURCE,
    CONF_MQTT_TOPIC,
    CONF_SKYLINE,
    CONF_SKYLINE_TEXT,
    CONF_TIME_ZONE,
}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: LunationConfigEntry
) -> dict[str, Any]:
    """Leave out the sky, rise and set as well: the coordinates could be worked out from them."""
    snapshot = entry.runtime_data.data
    data = {
        key: value for key, value in entry.data.items() if key not in (CONF_FOLLOW_ENTITY, CONF_SKYLINE_SITE)
    }
    return {
        "data": async_redact_data(data, {CONF_LATITUDE, CONF_LONGITUDE}),
        "options": async_redact_data(options_of(entry), PRIVATE_OPTIONS),
        "southern": snapshot.place.observer.southern,
        "time": snapshot.time.isoformat(),
        "moon": moon_record(snapshot.moon),
        "upcoming": {
            kind: event.time.isoformat() for kind, event in snapshot.upcoming.items() if kind in GLOBAL_KINDS
        },
        "cloud_basis": cover.basis if (cover := entry.runtime_data.light.cover) else None,
        "mqtt_connected": async_get_broker(hass).connected,
        "devices": device_diagnostics(hass),
    }
