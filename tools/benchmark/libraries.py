"""The same work in four libraries, each by its own recommended calls. Times are POSIX seconds of UT."""

from collections.abc import Iterator
from contextlib import suppress
from math import degrees, inf
from typing import Any, Protocol

import astronomy
import ephem
from skyfield import almanac
from skyfield.api import load_constellation_map, wgs84
from skyfield.framelib import ecliptic_frame

from custom_components.lunation import calculator
from custom_components.lunation.calculator.names import QUARTER_KINDS
from custom_components.lunation.calculator.timescale import DAY_S, J2000_S, to_datetime, tt_days

from .. import de440

LATITUDE, LONGITUDE = 52.37, 4.9
DARK_DEG = -18


class Library(Protocol):
    """What each library is asked."""

    name: str

    def delta_t_s(self, time_s: float) -> float:
        """Return the library's own TT − UT."""

    def state(self, time_s: float) -> tuple[Any, ...]:
        """Return elevation and azimuth; then illumination, phase, age and place among the stars."""

    def rises_and_sets_s(self, start_s: float, end_s: float) -> list[float]:
        """Return the rises and sets of a span."""

    def next_full_moon_s(self, time_s: float) -> float:
        """Return the next full moon."""

    def quarters_s(self, start_s: float, end_s: float) -> list[float]:
        """Return the principal phases of a span."""

    def dark_edges_s(self, start_s: float, end_s: float) -> list[float]:
        """Return when it gets dark, with neither twilight nor Moon, and when that ends."""


def _dark_edges_s(
    dusks_s: list[float], dawns_s: list[float], moon_s: list[float], moon_up: bool
) -> list[float]:
    """Combine twilight with the rises and sets, given whether the Moon is up before them."""
    night = min(dawns_s, default=inf) < min(dusks_s, default=inf)
    edges_s = []
    for time_s in sorted([*dusks_s, *dawns_s, *moon_s]):
        was_dark = night and not moon_up
        if time_s in moon_s:
            moon_up = not moon_up
        else:
            night = time_s in dusks_s
        if was_dark != (night and not moon_up):
            edges_s.append(time_s)
    return edges_s


# The elevation of the Moon's centre as it rises, near enough to tell whether it is up.
_RISING_DEG = -0.83


class _Lunation:
    name = "Lunation"
    _observer = calculator.Observer(LATITUDE, LONGITUDE)

    def delta_t_s(self, time_s: float) -> float:
        return tt_days(time_s) * DAY_S + J2000_S - time_s

    def state(self, time_s: float) -> tuple[Any, ...]:
        when = to_datetime(time_s)
        sky = calculator.sky_at(when, self._observer)
        return sky.elevation, sky.azimuth, calculator.moon_at(when)

    def _times_s(self, start_s: float, end_s: float, *kinds: str) -> list[float]:
        found = calculator.events(to_datetime(start_s), to_datetime(end_s), self._observer, kinds)
        return [event.time.timestamp() for event in found]

    def rises_and_sets_s(self, start_s: float, end_s: float) -> list[float]:
        return self._times_s(start_s, end_s, "moonrise", "moonset")

    def next_full_moon_s(self, time_s: float) -> float:
        event = calculator.next_event("full_moon", to_datetime(time_s))
        assert event
        return event.time.timestamp()

    def quarters_s(self, start_s: float, end_s: float) -> list[float]:
        return self._times_s(start_s, end_s, *QUARTER_KINDS)

    def dark_edges_s(self, start_s: float, end_s: float) -> list[float]:
        spans = calculator.dark_spans(to_datetime(start_s), to_datetime(end_s), self._observer)
        return [
            time_s for span in spans for edge in span if start_s + 1 < (time_s := edge.timestamp()) < end_s
        ]


