"""An integration for the benchmark's own Home Assistant: it notes how late a 1 ms timer runs."""

import gc
from time import perf_counter, process_time

from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers.typing import ConfigType

DOMAIN = "probe"
TICK_S = 0.001


class _Watch:
    def __init__(self, hass: HomeAssistant) -> None:
        self._loop = hass.loop
        self._worst = dict.fromkeys(("wall_s", "cpu_s", "collection_s"), 0.0)
        self._collecting_since_s = 0.0
        self._timer = self._loop.call_soon(self._tick, perf_counter(), process_time())
        gc.callbacks.append(self._collecting)

    def _note(self, key: str, value_s: float) -> None:
        self._worst[key] = max(self._worst[key], value_s)

    def _tick(self, wall_s: float, cpu_s: float) -> None:
        self._note("wall_s", perf_counter() - wall_s - TICK_S)
        self._note("cpu_s", process_time() - cpu_s)
        self._timer = self._loop.call_later(TICK_S, self._tick, perf_counter(), process_time())

    def _collecting(self, phase: str, _: object) -> None:
        if phase == "start":
            self._collecting_since_s = process_time()
        else:
            self._note("collection_s", process_time() - self._collecting_since_s)

    def stop(self) -> ServiceResponse:
        """Return the longest wait, the most CPU time between two ticks, and the longest collection."""
        self._timer.cancel()
        gc.callbacks.remove(self._collecting)
        return dict(self._worst)


async def async_setup(hass: HomeAssistant, _: ConfigType) -> bool:
    """Offer the actions `start`, `stop` and `set_options`."""
    watches = []

    async def start(_: ServiceCall) -> None:
        # Or a request would pay for a full collection that the one before it had made due.
        gc.collect()
        watches.append(_Watch(hass))

    async def stop(_: ServiceCall) -> ServiceResponse:
        return watches.pop().stop()

    async def set_options(call: ServiceCall) -> None:
        (entry,) = hass.config_entries.async_entries("lunation")
        hass.config_entries.async_update_entry(entry, options=dict(call.data))
        await hass.config_entries.async_reload(entry.entry_id)

    hass.services.async_register(DOMAIN, "start", start)
    hass.services.async_register(DOMAIN, "stop", stop, supports_response=SupportsResponse.ONLY)
    hass.services.async_register(DOMAIN, "set_options", set_options)
    return True
