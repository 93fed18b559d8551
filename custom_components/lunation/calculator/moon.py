"""The Moon as it is for everyone on Earth."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from math import acos, asin, degrees, floor

from . import ephemeris, obyrne, phases, schmitt, zodiac
from .civil import days_since_1970
from .errors import InputError, choose
from .names import Constellation, Model, Phase, PhaseNaming, Zodiac, ZodiacSystem
from .search import crossings, knots
from .timescale import DAY_S, HOUR_S, J2000_S, check_precise, to_datetime, to_seconds, tt_days


@dataclass(frozen=True, slots=True)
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

    @property
    def phase_angle(self) -> float:
        """The angle at the Moon between Sun and Earth: 0 at full moon, 180 at new."""
        return degrees(acos(2 * self.illumination - 1))

    @property
    def angular_diameter(self) -> float:
        """The width of the disc."""
        return 2 * degrees(asin(ephemeris.MOON_RADIUS_KM / self.distance_km))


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


def _sign(system: ZodiacSystem, days: float, longitude_deg: float, sector_longitude_deg: float) -> Zodiac:
    if system in (ZodiacSystem.CONSTELLATIONS, ZodiacSystem.SCHMITT):
        return zodiac.sector(sector_longitude_deg)
    if system is ZodiacSystem.TROPICAL:
        return zodiac.sign(longitude_deg)
    drift_rad = ephemeris.precession_rad(days) + ephemeris.NUTATION_RAD.at(days)
    return zodiac.sign(longitude_deg - zodiac.LAHIRI_J2000_DEG - degrees(drift_rad))


def _precise(time_s: float, naming: PhaseNaming, system: ZodiacSystem, zone: tzinfo | None) -> Moon:
    days = tt_days(time_s)
    longitude_rad, latitude_rad = ephemeris.MOON_LONGITUDE_RAD.at(days), ephemeris.MOON_LATITUDE_RAD.at(days)
    longitude = degrees(longitude_rad) % 360
    j2000_rad = ephemeris.to_j2000_rad(days, longitude_rad, latitude_rad)
    quarter = phases.last_quarter_passed(time_s)
    return Moon(
        illumination=ephemeris.illumination(days),
        waxing=quarter % 4 < phases.FULL,
        age_days=(time_s - phases.quarter_s(quarter - quarter % 4)) / DAY_S,
        phase=phases.phase_name(time_s, naming, zone),
        distance_km=ephemeris.MOON_DISTANCE_KM.at(days),
        longitude=longitude,
        latitude=degrees(latitude_rad),
        zodiac=_sign(system, days, longitude, degrees(j2000_rad[0])),
        constellation=zodiac.constellation(*j2000_rad),
    )


def _classic(time_s: float, terms: int, system: ZodiacSystem) -> Moon:
    illumination, waxing = obyrne.illumination_and_waxing(time_s, terms)
    position = schmitt.position(time_s)
    return Moon(
        illumination=illumination,
        waxing=waxing,
        zodiac=_sign(system, (time_s - J2000_S) / DAY_S, position.longitude, position.longitude),
        constellation=zodiac.NAMESAKES[zodiac.sector(position.longitude)],
        **position._asdict(),
    )


def next_change(value_at: Callable[[datetime], object], after: datetime, until: datetime) -> datetime | None:
    """Return the first second at which a value, such as the phase name, differs from that at `after`.

    A value that comes back within three hours can be missed. No phase or sign is that short.
    """
    after_s = floor(to_seconds(after))
    current = value_at(to_datetime(after_s))
    changes = crossings(
        lambda time_s: -1 if value_at(to_datetime(time_s)) == current else 1,
        knots(after_s + 1, to_seconds(until), 3 * HOUR_S),
    )
    return next((to_datetime(time_s) for time_s, _ in changes), None)
