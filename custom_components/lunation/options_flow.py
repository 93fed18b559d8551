"""A place's options. The form folds some into sections; they are stored flat."""

from collections.abc import Iterable
from typing import Any
from zoneinfo import available_timezones

import probatio
from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    BooleanSelector,
    EntitySelector,
    EntitySelectorConfig,
    FileSelector,
    FileSelectorConfig,
    TextSelector,
    TextSelectorConfig,
)
from homeassistant.util import dt as dt_util

from . import const
from .calculator import InputError, Model, PhaseNaming, ZodiacSystem
from .calculator.obyrne import MOST_TERMS
from .displays import options as displays
from .forms import FormError, choice_field, integer_field, number_box
from .local_light import form as garden
from .local_light.clouds import SOURCE_DOMAINS
from .place import options_of

FIELDS = {
    **choice_field(const.CONF_PHASE_NAMING, PhaseNaming),
    **choice_field(const.CONF_ZODIAC_SYSTEM, ZodiacSystem),
    **choice_field(const.CONF_ORIENTATION, (const.UPRIGHT, const.AS_SEEN)),
    const.CONF_CALENDAR_RISE_SET: BooleanSelector(),
    const.CONF_MQTT_ENABLED: BooleanSelector(),
    const.CONF_MQTT_TOPIC: TextSelector(),
}
SECTIONS: dict[str, dict[str, Any]] = {
    "garden": {
        garden.FILE: FileSelector(FileSelectorConfig(accept=".hrz,.txt,.csv,.tsv,.json,.dat,text/*")),
        const.CONF_SKYLINE_TEXT: TextSelector(TextSelectorConfig(multiline=True)),
        garden.REMOVE: BooleanSelector(),
        const.CONF_CLOUD_SOURCE: EntitySelector(EntitySelectorConfig(domain=SOURCE_DOMAINS)),
        # The selector lets NaN through.
        const.CONF_MOONLIT_LUX: probatio.All(number_box(0.001, 0.3, 0.001, "lx"), probatio.Range(min=0.001)),
        **integer_field(const.CONF_MOONLIT_HYSTERESIS_PERCENT, 0, 90, "%"),
    },
    "calendar": {
        const.CONF_CALENDAR_ALL_DAY: BooleanSelector(),
        const.CONF_CALENDAR_SOLAR_ECLIPSES: BooleanSelector(),
        const.CONF_CALENDAR_DARK: BooleanSelector(),
    },
    "displays": displays.FIELDS,
    "expert": {
        # Its choices are read from disk when the form opens.
        const.CONF_TIME_ZONE: None,
        **choice_field(const.CONF_MODEL, Model),
        **integer_field(const.CONF_TERMS, 0, MOST_TERMS),
        **integer_field(const.CONF_UPDATE_INTERVAL_S, 10, 3600, "s"),
    },
}
# The fields of the steps after the first, for the translations.
LATER_STEPS: dict[str, dict[str, Any]] = {"skyline": {}}


def _form(options: dict[str, Any], zones: Iterable[str], opened: str | None) -> probatio.Schema:
    zone_field = choice_field(
        const.CONF_TIME_ZONE, dict.fromkeys([const.HOME_ZONE, *zones, options[const.CONF_TIME_ZONE]])
    )

    def marker(key: str) -> probatio.Marker:
        if key in const.DEFAULT_OPTIONS:
            return probatio.Required(key, default=options[key])
        return probatio.Optional(key, description={"suggested_value": options.get(key)})

    def filled(fields: dict[str, Any]) -> dict[Any, Any]:
        shown = (key for key in fields if key != garden.REMOVE or options.get(const.CONF_SKYLINE))
        return {marker(key): fields[key] or zone_field[key] for key in shown}

    folded = {
        probatio.Optional(name): section(probatio.Schema(filled(fields)), {"collapsed": name != opened})
        for name, fields in SECTIONS.items()
    }
    return probatio.Schema(filled(FIELDS) | folded)


class LunationOptionsFlow(OptionsFlowWithReload):
    """One form for every option, and a look at a new skyline before it is saved."""

    def __init__(self) -> None:
        # What the user has changed so far. It outlives a refusal, as an upload cannot be shown again.
        self._changes: dict[str, Any] = {}

    @property
    def _options(self) -> dict[str, Any]:
        merged = options_of(self.config_entry) | self._changes
        return {key: value for key, value in merged.items() if value is not None}

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show the options, keeping what was typed if any is refused."""
        errors, placeholders, opened, typed = {}, {}, None, {}
        if user_input is not None:
            try:
                await self._async_take(user_input)
            except InputError as error:
                errors, placeholders, opened = {"base": error.key}, error.placeholders, "garden"
            except FormError as error:
                errors, opened = {error.field: error.key}, error.section
            else:
                if self._changes.get(const.CONF_SKYLINE):
                    return await self.async_step_skyline()
                return self.async_create_entry(data=self._options)
            if "garden" in user_input:
                typed = {const.CONF_SKYLINE_TEXT: user_input["garden"].get(const.CONF_SKYLINE_TEXT)}
        zones = await self.hass.async_add_executor_job(available_timezones)
        return self.async_show_form(
            step_id="init",
            data_schema=_form(self._options | typed, sorted(zones - {"Factory", "localtime"}), opened),
            errors=errors,
            description_placeholders=placeholders,
        )

    async def async_step_skyline(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show the skyline as it was read, and save once that is confirmed."""
        if user_input is not None:
            return self.async_create_entry(data=self._options)
        summary = await self.hass.async_add_executor_job(
            garden.skyline_summary, self._changes[const.CONF_SKYLINE]
        )
        return self.async_show_form(step_id="skyline", description_placeholders=summary, last_step=True)

    async def _async_take(self, user_input: dict[str, Any]) -> None:
        """Note a form's answers, and raise for the first that cannot be used."""
        for name, value in user_input.items():
            answers = value if name in SECTIONS else {name: value}
            self._changes |= {key: answers[key] for key in answers.keys() & const.DEFAULT_OPTIONS.keys()}
            # The form leaves out a field that was emptied.
            optional = SECTIONS.get(name, {}).keys() - const.DEFAULT_OPTIONS.keys() - garden.SKYLINE_FIELDS
            self._changes |= {key: None if answers.get(key) == "" else answers.get(key) for key in optional}
        if (answers := user_input.get("garden")) is not None:
            self._changes |= await self.hass.async_add_executor_job(
                garden.changed_skyline, self.hass, answers, self._options
            )
        if (zone := self._options[const.CONF_TIME_ZONE]) != const.HOME_ZONE:
            # Triggers read the new options at once, on the event loop.
            await dt_util.async_get_time_zone(zone)
        self._changes |= displays.checked_options(self.hass, self.config_entry, self._options)
