"""Where every place is, for all who ask, and word when that changes.

It begins with the first question, since an automation can start before Lunation does, and outlasts the
reloads of an entry.
"""

from collections.abc import Callable
from datetime import timedelta

from homeassistant import config_entries
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.event import async_call_later

from ..calculator import Observer
from ..const import DOMAIN
from ..faults import FaultGuard, guarded
from .follower import Follower, Location

# Each save rewrites the file of all config entries, often on an SD card.
MIN_SAVE_INTERVAL = timedelta(minutes=5)
_DATA_TRACKER = f"{DOMAIN}_tracker"
_SIGNAL_PLACES = f"{DOMAIN}_places"


class _Tracker:
    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._followers: dict[ConfigEntry, Follower] = {}
        self._guards: dict[ConfigEntry, FaultGuard] = {}
        self._announced: object = None
        self._checking = False
        self._end_save_pause: CALLBACK_TYPE | None = None

    @callback
    def async_start(self) -> None:
        self._hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self._check)
        self._hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._save_and_check)
        # Core makes no promise about this signal. Without it, set-up and removal still report to us.
        with FaultGuard("Listening for changes to the places", retried=False).attempt():
            async_dispatcher_connect(self._hass, config_entries.SIGNAL_CONFIG_ENTRY_CHANGED, self._on_entry)
        self._check()

    def follower_of(self, entry: ConfigEntry) -> Follower:
        if entry not in self._followers:
            self._followers[entry] = Follower(self._hass, entry, self._check)
            self._guards[entry] = FaultGuard(f"Following {entry.title}")
        return self._followers[entry]

    @callback
    def async_entries_changed(self) -> None:
        # While checking, the change is our own.
        if not self._checking:
            self._announced = None
            self._save_and_check()

    @callback
    def _on_entry(self, _change: object, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            self.async_entries_changed()

    @callback
    def _save_and_check(self, *_: object) -> None:
        if self._end_save_pause:
            self._end_save_pause()
            self._end_save_pause = None
        self._check()

    @callback
    def _check(self, *_: object) -> None:
        """Bring each follower and its entry up to date, and announce any change."""
        if self._checking:
            return
        entries = self._hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        for removed in self._followers.keys() - set(entries):
            self._followers.pop(removed).async_stop()
            del self._guards[removed]
        locations: dict[str, Location] = {}
        may_save, self._checking = self._end_save_pause is None, True
        for entry in entries:
            follower = self.follower_of(entry)
            with self._guards[entry].attempt():
                follower.async_link()
                if not entry.disabled_by:
                    try:
                        self._store(entry, follower, with_position=may_save)
                    finally:
                        locations[entry.entry_id] = follower.locate()
        self._checking = False
        config = self._hass.config
        if (current := (locations, config.time_zone, config.language, config.units)) != self._announced:
            self._announced = current
            async_dispatcher_send(self._hass, _SIGNAL_PLACES)

    def _store(self, entry: ConfigEntry, follower: Follower, *, with_position: bool) -> None:
        if (data := follower.data_to_store(with_position=with_position)) == entry.data:
            return
        moved = data != follower.data_to_store(with_position=False)
        self._hass.config_entries.async_update_entry(entry, data=data)
        if moved and self._end_save_pause is None and not self._hass.is_stopping:
            job = HassJob(self._save_and_check, f"{DOMAIN} save positions", cancel_on_shutdown=True)
            self._end_save_pause = async_call_later(self._hass, MIN_SAVE_INTERVAL, job)


def _tracker(hass: HomeAssistant) -> _Tracker:
    tracker: _Tracker | None = hass.data.get(_DATA_TRACKER)
    if tracker is None:
        # Stored before it starts, which can lead back here.
        tracker = hass.data[_DATA_TRACKER] = _Tracker(hass)
        tracker.async_start()
    return tracker


def location_of(hass: HomeAssistant, entry: ConfigEntry) -> Location:
    """Return where an entry is now, and whether it has left its skyline behind."""
    return _tracker(hass).follower_of(entry).locate()


def observer_of(hass: HomeAssistant, entry: ConfigEntry) -> Observer:
    """Return where an entry is now. The noise of a moving position does not show in it."""
    return location_of(hass, entry).observer


@callback
def async_places_changed(hass: HomeAssistant) -> None:
    """Report that an entry was added, changed or removed."""
    _tracker(hass).async_entries_changed()


@callback
def async_track_places(hass: HomeAssistant, action: Callable[[], None]) -> CALLBACK_TYPE:
    """Call back when an entry changes, when a place really moves, and for a new zone, language or units."""
    _tracker(hass)
    return async_dispatcher_connect(hass, _SIGNAL_PLACES, guarded("Taking up a change of place", action))
