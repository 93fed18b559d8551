"""An issue of one place, which a flow in `repairs.py` mends."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN


class FixableIssue:
    """Its key is one of `repairs.FIXES`, and its id is that, an underscore and the entry's id."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, key: str) -> None:
        self._hass, self._key, self._id = hass, key, f"{key}_{entry.entry_id}"

    @callback
    def async_create(self, **placeholders: str) -> None:
        """Show it under Repairs."""
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._id,
            is_fixable=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key=self._key,
            translation_placeholders=placeholders or None,
        )

    @callback
    def async_delete(self) -> None:
        """Withdraw it."""
        ir.async_delete_issue(self._hass, DOMAIN, self._id)