class _AstronomyEngine:
    name = "Astronomy Engine"
    _observer = astronomy.Observer(LATITUDE, LONGITUDE)

    def _time(self, time_s: float) -> Any:
        return astronomy.Time((time_s - J2000_S) / DAY_S)

    def _seconds(self, time: Any) -> float:
        return float(time.ut * DAY_S + J2000_S)

    def delta_t_s(self, time_s: float) -> float:
        time = self._time(time_s)
        return float(time.tt - time.ut) * DAY_S

    def state(self, time_s: float) -> tuple[Any, ...]:
        time, moon = self._time(time_s), astronomy.Body.Moon
        equatorial = astronomy.Equator(moon, time, self._observer, True, True)
        sky = astronomy.Horizon(
            time, self._observer, equatorial.ra, equatorial.dec, astronomy.Refraction.Airless
        )
        light = astronomy.Illumination(moon, time)
        j2000 = astronomy.EquatorFromVector(light.gc)
        return (
            sky.altitude,
            sky.azimuth,
            light.phase_fraction,
            astronomy.MoonPhase(time),
            time.ut - astronomy.SearchMoonPhase(0, time, -30).ut,
            astronomy.EclipticGeoMoon(time),
            astronomy.Constellation(j2000.ra, j2000.dec),
        )

    def rises_and_sets_s(self, start_s: float, end_s: float) -> list[float]:
        found = []
        for direction in (astronomy.Direction.Rise, astronomy.Direction.Set):
            after_s = start_s
            while after_s < end_s and (
                time := astronomy.SearchRiseSet(
                    astronomy.Body.Moon,
                    self._observer,
                    direction,
                    self._time(after_s),
                    (end_s - after_s) / DAY_S,
                )
            ):
                found.append(self._seconds(time))
                # At this latitude the next is always more than a day on, which spares a search.
                after_s = found[-1] + DAY_S
        return found

    def next_full_moon_s(self, time_s: float) -> float:
        return self._seconds(astronomy.SearchMoonPhase(180, self._time(time_s), 30))

    def quarters_s(self, start_s: float, end_s: float) -> list[float]:
        found, quarter = [], astronomy.SearchMoonQuarter(self._time(start_s))
        while (time_s := self._seconds(quarter.time)) < end_s:
            found.append(time_s)
            quarter = astronomy.NextMoonQuarter(quarter)
        return found

    def _twilights_s(self, direction: Any, start_s: float, end_s: float) -> Iterator[float]:
        while start_s < end_s and (
            time := astronomy.SearchAltitude(
                astronomy.Body.Sun,
                self._observer,
                direction,
                self._time(start_s),
                (end_s - start_s) / DAY_S,
                DARK_DEG,
            )
        ):
            yield self._seconds(time)
            start_s = self._seconds(time) + 0.9 * DAY_S

    def dark_edges_s(self, start_s: float, end_s: float) -> list[float]:
        dusks_s, dawns_s = (
            list(self._twilights_s(direction, start_s, end_s))
            for direction in (astronomy.Direction.Set, astronomy.Direction.Rise)
        )
        moon_up = self.state(start_s)[0] > _RISING_DEG
        return _dark_edges_s(dusks_s, dawns_s, self.rises_and_sets_s(start_s, end_s), moon_up)


class _Ephem:
    name = "ephem"
    _UNIX_EPOCH_DAYS = 25567.5

    def __init__(self) -> None:
        self._observer = ephem.Observer()
        self._observer.lat, self._observer.lon = str(LATITUDE), str(LONGITUDE)
        self._observer.pressure, self._observer.horizon = 0, "-0:34"

    def _date(self, time_s: float) -> float:
        return time_s / DAY_S + self._UNIX_EPOCH_DAYS

    def _seconds(self, date: float) -> float:
        return (date - self._UNIX_EPOCH_DAYS) * DAY_S

    def _repeat(self, search: Any, start_s: float, end_s: float) -> Iterator[float]:
        with suppress(ephem.CircumpolarError):
            while start_s < end_s and (time_s := self._seconds(search(self._date(start_s)))) < end_s:
                yield time_s
                start_s = time_s + DAY_S

    def delta_t_s(self, time_s: float) -> float:
        return float(ephem.delta_t(self._date(time_s)))

    def state(self, time_s: float) -> tuple[Any, ...]:
        self._observer.date = date = self._date(time_s)
        moon = ephem.Moon(self._observer)
        return (
            degrees(moon.alt),
            degrees(moon.az),
            moon.moon_phase,
            moon.elong,
            date - ephem.previous_new_moon(date),
            moon.earth_distance,
            ephem.Ecliptic(moon, epoch=date),
            ephem.constellation(moon),
        )

    def rises_and_sets_s(self, start_s: float, end_s: float) -> list[float]:
        moon, observer = ephem.Moon(), self._observer
        searches = (
            lambda date: observer.next_rising(moon, date),
            lambda date: observer.next_setting(moon, date),
        )
        return [time_s for search in searches for time_s in self._repeat(search, start_s, end_s)]

    def next_full_moon_s(self, time_s: float) -> float:
        return self._seconds(ephem.next_full_moon(self._date(time_s)))

    def quarters_s(self, start_s: float, end_s: float) -> list[float]:
        searches = [
            getattr(ephem, f"next_{name}_moon") for name in ("new", "first_quarter", "full", "last_quarter")
        ]
        return [time_s for search in searches for time_s in self._repeat(search, start_s, end_s)]

    def _twilights_s(self, search: Any, start_s: float, end_s: float) -> Iterator[float]:
        sun = ephem.Sun()
        while start_s < end_s:
            # Around midsummer there is none.
            with suppress(ephem.CircumpolarError):
                if (start_s := self._seconds(search(sun, self._date(start_s), use_center=True))) < end_s:
                    yield start_s
            start_s += 0.9 * DAY_S

    def dark_edges_s(self, start_s: float, end_s: float) -> list[float]:
        observer = self._observer.copy()
        observer.horizon = str(DARK_DEG)
        dusks_s, dawns_s = (
            list(self._twilights_s(search, start_s, end_s))
            for search in (observer.next_setting, observer.next_rising)
        )
        moon_up = self.state(start_s)[0] > _RISING_DEG
        return _dark_edges_s(dusks_s, dawns_s, self.rises_and_sets_s(start_s, end_s), moon_up)


