"""Constants. The keys are stored in users' config entries, so they never change."""

import logging
from typing import Any, Final

from .calculator import Model, PhaseNaming, ZodiacSystem
from .calculator.local_light import MOONLIT_LUX
from .calculator.obyrne import MOST_TERMS

DOMAIN: Final = "lunation"
LOGGER = logging.getLogger(__package__)

CONF_FOLLOW_HOME: Final = "follow_home"
CONF_FOLLOW_ENTITY: Final = "follow_entity"
CONF_SKYLINE_SITE: Final = "skyline_site"

CONF_PHASE_NAMING: Final = "phase_naming"
CONF_ZODIAC_SYSTEM: Final = "zodiac_system"
CONF_ORIENTATION: Final = "orientation"
CONF_CALENDAR_RISE_SET: Final = "calendar_rise_set"
CONF_CALENDAR_ALL_DAY: Final = "calendar_all_day"
CONF_CALENDAR_SOLAR_ECLIPSES: Final = "calendar_solar_eclipses"
CONF_CALENDAR_DARK: Final = "calendar_dark"
CONF_TIME_ZONE: Final = "time_zone"
CONF_SKYLINE: Final = "skyline"
CONF_SKYLINE_TEXT: Final = "skyline_text"
CONF_CLOUD_SOURCE: Final = "cloud_source"
CONF_MOONLIT_LUX: Final = "moonlit_lux"
CONF_MOONLIT_HYSTERESIS_PERCENT: Final = "moonlit_hysteresis_percent"
CONF_MODEL: Final = "model"
CONF_TERMS: Final = "terms"
CONF_UPDATE_INTERVAL_S: Final = "update_interval_s"
CONF_MQTT_ENABLED: Final = "mqtt_enabled"
CONF_MQTT_TOPIC: Final = "mqtt_topic"
CONF_MQTT_QOS: Final = "mqtt_qos"
CONF_MQTT_INTERVAL_MIN: Final = "mqtt_interval_min"
CONF_PICTURE_ENABLED: Final = "picture_enabled"
CONF_PICTURE_SIZE_PX: Final = "picture_size_px"
CONF_PICTURE_STYLE: Final = "picture_style"
CONF_PICTURE_POLARITY: Final = "picture_polarity"
CONF_PICTURE_BIT_ORDER: Final = "picture_bit_order"
CONF_PANEL_FORMATS: Final = "panel_formats"
CONF_PANEL_SIZE_PX: Final = "panel_size_px"
CONF_AWTRIX_PREFIX: Final = "awtrix_prefix"

HOME_ZONE: Final = "home"
UPRIGHT: Final = "upright"
AS_SEEN: Final = "as_seen"
FLAT: Final = "flat"
DITHERED: Final = "dithered"
SET_IS_BLACK: Final = "set_is_black"
SET_IS_WHITE: Final = "set_is_white"
MSB_FIRST: Final = "msb_first"
LSB_FIRST: Final = "lsb_first"

DEFAULT_OPTIONS: Final[dict[str, Any]] = {
    CONF_PHASE_NAMING: PhaseNaming.WINDOW.value,
    CONF_ZODIAC_SYSTEM: ZodiacSystem.CONSTELLATIONS.value,
    CONF_ORIENTATION: UPRIGHT,
    CONF_CALENDAR_RISE_SET: False,
    CONF_CALENDAR_ALL_DAY: False,
    CONF_CALENDAR_SOLAR_ECLIPSES: False,
    CONF_CALENDAR_DARK: False,
    CONF_TIME_ZONE: HOME_ZONE,
    CONF_MOONLIT_LUX: MOONLIT_LUX,
    CONF_MOONLIT_HYSTERESIS_PERCENT: 25,
    CONF_MODEL: Model.PRECISE.value,
    CONF_TERMS: MOST_TERMS,
    CONF_UPDATE_INTERVAL_S: 300,
    CONF_MQTT_ENABLED: False,
    CONF_MQTT_TOPIC: "lunation/home",
    CONF_MQTT_QOS: 0,
    CONF_MQTT_INTERVAL_MIN: 15,
    CONF_PICTURE_ENABLED: False,
    CONF_PICTURE_SIZE_PX: 40,
    CONF_PICTURE_STYLE: FLAT,
    CONF_PICTURE_POLARITY: SET_IS_BLACK,
    CONF_PICTURE_BIT_ORDER: MSB_FIRST,
    CONF_PANEL_FORMATS: [],
    CONF_PANEL_SIZE_PX: 128,
}
