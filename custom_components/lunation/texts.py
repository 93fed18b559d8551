"""Translated text for places that Home Assistant does not translate: calendar, MQTT and card data."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from .calculator import Event, EventKind, full_moons
from .const import DOMAIN
from .faults import ValueMissingError


@dataclass(frozen=True, slots=True)
class Texts:
    """Our strings in one language, with English for any that it lacks."""

    language: str
    _strings: dict[str, str]

    @classmethod
    async def async_load(cls, hass: HomeAssistant, language: str) -> Self:
        """Load a language."""
        strings: dict[str, str] = {}
        for category in ("common", "entity", "selector"):
            strings |= await async_get_translations(hass, language, category, [DOMAIN])
        return cls(language, strings)

    def _get(self, key: str) -> str:
        if not self._strings:
            raise ValueMissingError(key)
        return self._strings[f"component.{DOMAIN}.{key}"]

    def common(self, key: str) -> str:
        """Return a text that belongs to no entity or form."""
        return self._get(f"common.{key}")

    def state(self, sensor: str, state: str) -> str:
        """Return the name of a sensor's state."""
        return self._get(f"entity.sensor.{sensor}.state.{state}")

    def summary(self, event: Event) -> str:
        """Return an event's title."""
        if event.kind is EventKind.LUNAR_ECLIPSE:
            return self._get(f"common.eclipse_{event.details['type']}")
        if event.kind is EventKind.SOLAR_ECLIPSE:
            return self.common(f"solar_eclipse_{event.details['type']}")
        return self._get(f"selector.event_kind.options.{event.kind}")

    def description(self, event: Event, zone: tzinfo | None = None) -> str | None:
        """Return what more there is to say of an event. With a zone, that can include clock times."""
        details = event.details
        if event.kind is EventKind.SOLAR_ECLIPSE:
            # Only a total eclipse may say 100.
            return self.common("sun_covered").format(percent=int(details["visible_obscuration"] * 100))
        if event.kind is EventKind.LUNAR_ECLIPSE and details["visible"] and zone:
            start, end = (
                f"{details[edge].astimezone(zone):%H:%M}" for edge in ("visible_start", "visible_end")
            )
            return f"{self.common('visible')}: {start}–{end}"
        if event.kind is EventKind.LUNAR_ECLIPSE:
            return self._get("common.visible" if event.details["visible"] else "common.not_visible")
        if event.kind is EventKind.FULL_MOON:
            labels = [self._get(f"common.{label}") for label in full_moons.LABELS if event.details[label]]
            return " · ".join([self.state("full_moon_name", event.details["name"]), *labels])
        return None
