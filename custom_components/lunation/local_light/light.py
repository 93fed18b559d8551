"""A place's local moonlight, and whether it is moonlit.

The sky changes with each snapshot and the clouds at any time, so the two are joined here and a
change of the clouds rewrites no other entity.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from ..calculator.local_light import cloud_transmission
from ..const import CONF_CLOUD_SOURCE, CONF_MOONLIT_HYSTERESIS_PERCENT, DOMAIN
from ..faults import FaultGuard
from ..place import find_entry, options_of
from ..snapshot import Snapshot
from .clear_sky import behind_skyline, moonlit_if_clear
from .clouds import UNKNOWN_COVER, CloudSource, Cover

# Carries the entry's id.
SIGNAL_LIGHT = f"{DOMAIN}_local_light"


class LocalLight:
    """The moonlight after the skyline and the clouds."""

    EXTRAS = (behind_skyline, moonlit_if_clear)

    def __init__(self, entry: ConfigEntry, coordinator: DataUpdateCoordinator[Snapshot]) -> None:
        self._coordinator, self._hass, self._entry = coordinator, coordinator.hass, entry
        options = options_of(self._entry)
        self._share_that_holds = 1 - options[CONF_MOONLIT_HYSTERESIS_PERCENT] / 100
        has_source = options.get(CONF_CLOUD_SOURCE)
        self._clouds = CloudSource(self._hass, self._entry, self._announce) if has_source else None
        # The binary sensor restores this, so that a restart ends where no restart would have.
        self.was_moonlit = False
        self._started = False
        self._guard = FaultGuard(f"Deciding whether {entry.title} is moonlit")

    @callback
    def async_start(self) -> None:
        """Announce every change until the entry is unloaded."""
        self._started = True
        self._entry.async_on_unload(self._coordinator.async_add_listener(self._on_update))
        if self._clouds:
            self._clouds.async_start()
        self._on_update()

    @property
    def running(self) -> bool:
        """Whether it has started, and has all that it needs."""
        return (
            self._started
            and self._coordinator.last_update_success
            and not self._guard.failing
            and all(map(self._coordinator.data.extras.get, self.EXTRAS))
        )

    @callback
    def _on_update(self) -> None:
        # After an error, the source may not change again for hours.
        if self._clouds:
            self._clouds.read()
        self._announce()

    @callback
    def _announce(self) -> None:
        # A source that has yet to load is no reason to forget.
        if self._hass.state is CoreState.running or self.cover != UNKNOWN_COVER:
            with self._guard.attempt():
                self.was_moonlit = self.moonlit
        async_dispatcher_send(self._hass, SIGNAL_LIGHT, self._entry.entry_id)

    @property
    def clock_offset_s(self) -> float:
        """A number that changes by as much as the clock was set."""
        return self._coordinator.data.clock_offset_s

    @property
    def cover(self) -> Cover | None:
        """The clouds, if the place has a source for them."""
        return self._clouds.cover if self._clouds else None

    @property
    def behind_skyline(self) -> bool:
        """Whether the place's skyline hides the Moon."""
        return self._coordinator.data.extra(behind_skyline)

    @property
    def lux(self) -> float:
        """The light on level ground."""
        if self.behind_skyline:
            return 0.0
        clear_lux = self._coordinator.data.sky.moonlight_lux
        return clear_lux * cloud_transmission(self.cover.fraction) if self.cover else clear_lux

    @property
    def moonlit(self) -> bool:
        """Whether it is night and the light is above the threshold. Only clouds are given leeway."""
        snapshot = self._coordinator.data
        if not snapshot.extra(moonlit_if_clear):
            return False
        needed_lux = snapshot.place.moonlit_lux * (self._share_that_holds if self.was_moonlit else 1)
        return not (self.cover and self.cover.fraction) or self.lux > needed_lux


def light_of(hass: HomeAssistant, entry_id: str | None) -> LocalLight | None:
    """Return a place's light, unless the place is not set up just now, or its updates fail."""
    coordinator = getattr(find_entry(hass, entry_id), "runtime_data", None)
    light: LocalLight | None = coordinator.light if coordinator else None
    return light if light and light.running else None
