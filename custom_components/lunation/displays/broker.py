"""The broker, through Home Assistant's MQTT integration, which may come and go."""

from collections.abc import Callable
from contextlib import suppress

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.singleton import singleton
from homeassistant.setup import async_when_setup
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN, LOGGER
from ..faults import FaultGuard

MQTT_DOMAIN = "mqtt"
_MQTT_TIMEOUT_S = 10
_CONNECTION = SignalType[bool](f"{DOMAIN}_broker_connection")


class Broker:
    """Imports MQTT only once Home Assistant has loaded it, so that users without it pay nothing."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._asking_guard = FaultGuard("Asking MQTT whether it is connected")
        self._following_guard = FaultGuard("Following MQTT's connection")
        self._was_connected = self.connected
        async_when_setup(hass, MQTT_DOMAIN, self._async_on_mqtt_setup)

    async def _async_on_mqtt_setup(self, _hass: HomeAssistant, _domain: str) -> None:
        self._follow_connection()
        # That subscription gives no first value.
        if self.connected and not self._was_connected:
            self._announce(True)

    def _follow_connection(self) -> None:
        with self._following_guard.attempt():
            from homeassistant.components import mqtt

            mqtt.async_subscribe_connection_status(self._hass, self._announce)

    @callback
    def _announce(self, connected: bool) -> None:
        async_dispatcher_send(self._hass, _CONNECTION, connected)

    @callback
    def async_listen(self, listener: Callable[[bool], None]) -> CALLBACK_TYPE:
        """Call back whenever the connection is made or lost."""
        return async_dispatcher_connect(self._hass, _CONNECTION, listener)

    @property
    def connected(self) -> bool:
        """Whether a message would go out now."""
        if MQTT_DOMAIN in self._hass.config.components:
            # Until MQTT has an entry, it raises KeyError.
            with self._asking_guard.attempt(), suppress(KeyError):
                from homeassistant.components import mqtt

                return mqtt.is_connected(self._hass)
        return False

    async def async_retain(
        self, topic: str, payload: str | bytes, qos: int, *, expiry_s: int | None = None
    ) -> bool:
        """Publish a retained message and tell whether it went. While disconnected, nothing is queued."""
        if not self.connected:
            return False
        from homeassistant.components import mqtt

        if self._following_guard.failing:
            self._follow_connection()
        try:
            if expiry_s:
                # Refused before MQTT 5, and then the message goes without.
                with suppress(ServiceValidationError):
                    await mqtt.async_publish(
                        self._hass, topic, payload, qos, retain=True, message_expiry_interval=expiry_s
                    )
                    return True
            await mqtt.async_publish(self._hass, topic, payload, qos, retain=True)
        except HomeAssistantError as error:
            LOGGER.debug("Could not publish %s: %s", topic, error)
            return False
        return True

    async def async_clear(self, topic: str) -> bool:
        """Delete a retained message, and tell whether the broker acknowledged that."""
        if not self.connected:
            return False
        from homeassistant.components import mqtt

        # MQTT returns in the same way whether it got an answer or gave up. Only the time tells them apart.
        timeout_s = getattr(getattr(mqtt, "client", None), "TIMEOUT_ACK", _MQTT_TIMEOUT_S)
        gives_up_at = self._hass.loop.time() + 0.9 * timeout_s
        return await self.async_retain(topic, "", qos=1) and self._hass.loop.time() < gives_up_at


@callback
@singleton(f"{DOMAIN}_broker")
def async_get_broker(hass: HomeAssistant) -> Broker:
    """Return the broker that all places share."""
    return Broker(hass)
