"""The file that lists the topics on which the broker may hold a message of ours."""

from contextlib import suppress
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from .topics import is_ours

STORAGE_KEY = f"{DOMAIN}.retained"
STORAGE_VERSION = 1
# Home Assistant logs each read or write that fails, so they are not tried often. It also writes as it stops.
RETRY_S = 24 * 3600


class TopicStore:
    """Holds the topics in memory, whatever is wrong with the file. Each problem gets one warning."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._store = Store[dict[str, Any]](hass, STORAGE_VERSION, STORAGE_KEY)
        self.topics: set[str] = set()
        self.loaded = False
        self._next_load_s = hass.loop.time()
        # None for a damaged file, so that it is written anew even if no topic changes.
        self._on_disk: set[str] | None = set()
        self._problem: str | None = None

    def _warn(self, problem: str, detail: object) -> None:
        if problem != self._problem:
            self._problem = problem
            LOGGER.warning(
                "The file .storage/%s %s, so MQTT topics that are given up may stay on the broker: %.200r",
                STORAGE_KEY,
                problem,
                detail,
            )

    async def async_load(self) -> None:
        """Add the file's topics, unless that has been done, or tried within a day."""
        now_s = self._store.hass.loop.time()
        if self.loaded or now_s < self._next_load_s:
            return
        self._next_load_s = now_s + RETRY_S
        stored: object
        try:
            stored = await self._store.async_load()
        except (HomeAssistantError, OSError) as error:
            # It may be whole, or a later release's, so it is not written over.
            self._warn("cannot be read", error)
            return
        except Exception as error:
            # Store does not check the file's own keys and version, so their damage can raise anything.
            stored = error
        listed = stored.get("topics") if isinstance(stored, dict) else None
        usable = [topic for topic in listed if is_ours(topic)] if isinstance(listed, list) else []
        self.topics |= set(usable)
        self.loaded, self._on_disk = True, set(usable)
        if stored is not None and usable != listed:
            self._warn("was damaged", stored)
            self._on_disk = None

    async def async_save(self) -> None:
        """Write the topics, if they have changed."""
        if not self.loaded or self.topics == self._on_disk:
            return
        self._on_disk, data = set(self.topics), self._data()
        # Store swallows most errors in writing, so only reading tells whether it has worked.
        with suppress(Exception):
            await self._store.async_save(data)
            if await self._store.async_load() == data:
                self._problem = None
                return
        self._warn("cannot be written", self._store.path)
        self._store.async_delay_save(self._data, RETRY_S)

    def _data(self) -> dict[str, Any]:
        return {"topics": sorted(self.topics)}
