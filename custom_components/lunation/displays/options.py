"""The displays' part of the options."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from .. import const
from ..forms import FormError, choice_field, integer_field
from ..picture.panels import PanelFormat, most_bytes
from ..place import options_of
from .topics import check_topic, page_clashes, topics_clash

# The form shows no error at a field inside a section, so it goes at the section.
SECTION = "displays"
PANEL_FORMATS = tuple(map(str, PanelFormat))
MIN_PANEL_PX = 16
MAX_PANEL_PX = 512
MAX_PANEL_BYTES = 256 * 1024
FIELDS: dict[str, Any] = {
    const.CONF_AWTRIX_PREFIX: TextSelector(),
    **integer_field(const.CONF_MQTT_INTERVAL_MIN, 1, 1440, "min"),
    **integer_field(const.CONF_MQTT_QOS, 0, 1),
    const.CONF_PICTURE_ENABLED: BooleanSelector(),
    **integer_field(const.CONF_PICTURE_SIZE_PX, 16, 512, "px"),
    **choice_field(const.CONF_PICTURE_STYLE, (const.FLAT, const.DITHERED)),
    **choice_field(const.CONF_PICTURE_POLARITY, (const.SET_IS_BLACK, const.SET_IS_WHITE)),
    **choice_field(const.CONF_PICTURE_BIT_ORDER, (const.MSB_FIRST, const.LSB_FIRST)),
    **choice_field(const.CONF_PANEL_FORMATS, PANEL_FORMATS, multiple=True),
    **integer_field(const.CONF_PANEL_SIZE_PX, MIN_PANEL_PX, MAX_PANEL_PX, "px"),
}


def check_panel(options: Mapping[str, Any]) -> None:
    """Refuse a size at which a chosen format would make too large a message."""
    for name in options[const.CONF_PANEL_FORMATS]:
        if most_bytes(PanelFormat(name), options[const.CONF_PANEL_SIZE_PX]) > MAX_PANEL_BYTES:
            raise FormError("panel_too_large", section=SECTION)


def _checked_prefix(typed: str) -> str | None:
    try:
        return check_topic(typed) if typed.strip() else None
    except FormError as error:
        raise FormError(error.key, SECTION, section=SECTION) from None


def _check_clashes(topic: str, prefix: str | None, others: list[dict[str, Any]]) -> None:
    other_topics = [other[const.CONF_MQTT_TOPIC] for other in others]
    other_prefixes = [each for other in others if (each := other.get(const.CONF_AWTRIX_PREFIX))]
    if any(topics_clash(topic, other) for other in other_topics) or any(
        page_clashes(other, topic) for other in other_prefixes
    ):
        raise FormError("topic_taken", const.CONF_MQTT_TOPIC)
    if prefix in other_prefixes:
        raise FormError("awtrix_taken", SECTION, section=SECTION)
    if prefix and any(page_clashes(prefix, base) for base in (topic, *other_topics)):
        raise FormError("awtrix_overlap", SECTION, section=SECTION)


def checked_options(hass: HomeAssistant, entry: ConfigEntry, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that need tidying, tidied; None drops one. Raise for the first that is unusable."""
    topic = check_topic(options[const.CONF_MQTT_TOPIC])
    prefix = _checked_prefix(options.get(const.CONF_AWTRIX_PREFIX, ""))
    entries = hass.config_entries.async_entries(const.DOMAIN, include_ignore=False)
    _check_clashes(topic, prefix, [options_of(other) for other in entries if other is not entry])
    check_panel(options)
    return {const.CONF_MQTT_TOPIC: topic, const.CONF_AWTRIX_PREFIX: prefix}
