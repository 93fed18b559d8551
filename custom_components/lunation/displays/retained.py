"""Clear retained topics that no place uses any more.

They are kept on disk, because the broker may be away when a topic is given up, and stay away
until after a restart. A topic leaves the record only when the broker has acknowledged its clearing.
"""

import asyncio
from datetime import timedelta
from functools import cached_property

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..faults import FaultGuard
from ..place import options_of
from .broker import MQTT_DOMAIN, Broker, async_get_broker
from .store import STORAGE_KEY, TopicStore
from .topics import base_of, topics_in_use

RETRY_DELAY = timedelta(minutes=5)
_ISSUE_ID = "retained_left"


class RetainedTopics:
    """Every topic on which the broker may hold a message of ours."""

    def __init__(self, hass: HomeAssistant, store: TopicStore) -> None:
        self._hass, self._store = hass, store
        self._storing, self._clearing = asyncio.Lock(), asyncio.Lock()
        self._cancel_retry: CALLBACK_TYPE | None = None
        self._clearing_guard = FaultGuard("Clearing retained MQTT topics")
        self._notice_guard = FaultGuard("The notice of retained MQTT topics")
        self._timer_guard = FaultGuard("The timer for retained MQTT topics")

    @cached_property
    def _broker(self) -> Broker:
        """Followed only once there is something to clear."""
        broker = async_get_broker(self._hass)
        broker.async_listen(self.async_reconcile)
        return broker

    def _in_use(self) -> set[str]:
        entries = self._hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        return {topic for entry in entries for topic in topics_in_use(options_of(entry))}

    def _unused(self) -> set[str]:
        return self._store.topics - self._in_use()

    @callback
    def async_reconcile(self, _cause: object = None) -> None:
        """Note the topics now in use, and clear the others as soon as the broker allows."""
        self._hass.async_create_task(self._async_reconcile(), f"{DOMAIN} record retained topics")

    async def _async_reconcile(self) -> None:
        await self._async_record()
        if self._unused():
            self._hass.async_create_background_task(self._async_clear(), f"{DOMAIN} clear retained topics")

    async def _async_record(self) -> None:
        self._store.topics |= self._in_use()
        async with self._storing:
            await self._store.async_load()
            await self._store.async_save()
        with self._notice_guard.attempt():
            self._report_orphans()
        with self._timer_guard.attempt():
            self._plan_retry()

    def _report_orphans(self) -> None:
        """Tell the user what a restart would leave: with no place, Home Assistant will not load us again."""
        left = self._unused()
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

    def _plan_retry(self) -> None:
        """Try again later, since nothing announces that a silent broker or an unreadable file is back."""
        if self._cancel_retry:
            self._cancel_retry()
            self._cancel_retry = None
        if not self._store.loaded or (self._unused() and MQTT_DOMAIN in self._hass.config.components):
            job = HassJob(self.async_reconcile, cancel_on_shutdown=True)
            self._cancel_retry = async_call_later(self._hass, RETRY_DELAY, job)

    async def _async_clear(self) -> None:
        async with self._clearing:
            with self._clearing_guard.attempt():
                # A topic can come back into use while another is being cleared.
                while (unused := self._unused()) and await self._broker.async_clear(topic := min(unused)):
                    self._store.topics = self._store.topics - {topic} | self._in_use()
            await self._async_record()


@singleton(HassKey[RetainedTopics](STORAGE_KEY), async_=True)
async def async_get_retained(hass: HomeAssistant) -> RetainedTopics:
    """Return the record that all places share."""
    store = TopicStore(hass)
    await store.async_load()
    return RetainedTopics(hass, store)
