"""Keeps one place's snapshot current."""

from datetime import datetime, timedelta
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, Event, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_track_point_in_utc_time
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed
from homeassistant.util import dt as dt_util

from .const import CONF_UPDATE_INTERVAL_S, DOMAIN, LOGGER
from .errors import translated_as
from .place import Place, options_of
from .snapshot import Snapshot, take_snapshot
from .texts import Texts

type LunationConfigEntry = ConfigEntry[LunationCoordinator]


class RefreshTimer:
    """Refreshes a coordinator at one exact instant; its own interval is not aligned to the clock."""

    def __init__(self, coordinator: LunationCoordinator) -> None:
        self._coordinator = coordinator
        self._cancel: CALLBACK_TYPE | None = None
        self._closed = False
        coordinator.config_entry.async_on_unload(self._close)

    @callback
    def set(self, when: datetime) -> None:
        """Replace the instant."""
        if self._cancel:
            self._cancel()
        # A refresh that was under way at unload still ends up here.
        if not self._closed:
            job = HassJob(self._async_refresh, f"{DOMAIN} exact refresh", cancel_on_shutdown=True)
            self._cancel = async_track_point_in_utc_time(self._coordinator.hass, job, when)

    async def _async_refresh(self, _now: datetime) -> None:
        await self._coordinator.async_refresh()

    @callback
    def _close(self) -> None:
        self._closed = True
        if self._cancel:
            self._cancel()


class LunationCoordinator(DataUpdateCoordinator[Snapshot]):
    """Updates at its interval, at each instant that a state changes, and when the home does."""

    config_entry: LunationConfigEntry
    texts: Texts

    def __init__(self, hass: HomeAssistant, entry: LunationConfigEntry) -> None:
        interval = timedelta(seconds=options_of(entry)[CONF_UPDATE_INTERVAL_S])
        super().__init__(hass, LOGGER, config_entry=entry, name=DOMAIN, update_interval=interval)
        self._next_change = RefreshTimer(self)

    @override
    async def _async_setup(self) -> None:
        self.texts = await Texts.async_load(self.hass, self.hass.config.language)
        self.config_entry.async_on_unload(
            self.hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self._async_follow_core_config)
        )

    async def _async_follow_core_config(self, _event: Event) -> None:
        self.texts = await Texts.async_load(self.hass, self.hass.config.language)
        await self.async_refresh()

    @override
    async def _async_update_data(self) -> Snapshot:
        with translated_as(UpdateFailed):
            place = Place.of(self.hass, self.config_entry)
            snapshot = await self.hass.async_add_executor_job(take_snapshot, place, dt_util.utcnow())
        self._next_change.set(snapshot.next_change)
        return snapshot
