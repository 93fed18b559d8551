"""Which places the user lets an assistant know of."""

from dataclasses import replace
from datetime import tzinfo

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ..calculator import Observer
from ..const import DOMAIN
from ..faults import FaultGuard
from ..place import Place

_GUARD: HassKey[FaultGuard] = HassKey(f"{DOMAIN}_exposure_guard")

# A place's location follows from each of these. Whoever exposes only the phase has not given it away.
SKY_KEYS = (
    "above_horizon", "apparent_elevation", "azimuth", "elevation", "moonlight", "moonrise_today",
    "moonset_today", "next_moonrise", "next_moonset", "next_transit",
)  # fmt: skip


@callback
def async_is_exposed(hass: HomeAssistant, assistant: str, entry: ConfigEntry) -> bool:
    """Tell whether an assistant may already read where the Moon is in a place's sky. In doubt, it may not."""
    with hass.data.setdefault(_GUARD, FaultGuard("Reading what is exposed to Assist")).attempt():
        return any(
            entity.translation_key in SKY_KEYS
            and not entity.disabled
            and async_should_expose(hass, assistant, entity.entity_id)
            for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        )
    return False


def without_location(place: Place, zone: tzinfo) -> Place:
    """Keep only a place's options, so that nothing calculated from it can tell where it is."""
    return replace(place, observer=Observer(0, 0), zone=zone)
