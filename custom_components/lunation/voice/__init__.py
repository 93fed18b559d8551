"""Answers for Assist's built-in agent, which has no language model."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.importlib import async_import_module
from homeassistant.setup import async_when_setup

from ..const import LOGGER


async def _async_join_agent(hass: HomeAssistant, _domain: str) -> None:
    try:
        # Imported only here, since Home Assistant makes no promise about the names that it uses.
        agent = await async_import_module(hass, f"{__name__}.agent")
    except Exception:
        LOGGER.exception("Assist cannot answer questions about the Moon in this Home Assistant")
    else:
        agent.async_join(hass)


@callback
def async_setup_voice(hass: HomeAssistant) -> None:
    """Teach the agent our questions, if and when this Home Assistant has one."""
    async_when_setup(hass, "conversation", _async_join_agent)
