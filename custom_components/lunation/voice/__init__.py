"""Answers for Assist's built-in agent, which has no language model."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry, ConfigEntryChange
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.importlib import async_import_module
from homeassistant.setup import async_when_setup

from ..const import DOMAIN, LOGGER


async def _async_join_agent(hass: HomeAssistant, _domain: str) -> None:
    broken = False

    @contextmanager
    def guarded() -> Iterator[None]:
        """Give up for good, and say so once. Home Assistant makes no promise about its agent's interface."""
        nonlocal broken
        try:
            yield
        except Exception:
            broken = True
            LOGGER.exception("Assist cannot answer questions about the Moon in this Home Assistant")

    async def on_entry_changed(_change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN and not broken:
            with guarded():
                await follow_places()

    with guarded():
        agent = await async_import_module(hass, f"{__name__}.agent")
        follow_places = await agent.async_join(hass)
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, on_entry_changed)
        await follow_places()


@callback
def async_setup_voice(hass: HomeAssistant) -> None:
    """Teach the agent our questions, if and when this Home Assistant has one."""
    async_when_setup(hass, "conversation", _async_join_agent)
