"""Adding and moving places."""

from math import isfinite, remainder
from typing import Any, override

import probatio
from homeassistant.config_entries import ConfigEntry, ConfigFlow, ConfigFlowResult
from homeassistant.const import CONF_LATITUDE, CONF_LOCATION, CONF_LONGITUDE, CONF_NAME
from homeassistant.core import callback
from homeassistant.helpers.selector import BooleanSelector, LocationSelector, TextSelector

from .calculator import Observer
from .const import CONF_FOLLOW_HOME, CONF_MQTT_TOPIC, DOMAIN
from .displays.topics import suggest_topic
from .forms import FormError
from .options_flow import LunationOptionsFlow
from .place import home_observer, observer_of, options_of

FIRST_TITLE = "Lunation"
# About 100 m. The Moon rises within a second for places this close.
SAME_PLACE_DEG = 0.001

_NAME = {probatio.Required(CONF_NAME): TextSelector()}
_LOCATION = {probatio.Required(CONF_LOCATION): LocationSelector()}
PLACE_SCHEMA = probatio.Schema(_NAME | _LOCATION)
RECONFIGURE_SCHEMA = probatio.Schema(
    {**_NAME, probatio.Required(CONF_FOLLOW_HOME): BooleanSelector(), **_LOCATION}
)
# Each step's fields, for the translations.
STEPS = {"user": {}, "place": PLACE_SCHEMA.schema, "reconfigure": RECONFIGURE_SCHEMA.schema}


def _location(observer: Observer) -> dict[str, float]:
    return {CONF_LATITUDE: observer.latitude, CONF_LONGITUDE: observer.longitude}


class LunationConfigFlow(ConfigFlow, domain=DOMAIN):
    """The home with one click, then further places by name and map."""

    VERSION = 1

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> LunationOptionsFlow:
        return LunationOptionsFlow()

    @override
    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        if self._async_current_entries(include_ignore=False):
            # With input, this is a second dialog that was opened before the first was confirmed.
            return (
                await self.async_step_place()
                if user_input is None
                else self.async_abort(reason="already_configured")
            )
        if user_input is None:
            return self.async_show_form(step_id="user")
        return self.async_create_entry(title=FIRST_TITLE, data={CONF_FOLLOW_HOME: True})

    async def async_step_place(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Add a further place."""
        errors = None
        if user_input is not None:
            others = self._async_current_entries(include_ignore=False)
            try:
                title, data = self._checked(user_input, others)
            except FormError as refused:
                errors = {refused.field: refused.key}
            else:
                topic = suggest_topic(title, {options_of(other)[CONF_MQTT_TOPIC] for other in others})
                return self.async_create_entry(title=title, data=data, options={CONF_MQTT_TOPIC: topic})
        shown = user_input or {CONF_LOCATION: _location(home_observer(self.hass))}
        return self.async_show_form(
            step_id="place",
            data_schema=self.add_suggested_values_to_schema(PLACE_SCHEMA, shown),
            errors=errors,
        )

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Rename or move a place, keeping its entities."""
        entry, errors = self._get_reconfigure_entry(), None
        if user_input is not None:
            others = [
                other for other in self._async_current_entries(include_ignore=False) if other is not entry
            ]
            try:
                title, data = self._checked(user_input, others)
            except FormError as refused:
                errors = {refused.field: refused.key}
            else:
                return self.async_update_reload_and_abort(entry, title=title, data=data)
        shown = user_input or {
            CONF_NAME: entry.title,
            CONF_FOLLOW_HOME: entry.data[CONF_FOLLOW_HOME],
            CONF_LOCATION: _location(observer_of(self.hass, entry)),
        }
        return self.async_show_form(
            step_id="reconfigure",
            data_schema=self.add_suggested_values_to_schema(RECONFIGURE_SCHEMA, shown),
            errors=errors,
        )

    def _checked(self, user_input: dict[str, Any], others: list[ConfigEntry]) -> tuple[str, dict[str, Any]]:
        """Return the title and data that a form describes."""
        title = " ".join(user_input[CONF_NAME].split())
        if not title:
            raise FormError("name_empty", CONF_NAME)
        if any(other.title.casefold() == title.casefold() for other in others):
            raise FormError("name_taken", CONF_NAME)

        latitude, longitude = (user_input[CONF_LOCATION][key] for key in (CONF_LATITUDE, CONF_LONGITUDE))
        if not (-90 <= latitude <= 90 and isfinite(longitude)):
            raise FormError("invalid_location")
        # A map that is dragged across the date line counts on past 180°.
        observer = Observer(latitude, remainder(longitude, 360))
        data = {CONF_FOLLOW_HOME: False, **_location(observer)}
        if user_input.get(CONF_FOLLOW_HOME):
            # Quietly dropping a moved pin would lose what the user meant.
            known = (home_observer(self.hass), observer_of(self.hass, self._get_reconfigure_entry()))
            if not any(_same_place(observer, each) for each in known):
                raise FormError("pin_ignored")
            observer, data = known[0], {CONF_FOLLOW_HOME: True}
        if any(_same_place(observer, observer_of(self.hass, other)) for other in others):
            raise FormError("place_taken")
        return title, data


def _same_place(one: Observer, other: Observer) -> bool:
    apart_deg = max(abs(one.latitude - other.latitude), abs(remainder(one.longitude - other.longitude, 360)))
    return apart_deg < SAME_PLACE_DEG
