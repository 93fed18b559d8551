"""Validators that triggers and conditions share."""

from collections.abc import Iterable
from datetime import timedelta
from math import isfinite
from typing import Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, CONF_OPTIONS
from homeassistant.helpers import config_validation as cv

from ..calculator.typed.names import find_name
from ..calculator.typed.text import tidy

MAX_NUMBER_CHARACTERS = 40
LONGEST_OFFSET = timedelta(days=366)


def options_schema(fields: dict[Any, Any], *checks: Any) -> probatio.Schema:
    """Return the schema of some options, and of the place."""
    options = {probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string, **fields}
    return probatio.Schema({probatio.Required(CONF_OPTIONS, default=dict): probatio.All(options, *checks)})


def one_of(choices: Iterable[str]) -> probatio.All[Any]:
    """Accept a choice, also as the command prints it."""
    names = list(map(str, choices))
    return probatio.All(lambda typed: find_name(names, typed) or typed, probatio.In(names))


def some_of(choices: Iterable[str], at_least: int = 0) -> probatio.All[Any]:
    """Accept one choice or a list of them."""
    return probatio.All(probatio.EnsureList(), [one_of(choices)], probatio.Length(min=at_least))


def _plain_number(typed: object) -> object:
    return tidy(typed) if isinstance(typed, str) and len(typed) <= MAX_NUMBER_CHARACTERS else typed


def _finite(value: float) -> float:
    if not isfinite(value):
        raise probatio.Invalid("expected a finite number")
    return value


def number(lowest: float, highest: float | None = None) -> probatio.All[Any]:
    """Accept a number within a range."""
    return probatio.All(
        _plain_number, probatio.Coerce(float), _finite, probatio.Range(min=lowest, max=highest)
    )


def duration(lowest: timedelta = timedelta(0)) -> probatio.All[Any]:
    """Accept a duration of up to a year."""
    return probatio.All(cv.time_period, probatio.Range(min=lowest, max=LONGEST_OFFSET))
