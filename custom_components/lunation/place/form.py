"""What set-up, the options and the repairs change about where a place is."""

from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import EntitySelector, EntitySelectorConfig

from ..const import CONF_FOLLOW_ENTITY, CONF_FOLLOW_HOME, CONF_SKYLINE_SITE, DOMAIN
from ..forms import FormError
from .position import coordinates_of, fix_of
from .tracker import observer_of

FOLLOWED_DOMAINS = ["device_tracker", "person", "zone"]
FOLLOW_FIELD = {
    probatio.Optional(CONF_FOLLOW_ENTITY): EntitySelector(EntitySelectorConfig(domain=FOLLOWED_DOMAINS))
}


def following(hass: HomeAssistant, entity_id: str, entry: ConfigEntry | None) -> dict[str, Any]:
    """Return the data with which an entry, or a new one, follows an entity."""
    for other in hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        if other is not entry and other.data.get(CONF_FOLLOW_ENTITY) == entity_id:
            raise FormError("entity_taken", CONF_FOLLOW_ENTITY)
    if (state := hass.states.get(entity_id)) is None:
        raise FormError("entity_missing", CONF_FOLLOW_ENTITY)
    if entry and entry.data.get(CONF_FOLLOW_ENTITY) == entity_id:
        observer = observer_of(hass, entry)
    elif fix := fix_of(state):
        observer = fix.observer
    else:
        # A router's tracker never has one, and the place would stand still without a word.
        raise FormError("no_position", CONF_FOLLOW_ENTITY)
    return {CONF_FOLLOW_HOME: False, CONF_FOLLOW_ENTITY: entity_id, **coordinates_of(observer)}


def forget_skyline_site(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Have the skyline belong to where the place is now, even if its points are the same as before."""
    data = {key: value for key, value in entry.data.items() if key != CONF_SKYLINE_SITE}
    hass.config_entries.async_update_entry(entry, data=data)
