"""The calculator's refusals as Home Assistant's translated errors."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .calculator import InputError
from .const import DOMAIN


def refusal(key: str, **placeholders: object) -> ServiceValidationError:
    """Return a translated error for bad input."""
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders={name: str(value) for name, value in placeholders.items()},
    )


@contextmanager
def translated_as(error_type: type[HomeAssistantError] = ServiceValidationError) -> Iterator[None]:
    """Raise the calculator's input errors under their translation keys."""
    try:
        yield
    except InputError as error:
        raise error_type(
            translation_domain=DOMAIN, translation_key=error.key, translation_placeholders=error.placeholders
        ) from error
