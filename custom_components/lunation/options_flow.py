"""A place's options. The form folds some into sections; they are stored flat."""

from collections.abc import Iterable
from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from . import const
from .calculator import Model, PhaseNaming, ZodiacSystem
from .calculator.obyrne import MOST_TERMS
from .displays.topics import TopicError, check_topic, topics_clash
from .place import options_of


def _choice(key: str, choices: Iterable[str]) -> dict[str, Any]:
    config = SelectSelectorConfig(
        options=list(map(str, choices)), translation_key=key, mode=SelectSelectorMode.DROPDOWN
    )
    return {key: SelectSelector(config)}


def _whole(key: str, lowest: int, highest: int, unit: str | None = None) -> dict[str, Any]:
    config = NumberSelectorConfig(min=lowest, max=highest, step=1, mode=NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return {key: probatio.All(NumberSelector(config), probatio.Coerce(int))}


FIELDS = {
    **_choice(const.CONF_PHASE_NAMING, PhaseNaming),
    **_choice(const.CONF_ZODIAC_SYSTEM, ZodiacSystem),
    **_choice(const.CONF_ORIENTATION, (const.UPRIGHT, const.AS_SEEN)),
    const.CONF_CALENDAR_RISE_SET: BooleanSelector(),
    const.CONF_MQTT_ENABLED: BooleanSelector(),
    const.CONF_MQTT_TOPIC: TextSelector(),
}
SECTIONS = {
    "displays": {
        **_whole(const.CONF_MQTT_INTERVAL_MIN, 1, 1440, "min"),
        **_whole(const.CONF_MQTT_QOS, 0, 1),
        const.CONF_PICTURE_ENABLED: BooleanSelector(),
        **_whole(const.CONF_PICTURE_SIZE_PX, 16, 512, "px"),
        **_choice(const.CONF_PICTURE_STYLE, (const.FLAT, const.DITHERED)),
        **_choice(const.CONF_PICTURE_POLARITY, (const.SET_IS_BLACK, const.SET_IS_WHITE)),
        **_choice(const.CONF_PICTURE_BIT_ORDER, (const.MSB_FIRST, const.LSB_FIRST)),
    },
    "expert": {
        **_choice(const.CONF_MODEL, Model),
        **_whole(const.CONF_TERMS, 0, MOST_TERMS),
        **_whole(const.CONF_UPDATE_INTERVAL_S, 10, 3600, "s"),
    },
}


def _form(options: dict[str, Any]) -> probatio.Schema:
    def filled(fields: dict[str, Any]) -> dict[Any, Any]:
        return {probatio.Required(key, default=options[key]): field for key, field in fields.items()}

    folded = {
        probatio.Optional(name): section(probatio.Schema(filled(fields)), {"collapsed": True})
        for name, fields in SECTIONS.items()
    }
    return probatio.Schema(filled(FIELDS) | folded)


class LunationOptionsFlow(OptionsFlowWithReload):
    """One form for every option."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show the options, keeping what was typed if the topic is refused."""
        options, errors = options_of(self.config_entry), {}
        if user_input is not None:
            for key, value in user_input.items():
                options |= value if key in SECTIONS else {key: value}
            try:
                options[const.CONF_MQTT_TOPIC] = self._checked_topic(options)
            except TopicError as error:
                errors[const.CONF_MQTT_TOPIC] = error.key
            else:
                return self.async_create_entry(data=options)
        return self.async_show_form(step_id="init", data_schema=_form(options), errors=errors)

    def _checked_topic(self, options: dict[str, Any]) -> str:
        topic = check_topic(options[const.CONF_MQTT_TOPIC])
        for other in self.hass.config_entries.async_entries(const.DOMAIN, include_ignore=False):
            if other is not self.config_entry and topics_clash(
                topic, options_of(other)[const.CONF_MQTT_TOPIC]
            ):
                raise TopicError("topic_taken")
        return topic
