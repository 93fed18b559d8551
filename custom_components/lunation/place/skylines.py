"""Stored skylines, built once each."""

from array import array
from itertools import chain
from zlib import crc32

from homeassistant.core import HomeAssistant

from ..calculator import Skyline
from ..const import CONF_SKYLINE, DOMAIN

# By the list's identity, since comparing its points would hold up the event loop. Keeping it keeps its id.
_SKYLINES: dict[int, tuple[list[list[float]], Skyline]] = {}


def skyline_of(points: list[list[float]]) -> Skyline:
    """Return the skyline of stored points. Only the first call for a list blocks."""
    if (known := _SKYLINES.get(id(points))) is None:
        known = _SKYLINES[id(points)] = points, Skyline(points)
    return known[1]


def checksum_of(points: list[list[float]]) -> int:
    """Return a number that tells one skyline from another, also after a restart."""
    return crc32(array("d", chain.from_iterable(points)))


def free_old_skylines(hass: HomeAssistant) -> None:
    """Forget those that no place has any more. A large one takes megabytes."""
    in_use = {id(entry.options.get(CONF_SKYLINE)) for entry in hass.config_entries.async_entries(DOMAIN)}
    for key in _SKYLINES.keys() - in_use:
        del _SKYLINES[key]
