"""Errors in answering a request: an action, a condition or a view of the calendar."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from ..errors import translated_as
from ..faults import FaultGuard


@contextmanager
def answering(guard: FaultGuard) -> Iterator[None]:
    """Raise only translated errors. Bad input is no fault; any other error is logged once."""
    refused = None
    with guard.attempt():
        try:
            with translated_as():
                yield
        except HomeAssistantError as error:
            refused = error
    if refused:
        raise refused
    if guard.failing:
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="unexpected_error")
