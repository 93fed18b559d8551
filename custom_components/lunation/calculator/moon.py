"""The Moon as it is for everyone on Earth."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from heapq import merge
from math import acos, asin, degrees, floor

from . import ephemeris, obyrne, phases, schmitt, zodiac
from .borders import border_knots
from .civil import days_since_1970
from .errors import InputError, choose
from .names import Constellation, Model, Phase, PhaseNaming, Zodiac, ZodiacSystem
from .search import crossings, knots
from .timescale import (
    DAY_S,
    HOUR_S,
    J2000_S,
    PRECISE_END_S,
    PRECISE_START_S,
    check_precise,
    precise_seconds,
    to_datetime,
    to_seconds,
    tt_days,
)


@dataclass(frozen=True)
class Moon:
    """The Moon at one instant, from the Earth's centre. Angles are in degrees."""

    illumination: float
    waxing: bool
    age_days: float
    phase: Phase
    distance_km: float
    longitude: float
    latitude: float
    zodiac: Zodiac
    constellation: Constellation
    # What `zodiac_degree` comes from: the degree itself, or the instant from which to search for it.
    _zodiac_degree: float | None = field(default=None, kw_only=True, repr=False, compare=False)
    _time_s: float | None = field(default=None, kw_only=True, repr=False, compare=False)

    @property
    def phase_angle(self) -> float:
        """The angle at the Moon between Sun and Earth: 0 at full moon, 180 at new."""
        return degrees(acos(2 * self.illumination - 1))

    @property
    def angular_diameter(self) -> float:
        """The width of the disc."""
        return 2 * degrees(asin(ephemeris.MOON_RADIUS_KM / self.distance_km))

    @property
    def parallax(self) -> float:
        """The equatorial horizontal parallax: the Earth's radius as seen from the Moon."""
        return degrees(asin(ephemeris.EARTH_RADIUS_KM / self.distance_km))

    @property
    def zodiac_degree(self) -> float:
        """The longitude covered since the Moon entered `zodiac`. A hand-made Moon counts as tropical.

        Among the real constellations this takes a search, so it waits until it is asked for.
        """
        if self._zodiac_degree is not None:
            return self._zodiac_degree
        return self.longitude % 30 if self._time_s is None else zodiac.degrees_since_entry(self._time_s)


def moon_at(
    when: datetime,
    *,
    model: Model | str = Model.PRECISE,
    terms: int = obyrne.MOST_TERMS,
    phase_naming: PhaseNaming | str = PhaseNaming.WINDOW,
    zodiac_system: ZodiacSystem | str = ZodiacSystem.CONSTELLATIONS,
    zone: tzinfo | None = None,
) -> Moon:
    """Describe the Moon at an aware datetime.

    `terms` applies to the classic model and `phase_naming` to the precise one. The naming
    `calendar_day` takes its dates in `zone`, by default the zone of `when`.
    """
    return moon_at_seconds(to_seconds(when), model, terms, phase_naming, zodiac_system, zone or when.tzinfo)


def moon_on(year: int, month: int, day: int, *, terms: int = obyrne.MOST_TERMS) -> Moon:
    """Describe the classic Moon at 12:00 UTC on a Julian or Gregorian date; year 0 is 1 BC."""
    return moon_at_seconds((days_since_1970(year, month, day) + 0.5) * DAY_S, Model.CLASSIC, terms)


def moon_at_seconds(
    time_s: float,
    model: Model | str,
    terms: int,
    phase_naming: PhaseNaming | str = PhaseNaming.WINDOW,
    zodiac_system: ZodiacSystem | str = ZodiacSystem.CONSTELLATIONS,
    zone: tzinfo | None = UTC,
) -> Moon:
    """Describe the Moon at a POSIX time, which reaches further back than a datetime."""
    if terms not in range(obyrne.MOST_TERMS + 1):
        raise InputError("out_of_range", name="terms", value=terms, lowest=0, highest=obyrne.MOST_TERMS)
    naming, system = choose(PhaseNaming, phase_naming), choose(ZodiacSystem, zodiac_system)
    if choose(Model, model) is Model.CLASSIC:
        return _classic(time_s, int(terms), system)
    return _precise(check_precise(time_s), naming, system, zone)


def _precise(time_s: float, naming: PhaseNaming, system: ZodiacSystem, zone: tzinfo | None) -> Moon:
    days = tt_days(time_s)
    longitude_rad, latitude_rad = ephemeris.MOON_LONGITUDE_RAD.at(days), ephemeris.MOON_LATITUDE_RAD.at(days)
    longitude = degrees(longitude_rad) % 360
    j2000_rad = ephemeris.to_j2000_rad(days, longitude_rad, latitude_rad)
    constellation = zodiac.constellation(*j2000_rad)
    if system is ZodiacSystem.CONSTELLATIONS:
        sign, degree = zodiac.among_stars(constellation, j2000_rad[0]), None
    else:
        sign, degree = zodiac.divide(system, days, longitude, degrees(j2000_rad[0]))
    quarter = phases.last_quarter_passed(time_s)
    return Moon(
        illumination=ephemeris.illumination(days),
        waxing=quarter % 4 < phases.FULL,
        age_days=(time_s - phases.quarter_s(quarter - quarter % 4)) / DAY_S,
        phase=phases.phase_name(time_s, naming, zone),
        distance_km=ephemeris.MOON_DISTANCE_KM.at(days),
        longitude=longitude,
        latitude=degrees(latitude_rad),
        zodiac=sign,
        constellation=constellation,
        _zodiac_degree=degree,
        _time_s=time_s,
    )


def _classic(time_s: float, terms: int, system: ZodiacSystem) -> Moon:
    illumination, waxing = obyrne.illumination_and_waxing(time_s, terms)
    position = schmitt.position(time_s)
    sign, degree = zodiac.divide(system, (time_s - J2000_S) / DAY_S, position.longitude, position.longitude)
    return Moon(
        illumination=illumination,
        waxing=waxing,
        zodiac=sign,
        constellation=zodiac.NAMESAKES[zodiac.sector(position.longitude)],
        _zodiac_degree=degree,
        **position._asdict(),
    )


def cycle_angle(when: datetime) -> float:
    """Return how far the Moon's longitude is ahead of the Sun's: 0° at new moon, 180° at full."""
    return degrees(ephemeris.elongation_rad(tt_days(precise_seconds(when)))) % 360


def next_change(value_at: Callable[[datetime], object], after: datetime, until: datetime) -> datetime | None:
    """Return the first second at which a value, such as the phase name, differs from that at `after`.

    It looks every three hours, and either side of each constellation border, whose corners the Moon
    can clip for seconds. So no phase, sign or constellation is missed; another short value can be.
    """
    after_s, until_s = floor(to_seconds(after)), to_seconds(until)
    current = value_at(to_datetime(after_s))
    changes = crossings(
        lambda time_s: -1 if value_at(to_datetime(time_s)) == current else 1,
        merge(
            knots(after_s + 1, until_s, 3 * HOUR_S),
            border_knots(max(after_s + 1, PRECISE_START_S), min(until_s, PRECISE_END_S)),
        ),
    )
    return next((to_datetime(time_s) for time_s, _ in changes), None)
