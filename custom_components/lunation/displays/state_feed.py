"""The topics under a place's base topic."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import override

from homeassistant.const import UnitOfLength
from homeassistant.core import callback
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from ..const import CONF_MQTT_INTERVAL_MIN, CONF_MQTT_TOPIC
from ..coordinator import LunationCoordinator
from ..place import options_of
from ..snapshot import Snapshot
from . import payloads, topics
from .feed import Feed
from .pictures import Pictures


class StateFeed(Feed):
    """Sends the values and pictures that have changed, and then `state`."""

    def __init__(self, coordinator: LunationCoordinator, on_outage: Callable[[], None]) -> None:
        options = options_of(coordinator.config_entry)
        self._base: str = options[CONF_MQTT_TOPIC]
        super().__init__(
            coordinator, self._base, timedelta(minutes=options[CONF_MQTT_INTERVAL_MIN]), on_outage
        )
        self._pictures = Pictures(options)
        self._on_broker: dict[str, str | bytes] = {}

    @property
    def _distance_unit(self) -> UnitOfLength:
        in_miles = self._hass.config.units is US_CUSTOMARY_SYSTEM
        return UnitOfLength.MILES if in_miles else UnitOfLength.KILOMETERS

    @override
    def _settings(self, snapshot: Snapshot) -> object:
        return super()._settings(snapshot), self._coordinator.texts.language, self._distance_unit

    @override
    def _local_view(self, snapshot: Snapshot) -> object:
        # Moonlight and the picture's tilt change far more by the minute than by the kilometre.
        return payloads.horizon_values(snapshot), snapshot.place.observer.southern

    @callback
    @override
    def async_forget(self) -> None:
        super().async_forget()
        self._on_broker = {}

    @override
    async def _async_publish(self, snapshot: Snapshot, next_message: datetime) -> bool:
        # A reconnect replaces this mapping, so a message that it lost is not counted as held.
        on_broker = self._on_broker
        values = payloads.values(snapshot, next_message, self._coordinator.texts, self._distance_unit)
        messages: dict[str, str | bytes] = {f"value/{key}": str(value) for key, value in values.items()}
        if self._pictures.wanted:
            messages |= await self._hass.async_add_executor_job(self._pictures.payloads, snapshot)
        messages[topics.STATE] = payloads.state_payload(values)
        for suffix, payload in messages.items():
            if on_broker.get(suffix) == payload and suffix != topics.STATE:
                continue
            if not await self._broker.async_retain(f"{self._base}/{suffix}", payload, self._qos):
                return False
            on_broker[suffix] = payload
        return True
