"""The Moon's phase, position and events, from the standard library alone."""

from .almanac import Event, elevation_crossings, events, next_event, previous_event
from .disc import Disc, disc_at
from .errors import InputError
from .local_light import clear_of_skyline, local_moonlight_lux, moonlit_spans
from .moon import Moon, cycle_angle, moon_at, moon_on, next_change
from .names import (
    Constellation,
    EclipseType,
    EventKind,
    FullMoonName,
    Model,
    Phase,
    PhaseNaming,
    Zodiac,
    ZodiacSystem,
)
from .observer import Observer
from .sky import Sky, sky_at
from .skyline import Skyline
from .spans import Span, dark_spans, moonlight_spans, night_spans
from .topocentric import parallactic_angle, topocentric_ecliptic

__all__ = [
    "Constellation",
    "Disc",
    "EclipseType",
    "Event",
    "EventKind",
    "FullMoonName",
    "InputError",
    "Model",
    "Moon",
    "Observer",
    "Phase",
    "PhaseNaming",
    "Sky",
    "Skyline",
    "Span",
    "Zodiac",
    "ZodiacSystem",
    "clear_of_skyline",
    "cycle_angle",
    "dark_spans",
    "disc_at",
    "elevation_crossings",
    "events",
    "local_moonlight_lux",
    "moon_at",
    "moon_on",
    "moonlight_spans",
    "moonlit_spans",
    "next_change",
    "next_event",
    "night_spans",
    "parallactic_angle",
    "previous_event",
    "sky_at",
    "topocentric_ecliptic",
]
