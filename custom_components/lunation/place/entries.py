"""Finding and reading the config entries, loaded or not."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..const import CONF_FOLLOW_HOME, DEFAULT_OPTIONS, DOMAIN


def options_of(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's options, with defaults for those that it does not store."""
    return DEFAULT_OPTIONS | dict(entry.options)


def find_entry(hass: HomeAssistant, entry_id: str | None) -> ConfigEntry | None:
    """Return an enabled entry, loaded or not. The default is the home's, or else the oldest."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False, include_disabled=False)
    # A blueprint passes an empty string for a place that was left out.
    if not entry_id:
        return max(entries, key=lambda entry: bool(entry.data.get(CONF_FOLLOW_HOME)), default=None)
    return next((entry for entry in entries if entry.entry_id == entry_id), None)
