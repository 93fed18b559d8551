"""Triggers. Nothing else imports this, so a change in Home Assistant's trigger API spares the sensors."""

from abc import abstractmethod
from datetime import datetime, timedelta
from typing import ClassVar, cast, override

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType

from .automation import courses
from .automation.alarm import Alarm
from .automation.marks import Course
from .automation.options import LONGEST_OFFSET, duration, number, one_of, options_schema, some_of
from .calculator import EventKind, Phase, Zodiac
from .calculator.names import SKYLINE_KINDS
from .const import LOGGER
from .faults import FaultGuard, guarded
from .local_light.light import SIGNAL_LIGHT, light_of
from .place import Place
from .snapshot import SECOND

MAX_CLOCK_STEP_S = 60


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
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Course]:
        """Return what happens in a span."""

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
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Course]:
        offset = round(self._options["offset"] / SECOND) * SECOND
        kinds = set(self._options["kinds"])
        if kinds & set(SKYLINE_KINDS) and not place.has_skyline and not self._warned:
            self._warned = True
            LOGGER.warning("A trigger waits for the Moon to cross the skyline, but its place has none")
        return courses.of_events(place, start, end, kinds, offset)


class _ChangeTrigger(_MoonTrigger):
    """Fires when one of the Moon's names changes."""

    attribute: ClassVar[str]

    @override
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Course]:
        return [courses.of_names(place, start, end, self.attribute, self._options.get(self.attribute))]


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
    def _find(self, place: Place, start: datetime, end: datetime) -> list[Course]:
        return [
            courses.of_elevation(place, start, end, self._options["elevation"], self._options["direction"])
        ]


class _MoonlitTrigger(_PlaceTrigger):
    """Follows the place's light instead of a plan, since no one can calculate the clouds.

    Started and ended take turns as the light does, so a jump back into dusk ends it, and it starts again.
    """

    fires_on: ClassVar[bool]

    @override
    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
    ) -> CALLBACK_TYPE:
        entry_id = self._options.get(ATTR_CONFIG_ENTRY_ID)
        was_moonlit: bool | None = None
        clock_offset_s = 0.0

        def look(*_: object) -> None:
            nonlocal was_moonlit, clock_offset_s
            if (light := light_of(self._hass, entry_id)) is None:
                return
            changed = was_moonlit is (not self.fires_on) and light.moonlit is self.fires_on
            # What setting an old clock changes did not happen just now.
            clock_was_set = abs(light.clock_offset_s - clock_offset_s) > MAX_CLOCK_STEP_S
            was_moonlit, clock_offset_s = light.moonlit, light.clock_offset_s
            if changed and not clock_was_set:
                run_action({"local_moonlight": round(light.lux, 3)}, "moonlit changed")

        listener = guarded("A moonlit trigger", look)
        listener()
        return async_dispatcher_connect(self._hass, SIGNAL_LIGHT, listener)


class _MoonlitStartedTrigger(_MoonlitTrigger):
    fires_on = True


class _MoonlitEndedTrigger(_MoonlitTrigger):
    fires_on = False


TRIGGERS: dict[str, type[Trigger]] = {
    "event": _EventTrigger,
    "phase_changed": _PhaseChangedTrigger,
    "zodiac_changed": _ZodiacChangedTrigger,
    "elevation_crossed": _ElevationCrossedTrigger,
    "moonlit_started": _MoonlitStartedTrigger,
    "moonlit_ended": _MoonlitEndedTrigger,
}

# The other triggers do without the blueprints' engine.
with FaultGuard("Loading the blueprints' trigger", retried=False).attempt():
    from .blueprint_engine.action import BLUEPRINT_FIELDS
    from .blueprint_engine.trigger import async_attach_blueprint

    class _BlueprintDueTrigger(_PlaceTrigger):
        schema = options_schema(BLUEPRINT_FIELDS)

        @override
        async def async_attach_runner(
            self, run_action: TriggerActionRunner, did_not_trigger: TriggerNotTriggeredReporter | None = None
        ) -> CALLBACK_TYPE:
            return await async_attach_blueprint(self._hass, self._options, run_action)

    TRIGGERS["blueprint_due"] = _BlueprintDueTrigger


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
