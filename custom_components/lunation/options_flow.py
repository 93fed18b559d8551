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
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
    TextSelectorConfig,
)
from homeassistant.util import dt as dt_util

from . import const
from .calculator import InputError, Model, PhaseNaming, ZodiacSystem
from .calculator.obyrne import MOST_TERMS
from .displays.options import LARGEST_PANEL_PX, PANEL_FORMATS, SMALLEST_PANEL_PX, PanelError, check_panel
from .displays.topics import TopicError, check_topic, topics_clash
from .local_light import form as garden
from .local_light.clouds import SOURCE_DOMAINS
from .place import options_of


def _choice(key: str, choices: Iterable[str], *, multiple: bool = False) -> dict[str, Any]:
    config = SelectSelectorConfig(
        options=list(map(str, choices)),
        translation_key=key,
        mode=SelectSelectorMode.DROPDOWN,
        multiple=multiple,
    )
    return {key: SelectSelector(config)}


def _number(lowest: float, highest: float, step: float, unit: str | None) -> NumberSelector:
    config = NumberSelectorConfig(min=lowest, max=highest, step=step, mode=NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def _whole(key: str, lowest: int, highest: int, unit: str | None = None) -> dict[str, Any]:
    return {key: probatio.All(_number(lowest, highest, 1, unit), probatio.Coerce(int))}


FIELDS = {
    **_choice(const.CONF_PHASE_NAMING, PhaseNaming),
    **_choice(const.CONF_ZODIAC_SYSTEM, ZodiacSystem),
    **_choice(const.CONF_ORIENTATION, (const.UPRIGHT, const.AS_SEEN)),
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
        const.CONF_MOONLIT_LUX: probatio.All(_number(0.001, 0.3, 0.001, "lx"), probatio.Range(min=0.001)),
        **_whole(const.CONF_MOONLIT_HYSTERESIS_PERCENT, 0, 90, "%"),
    },
    "calendar": {
        const.CONF_CALENDAR_ALL_DAY: BooleanSelector(),
        const.CONF_CALENDAR_SOLAR_ECLIPSES: BooleanSelector(),
        const.CONF_CALENDAR_DARK: BooleanSelector(),
    },
    "displays": {
        **_whole(const.CONF_MQTT_INTERVAL_MIN, 1, 1440, "min"),
        **_whole(const.CONF_MQTT_QOS, 0, 1),
        const.CONF_PICTURE_ENABLED: BooleanSelector(),
        **_whole(const.CONF_PICTURE_SIZE_PX, 16, 512, "px"),
        **_choice(const.CONF_PICTURE_STYLE, (const.FLAT, const.DITHERED)),
        **_choice(const.CONF_PICTURE_POLARITY, (const.SET_IS_BLACK, const.SET_IS_WHITE)),
        **_choice(const.CONF_PICTURE_BIT_ORDER, (const.MSB_FIRST, const.LSB_FIRST)),
        **_choice(const.CONF_PANEL_FORMATS, PANEL_FORMATS, multiple=True),
        **_whole(const.CONF_PANEL_SIZE_PX, SMALLEST_PANEL_PX, LARGEST_PANEL_PX, "px"),
    },
    "expert": {
        # Its choices are read from disk when the form opens.
        const.CONF_TIME_ZONE: None,
        **_choice(const.CONF_MODEL, Model),
        **_whole(const.CONF_TERMS, 0, MOST_TERMS),
        **_whole(const.CONF_UPDATE_INTERVAL_S, 10, 3600, "s"),
    },
}


def _form(options: dict[str, Any], zones: Iterable[str], opened: str | None) -> probatio.Schema:
    zone_field = _choice(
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
            except garden.SkylineChoiceError as error:
                errors, opened = {"base": error.key}, "garden"
            except PanelError as error:
                errors, opened = {"base": error.key}, "displays"
            except TopicError as error:
                errors = {const.CONF_MQTT_TOPIC: error.key}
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
        if (answers := user_input.get("garden")) is not None:
            self._changes[const.CONF_CLOUD_SOURCE] = answers.get(const.CONF_CLOUD_SOURCE)
            self._changes |= await self.hass.async_add_executor_job(
                garden.changed_skyline, self.hass, answers, self._options
            )
        if (zone := self._options[const.CONF_TIME_ZONE]) != const.HOME_ZONE:
            # Triggers read the new options at once, on the event loop.
            await dt_util.async_get_time_zone(zone)
        self._changes[const.CONF_MQTT_TOPIC] = self._checked_topic(self._options)
        check_panel(self._options)

    def _checked_topic(self, options: dict[str, Any]) -> str:
        topic = check_topic(options[const.CONF_MQTT_TOPIC])
        for other in self.hass.config_entries.async_entries(const.DOMAIN, include_ignore=False):
            if other is not self.config_entry and topics_clash(
                topic, options_of(other)[const.CONF_MQTT_TOPIC]
            ):
                raise TopicError("topic_taken")
        return topic
