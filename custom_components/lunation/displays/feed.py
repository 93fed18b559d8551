"""Send one kind of display its messages, in the background: the sensors never wait for them."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import datetime, timedelta

from homeassistant.core import callback

from ..const import CONF_MQTT_QOS, DOMAIN
from ..coordinator import LunationCoordinator, RefreshTimer
from ..faults import FaultGuard
from ..place import options_of
from ..snapshot import Snapshot
from .broker import async_get_broker
from .schedule import Schedule


class Feed(ABC):
    """A message that did not go is made up for at the next update. A fault stays within its feed."""

    def __init__(
        self, coordinator: LunationCoordinator, topic: str, interval: timedelta, on_outage: Callable[[], None]
    ) -> None:
        self._coordinator, self._hass, self._on_outage = coordinator, coordinator.hass, on_outage
        self._qos: int = options_of(coordinator.config_entry)[CONF_MQTT_QOS]
        self._broker = async_get_broker(self._hass)
        self._schedule, self._timer = Schedule(interval), RefreshTimer(coordinator)
        self._planning_guard = FaultGuard(f"Planning the messages to {topic}")
        self._sending_guard = FaultGuard(f"Publishing to {topic}")
        # The broker may lack the last message.
        self._behind = False
        # Only the newest message waits for a slow broker.
        self._pending: tuple[Snapshot, datetime] | None = None
        self._sender: asyncio.Task[None] | None = None

    def _settings(self, snapshot: Snapshot) -> object:
        """Return the settings that bear on a message and can change without a reload."""
        return snapshot.place.zone

    @abstractmethod
    def _local_view(self, snapshot: Snapshot) -> object:
        """Return what a display shows that a move could change."""

    @abstractmethod
    async def _async_publish(self, snapshot: Snapshot, next_message: datetime) -> bool:
        """Publish, and tell whether all went."""

    @callback
    def async_forget(self) -> None:
        """Send everything at the next update, since the broker may have lost it."""
        self._behind = True

    @callback
    def async_update(self) -> None:
        """Send the coordinator's snapshot if a message is due."""
        if self._coordinator.last_update_success:
            with self._planning_guard.attempt():
                self._plan(self._coordinator.data)

    def _plan(self, snapshot: Snapshot) -> None:
        basis = (snapshot, self._settings(snapshot), self._local_view(snapshot))
        due_time, connected = self._schedule.due_time(*basis), self._broker.connected
        if due_time <= snapshot.time or (self._behind and connected):
            first = self._schedule.last is None
            due_time = self._schedule.note_message(*basis)
            if connected:
                self._queue(snapshot, due_time)
            else:
                self.async_forget()
                # At start-up MQTT connects a moment after we are set up, which is no outage.
                if not first:
                    self._on_outage()
        # Set at every update, since a timer does not notice the clock being changed.
        self._timer.set(due_time)

    def _queue(self, snapshot: Snapshot, next_message: datetime) -> None:
        self._pending, self._behind = (snapshot, next_message), False
        if self._sender is None or self._sender.done():
            self._sender = self._coordinator.config_entry.async_create_background_task(
                self._hass, self._async_send(), f"{DOMAIN} publish"
            )

    async def _async_send(self) -> None:
        while self._pending:
            message, self._pending, sent = self._pending, None, False
            with self._sending_guard.attempt():
                sent = await self._async_publish(*message)
            if not sent and not self._pending:
                self._behind = True
