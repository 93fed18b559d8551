"""A config entry as the calculator needs it: its settings, and where it is now."""

from .entries import find_entry, options_of
from .position import home_observer
from .settings import Place, prepare_place
from .skylines import free_old_skylines, skyline_of
from .tracker import async_places_changed, async_track_places, location_of, observer_of

__all__ = [
    "Place",
    "async_places_changed",
    "async_track_places",
    "find_entry",
    "free_old_skylines",
    "home_observer",
    "location_of",
    "observer_of",
    "options_of",
    "prepare_place",
    "skyline_of",
]
