"""Positions as they are reported, and which changes of them count as a move."""

from collections.abc import Mapping
from dataclasses import replace
from math import asin, cos, hypot, isfinite, radians, remainder, sin, sqrt
from typing import Any, NamedTuple

from homeassistant.const import ATTR_GPS_ACCURACY, CONF_LATITUDE, CONF_LONGITUDE, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State

from ..calculator import Observer

# This shifts a moonrise by at most 3 s at the equator and 6 s at 52°, and is well beyond the noise of GPS.
MIN_MOVE_M = 1000
# Less than a move, so that noise at the edge cannot turn a skyline on and off.
SKYLINE_RETURN_M = MIN_MOVE_M / 2
_EARTH_RADIUS_M = 6_371_000


class Fix(NamedTuple):
    """A reported position, and how far off it says that it may be."""

    observer: Observer
    accuracy_m: float = 0


def coordinates_of(observer: Observer) -> dict[str, float]:
    """Return a position as entries store it and forms show it."""
    return {CONF_LATITUDE: observer.latitude, CONF_LONGITUDE: observer.longitude}


def observer_at(coordinates: Mapping[str, Any]) -> Observer | None:
    """Return the position that a mapping holds, if it holds one."""
    try:
        # A map that is dragged across the date line counts on past 180°, and so do some trackers.
        return Observer(float(coordinates[CONF_LATITUDE]), remainder(float(coordinates[CONF_LONGITUDE]), 360))
    except KeyError, OverflowError, TypeError, ValueError:
        return None


def home_observer(hass: HomeAssistant) -> Observer:
    """Return Home Assistant's home, exactly as it is set."""
    # Home Assistant accepts any elevation, and a slip there must not stop the sensors.
    return Observer(hass.config.latitude, hass.config.longitude, min(max(hass.config.elevation, -500), 9000))


def fix_of(state: State | None) -> Fix | None:
    """Return the position of a device tracker, person or zone, if it has one."""
    if state is None or state.state == STATE_UNAVAILABLE:
        return None
    observer = observer_at(state.attributes)
    # A receiver that sees no satellites reports zeros.
    if observer is None or observer.latitude == observer.longitude == 0:
        return None
    accuracy_m = state.attributes.get(ATTR_GPS_ACCURACY)
    return Fix(observer, accuracy_m if isinstance(accuracy_m, int | float) and isfinite(accuracy_m) else 0)


def distance_m(one: Observer, other: Observer) -> float:
    """Return the distance over the ground."""
    north, east = radians(other.latitude - one.latitude), radians(other.longitude - one.longitude)
    squeeze = cos(radians(one.latitude)) * cos(radians(other.latitude))
    haversine = sin(north / 2) ** 2 + squeeze * sin(east / 2) ** 2
    return 2 * _EARTH_RADIUS_M * asin(sqrt(min(haversine, 1)))


def steadied(held: Observer, fix: Fix, skyline_site: Observer | None) -> Observer:
    """Return where a place is after a fix: where it was, unless it has really moved.

    Near its skyline a place is exactly where that was set, so the skyline's events never shift.
    """
    reported = fix.observer
    if skyline_site and distance_m(reported, skyline_site) <= SKYLINE_RETURN_M:
        reported = replace(skyline_site, elevation_m=reported.elevation_m)
        if distance_m(held, reported):
            return reported
    moved_m = hypot(distance_m(held, reported), reported.elevation_m - held.elevation_m)
    # One fix in three is further off than its stated accuracy.
    return reported if moved_m > max(MIN_MOVE_M, 2 * fix.accuracy_m) else held
