"""Time each job in each library, and check the answers against DE440 at that library's own TT."""

from collections.abc import Callable, Sequence
from time import thread_time
from typing import Any, NamedTuple

import numpy as np

from custom_components.lunation.calculator.timescale import DAY_S, PRECISE_END_S, PRECISE_START_S

from .. import de440
from ..accuracy import turn_deg
from ..de440 import Floats
from .libraries import DARK_DEG, LATITUDE, LIBRARIES, LONGITUDE, Library
from .measure import set_heap_aside

YEAR_S = 365 * DAY_S
TURNS = 10


def _times(library: Library, instants_s: Sequence[float] | Floats, lag_s: float = 0) -> Any:
    return de440.at_posix(
        np.add(instants_s, lag_s), np.array([library.delta_t_s(each) for each in instants_s])
    )


def _misses_s(library: Library, function: Callable[[Any], Floats], found: list[list[float]]) -> Floats:
    """Return how long DE440 needs to bring a function to zero from each instant found."""
    instants_s = np.concatenate(found)
    then, later = (function(_times(library, instants_s, lag_s)) for lag_s in (0, 1))
    return np.abs(then / (later - then))


def _limb_height_deg(times: Any) -> Floats:
    return de440.limb_height_deg(LATITUDE, LONGITUDE, times)


def _over_darkness_deg(times: Any) -> Floats:
    return np.asarray(de440.seen_from(LATITUDE, LONGITUDE, de440.SUN, times).altaz()[0].degrees - DARK_DEG)


def _horizon_miss_s(library: Library, found: list[list[float]]) -> float:
    return float(_misses_s(library, _limb_height_deg, found).max())


def _dark_miss_s(library: Library, found: list[list[float]]) -> float:
    by_moon_s, by_sun_s = (_misses_s(library, each, found) for each in (_limb_height_deg, _over_darkness_deg))
    return float(np.minimum(by_moon_s, by_sun_s).max())


def _phase_miss_s(library: Library, found: list[list[float]]) -> float:
    return float(_misses_s(library, lambda times: (de440.elongation_deg(times) + 45) % 90 - 45, found).max())


def _sky_miss_arcsec(library: Library, instants_s: Floats, states: list[tuple[Any, ...]]) -> float:
    elevation, azimuth, _ = de440.seen_from(
        LATITUDE, LONGITUDE, de440.MOON, _times(library, instants_s)
    ).altaz()
    up = elevation.degrees - [state[0] for state in states]
    across = turn_deg(azimuth.degrees - [state[1] for state in states]) * np.cos(elevation.radians)
    return float(np.hypot(up, across).max() * 3600)


class _Job(NamedTuple):
    name: str
    rounds: int
    run: Callable[[Library, float], Any]
    worst_error: Callable[[Library, Floats, list[Any]], str]


_JOBS = (
    _Job(
        "Full state",
        500,
        lambda library, time_s: library.state(time_s),
        lambda library, instants_s, states: f"{_sky_miss_arcsec(library, instants_s, states):.1f}″",
    ),
    _Job(
        "A day's rise and set",
        500,
        lambda library, time_s: library.rises_and_sets_s(time_s, time_s + DAY_S),
        lambda library, _, days: f"{_horizon_miss_s(library, days):.1f} s",
    ),
    _Job(
        "Next full moon",
        500,
        lambda library, time_s: [library.next_full_moon_s(time_s)],
        lambda library, _, moons: f"{_phase_miss_s(library, moons):.1f} s",
    ),
    # Phases, rises and sets: ephem has no apsides or eclipses.
    _Job(
        "A year of events",
        10,
        lambda library, time_s: (
            library.quarters_s(time_s, time_s + YEAR_S),
            library.rises_and_sets_s(time_s, time_s + YEAR_S),
        ),
        lambda library, _, years: "{:.1f} s".format(
            max(
                _phase_miss_s(library, [phases for phases, _ in years]),
                _horizon_miss_s(library, [passes for _, passes in years]),
            )
        ),
    ),
    _Job(
        "A month's dark spans",
        30,
        lambda library, time_s: library.dark_edges_s(time_s, time_s + 30 * DAY_S),
        lambda library, _, months: f"{_dark_miss_s(library, months):.1f} s; {sum(map(len, months))} edges",
    ),
)


def race() -> None:
    """Print each library's time, Lunation's time as a share of it, and its worst error."""
    print(f"{'Job':<22}{'Library':<18}{'Time':>12}{'Lunation ÷ it':>15}  Worst error")
    random = np.random.default_rng(1)
    for job in _JOBS:
        # In order and months apart, so that no cache has seen one.
        step_s = (PRECISE_END_S - PRECISE_START_S - 4 * YEAR_S) / job.rounds
        slots = np.arange(job.rounds) + random.uniform(0, 0.5, job.rounds)
        instants_s = PRECISE_START_S + 2 * YEAR_S + slots * step_s
        answers: list[list[Any]] = [[] for _ in LIBRARIES]
        spent_s = np.zeros(len(LIBRARIES))
        # Some load their data at first use.
        for library in LIBRARIES:
            job.run(library, PRECISE_START_S + YEAR_S / 2)
        set_heap_aside()
        # In turns, so that a busy spell slows all alike.
        for batch_s in np.array_split(instants_s, TURNS):
            for index, library in enumerate(LIBRARIES):
                start_s = thread_time()
                answers[index] += [job.run(library, time_s) for time_s in batch_s.tolist()]
                spent_s[index] += thread_time() - start_s
        means_s = spent_s / job.rounds
        for library, mean_s, found in zip(LIBRARIES, means_s, answers, strict=True):
            error = job.worst_error(library, instants_s, found)
            timing = f"{mean_s * 1000:>9.3f} ms{means_s[0] / mean_s:>15.3f}"
            print(f"{job.name:<22}{library.name:<18}{timing}  {error}")
