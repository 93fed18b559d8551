"""Everything but the time that a place's results depend on."""

from dataclasses import dataclass, replace
from datetime import datetime, tzinfo
from typing import Any, Self

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..calculator import EventKind, Model, Moon, Observer, PhaseNaming, ZodiacSystem
from ..calculator.moon import moon_at_seconds
from ..calculator.names import GLOBAL_KINDS
from ..const import (
    CONF_CALENDAR_ALL_DAY,
    CONF_CALENDAR_DARK,
    CONF_CALENDAR_RISE_SET,
    CONF_CALENDAR_SOLAR_ECLIPSES,
    CONF_MODEL,
    CONF_MOONLIT_LUX,
    CONF_ORIENTATION,
    CONF_PHASE_NAMING,
    CONF_SKYLINE,
    CONF_TERMS,
    CONF_TIME_ZONE,
    CONF_ZODIAC_SYSTEM,
    DEFAULT_OPTIONS,
    HOME_ZONE,
    UPRIGHT,
)
from .entries import options_of
from .skylines import skyline_of
from .tracker import location_of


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
    """An entry at one position. Safe to hand to another thread."""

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
    # Its observer then has no skyline.
    away_from_skyline: bool = False

    @classmethod
    def of(cls, hass: HomeAssistant, entry: ConfigEntry) -> Self:
        """Read an entry, and the parts of Home Assistant's own settings that it follows."""
        options = options_of(entry)
        rise_and_set = (EventKind.MOONRISE, EventKind.MOONSET) if options[CONF_CALENDAR_RISE_SET] else ()
        solar_eclipses = (EventKind.SOLAR_ECLIPSE,) if options[CONF_CALENDAR_SOLAR_ECLIPSES] else ()
        points, own_zone = options.get(CONF_SKYLINE), _own_zone(options)
        observer, away = location_of(hass, entry)
        return cls(
            observer=replace(observer, skyline=skyline_of(points) if points and not away else None),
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
            away_from_skyline=away,
        )

    @property
    def has_skyline(self) -> bool:
        """Whether a skyline is set, here or somewhere else."""
        return self.away_from_skyline or self.observer.skyline is not None

    def moon_at(self, when: datetime) -> Moon:
        """Describe the Moon under this place's options."""
        return self.moon_at_seconds(when.timestamp())

    def moon_at_seconds(self, time_s: float) -> Moon:
        """Describe the Moon at a POSIX time."""
        return moon_at_seconds(
            time_s, self.model, self.terms, self.phase_naming, self.zodiac_system, self.zone
        )
