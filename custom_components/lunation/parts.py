"""Set up a part that the sensors can do without, so that no fault in it reaches them."""

from datetime import timedelta
from inspect import isawaitable

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.importlib import async_import_module

from .const import DOMAIN
from .faults import FaultGuard

# Few, since a set-up that fails halfway can leave a listener behind each time.
RETRY_DELAYS = tuple(timedelta(minutes=minutes) for minutes in (1, 5, 30, 180))


class Part:
    """A function of ours, named as `module:function`, that takes `hass` first.

    Its module is imported only here, off the event loop. So when Home Assistant renames something
    that the module imports, this part alone is lost.
    """

    def __init__(self, hass: HomeAssistant, path: str, *arguments: object) -> None:
        self._hass, self._arguments = hass, arguments
        self._module, self._function = path.split(":")
        self._guard = FaultGuard(f"{self._module}.{self._function}")
        self._delays = list(RETRY_DELAYS)
        self._cancel_retry: CALLBACK_TYPE = lambda: None

    async def async_run(self, *_: object) -> None:
        """Import the function and call it. After an error, try again later."""
        with self._guard.attempt():
            module = await async_import_module(self._hass, f"{__package__}.{self._module}")
            if isawaitable(result := getattr(module, self._function)(self._hass, *self._arguments)):
                await result
        if self._guard.failing and self._delays:
            job = HassJob(self.async_run, f"{DOMAIN} set up {self._module}", cancel_on_shutdown=True)
            self._cancel_retry = async_call_later(self._hass, self._delays.pop(0), job)

    @callback
    def async_cancel(self) -> None:
        """Do not try again."""
        self._delays.clear()
        self._cancel_retry()


async def async_can_import(hass: HomeAssistant, module: str) -> bool:
    """Import a module of ours off the event loop, and tell whether that worked."""
    guard = FaultGuard(f"Loading {module}", retried=False)
    with guard.attempt():
        await async_import_module(hass, f"{__package__}.{module}")
    return not guard.failing
