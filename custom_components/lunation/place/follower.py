"""One place's position: its pin, or the steadied position of the home or of an entity."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..calculator import Observer
from ..const import CONF_FOLLOW_ENTITY, CONF_FOLLOW_HOME, CONF_SKYLINE, CONF_SKYLINE_SITE
from ..entity_link import EntityLink
from ..faults import FaultGuard
from .position import (
    MIN_MOVE_M,
    SKYLINE_RETURN_M,
    Fix,
    coordinates_of,
    distance_m,
    fix_of,
    home_observer,
    observer_at,
    steadied,
)
from .skylines import checksum_of

_CHECKSUM = "checksum"


class Location(NamedTuple):
    """Where a place is, and whether it has a skyline that was set somewhere else."""

    observer: Observer
    away_from_skyline: bool


class Follower:
    """Holds a place still until it has really moved, and knows where its skyline was set."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, on_change: Callable[[], None]) -> None:
        self._hass, self._entry, self._on_change = hass, entry, on_change
        self._held: Observer | None = None
        self._link: EntityLink | None = None
        self._checked_points: list[list[float]] | None = None
        self._checksum: int | None = None
        self._guard = FaultGuard(f"Reading the position of {entry.title}")

    def locate(self) -> Location:
        """Return where the place is now."""
        data, site = self._entry.data, self._skyline_site()
        if not (data.get(CONF_FOLLOW_HOME) or data.get(CONF_FOLLOW_ENTITY)):
            self._held = self._stored()
            return Location(self._held, site is not None and distance_m(self._held, site) > MIN_MOVE_M)
        if self._held is None:
            self._held = self._stored()
            if site and distance_m(self._held, site) <= MIN_MOVE_M:
                self._held = replace(site, elevation_m=self._held.elevation_m)
        with self._guard.attempt():
            if fix := self._fix():
                self._held = steadied(self._held, fix, site)
        return Location(self._held, site is not None and distance_m(self._held, site) > 0)

    def data_to_store(self, *, with_position: bool) -> dict[str, Any]:
        """Return the entry's data, with where its skyline was set and perhaps where it is now."""
        data = dict(self._entry.data)
        if not self._entry.options.get(CONF_SKYLINE):
            data.pop(CONF_SKYLINE_SITE, None)
        elif self._skyline_site() is None:
            # It is new, or from a release that stored no site.
            fix = self._fix()
            here = fix.observer if fix and fix.accuracy_m <= SKYLINE_RETURN_M else self.locate().observer
            data[CONF_SKYLINE_SITE] = {**coordinates_of(here), _CHECKSUM: self._checksum}
        if with_position and data.get(CONF_FOLLOW_ENTITY):
            data |= coordinates_of(self.locate().observer)
        return data

    @callback
    def async_link(self) -> None:
        """Listen to the entity that the entry names now, if it is enabled."""
        wanted = None if self._entry.disabled_by else self._entry.data.get(CONF_FOLLOW_ENTITY)
        if self._link and self._link.entity_id != wanted:
            self.async_stop()
        if wanted and self._link is None:
            self._link = EntityLink(self._hass, self._entry, CONF_FOLLOW_ENTITY, self._on_change)
            self._link.async_start()

    @callback
    def async_stop(self) -> None:
        """Listen to no entity."""
        if self._link:
            self._link.async_stop()
            self._link = None

    def _stored(self) -> Observer:
        stored = None if self._entry.data.get(CONF_FOLLOW_HOME) else observer_at(self._entry.data)
        return stored or home_observer(self._hass)

    def _fix(self) -> Fix | None:
        if entity_id := self._entry.data.get(CONF_FOLLOW_ENTITY):
            return fix_of(self._hass.states.get(entity_id))
        return Fix(home_observer(self._hass)) if self._entry.data.get(CONF_FOLLOW_HOME) else None

    def _skyline_site(self) -> Observer | None:
        """Return where the present skyline was set, if that is known."""
        if (points := self._entry.options.get(CONF_SKYLINE)) is not self._checked_points:
            self._checked_points, self._checksum = points, checksum_of(points) if points else None
        site = self._entry.data.get(CONF_SKYLINE_SITE)
        known = points and isinstance(site, dict) and site.get(_CHECKSUM) == self._checksum
        return observer_at(site) if site and known else None
