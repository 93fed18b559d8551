"""The engine's clocks."""

from collections.abc import Callable
from math import inf

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_at
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from .machine.model import Now


def now_of(hass: HomeAssistant) -> Now:
    """Return the time."""
    return Now(hass.loop.time(), dt_util.utcnow().timestamp())


class Timer:
    """Calls back at one time of the event loop, which can be changed."""

    def __init__(self, hass: HomeAssistant, action: Callable[[], object]) -> None:
        self._hass, self._action = hass, action
        self._job = HassJob(self._ring, f"{DOMAIN} blueprint", cancel_on_shutdown=True)
        self._at_s = inf
        self._cancel: CALLBACK_TYPE | None = None

    def set(self, at_s: float) -> None:
        """Replace the time. Infinity is never."""
        if at_s != self._at_s:
            if self._cancel:
                self._cancel()
            self._at_s, self._cancel = (
                at_s,
                async_call_at(self._hass, self._job, at_s) if at_s < inf else None,
            )

    @callback
    def _ring(self, _: object) -> None:
        self._at_s, self._cancel = inf, None
        self._action()
