"""Which places the user lets an assistant know of."""

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

# A place's location follows from each of these. Whoever exposes only the phase has not given it away.
SKY_KEYS = (
    "above_horizon", "azimuth", "elevation", "moonlight", "next_moonrise", "next_moonset", "next_transit",
)  # fmt: skip


@callback
def async_is_exposed(hass: HomeAssistant, assistant: str, entry: ConfigEntry) -> bool:
    """Tell whether an assistant may already read where the Moon is in a place's sky."""
    return any(
        entity.translation_key in SKY_KEYS
        and not entity.disabled
        and async_should_expose(hass, assistant, entity.entity_id)
        for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    )
