"""Keep an unexpected error to the part in which it arose."""

from collections.abc import Callable
from typing import Self

from homeassistant.core import callback

from .const import LOGGER


class ValueMissingError(LookupError):
    """A value is missing because its calculation failed, which the log has said already."""


class FaultGuard:
    """Logs a part's error once, however often the part is tried again, and once more when it works."""

    def __init__(self, part: str, *, retried: bool = True) -> None:
        self._part = part
        self._outlook = "will be tried again" if retried else "is left out"
        self._logged = False
        self.failing = False

    def attempt(self) -> Self:
        """Swallow the error of a `with` block. Afterwards `failing` tells whether there was one."""
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> bool:
        if error is None:
            if self._logged:
                LOGGER.info("%s works again", self._part)
            self.failing = self._logged = False
        elif isinstance(error, Exception):
            if not self._logged and not isinstance(error, ValueMissingError):
                LOGGER.error("%s failed, and %s", self._part, self._outlook, exc_info=error)
                self._logged = True
            self.failing = True
        return isinstance(error, Exception)


def guarded[**P](part: str, listener: Callable[P, object]) -> Callable[P, None]:
    """Return a listener for the event loop with a guard of its own."""
    guard = FaultGuard(part)

    @callback
    def attempt(*args: P.args, **kwargs: P.kwargs) -> None:
        with guard.attempt():
            listener(*args, **kwargs)

    return attempt
