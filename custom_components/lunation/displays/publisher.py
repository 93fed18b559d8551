"""Run one place's feeds, and tell the user when MQTT cannot carry them."""

from homeassistant import config_entries
from homeassistant.core import callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import CONF_AWTRIX_PREFIX, CONF_MQTT_ENABLED, DOMAIN, LOGGER
from ..coordinator import LunationCoordinator
from ..faults import FaultGuard
from ..fixable_issue import FixableIssue
from ..place import options_of
from .awtrix import AwtrixFeed
from .broker import MQTT_DOMAIN, async_get_broker
from .feed import Feed
from .state_feed import StateFeed

_FEEDS = {CONF_MQTT_ENABLED: StateFeed, CONF_AWTRIX_PREFIX: AwtrixFeed}


class Publisher:
    """An outage is logged once, and a missing MQTT integration gets a repair notice."""

    def __init__(self, coordinator: LunationCoordinator) -> None:
        self._coordinator, self._hass, self._entry = coordinator, coordinator.hass, coordinator.config_entry
        options = options_of(self._entry)
        self._feeds: list[Feed] = [
            feed(coordinator, self._log_outage) for option, feed in _FEEDS.items() if options.get(option)
        ]
        self._issue = FixableIssue(self._hass, self._entry, "mqtt_missing")
        self._notice_guard = FaultGuard("The notice that MQTT is missing")
        self._watching_entries = False
        self._outage_logged = False

    @callback
    def async_start(self) -> None:
        """Publish until the entry is unloaded."""
        for undo in (
            self._coordinator.async_add_listener(self._on_update),
            async_get_broker(self._hass).async_listen(self._on_connection),
            self._remove_notice,
        ):
            self._entry.async_on_unload(undo)
        self._on_update()

    @callback
    def _on_update(self) -> None:
        if not self._watching_entries or self._notice_guard.failing:
            self._check_mqtt_exists()
        for feed in self._feeds:
            feed.async_update()

    @callback
    def _check_mqtt_exists(self, *_: object) -> None:
        with self._notice_guard.attempt():
            if not self._watching_entries:
                signal = config_entries.SIGNAL_CONFIG_ENTRY_CHANGED
                self._entry.async_on_unload(
                    async_dispatcher_connect(self._hass, signal, self._check_mqtt_exists)
                )
                self._watching_entries = True
            if self._hass.config_entries.async_has_entries(
                MQTT_DOMAIN, include_ignore=False, include_disabled=False
            ):
                self._issue.async_delete()
                return
            self._log_outage("the MQTT integration is not set up")
            self._issue.async_create()

    @callback
    def _remove_notice(self) -> None:
        with self._notice_guard.attempt():
            self._issue.async_delete()

    def _log_outage(self, cause: str = "the MQTT broker is not connected") -> None:
        if not self._outage_logged and not self._hass.is_stopping:
            self._outage_logged = True
            LOGGER.warning("Publishing of %s is paused: %s", self._entry.title, cause)

    @callback
    def _on_connection(self, connected: bool) -> None:
        if not connected:
            self._log_outage()
            return
        if self._outage_logged:
            self._outage_logged = False
            LOGGER.info("Publishing of %s has resumed", self._entry.title)
        for feed in self._feeds:
            feed.async_forget()
        self._entry.async_create_background_task(
            self._hass, self._coordinator.async_refresh(), f"{DOMAIN} refresh"
        )
