"""The action that tells a blueprint's automation what is still to be done."""

from typing import TYPE_CHECKING, Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.service import async_register_admin_service
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from .installer import async_install_blueprints
from .trigger import ACTION

if TYPE_CHECKING:
    from .engine import Engine

# Version 1 calls one fixed action with `level`. Version 2 calls `action` with `data`, and lets a notice fail.
LATEST_VERSION = 2
# The trigger takes these as its options.
BLUEPRINT_FIELDS: dict[Any, Any] = {
    probatio.Required("blueprint"): probatio.In(["night_lighting", "moon_lamp", "close_cover", "notice"]),
    probatio.Required("inputs"): dict,
}
FIELDS = BLUEPRINT_FIELDS | {
    probatio.Required("automation"): cv.entity_id,
    probatio.Optional("last_run"): probatio.Any(None, "", cv.datetime),
    probatio.Optional("version", default=1): probatio.In(range(1, LATEST_VERSION + 1)),
    # Only so that Home Assistant lists the automation as related to its devices.
    probatio.Optional(ATTR_ENTITY_ID): object,
    probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string,
}
_ENGINE: HassKey[Engine] = HassKey(f"{DOMAIN}.running_engine")


async def _async_step(call: ServiceCall) -> ServiceResponse:
    hass = call.hass
    if _ENGINE not in hass.data:
        # A home with no such automation never loads it.
        module = await async_import_module(hass, f"{__package__}.engine")
        hass.data[_ENGINE] = await module.async_get_engine(hass)
    return await hass.data[_ENGINE].async_step(call)


def device_diagnostics(hass: HomeAssistant) -> dict[str, Any]:
    """Return the state of each device that a blueprint's automation has."""
    return hass.data[_ENGINE].diagnostics() if _ENGINE in hass.data else {}


async def async_setup_blueprints(hass: HomeAssistant) -> None:
    """Install the blueprints, and register the action that they call."""
    try:
        await async_install_blueprints(hass)
    except Exception:
        # It leans on the inner workings of automations, and no change in those may stop the lights.
        LOGGER.exception("The blueprints could not be installed")
    schema = probatio.Schema(FIELDS)
    async_register_admin_service(hass, DOMAIN, ACTION, _async_step, schema, SupportsResponse.ONLY)
