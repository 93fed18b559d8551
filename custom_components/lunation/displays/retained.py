"""Clear retained topics that no place uses any more.

They are kept on disk, because the broker may be away when a topic is given up, and stay away
until after a restart.
"""

import asyncio

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..place import options_of
from .broker import async_get_broker
from .topics import topics_in_use

STORAGE_KEY = f"{DOMAIN}.retained"
STORAGE_VERSION = 1


class RetainedTopics:
    """Every topic on which the broker may hold a message of ours."""

    def __init__(self, hass: HomeAssistant, store: Store[dict[str, list[str]]], topics: set[str]) -> None:
        self._hass, self._store, self._topics = hass, store, topics
        self._broker = async_get_broker(hass)
        self._clearing = asyncio.Lock()
        self._broker.async_listen(self.async_reconcile)

    def _in_use(self) -> set[str]:
        entries = self._hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        return {topic for entry in entries for topic in topics_in_use(options_of(entry))}

    def _save(self) -> None:
        self._store.async_delay_save(lambda: {"topics": sorted(self._topics)})

    @callback
    def async_reconcile(self, _connected: bool = True) -> None:
        """Note the topics now in use, and clear the others as soon as the broker allows."""
        in_use = self._in_use()
        if not in_use <= self._topics:
            self._topics |= in_use
            self._save()
        if self._topics != in_use:
            self._hass.async_create_background_task(self._async_clear(), f"{DOMAIN} clear retained topics")

    async def _async_clear(self) -> None:
        async with self._clearing:
            # A topic can come back into use while the previous one is being cleared.
            while unused := self._topics - self._in_use():
                topic = unused.pop()
                # QoS 1, since a lost clearing is never repeated.
                if not await self._broker.async_retain(topic, "", qos=1):
                    return
                self._topics = self._topics - {topic} | self._in_use()
                self._save()


@singleton(HassKey[RetainedTopics](STORAGE_KEY), async_=True)
async def async_get_retained(hass: HomeAssistant) -> RetainedTopics:
    """Return the record that all places share."""
    store = Store[dict[str, list[str]]](hass, STORAGE_VERSION, STORAGE_KEY)
    stored = await store.async_load()
    return RetainedTopics(hass, store, set(stored["topics"] if stored else ()))
