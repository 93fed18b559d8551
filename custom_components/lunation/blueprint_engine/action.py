"""The action that tells a blueprint's automation what is still to be done."""

from datetime import datetime
from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..const import CONF_CLOUD_SOURCE, DOMAIN, LOGGER
from ..errors import refusal, translated_as
from ..local_light.clouds import cover_of
from ..local_light.light import light_of
from ..place import Place, find_entry
from .installer import async_install_blueprints
from .store import async_get_memory
from .targets import BLUEPRINTS, Inputs, Wish

ACTION = "blueprint_step"
# The trigger takes these as its options.
BLUEPRINT_FIELDS: dict[Any, Any] = {
    probatio.Required("blueprint"): probatio.In(list(BLUEPRINTS)),
    probatio.Required("inputs"): dict,
}
FIELDS = BLUEPRINT_FIELDS | {
    probatio.Required("automation"): cv.entity_id,
    probatio.Optional("last_run"): probatio.Any(None, "", cv.datetime),
    probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string,
}


def cloud_fraction(hass: HomeAssistant, entry: ConfigEntry, inputs: Inputs) -> float:
    """Return the cloud cover from a blueprint's own source, or else from its place's."""
    if "clouds" not in inputs:
        return 0
    if not inputs["clouds"] and (light := light_of(hass, entry.entry_id)):
        return light.cover.fraction if light.cover else 0
    source = inputs["clouds"] or entry.options.get(CONF_CLOUD_SOURCE)
    return cover_of(hass.states.get(source)).fraction if source else 0


async def _async_step(call: ServiceCall) -> ServiceResponse:
    hass, name = call.hass, call.data["blueprint"]
    blueprint = BLUEPRINTS[name]
    inputs = blueprint.schema(call.data["inputs"])
    if (entry := find_entry(hass, call.data.get(ATTR_CONFIG_ENTRY_ID))) is None:
        raise refusal("place_missing")
    place, clouds = Place.of(hass, entry), cloud_fraction(hass, entry, inputs)

    async def wish_at(when: datetime) -> Wish:
        with translated_as():
            return await hass.async_add_executor_job(blueprint.wish, place, when, inputs, clouds)

    # An automation's own id outlasts a change of its name.
    registered = er.async_get(hass).async_get(call.data["automation"])
    automation = f"{name} {registered.unique_id if registered else call.data['automation']}"
    last_run = dt_util.as_utc(call.data["last_run"]) if call.data.get("last_run") else None
    memory, now = await async_get_memory(hass), dt_util.utcnow().replace(microsecond=0)
    wish = await wish_at(now)
    answer: dict[str, Any]
    if "entities" in inputs:
        if last_run and not memory.knows(automation):
            memory.assume_done(automation, await wish_at(last_run), inputs["entities"])
        due = memory.take_entities(automation, wish, inputs["entities"], now)
        answer = {"entities": due, "level": wish.level}
    else:
        answer = {"events": memory.take_notices(automation, wish, last_run or now)}
    return answer


async def async_setup_blueprints(hass: HomeAssistant) -> None:
    """Register the action, and install the blueprints that call it."""
    hass.services.async_register(DOMAIN, ACTION, _async_step, probatio.Schema(FIELDS), SupportsResponse.ONLY)
    try:
        await async_install_blueprints(hass)
    except Exception:
        # It leans on the inner workings of automations, and no change in those may stop the sensors.
        LOGGER.exception("The blueprints could not be installed")
