"""Clear retained topics that no place uses any more.

They are kept on disk, because the broker may be away when a topic is given up, and stay away
until after a restart. A topic leaves the record only when the broker has acknowledged its clearing.
"""

import asyncio
from datetime import timedelta

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..place import options_of
from .broker import async_get_broker
from .topics import base_of, topics_in_use

STORAGE_KEY = f"{DOMAIN}.retained"
STORAGE_VERSION = 1
RETRY_DELAY = timedelta(minutes=5)
_ISSUE_ID = "retained_left"


class RetainedTopics:
    """Every topic on which the broker may hold a message of ours."""

    def __init__(self, hass: HomeAssistant, store: Store[dict[str, list[str]]], topics: set[str]) -> None:
        self._hass, self._store, self._topics = hass, store, topics
        self._broker = async_get_broker(hass)
        self._clearing = asyncio.Lock()
        self._cancel_retry: CALLBACK_TYPE | None = None
        self._broker.async_listen(self.async_reconcile)

    def _in_use(self) -> set[str]:
        entries = self._hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        return {topic for entry in entries for topic in topics_in_use(options_of(entry))}

    def _save(self) -> None:
        self._store.async_delay_save(lambda: {"topics": sorted(self._topics)})

    @callback
    def async_reconcile(self, _cause: object = None) -> None:
        """Note the topics now in use, and clear the others as soon as the broker allows."""
        if self._cancel_retry:
            self._cancel_retry()
            self._cancel_retry = None
        in_use = self._in_use()
        if not in_use <= self._topics:
            self._topics |= in_use
            self._save()
        self._report_orphans()
        if self._topics != in_use:
            self._hass.async_create_background_task(self._async_clear(), f"{DOMAIN} clear retained topics")

    def _report_orphans(self) -> None:
        """Tell the user what a restart would leave: with no place, Home Assistant will not load us again."""
        left = self._topics - self._in_use()
        if not left or self._hass.config_entries.async_entries(
            DOMAIN, include_ignore=False, include_disabled=False
        ):
            ir.async_delete_issue(self._hass, DOMAIN, _ISSUE_ID)
            return
        # Indented, a topic is code to Markdown, whatever it contains.
        bases = "\n".join(f"    {base}" for base in sorted(set(map(base_of, left))))
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            _ISSUE_ID,
            is_fixable=False,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key="retained_left",
            translation_placeholders={"topics": bases},
        )

    async def _async_clear(self) -> None:
        async with self._clearing:
            # A topic can come back into use while the previous one is being cleared.
            while unused := self._topics - self._in_use():
                topic = unused.pop()
                if not await self._broker.async_clear(topic):
                    self._retry_later()
                    return
                self._topics = self._topics - {topic} | self._in_use()
                self._save()
            self._report_orphans()

    def _retry_later(self) -> None:
        # A broker that is away prompts us by connecting; one that was only silent does not.
        if self._broker.connected and self._cancel_retry is None:
            job = HassJob(self.async_reconcile, cancel_on_shutdown=True)
            self._cancel_retry = async_call_later(self._hass, RETRY_DELAY, job)


@singleton(HassKey[RetainedTopics](STORAGE_KEY), async_=True)
async def async_get_retained(hass: HomeAssistant) -> RetainedTopics:
    """Return the record that all places share."""
    store = Store[dict[str, list[str]]](hass, STORAGE_VERSION, STORAGE_KEY)
    stored = await store.async_load()
    return RetainedTopics(hass, store, set(stored["topics"] if stored else ()))
