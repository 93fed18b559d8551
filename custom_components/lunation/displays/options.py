"""The displays' part of the options."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import BooleanSelector

from .. import const
from ..forms import FormError, choice_field, integer_field
from ..picture.panels import PanelFormat, most_bytes
from ..place import options_of
from .topics import check_topic, topics_clash

PANEL_FORMATS = tuple(map(str, PanelFormat))
SMALLEST_PANEL_PX = 16
LARGEST_PANEL_PX = 512
MOST_PANEL_BYTES = 256 * 1024
FIELDS: dict[str, Any] = {
    **integer_field(const.CONF_MQTT_INTERVAL_MIN, 1, 1440, "min"),
    **integer_field(const.CONF_MQTT_QOS, 0, 1),
    const.CONF_PICTURE_ENABLED: BooleanSelector(),
    **integer_field(const.CONF_PICTURE_SIZE_PX, 16, 512, "px"),
    **choice_field(const.CONF_PICTURE_STYLE, (const.FLAT, const.DITHERED)),
    **choice_field(const.CONF_PICTURE_POLARITY, (const.SET_IS_BLACK, const.SET_IS_WHITE)),
    **choice_field(const.CONF_PICTURE_BIT_ORDER, (const.MSB_FIRST, const.LSB_FIRST)),
    **choice_field(const.CONF_PANEL_FORMATS, PANEL_FORMATS, multiple=True),
    **integer_field(const.CONF_PANEL_SIZE_PX, SMALLEST_PANEL_PX, LARGEST_PANEL_PX, "px"),
}


def check_panel(options: Mapping[str, Any]) -> None:
    """Refuse a size at which a chosen format would make too large a message."""
    for name in options[const.CONF_PANEL_FORMATS]:
        if most_bytes(PanelFormat(name), options[const.CONF_PANEL_SIZE_PX]) > MOST_PANEL_BYTES:
            raise FormError("panel_too_large", section="displays")


def checked_options(hass: HomeAssistant, entry: ConfigEntry, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that need tidying, tidied. Raise for the first that cannot be used."""
    topic = check_topic(options[const.CONF_MQTT_TOPIC])
    for other in hass.config_entries.async_entries(const.DOMAIN, include_ignore=False):
        if other is not entry and topics_clash(topic, options_of(other)[const.CONF_MQTT_TOPIC]):
            raise FormError("topic_taken", const.CONF_MQTT_TOPIC)
    check_panel(options)
    return {const.CONF_MQTT_TOPIC: topic}
