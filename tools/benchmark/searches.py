"""The longer searches, each against plain rises and sets, and their growth with the span."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

import astronomy

from custom_components.lunation import calculator
from custom_components.lunation.calculator.timescale import DAY_S, J2000_S

from .libraries import LATITUDE, LONGITUDE
from .measure import UNSEEN, cpu_s, report, rugged_skyline, set_heap_aside

type Search = Callable[[datetime, datetime], object]

FLAT = calculator.Observer(LATITUDE, LONGITUDE)
DAY, YEAR, DECADE = (timedelta(days=days) for days in (1, 365, 3650))
_EVERY_LIMIT = partial(
    calculator.moonlight_spans,
    azimuth_from=100,
    azimuth_to=260,
    min_elevation=5,
    max_elevation=50,
    min_illumination=0.1,
    after_dark=True,
)
# These exclude little, so each is searched through most of the span.
_LOOSE_LIMITS = partial(
    _EVERY_LIMIT, azimuth_from=80, azimuth_to=280, min_elevation=-0.5, max_elevation=60, min_illumination=0.05
)


def _events(observer: calculator.Observer, *kinds: str) -> Search:
    return partial(calculator.events, observer=observer, kinds=kinds)


_RISES_AND_SETS = _events(FLAT, "moonrise", "moonset")


def _totals_s(rounds: int, *jobs: tuple[Search, timedelta]) -> list[float]:
    """Time some searches in turns, each over spans of its own length that no cache has seen."""
    totals_s = [0.0] * len(jobs)
    for _ in range(rounds):
        for index, (search, length) in enumerate(jobs):
            start = next(UNSEEN)
            totals_s[index] += cpu_s(partial(search, start, start + length)) / rounds
    return totals_s


def _skylines() -> None:
    coarse, fine = (
        _events(replace(FLAT, skyline=rugged_skyline(points)), "skyline_rise", "skyline_set")
        for points in (360, 3600)
    )
    flat_s, coarse_s, fine_s = _totals_s(300, (_RISES_AND_SETS, DAY), (coarse, DAY), (fine, DAY))
    report(
        "A day at a skyline of 360 points ÷ a flat day",
        coarse_s / flat_s,
        10,
        "×",
        f"{coarse_s * 1e3:.2f} ms",
    )
    report("3,600 points ÷ 360", fine_s / coarse_s, 10, "×", f"{fine_s * 1e3:.2f} ms")


def _peer_solar_eclipses(start: datetime, end: datetime) -> None:
    observer = astronomy.Observer(LATITUDE, LONGITUDE)
    first, last = ((when.timestamp() - J2000_S) / DAY_S for when in (start, end))
    eclipse = astronomy.SearchLocalSolarEclipse(astronomy.Time(first), observer)
    while eclipse.peak.time.ut < last:
        eclipse = astronomy.NextLocalSolarEclipse(eclipse.peak.time, observer)


def _decades() -> None:
    hills = replace(FLAT, skyline=rugged_skyline(360))
    jobs: dict[str, tuple[Search, float]] = {
        "solar eclipses": (_events(FLAT, "solar_eclipse"), 1),
        "find_moonlight": (partial(calculator.moonlight_spans, observer=FLAT), 2),
        "find_moonlight, every limit": (partial(_EVERY_LIMIT, observer=FLAT), 2),
        "find_moonlight, loose limits": (partial(_LOOSE_LIMITS, observer=FLAT), 2),
        "find_moonlight, a skyline": (partial(calculator.moonlight_spans, observer=hills), 10),
    }
    base_s, peer_s, *spent_s = _totals_s(
        2,
        (_RISES_AND_SETS, DECADE),
        (_peer_solar_eclipses, DECADE),
        *((search, DECADE) for search, _ in jobs.values()),
    )
    for (name, (_, limit)), each_s in zip(jobs.items(), spent_s, strict=True):
        report(f"Ten years ÷ rises and sets: {name}", each_s / base_s, limit, "×", f"{each_s * 1e3:.0f} ms")
    report(
        "Ten years of solar eclipses ÷ Astronomy Engine",
        spent_s[0] / peer_s,
        1,
        "×",
        f"{peer_s * 1e3:.0f} ms its",
    )


def _growth() -> None:
    for search in (
        calculator.events,
        calculator.moonlight_spans,
        calculator.dark_spans,
        calculator.moonlit_spans,
    ):
        here = partial(search, observer=FLAT)
        *years_s, decade_s = _totals_s(2, *[(here, YEAR)] * 5, (here, DECADE))
        report(
            f"Ten times the span: {search.__name__}",
            decade_s * 5 / sum(years_s),
            10,
            "×",
            f"{decade_s * 1e3:.0f} ms",
        )


def searches() -> None:
    """Print each ratio, and the CPU time of its first half."""
    set_heap_aside()
    _skylines()
    _decades()
    _growth()
