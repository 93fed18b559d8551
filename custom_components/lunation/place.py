"""A config entry as the calculator needs it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, tzinfo
from typing import Any, Self

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.const import CONF_LATITUDE, CONF_LONGITUDE, EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util import dt as dt_util

from .calculator import EventKind, Model, Moon, Observer, PhaseNaming, Skyline, ZodiacSystem
from .calculator.moon import moon_at_seconds
from .calculator.names import GLOBAL_KINDS
from .const import (
    CONF_CALENDAR_ALL_DAY,
    CONF_CALENDAR_DARK,
    CONF_CALENDAR_RISE_SET,
    CONF_CALENDAR_SOLAR_ECLIPSES,
    CONF_FOLLOW_HOME,
    CONF_MODEL,
    CONF_MOONLIT_LUX,
    CONF_ORIENTATION,
    CONF_PHASE_NAMING,
    CONF_SKYLINE,
    CONF_TERMS,
    CONF_TIME_ZONE,
    CONF_ZODIAC_SYSTEM,
    DEFAULT_OPTIONS,
    DOMAIN,
    HOME_ZONE,
    UPRIGHT,
)

# By the list's identity, since comparing its points would hold up the event loop. Keeping it keeps its id.
_SKYLINES: dict[int, tuple[list[list[float]], Skyline]] = {}


def options_of(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's options, with defaults for those that it does not store."""
    return DEFAULT_OPTIONS | dict(entry.options)


def find_entry(hass: HomeAssistant, entry_id: str | None) -> ConfigEntry | None:
    """Return an enabled entry, loaded or not. The default is the home's, or else the oldest."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False, include_disabled=False)
    # A blueprint passes an empty string for a place that was left out.
    if not entry_id:
        return max(entries, key=lambda entry: bool(entry.data[CONF_FOLLOW_HOME]), default=None)
    return next((entry for entry in entries if entry.entry_id == entry_id), None)


@callback
def async_track_places(hass: HomeAssistant, action: Callable[[], None]) -> CALLBACK_TYPE:
    """Call back whenever a place may have been added, changed, moved or removed."""

    @callback
    def changed(*_: object) -> None:
        action()

    unsubscribes = (
        hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, changed),
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, changed),
    )

    @callback
    def stop() -> None:
        for unsubscribe in unsubscribes:
            unsubscribe()

    return stop


def home_observer(hass: HomeAssistant) -> Observer:
    """Return Home Assistant's home."""
    # Home Assistant accepts any elevation, and a slip there must not stop the sensors.
    return Observer(hass.config.latitude, hass.config.longitude, min(max(hass.config.elevation, -500), 9000))


def observer_of(hass: HomeAssistant, entry: ConfigEntry) -> Observer:
    """Return where an entry is now."""
    if entry.data[CONF_FOLLOW_HOME]:
        return home_observer(hass)
    return Observer(entry.data[CONF_LATITUDE], entry.data[CONF_LONGITUDE])


def skyline_of(points: list[list[float]]) -> Skyline:
    """Return the skyline of stored points. Only the first call for a list blocks."""
    if (known := _SKYLINES.get(id(points))) is None:
        known = _SKYLINES[id(points)] = points, Skyline(points)
    return known[1]


def free_old_skylines(hass: HomeAssistant) -> None:
    """Forget those that no place has any more. A large one takes megabytes."""
    in_use = {id(entry.options.get(CONF_SKYLINE)) for entry in hass.config_entries.async_entries(DOMAIN)}
    for key in _SKYLINES.keys() - in_use:
        del _SKYLINES[key]


def _own_zone(options: dict[str, Any]) -> tzinfo | None:
    return None if options[CONF_TIME_ZONE] == HOME_ZONE else dt_util.get_time_zone(options[CONF_TIME_ZONE])


def prepare_place(entry: ConfigEntry) -> None:
    """Do the slow part of `Place.of` ahead, so that the event loop finds it cached. This blocks."""
    options = options_of(entry)
    _own_zone(options)
    if points := options.get(CONF_SKYLINE):
        skyline_of(points)


@dataclass(frozen=True, slots=True)
class Place:
    """Everything but the time that results depend on. Safe to hand to another thread."""

    observer: Observer
    zone: tzinfo
    model: Model
    terms: int
    phase_naming: PhaseNaming
    zodiac_system: ZodiacSystem
    upright: bool
    calendar_kinds: tuple[EventKind, ...]
    moonlit_lux: float = DEFAULT_OPTIONS[CONF_MOONLIT_LUX]
    own_zone: bool = False
    calendar_all_day: bool = False
    calendar_dark: bool = False

    @classmethod
    def of(cls, hass: HomeAssistant, entry: ConfigEntry) -> Self:
        """Read an entry, and the parts of Home Assistant's own settings that it follows."""
        options = options_of(entry)
        rise_and_set = (EventKind.MOONRISE, EventKind.MOONSET) if options[CONF_CALENDAR_RISE_SET] else ()
        solar_eclipses = (EventKind.SOLAR_ECLIPSE,) if options[CONF_CALENDAR_SOLAR_ECLIPSES] else ()
        points, own_zone = options.get(CONF_SKYLINE), _own_zone(options)
        return cls(
            observer=replace(observer_of(hass, entry), skyline=skyline_of(points) if points else None),
            zone=own_zone or dt_util.get_default_time_zone(),
            model=Model(options[CONF_MODEL]),
            terms=options[CONF_TERMS],
            phase_naming=PhaseNaming(options[CONF_PHASE_NAMING]),
            zodiac_system=ZodiacSystem(options[CONF_ZODIAC_SYSTEM]),
            upright=options[CONF_ORIENTATION] == UPRIGHT,
            calendar_kinds=GLOBAL_KINDS + rise_and_set + solar_eclipses,
            moonlit_lux=options[CONF_MOONLIT_LUX],
            own_zone=own_zone is not None,
            calendar_all_day=options[CONF_CALENDAR_ALL_DAY],
            calendar_dark=options[CONF_CALENDAR_DARK],
        )

    def moon_at(self, when: datetime) -> Moon:
        """Describe the Moon under this place's options."""
        return self.moon_at_seconds(when.timestamp())

    def moon_at_seconds(self, time_s: float) -> Moon:
        """Describe the Moon at a POSIX time."""
        return moon_at_seconds(
            time_s, self.model, self.terms, self.phase_naming, self.zodiac_system, self.zone
        )
