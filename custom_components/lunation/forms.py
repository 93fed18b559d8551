"""What the forms share: their fields' selectors, and their one kind of refusal."""

from collections.abc import Iterable
from typing import Any

import probatio
from homeassistant.helpers.selector import (
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)


class FormError(ValueError):
    """An answer that cannot be used. The key names the cause in the translations."""

    def __init__(self, key: str, field: str = "base", *, section: str | None = None) -> None:
        super().__init__(key)
        self.key, self.field, self.section = key, field, section


def choice_field(key: str, choices: Iterable[str], *, multiple: bool = False) -> dict[str, Any]:
    """Return a drop-down list, whose choices are translated under its key."""
    config = SelectSelectorConfig(
        options=list(map(str, choices)),
        translation_key=key,
        mode=SelectSelectorMode.DROPDOWN,
        multiple=multiple,
    )
    return {key: SelectSelector(config)}


def number_box(lowest: float, highest: float, step: float, unit: str | None) -> NumberSelector:
    """Return a box for a number."""
    config = NumberSelectorConfig(min=lowest, max=highest, step=step, mode=NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def integer_field(key: str, lowest: int, highest: int, unit: str | None = None) -> dict[str, Any]:
    """Return a box for a whole number."""
    return {key: probatio.All(number_box(lowest, highest, 1, unit), probatio.Coerce(int))}
