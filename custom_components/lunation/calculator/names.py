"""The enumerations of the public interface."""

from enum import StrEnum, auto


class Model(StrEnum):
    """Which formulas describe the Moon."""

    PRECISE = auto()
    CLASSIC = auto()


class Phase(StrEnum):
    """The eight phases, in the order of a lunation."""

    NEW_MOON = auto()
    WAXING_CRESCENT = auto()
    FIRST_QUARTER = auto()
    WAXING_GIBBOUS = auto()
    FULL_MOON = auto()
    WANING_GIBBOUS = auto()
    LAST_QUARTER = auto()
    WANING_CRESCENT = auto()


class PhaseNaming(StrEnum):
    """How long a principal phase keeps its name."""

    WINDOW = auto()
    CALENDAR_DAY = auto()
    OCTANTS = auto()


class ZodiacSystem(StrEnum):
    """How the ecliptic is divided into twelve."""

    CONSTELLATIONS = auto()
    TROPICAL = auto()
    SIDEREAL = auto()
    SCHMITT = auto()


class Zodiac(StrEnum):
    """The twelve signs, eastward from the March equinox."""

    ARIES = auto()
    TAURUS = auto()
    GEMINI = auto()
    CANCER = auto()
    LEO = auto()
    VIRGO = auto()
    LIBRA = auto()
    SCORPIO = auto()
    SAGITTARIUS = auto()
    CAPRICORN = auto()
    AQUARIUS = auto()
    PISCES = auto()


class Constellation(StrEnum):
    """The IAU constellations that the Moon's centre can enter, those of the zodiac first."""

    ARIES = auto()
    TAURUS = auto()
    GEMINI = auto()
    CANCER = auto()
    LEO = auto()
    VIRGO = auto()
    LIBRA = auto()
    SCORPIUS = auto()
    SAGITTARIUS = auto()
    CAPRICORNUS = auto()
    AQUARIUS = auto()
    PISCES = auto()
    AURIGA = auto()
    CETUS = auto()
    CORVUS = auto()
    OPHIUCHUS = auto()
    ORION = auto()
    SEXTANS = auto()


class EventKind(StrEnum):
    """What `events` can find."""

    NEW_MOON = auto()
    FIRST_QUARTER = auto()
    FULL_MOON = auto()
    LAST_QUARTER = auto()
    PERIGEE = auto()
    APOGEE = auto()
    LUNAR_ECLIPSE = auto()
    MOONRISE = auto()
    MOONSET = auto()
    TRANSIT = auto()
    UNDERFOOT = auto()
    SKYLINE_RISE = auto()
    SKYLINE_SET = auto()
    SOLAR_ECLIPSE = auto()


class EclipseType(StrEnum):
    """How deep an eclipse goes. Only a lunar one can be penumbral, and only a solar one annular."""

    PENUMBRAL = auto()
    PARTIAL = auto()
    TOTAL = auto()
    ANNULAR = auto()


class FullMoonName(StrEnum):
    """Traditional names, from the north's January to its December, then the equinox moon."""

    WOLF = auto()
    SNOW = auto()
    WORM = auto()
    PINK = auto()
    FLOWER = auto()
    STRAWBERRY = auto()
    BUCK = auto()
    STURGEON = auto()
    CORN = auto()
    HUNTERS = auto()
    BEAVER = auto()
    COLD = auto()
    HARVEST = auto()


PHASES = tuple(Phase)
QUARTER_KINDS = (EventKind.NEW_MOON, EventKind.FIRST_QUARTER, EventKind.FULL_MOON, EventKind.LAST_QUARTER)
GLOBAL_KINDS = (*QUARTER_KINDS, EventKind.PERIGEE, EventKind.APOGEE, EventKind.LUNAR_ECLIPSE)
LOCAL_KINDS = tuple(kind for kind in EventKind if kind not in GLOBAL_KINDS)
SKYLINE_KINDS = (EventKind.SKYLINE_RISE, EventKind.SKYLINE_SET)
# What a caller gets without asking for kinds. It never grows, so that old calls return what they did.
DEFAULT_KINDS = (*GLOBAL_KINDS, EventKind.MOONRISE, EventKind.MOONSET, EventKind.TRANSIT)
