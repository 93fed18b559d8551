"""MQTT topics."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from itertools import count
from typing import Any

from homeassistant.util import slugify

from ..const import (
    CONF_AWTRIX_PREFIX,
    CONF_MQTT_ENABLED,
    CONF_MQTT_TOPIC,
    CONF_PANEL_FORMATS,
    CONF_PICTURE_ENABLED,
    DOMAIN,
)
from ..forms import FormError

STATE = "state"
BITMAP = "image/bitmap"
PNG = "image/png"
VALUE_KEYS = (
    "phase", "illumination", "age", "distance", "zodiac", "rise", "set", "at", "next",
    "rise_days", "set_days", "distance_unit", "glyph", "emoji", "icon", "phase_name", "zodiac_name",
    "moonlight", "next_full_moon", "next_new_moon",
)  # fmt: skip
_AWTRIX_PAGE = f"custom/{DOMAIN}"
_OURS = re.compile(rf"(.+)/(?:{STATE}|(?:value|image)/[a-z0-9_]{{1,40}}|{_AWTRIX_PAGE})")

MAX_TOPIC_BYTES = 200
# Short enough that `state` still fits PubSubClient's packet.
_SUGGESTED_NAME_LENGTH = 28


def check_topic(typed: str) -> str:
    """Return a base topic without spaces around it or a trailing slash."""
    topic = typed.strip()
    while topic.endswith("/"):
        topic = topic.rstrip("/").rstrip()
    if not topic:
        raise FormError("topic_empty", CONF_MQTT_TOPIC)
    if "+" in topic or "#" in topic:
        raise FormError("topic_wildcard", CONF_MQTT_TOPIC)
    if topic.startswith("$"):
        raise FormError("topic_dollar", CONF_MQTT_TOPIC)
    # Brokers drop the connection over these, or they make a topic that no one can retype.
    if any(unicodedata.category(char) in ("Cc", "Cf", "Cn", "Cs", "Zl", "Zp") for char in topic):
        raise FormError("topic_control", CONF_MQTT_TOPIC)
    if len(topic.encode()) > MAX_TOPIC_BYTES:
        raise FormError("topic_long", CONF_MQTT_TOPIC)
    return topic


def topics_clash(one: str, other: str) -> bool:
    """Tell whether two base topics are the same, or one lies among the other's messages."""
    outer, inner = sorted((one, other), key=len)
    return outer == inner or f"{inner}/".startswith((f"{outer}/value/", f"{outer}/image/"))


def page_clashes(prefix: str, base: str) -> bool:
    """Tell whether a clock would take a base topic's messages for pages, or its page lies among them."""
    return f"{base}/".startswith(f"{prefix}/custom/") or topics_clash(base, awtrix_topic(prefix))


def suggest_topic(place_name: str, taken: Collection[str]) -> str:
    """Return a free base topic for a new place."""
    stem = f"{DOMAIN}/{slugify(place_name)[:_SUGGESTED_NAME_LENGTH]}"
    candidates = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
    return next(topic for topic in candidates if topic not in taken)


def panel_suffix(panel_format: str) -> str:
    """Return the topic, below the base, of a colour or grey picture."""
    return f"image/{panel_format}"


def awtrix_topic(prefix: str) -> str:
    """Return the topic of our page on an AWTRIX clock."""
    return f"{prefix}/{_AWTRIX_PAGE}"


def is_ours(topic: object) -> bool:
    """Tell whether we could have published on a topic. Clearing any other could do harm, or never work."""
    if not isinstance(topic, str) or not (match := _OURS.fullmatch(topic)):
        return False
    try:
        check_topic(match[1])
    except FormError:
        return False
    return True


def base_of(topic: str) -> str:
    """Return the base topic of a topic that we publish. A clock's page stands for itself."""
    if topic.endswith(f"/{_AWTRIX_PAGE}"):
        return topic
    return topic.rsplit("/", 1 if topic.endswith(f"/{STATE}") else 2)[0]


def topics_in_use(options: Mapping[str, Any]) -> set[str]:
    """Return every topic that a place publishes under its options."""
    page = {awtrix_topic(prefix)} if (prefix := options.get(CONF_AWTRIX_PREFIX)) else set()
    if not options[CONF_MQTT_ENABLED]:
        return page
    suffixes = [
        STATE,
        *(f"value/{key}" for key in VALUE_KEYS),
        *((BITMAP, PNG) * options[CONF_PICTURE_ENABLED]),
        *map(panel_suffix, options[CONF_PANEL_FORMATS]),
    ]
    return page | {f"{options[CONF_MQTT_TOPIC]}/{suffix}" for suffix in suffixes}
