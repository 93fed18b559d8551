"""Repairs that one choice mends. Each is raised as a `FixableIssue`."""

from collections.abc import Callable
from string import punctuation
from typing import Any, NamedTuple

import probatio
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.selector import EntitySelector, EntitySelectorConfig

from .const import (
    CONF_AWTRIX_PREFIX,
    CONF_CLOUD_SOURCE,
    CONF_FOLLOW_ENTITY,
    CONF_FOLLOW_HOME,
    CONF_MQTT_ENABLED,
    DOMAIN,
)
from .forms import FormError
from .local_light.clouds import SOURCE_DOMAINS
from .place import observer_of
from .place.form import FOLLOW_FIELD, following
from .place.position import coordinates_of

type _Answers = dict[str, Any]


def _choose_clouds(hass: HomeAssistant, entry: ConfigEntry, answers: _Answers) -> None:
    options = {key: value for key, value in entry.options.items() if key != CONF_CLOUD_SOURCE}
    if source := answers.get(CONF_CLOUD_SOURCE):
        if hass.states.get(source) is None:
            raise FormError("entity_missing", CONF_CLOUD_SOURCE)
        options[CONF_CLOUD_SOURCE] = source
    hass.config_entries.async_update_entry(entry, options=options)


def _choose_followed(hass: HomeAssistant, entry: ConfigEntry, answers: _Answers) -> None:
    if entity_id := answers.get(CONF_FOLLOW_ENTITY):
        position = following(hass, entity_id, entry)
    else:
        position = {CONF_FOLLOW_HOME: False, **coordinates_of(observer_of(hass, entry))}
    data = {key: value for key, value in entry.data.items() if key != CONF_FOLLOW_ENTITY}
    hass.config_entries.async_update_entry(entry, data=data | position)


def _stop_publishing(hass: HomeAssistant, entry: ConfigEntry, _answers: _Answers) -> None:
    options = {key: value for key, value in entry.options.items() if key != CONF_AWTRIX_PREFIX}
    hass.config_entries.async_update_entry(entry, options=options | {CONF_MQTT_ENABLED: False})


class Fix(NamedTuple):
    """What to ask, what to do with the answers, and the refusals that can come of that."""

    fields: dict[Any, Any]
    apply: Callable[[HomeAssistant, ConfigEntry, _Answers], None]
    errors: tuple[str, ...] = ()


FIXES = {
    "cloud_source_missing": Fix(
        {probatio.Optional(CONF_CLOUD_SOURCE): EntitySelector(EntitySelectorConfig(domain=SOURCE_DOMAINS))},
        _choose_clouds,
        ("entity_missing",),
    ),
    "follow_entity_missing": Fix(
        FOLLOW_FIELD, _choose_followed, ("entity_missing", "entity_taken", "no_position")
    ),
    "mqtt_missing": Fix({}, _stop_publishing),
}


class _FixFlow(RepairsFlow):
    def __init__(self, fix: Fix, entry_id: str) -> None:
        self._fix, self._entry_id = fix, entry_id

    async def async_step_init(self, user_input: _Answers | None = None) -> RepairsFlowResult:
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: _Answers | None = None) -> RepairsFlowResult:
        entry = self.hass.config_entries.async_get_entry(self._entry_id)
        issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
        # While the dialog was open, the place may have been removed or the fault mended.
        if entry is None or issue is None:
            return self.async_create_entry(data={})
        errors = None
        if user_input is not None:
            try:
                self._fix.apply(self.hass, entry, user_input)
            except FormError as refused:
                errors = {refused.field: refused.key}
            else:
                self.hass.config_entries.async_schedule_reload(entry.entry_id)
                return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="confirm",
            data_schema=self.add_suggested_values_to_schema(probatio.Schema(self._fix.fields), user_input),
            errors=errors,
            description_placeholders={
                "place": _plain_text(entry.title),
                **(issue.translation_placeholders or {}),
            },
        )


def _plain_text(text: str) -> str:
    """Return a user's text so that Markdown shows it as it is."""
    return "".join(f"\\{char}" if char in punctuation else char for char in text)


async def async_create_fix_flow(hass: HomeAssistant, issue_id: str, data: object) -> RepairsFlow:
    """Return the flow for one of our fixable issues."""
    key = next(key for key in FIXES if issue_id.startswith(f"{key}_"))
    return _FixFlow(FIXES[key], issue_id.removeprefix(f"{key}_"))
