"""Keep an unexpected error to the part in which it arose."""

from collections.abc import Iterator
from contextlib import contextmanager

from .const import LOGGER


class FaultGuard:
    """Logs a part's error once, however often the part is tried again, and once more when it works."""

    def __init__(self, part: str) -> None:
        self._part = part
        self.failing = False

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Swallow the block's error. Afterwards `failing` tells whether there was one."""
        try:
            yield
        except Exception:
            if not self.failing:
                LOGGER.exception("%s failed, and will be tried again", self._part)
            self.failing = True
        else:
            if self.failing:
                LOGGER.info("%s works again", self._part)
            self.failing = False
