"""Repairs that clear themselves, and lines in the logbook."""

from collections.abc import Iterable
from typing import NamedTuple

from homeassistant.const import ATTR_DOMAIN, ATTR_ENTITY_ID, ATTR_NAME, EVENT_LOGBOOK_ENTRY
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN, LOGGER

MAX_DETAIL_LENGTH = 300


class Problem(NamedTuple):
    """A repair's translation key, the entity that it is about, and whatever else its text names."""

    key: str
    entity_id: str = ""
    detail: str = ""
    # A mistake in the automation is logged too, once.
    is_mistake: bool = False


def text(hass: HomeAssistant, category: str, key: str, **placeholders: str) -> str:
    """Return a text in Home Assistant's language."""
    texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{category}.{key}", key).format(**placeholders)


def write_in_logbook(hass: HomeAssistant, entity_id: str, key: str, automation: str) -> None:
    """Add a line to a device's activity."""
    device, automation = (
        state.name if (state := hass.states.get(each)) else each for each in (entity_id, automation)
    )
    entry = {ATTR_NAME: device, ATTR_ENTITY_ID: entity_id, ATTR_DOMAIN: DOMAIN}
    hass.bus.async_fire(
        EVENT_LOGBOOK_ENTRY, entry | {"message": text(hass, "common", key, automation=automation)}
    )


class Repairs:
    """The repairs of one automation or one device."""

    def __init__(self, hass: HomeAssistant, owner: str) -> None:
        self._hass, self._prefix = hass, f"blueprint:{owner}:"
        self._shown: dict[str, Problem] = {}
        self._has_leftovers = True

    def show(self, problems: Iterable[Problem], automation: str = "", *, is_all: bool = True) -> None:
        """Show these and no others. Those from before a restart stay, ignored or not, until `is_all`."""
        wanted = {f"{self._prefix}{each.key}:{each.entity_id}": each for each in problems}
        old = set(self._shown)
        if is_all and self._has_leftovers:
            self._has_leftovers = False
            known = ir.async_get(self._hass).issues
            old |= {name for domain, name in known if domain == DOMAIN and name.startswith(self._prefix)}
        for issue_id in old - wanted.keys():
            ir.async_delete_issue(self._hass, DOMAIN, issue_id)
        for issue_id, problem in wanted.items():
            if problem != self._shown.get(issue_id):
                self._create(issue_id, problem, automation)
        self._shown = wanted

    def _create(self, issue_id: str, problem: Problem, automation: str) -> None:
        # The text shows it as code, so that what a user typed stays text.
        detail = " ".join(problem.detail.replace("`", "'").split())[:MAX_DETAIL_LENGTH]
        placeholders = {"automation": automation, "entity_id": problem.entity_id, "detail": detail}
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key=problem.key,
            translation_placeholders=placeholders,
        )
        if problem.is_mistake:
            LOGGER.warning("%s", text(self._hass, "issues", f"{problem.key}.description", **placeholders))
