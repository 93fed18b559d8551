"""Publish one place over MQTT, in the background: the sensors never wait for it."""

import asyncio
from datetime import datetime, timedelta
from functools import partial

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED
from homeassistant.const import UnitOfLength
from homeassistant.core import callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from .. import const
from ..calculator import Disc
from ..const import DOMAIN, LOGGER
from ..coordinator import LunationCoordinator, RefreshTimer
from ..place import options_of
from . import payloads, topics
from .broker import MQTT_DOMAIN, async_get_broker
from .pictures import Pictures


class Publisher:
    """Sends what has changed, then `state`, at the time that the last `state` promised."""

    def __init__(self, coordinator: LunationCoordinator) -> None:
        self._coordinator, self._hass, self._entry = coordinator, coordinator.hass, coordinator.config_entry
        self._options = options_of(self._entry)
        self._pictures = Pictures(self._options)
        self._broker = async_get_broker(self._hass)
        self._timer = RefreshTimer(coordinator)
        self._issue_id = f"mqtt_missing_{self._entry.entry_id}"
        self._on_broker: dict[str, str | bytes] = {}
        # The last message is current until its `next`, or the settings behind it, would differ.
        self._current: tuple[datetime, object] | None = None
        # Only the newest message waits for a slow broker.
        self._waiting: tuple[payloads.Values, Disc] | None = None
        self._sender: asyncio.Task[None] | None = None
        self._outage_logged = False

    @callback
    def async_start(self) -> None:
        """Publish until the entry is unloaded."""
        for undo in (
            self._coordinator.async_add_listener(self._on_update),
            self._broker.async_listen(self._on_connection),
            async_dispatcher_connect(self._hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._check_mqtt_exists),
            partial(ir.async_delete_issue, self._hass, DOMAIN, self._issue_id),
        ):
            self._entry.async_on_unload(undo)
        self._check_mqtt_exists()
        self._on_update()

    @callback
    def _check_mqtt_exists(self, *_: object) -> None:
        if self._hass.config_entries.async_has_entries(
            MQTT_DOMAIN, include_ignore=False, include_disabled=False
        ):
            ir.async_delete_issue(self._hass, DOMAIN, self._issue_id)
            return
        self._log_outage("the MQTT integration is not set up")
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key="mqtt_missing",
        )

    def _log_outage(self, cause: str) -> None:
        if not self._outage_logged and not self._hass.is_stopping:
            self._outage_logged = True
            LOGGER.warning("Publishing of %s is paused: %s", self._entry.title, cause)

    @callback
    def _on_connection(self, connected: bool) -> None:
        if not connected:
            self._log_outage("the MQTT broker is not connected")
            return
        if self._outage_logged:
            self._outage_logged = False
            LOGGER.info("Publishing of %s has resumed", self._entry.title)
        # The broker may have come back empty.
        self._on_broker, self._current = {}, None
        self._entry.async_create_background_task(
            self._hass, self._coordinator.async_refresh(), f"{DOMAIN} refresh"
        )

    @callback
    def _on_update(self) -> None:
        if not self._coordinator.last_update_success:
            return
        snapshot, texts = self._coordinator.data, self._coordinator.texts
        unit = (
            UnitOfLength.MILES if self._hass.config.units is US_CUSTOMARY_SYSTEM else UnitOfLength.KILOMETERS
        )
        settings = (snapshot.place, texts.language, unit)
        next_message = payloads.next_message_time(
            snapshot, timedelta(minutes=self._options[const.CONF_MQTT_INTERVAL_MIN])
        )
        # Set at every update, since a timer does not notice the clock being changed.
        self._timer.set(next_message)
        if self._current == (next_message, settings):
            return
        first, self._current = self._current is None, (next_message, settings)
        if not self._broker.connected:
            # At start-up MQTT connects a moment after we are set up, which is no outage.
            if not first:
                self._log_outage("the MQTT broker is not connected")
            return
        self._waiting = (payloads.values(snapshot, next_message, texts, unit), snapshot.disc)
        if self._sender is None or self._sender.done():
            self._sender = self._entry.async_create_background_task(
                self._hass, self._async_send(), f"{DOMAIN} publish"
            )

    async def _async_send(self) -> None:
        while self._waiting:
            (values, disc), self._waiting = self._waiting, None
            # A reconnect replaces this mapping, so a message that it lost is not counted as held.
            on_broker = self._on_broker
            messages: dict[str, str | bytes] = {f"value/{key}": str(values[key]) for key in topics.VALUE_KEYS}
            if self._pictures.wanted:
                messages |= await self._hass.async_add_executor_job(self._pictures.payloads, disc)
            messages[topics.STATE] = payloads.state_payload(values)
            for suffix, payload in messages.items():
                if on_broker.get(suffix) == payload and suffix != topics.STATE:
                    continue
                topic = f"{self._options[const.CONF_MQTT_TOPIC]}/{suffix}"
                if not await self._broker.async_retain(topic, payload, self._options[const.CONF_MQTT_QOS]):
                    break
                on_broker[suffix] = payload
