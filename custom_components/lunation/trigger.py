"""Triggers. Nothing else imports this, so a change in Home Assistant's trigger API spares the sensors."""

from abc import abstractmethod
from datetime import datetime, timedelta
from typing import ClassVar, cast, override

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType

from .automation.alarm import Alarm, Occurrence
from .automation.options import LONGEST_OFFSET, duration, number, one_of, options_schema, some_of
from .blueprint_engine.action import BLUEPRINT_FIELDS
from .blueprint_engine.trigger import async_attach_blueprint
from .calculator import EventKind, Phase, Zodiac, elevation_crossings, events, next_change
from .calculator.names import SKYLINE_KINDS
from .calculator.records import event_record
from .const import LOGGER
from .local_light.light import SIGNAL_LIGHT, light_of
from .place import Place
from .snapshot import SECOND

LARGEST_CLOCK_STEP_S = 60


class _PlaceTrigger(Trigger):
    """Has options, of which one is the place."""

    schema: ClassVar[probatio.Schema] = options_schema({})

    @classmethod
    @override
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast(ConfigType, cls.schema(config))

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._options = config.options or {}


class _MoonTrigger(_PlaceTrigger):
    """Fires at the occurrences that a subclass finds."""

    @abstractmethod
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Occurrence]:
        """List the occurrences of a span."""

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        return Alarm(self._hass, self._options.get(ATTR_CONFIG_ENTRY_ID), self._find, run_action).async_stop


class _EventTrigger(_MoonTrigger):
    _warned = False
    schema = options_schema(
        {
            probatio.Required("kinds"): some_of(EventKind, at_least=1),
            probatio.Optional("offset", default=timedelta(0)): duration(-LONGEST_OFFSET),
        }
    )

    @override
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Occurrence]:
        offset = round(self._options["offset"] / SECOND) * SECOND
        kinds = self._options["kinds"]
        if place.observer.skyline is None and set(kinds) & set(SKYLINE_KINDS):
            if not self._warned:
                self._warned = True
                LOGGER.warning("A trigger waits for the Moon to cross the skyline, but its place has none")
            kinds = [kind for kind in kinds if kind not in SKYLINE_KINDS]
        found = events(start - offset, end - offset, place.observer, kinds, zone=place.zone)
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
            probatio.Optional("direction", default="either"): one_of(["either", "rising", "setting"]),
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


class _MoonlitTrigger(_PlaceTrigger):
    """Follows the place's light instead of a plan, since no one can calculate the clouds."""

    fires_on: ClassVar[bool]

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        entry_id = self._options.get(ATTR_CONFIG_ENTRY_ID)
        was_moonlit: bool | None = None
        clock_offset_s = 0.0

        @callback
        def look(*_: object) -> None:
            nonlocal was_moonlit, clock_offset_s
            if (light := light_of(self._hass, entry_id)) is None:
                return
            changed = was_moonlit is (not self.fires_on) and light.moonlit is self.fires_on
            # What setting an old clock changes did not happen just now.
            clock_was_set = abs(light.clock_offset_s - clock_offset_s) > LARGEST_CLOCK_STEP_S
            was_moonlit, clock_offset_s = light.moonlit, light.clock_offset_s
            if changed and not clock_was_set:
                run_action({"local_moonlight": round(light.lux, 3)}, "moonlit changed")

        look()
        return async_dispatcher_connect(self._hass, SIGNAL_LIGHT, look)


class _MoonlitStartedTrigger(_MoonlitTrigger):
    fires_on = True


class _MoonlitEndedTrigger(_MoonlitTrigger):
    fires_on = False


class _BlueprintDueTrigger(_PlaceTrigger):
    schema = options_schema(BLUEPRINT_FIELDS)

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        return await async_attach_blueprint(self._hass, self._options, run_action)


TRIGGERS: dict[str, type[Trigger]] = {
    "event": _EventTrigger,
    "phase_changed": _PhaseChangedTrigger,
    "zodiac_changed": _ZodiacChangedTrigger,
    "elevation_crossed": _ElevationCrossedTrigger,
    "moonlit_started": _MoonlitStartedTrigger,
    "moonlit_ended": _MoonlitEndedTrigger,
    "blueprint_due": _BlueprintDueTrigger,
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
