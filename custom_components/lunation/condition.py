"""Conditions. They calculate for the very second, since a sensor can be minutes old."""

from abc import abstractmethod
from datetime import datetime, timedelta
from math import inf
from typing import Any, ClassVar, Unpack, cast, override

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, CONF_ABOVE, CONF_BELOW
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConditionErrorMessage, HomeAssistantError
from homeassistant.helpers.condition import Condition, ConditionCheckParams, ConditionConfig
from homeassistant.helpers.typing import ConfigType
from homeassistant.util import dt as dt_util

from .automation.options import duration, number, options_schema, some_of
from .automation.requests import answering
from .calculator import EventKind, Phase, next_event, sky_at
from .calculator.names import SKYLINE_KINDS
from .const import DOMAIN
from .errors import refusal
from .faults import FaultGuard
from .local_light.light import light_of
from .place import Place, find_entry
from .snapshot import SECOND, within_precise_span

# Conditions run on the event loop, and no bound holds for a search along a skyline.
NEAR_KINDS = [kind for kind in EventKind if kind not in SKYLINE_KINDS]


class _MoonCondition(Condition):
    """Tests something that a subclass calculates."""

    schema: ClassVar[probatio.Schema] = options_schema({})

    @classmethod
    @override
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast(ConfigType, cls.schema(config))

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        super().__init__(hass, config)
        self._options = config.options or {}
        self._guard = FaultGuard("A condition")

    @abstractmethod
    def _holds(self, place: Place, now: datetime) -> bool:
        """Test the condition."""

    @override
    def _async_check(self, **kwargs: Unpack[ConditionCheckParams]) -> bool:
        try:
            with answering(self._guard):
                if (entry := find_entry(self._hass, self._options.get(ATTR_CONFIG_ENTRY_ID))) is None:
                    raise refusal("place_missing")
                return self._holds(Place.of(self._hass, entry), dt_util.utcnow().replace(microsecond=0))
        except HomeAssistantError as error:
            # Automations report this kind in their trace, and any other as a crash.
            raise ConditionErrorMessage(DOMAIN, str(error)) from error


class _PhaseCondition(_MoonCondition):
    schema = options_schema({probatio.Required("phase"): some_of(Phase, at_least=1)})

    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        return place.moon_at(now).phase in self._options["phase"]


class _WaxingCondition(_MoonCondition):
    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        return place.moon_at(now).waxing


class _WaningCondition(_MoonCondition):
    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        return not place.moon_at(now).waxing


class _UpCondition(_MoonCondition):
    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        return sky_at(now, place.observer).above_horizon


def _possible_bounds(options: dict[str, Any]) -> dict[str, Any]:
    if CONF_ABOVE not in options and CONF_BELOW not in options:
        raise probatio.Invalid("give above, below or both")
    if not options.get(CONF_ABOVE, -inf) < options.get(CONF_BELOW, inf):
        raise probatio.Invalid("above must be less than below")
    return options


def _bounds_schema(highest: float | None) -> probatio.Schema:
    return options_schema(
        {probatio.Optional(key): number(0, highest) for key in (CONF_ABOVE, CONF_BELOW)}, _possible_bounds
    )


def _within(options: dict[str, Any], value: float) -> bool:
    return bool(options.get(CONF_ABOVE, -inf) < value < options.get(CONF_BELOW, inf))


class _IlluminationCondition(_MoonCondition):
    schema = _bounds_schema(100)

    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        return _within(self._options, place.moon_at(now).illumination * 100)


class _MoonlightCondition(_MoonCondition):
    schema = _bounds_schema(None)

    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        return _within(self._options, sky_at(now, place.observer).moonlight_lux)


class _MoonlitCondition(_MoonCondition):
    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        if (light := light_of(self._hass, self._options.get(ATTR_CONFIG_ENTRY_ID))) is None:
            raise refusal("place_not_loaded")
        return light.moonlit


class _NearEventCondition(_MoonCondition):
    schema = options_schema(
        {
            probatio.Required("kinds"): some_of(NEAR_KINDS, at_least=1),
            probatio.Optional("before", default=timedelta(0)): duration(),
            probatio.Optional("after", default=timedelta(0)): duration(),
        }
    )

    @override
    def _holds(self, place: Place, now: datetime) -> bool:
        earliest, latest = now - self._options["after"], now + self._options["before"]
        after, until = earliest - SECOND, within_precise_span(latest + SECOND)
        nearest = (
            next_event(kind, after, place.observer, until=until) for kind in set(self._options["kinds"])
        )
        return any(event and event.time <= latest for event in nearest)


CONDITIONS: dict[str, type[Condition]] = {
    "is_phase": _PhaseCondition,
    "is_waxing": _WaxingCondition,
    "is_waning": _WaningCondition,
    "is_up": _UpCondition,
    "illumination": _IlluminationCondition,
    "moonlight": _MoonlightCondition,
    "is_moonlit": _MoonlitCondition,
    "near_event": _NearEventCondition,
}


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions."""
    return CONDITIONS