class _Skyfield:
    name = "Skyfield"
    _observer = de440.EARTH + wgs84.latlon(LATITUDE, LONGITUDE)

    def __init__(self) -> None:
        self._constellation_at = load_constellation_map()
        self._quarter_at = almanac.moon_phases(de440.EPHEMERIS)

    def _time(self, time_s: float) -> Any:
        return de440.TIMESCALE.ut1_jd(de440.UNIX_EPOCH_JD + time_s / DAY_S)

    def _seconds(self, times: Any) -> list[float]:
        return list((times.ut1 - de440.UNIX_EPOCH_JD) * DAY_S)

    def _quarters(self, start_s: float, end_s: float) -> Any:
        return almanac.find_discrete(
            self._time(start_s), self._time(end_s), self._quarter_at, epsilon=1 / DAY_S
        )

    def delta_t_s(self, time_s: float) -> float:
        return float(self._time(time_s).delta_t)

    def state(self, time_s: float) -> tuple[Any, ...]:
        time = self._time(time_s)
        elevation, azimuth, _ = self._observer.at(time).observe(de440.MOON).apparent().altaz()
        moon = de440.EARTH.at(time).observe(de440.MOON)
        times, quarters = self._quarters(time_s - 30 * DAY_S, time_s)
        return (
            elevation.degrees,
            azimuth.degrees,
            moon.fraction_illuminated(de440.SUN),
            quarters[-1],
            time - times[quarters == 0][-1],
            moon.apparent().frame_latlon(ecliptic_frame),
            self._constellation_at(moon),
        )

    def rises_and_sets_s(self, start_s: float, end_s: float) -> list[float]:
        span = self._time(start_s), self._time(end_s)
        return [
            time_s
            for find in (almanac.find_risings, almanac.find_settings)
            for time_s in self._seconds(find(self._observer, de440.MOON, *span)[0])
        ]

    def next_full_moon_s(self, time_s: float) -> float:
        times, quarters = self._quarters(time_s, time_s + 30 * DAY_S)
        return self._seconds(times[quarters == 2])[0]

    def quarters_s(self, start_s: float, end_s: float) -> list[float]:
        return self._seconds(self._quarters(start_s, end_s)[0])

    def dark_edges_s(self, start_s: float, end_s: float) -> list[float]:
        span = self._time(start_s), self._time(end_s)
        dusks_s, dawns_s = (
            self._seconds(times[real])
            for find in (almanac.find_settings, almanac.find_risings)
            for times, real in [find(self._observer, de440.SUN, *span, DARK_DEG)]
        )
        elevation = self._observer.at(span[0]).observe(de440.MOON).apparent().altaz()[0]
        moon_up = elevation.degrees > _RISING_DEG
        return _dark_edges_s(dusks_s, dawns_s, self.rises_and_sets_s(start_s, end_s), moon_up)


LIBRARIES: tuple[Library, ...] = (_Lunation(), _AstronomyEngine(), _Ephem(), _Skyfield())
