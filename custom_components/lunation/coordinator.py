"""Keeps one place's snapshot current."""

from datetime import datetime, timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, Event, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_track_point_in_utc_time
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed
from homeassistant.util import dt as dt_util

from .const import CONF_MQTT_ENABLED, CONF_UPDATE_INTERVAL_S, DOMAIN, LOGGER
from .errors import translated_as
from .local_light.light import LocalLight
from .place import Place, options_of, prepare_place
from .snapshot import Calculation, Snapshot, take_snapshot, with_extras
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
    # The clock less elapsed time, at the latest snapshot. It changes when the clock is set.
    clock_offset_s: float

    def __init__(self, hass: HomeAssistant, entry: LunationConfigEntry) -> None:
        interval = timedelta(seconds=options_of(entry)[CONF_UPDATE_INTERVAL_S])
        super().__init__(hass, LOGGER, config_entry=entry, name=DOMAIN, update_interval=interval)
        self._next_change = RefreshTimer(self)
        self._wanted: set[Calculation[Any]] = set(LocalLight.EXTRAS)
        self.light = LocalLight(self)

    async def async_require(self, calculation: Calculation[Any]) -> None:
        """Have this snapshot and every later one carry an extra. Disabling its entity reloads the entry."""
        self._wanted.add(calculation)
        while calculation not in (snapshot := self.data).extras:
            extended = await self.hass.async_add_executor_job(with_extras, snapshot, [calculation], None)
            if self.data is snapshot:
                self.data = extended
                self._next_change.set(extended.next_change)

    @override
    async def _async_setup(self) -> None:
        await self.hass.async_add_executor_job(prepare_place, self.config_entry)
        self.texts = await Texts.async_load(self.hass, self.hass.config.language)
        self.config_entry.async_on_unload(
            self.hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self._async_follow_core_config)
        )

    async def _async_follow_core_config(self, _event: Event) -> None:
        self.texts = await Texts.async_load(self.hass, self.hass.config.language)
        await self.async_refresh()

    @override
    async def _async_update_data(self) -> Snapshot:
        place, now = Place.of(self.hass, self.config_entry), dt_util.utcnow()
        clock_offset_s = now.timestamp() - self.hass.loop.time()
        with translated_as(UpdateFailed):
            snapshot = await self.hass.async_add_executor_job(self._calculate, place, now, set(self._wanted))
            # An entity can be added meanwhile.
            while missing := self._wanted - snapshot.extras.keys():
                snapshot = await self.hass.async_add_executor_job(with_extras, snapshot, missing, self.data)
        self.clock_offset_s = clock_offset_s
        self._next_change.set(snapshot.next_change)
        return snapshot

    def _calculate(self, place: Place, now: datetime, wanted: set[Calculation[Any]]) -> Snapshot:
        publishing = options_of(self.config_entry)[CONF_MQTT_ENABLED]
        return with_extras(take_snapshot(place, now, publishing=publishing), wanted, self.data)
