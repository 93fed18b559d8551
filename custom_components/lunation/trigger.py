"""Triggers. Nothing else imports this, so a change in Home Assistant's trigger API spares the sensors."""

from abc import abstractmethod
from datetime import datetime, timedelta
from typing import ClassVar, cast, override

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType

from .automation.alarm import Alarm, Occurrence
from .automation.options import LONGEST_OFFSET, duration, number, options_schema, some_of
from .calculator import EventKind, Phase, Zodiac, elevation_crossings, events, next_change
from .calculator.records import event_record
from .place import Place
from .snapshot import SECOND


class _MoonTrigger(Trigger):
    """Fires at the occurrences that a subclass finds."""

    schema: ClassVar[probatio.Schema]

    @classmethod
    @override
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast(ConfigType, cls.schema(config))

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._options = config.options or {}

    @abstractmethod
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Occurrence]:
        """List the occurrences of a span."""

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        return Alarm(self._hass, self._options.get(ATTR_CONFIG_ENTRY_ID), self._find, run_action).async_stop


class _EventTrigger(_MoonTrigger):
    schema = options_schema(
        {
            probatio.Required("kinds"): some_of(EventKind, at_least=1),
            probatio.Optional("offset", default=timedelta(0)): duration(-LONGEST_OFFSET),
        }
    )

    @override
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Occurrence]:
        offset = round(self._options["offset"] / SECOND) * SECOND
        found = events(start - offset, end - offset, place.observer, self._options["kinds"], zone=place.zone)
        return [
            Occurrence(event.time + offset, event.kind.value, event_record(event, place.zone))
            for event in found
        ]


class _ChangeTrigger(_MoonTrigger):
    """Fires when one of the Moon's names changes."""

    attribute: ClassVar[str]

    @override
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Occurrence]:
        def name_at(when: datetime) -> str:
            return str(getattr(place.moon_at(when), self.attribute))

        wanted = self._options.get(self.attribute)
        found, time = [], start - SECOND
        while change := next_change(name_at, time, end):
            variables = {self.attribute: name_at(change), f"previous_{self.attribute}": name_at(time)}
            if not wanted or variables[self.attribute] in wanted:
                found.append(Occurrence(change, f"{self.attribute} changed", variables))
            time = change
        return found


class _PhaseChangedTrigger(_ChangeTrigger):
    attribute = "phase"
    schema = options_schema({probatio.Optional(attribute): some_of(Phase)})


class _ZodiacChangedTrigger(_ChangeTrigger):
    attribute = "zodiac"
    schema = options_schema({probatio.Optional(attribute): some_of(Zodiac)})


class _ElevationCrossedTrigger(_MoonTrigger):
    schema = options_schema(
        {
            probatio.Required("elevation"): number(-90, 90),
            probatio.Optional("direction", default="either"): probatio.In(["either", "rising", "setting"]),
        }
    )

    @override
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Occurrence]:
        elevation = self._options["elevation"]
        return [
            Occurrence(time, "elevation crossed", {"elevation": elevation, "direction": direction})
            for time, rising in elevation_crossings(start, end, place.observer, elevation)
            for direction in ["rising" if rising else "setting"]
            if self._options["direction"] in ("either", direction)
        ]


TRIGGERS: dict[str, type[Trigger]] = {
    "event": _EventTrigger,
    "phase_changed": _PhaseChangedTrigger,
    "zodiac_changed": _ZodiacChangedTrigger,
    "elevation_crossed": _ElevationCrossedTrigger,
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
