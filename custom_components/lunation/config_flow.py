"""Adding and moving places."""

from typing import Any, override

import probatio
from homeassistant.config_entries import ConfigEntry, ConfigFlow, ConfigFlowResult, OptionsFlow
from homeassistant.const import CONF_LOCATION, CONF_NAME
from homeassistant.core import callback
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.selector import BooleanSelector, LocationSelector, TextSelector

from .calculator import Observer
from .const import CONF_FOLLOW_ENTITY, CONF_FOLLOW_HOME, CONF_MQTT_TOPIC, CONF_SKYLINE_SITE, DOMAIN
from .faults import FaultGuard
from .forms import FormError
from .place import home_observer, observer_of, options_of
from .place.form import FOLLOW_FIELD, following
from .place.position import coordinates_of, distance_m, observer_at

# Core sets up no entry unless this module loads, and the options draw on every part of Lunation.
_OPTIONS_GUARD = FaultGuard("Loading the options", retried=False)
with _OPTIONS_GUARD.attempt():
    from .options_flow import LunationOptionsFlow

FIRST_TITLE = "Lunation"
# The Moon rises within a second for places this close.
SAME_PLACE_M = 100
FIRST_STEPS_LINKS = {
    "dashboards_url": "https://my.home-assistant.io/redirect/lovelace_dashboards/",
    "blueprints_url": "https://my.home-assistant.io/redirect/blueprints/",
}

_NAME = {probatio.Required(CONF_NAME): TextSelector()}
_LOCATION = {probatio.Optional(CONF_LOCATION): LocationSelector()}
PLACE_SCHEMA = probatio.Schema({**_NAME, **FOLLOW_FIELD, **_LOCATION})
RECONFIGURE_SCHEMA = probatio.Schema(
    {**_NAME, probatio.Required(CONF_FOLLOW_HOME): BooleanSelector(), **FOLLOW_FIELD, **_LOCATION}
)
# Each step's fields, for the translations.
STEPS = {"user": {}, "place": PLACE_SCHEMA.schema, "reconfigure": RECONFIGURE_SCHEMA.schema}


class LunationConfigFlow(ConfigFlow, domain=DOMAIN):
    """The home with one click, then further places by name, and by map or by an entity to follow."""

    VERSION = 1
    # Where the form first put the pin. A place that moves is elsewhere by the time that it is submitted.
    _first_pin: Observer

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        return LunationOptionsFlow()

    @classmethod
    @callback
    @override
    def async_supports_options_flow(cls, config_entry: ConfigEntry) -> bool:
        return not _OPTIONS_GUARD.failing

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
        return self.async_create_entry(
            title=FIRST_TITLE, data={CONF_FOLLOW_HOME: True}, description_placeholders=FIRST_STEPS_LINKS
        )

    async def async_step_place(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Add a further place."""
        errors = None
        if user_input is None:
            self._first_pin = home_observer(self.hass)
        else:
            try:
                title = self._checked_title(user_input, None)
                data = self._checked_position(user_input, None)
            except FormError as refused:
                errors = {refused.field: refused.key}
            else:
                options = await self._async_first_options(title)
                return self.async_create_entry(
                    title=title, data=data, options=options, description_placeholders=FIRST_STEPS_LINKS
                )
        return self._show("place", PLACE_SCHEMA, user_input or {}, errors)

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Rename or move a place, keeping its entities."""
        entry, errors = self._get_reconfigure_entry(), None
        if user_input is None:
            self._first_pin = observer_of(self.hass, entry)
        else:
            try:
                title = self._checked_title(user_input, entry)
                data = self._checked_position(user_input, entry)
            except FormError as refused:
                errors = {refused.field: refused.key}
            else:
                if site := entry.data.get(CONF_SKYLINE_SITE):
                    data[CONF_SKYLINE_SITE] = site
                return self.async_update_reload_and_abort(entry, title=title, data=data)
        shown = user_input or {CONF_NAME: entry.title, **entry.data}
        return self._show("reconfigure", RECONFIGURE_SCHEMA, shown, errors)

    def _show(
        self, step: str, schema: probatio.Schema, shown: dict[str, Any], errors: dict[str, str] | None
    ) -> ConfigFlowResult:
        values = {CONF_LOCATION: coordinates_of(self._first_pin), **shown}
        return self.async_show_form(
            step_id=step, data_schema=self.add_suggested_values_to_schema(schema, values), errors=errors
        )

    def _others(self, entry: ConfigEntry | None) -> list[ConfigEntry]:
        return [other for other in self._async_current_entries(include_ignore=False) if other is not entry]

    async def _async_first_options(self, title: str) -> dict[str, Any]:
        """Give a new place a topic of its own, unless the displays' part is broken."""
        with FaultGuard("Suggesting a topic", retried=False).attempt():
            topics = await async_import_module(self.hass, f"{__package__}.displays.topics")
            taken = {options_of(other)[CONF_MQTT_TOPIC] for other in self._others(None)}
            return {CONF_MQTT_TOPIC: topics.suggest_topic(title, taken)}
        return {}

    def _checked_title(self, user_input: dict[str, Any], entry: ConfigEntry | None) -> str:
        title = " ".join(user_input[CONF_NAME].split())
        if not title:
            raise FormError("name_empty", CONF_NAME)
        if any(other.title.casefold() == title.casefold() for other in self._others(entry)):
            raise FormError("name_taken", CONF_NAME)
        return title

    def _checked_position(self, user_input: dict[str, Any], entry: ConfigEntry | None) -> dict[str, Any]:
        """Return the data that says where a place is."""
        if entity_id := user_input.get(CONF_FOLLOW_ENTITY):
            if user_input.get(CONF_FOLLOW_HOME):
                raise FormError("follow_one")
            return following(self.hass, entity_id, entry)

        pin = observer_at(user_input[CONF_LOCATION]) if CONF_LOCATION in user_input else self._first_pin
        if pin is None:
            raise FormError("invalid_location")
        data: dict[str, Any] = {CONF_FOLLOW_HOME: False, **coordinates_of(pin)}
        if user_input.get(CONF_FOLLOW_HOME):
            home = home_observer(self.hass)
            # Quietly dropping a moved pin would lose what the user meant.
            if min(distance_m(pin, home), distance_m(pin, self._first_pin)) >= SAME_PLACE_M:
                raise FormError("pin_ignored")
            pin, data = home, {CONF_FOLLOW_HOME: True}
        # The home can have moved to another place, and both must still be free to take a new name.
        stays = entry and CONF_FOLLOW_ENTITY not in entry.data and data.items() <= entry.data.items()
        if not stays and any(self._occupies(other, pin) for other in self._others(entry)):
            raise FormError("place_taken")
        return data

    def _occupies(self, entry: ConfigEntry, pin: Observer) -> bool:
        """Tell whether a place is at a pin. One that follows an entity only happens to be anywhere."""
        if entry.data.get(CONF_FOLLOW_ENTITY):
            return False
        position = home_observer(self.hass) if entry.data[CONF_FOLLOW_HOME] else observer_of(self.hass, entry)
        return distance_m(pin, position) < SAME_PLACE_M
