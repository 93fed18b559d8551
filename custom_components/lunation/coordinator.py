"""Keeps one place's snapshot current."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_track_point_in_utc_time
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed
from homeassistant.util import dt as dt_util

from .calculator import InputError
from .const import CONF_AWTRIX_PREFIX, CONF_MQTT_ENABLED, CONF_UPDATE_INTERVAL_S, DOMAIN, LOGGER
from .errors import translated_as
from .faults import FaultGuard, guarded
from .local_light.light import LocalLight
from .place import Place, async_track_places, location_of, options_of, prepare_place
from .snapshot import Calculation, Guards, Snapshot, take_snapshot, with_extras
from .texts import Texts
from .travel import Travel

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
    """Updates at its interval, at each instant that a state changes, and when the place does."""

    config_entry: LunationConfigEntry

    def __init__(self, hass: HomeAssistant, entry: LunationConfigEntry) -> None:
        interval = timedelta(seconds=options_of(entry)[CONF_UPDATE_INTERVAL_S])
        super().__init__(hass, LOGGER, config_entry=entry, name=DOMAIN, update_interval=interval)
        self._next_change = RefreshTimer(self)
        self._wanted: set[Calculation[Any]] = set(LocalLight.EXTRAS)
        self._guards = Guards()
        self._texts_guard = FaultGuard("Loading the translations")
        self._location, self._settings = location_of(hass, entry), self._core_settings()
        self._travel = Travel(interval, self._location.observer)
        self.texts = Texts("", {})
        self.light = LocalLight(entry, self)
        self.platforms: list[Platform] = []

    async def async_require(self, calculation: Calculation[Any]) -> None:
        """Have this snapshot and every later one carry an extra. Disabling its entity reloads the entry."""
        self._wanted.add(calculation)
        while calculation not in (snapshot := self.data).extras:
            extended = await self.hass.async_add_executor_job(
                with_extras, snapshot, [calculation], None, self._guards
            )
            if self.data is snapshot:
                self.data = extended
                self._next_change.set(extended.next_change)

    @callback
    @override
    def async_add_listener(self, update_callback: CALLBACK_TYPE, context: Any = None) -> Callable[[], None]:
        # Core would log a listener's error at every update.
        part = getattr(update_callback, "__qualname__", "A listener")
        return super().async_add_listener(guarded(part, update_callback), context)

    @override
    async def _async_setup(self) -> None:
        await self.hass.async_add_executor_job(prepare_place, self.config_entry)
        self.config_entry.async_on_unload(async_track_places(self.hass, self._on_places))

    def _core_settings(self) -> object:
        return self.hass.config.time_zone, self.hass.config.language, self.hass.config.units

    @callback
    def _on_places(self) -> None:
        before, self._location = self._location, location_of(self.hass, self.config_entry)
        settings, self._settings = self._settings, self._core_settings()
        self._travel.note(self._location.observer)
        if (
            settings != self._settings
            or before.away_from_skyline != self._location.away_from_skyline
            or (before != self._location and not self._travel.can_wait(self.hass.loop.time()))
        ):
            self.hass.async_create_task(self.async_refresh(), f"{DOMAIN} refresh", eager_start=False)

    @override
    async def _async_update_data(self) -> Snapshot:
        if self.texts.language != self.hass.config.language:
            with self._texts_guard.attempt():
                self.texts = await Texts.async_load(self.hass, self.hass.config.language)
        try:
            snapshot = await self._async_snapshot()
        except InputError:
            with translated_as(UpdateFailed):
                raise
        except Exception as error:
            # Core logs this kind once, and any other at every update.
            raise UpdateFailed(repr(error)) from error
        self.update_interval = self._travel.interval(self.hass.loop.time())
        self._next_change.set(snapshot.next_change)
        return snapshot

    async def _async_snapshot(self) -> Snapshot:
        place, now, loop_s = Place.of(self.hass, self.config_entry), dt_util.utcnow(), self.hass.loop.time()
        self._travel.note(place.observer)
        shown = (self.data.place if self.data else place).observer
        wanted, staying = set(self._wanted), None
        # A jump is shown at once, and so is leaving a skyline or coming back to it.
        at_once = self._travel.take_jump() or shown.skyline is not place.observer.skyline
        if shown != place.observer and not at_once:
            earlier = replace(place, observer=shown)
            staying = await self.hass.async_add_executor_job(self._calculate, earlier, now, wanted)
        current = await self.hass.async_add_executor_job(self._calculate, place, now, wanted)
        snapshot = self._travel.choose(staying, current, loop_s)
        # An entity can be added meanwhile.
        while missing := self._wanted - snapshot.extras.keys():
            snapshot = await self.hass.async_add_executor_job(
                with_extras, snapshot, missing, self.data, self._guards
            )
        return replace(snapshot, clock_offset_s=now.timestamp() - loop_s)

    def _calculate(self, place: Place, now: datetime, wanted: set[Calculation[Any]]) -> Snapshot:
        options = self.config_entry.options
        publishing = bool(options.get(CONF_MQTT_ENABLED) or options.get(CONF_AWTRIX_PREFIX))
        snapshot = take_snapshot(place, now, publishing=publishing, guards=self._guards)
        return with_extras(snapshot, wanted, self.data, self._guards)
