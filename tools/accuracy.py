"""Measure the calculator's worst errors against DE440. Tests bound them; scripts/accuracy prints them."""

from datetime import datetime
from typing import Any

import numpy as np

from custom_components.lunation.calculator import EventKind, Observer, events, moon_at, sky_at
from custom_components.lunation.calculator.names import QUARTER_KINDS
from custom_components.lunation.calculator.timescale import DAY_S, PRECISE_END_S, PRECISE_START_S, to_datetime

from . import de440
from .de440 import Floats


def random_instants_s(count: int, seed: int) -> Floats:
    """Return instants across 1900–2149. The fit used only 0 h TT, which these miss."""
    return np.random.default_rng(seed).uniform(PRECISE_START_S, PRECISE_END_S, count)


def turn_deg(degrees: Any) -> Floats:
    """Wrap a difference of angles to ±180°."""
    return np.asarray((np.asarray(degrees) + 180) % 360 - 180)


def _worst(differences: Any) -> float:
    return float(np.abs(differences).max())


def position_errors(instants_s: Floats, model: str = "precise") -> dict[str, float]:
    """Compare `moon_at`."""
    moons = [moon_at(to_datetime(time_s), model=model) for time_s in instants_s]
    times = de440.at_posix(instants_s)
    longitude, latitude = de440.ecliptic_deg(de440.MOON, times)
    return {
        "longitude_arcsec": _worst(turn_deg(longitude - [moon.longitude for moon in moons])) * 3600,
        "latitude_arcsec": _worst(latitude - [moon.latitude for moon in moons]) * 3600,
        "distance_km": _worst(de440.distance_km(de440.MOON, times) - [moon.distance_km for moon in moons]),
        "illumination": _worst(de440.illumination(times) - [moon.illumination for moon in moons]),
    }


def sky_errors(instants_s: Floats, observer: Observer) -> dict[str, float]:
    """Compare `sky_at`. Azimuth has no meaning at the zenith, so the top degree is left out."""
    skies = [sky_at(to_datetime(time_s), observer) for time_s in instants_s]
    seen = de440.seen_from(observer.latitude, observer.longitude, de440.MOON, de440.at_posix(instants_s))
    elevation, azimuth, _ = seen.altaz()
    azimuth_error = turn_deg(azimuth.degrees - [sky.azimuth for sky in skies])
    return {
        "elevation_deg": _worst(elevation.degrees - [sky.elevation for sky in skies]),
        "azimuth_deg": _worst(azimuth_error[np.abs(elevation.degrees) < 89]),
    }


def phase_error_s(start: datetime, end: datetime) -> float:
    """Compare the principal phases, by how long DE440 needs to make up the difference."""
    found = events(start, end, kinds=QUARTER_KINDS)
    instants_s = np.array([event.time.timestamp() for event in found])
    then, later = (de440.elongation_deg(de440.at_posix(instants_s + lag_s)) for lag_s in (0, 1))
    targets = [90 * QUARTER_KINDS.index(event.kind) for event in found]
    return _worst(turn_deg(then - targets) / turn_deg(later - then))


def _paired_error_s(found: list[tuple[float, bool]], expected: list[tuple[float, bool]]) -> float:
    """Return the worst difference, or infinity if an event is missed or doubled."""
    if [rising for _, rising in found] != [rising for _, rising in expected]:
        return np.inf
    return max((abs(ours[0] - theirs[0]) for ours, theirs in zip(found, expected, strict=True)), default=0)


def apsis_error_s(start: datetime, end: datetime) -> float:
    """Compare perigees and apogees."""

    def receding(times: Any) -> Floats:
        moon = (de440.MOON - de440.EARTH).at(times)
        return np.asarray((moon.xyz.km * moon.velocity.km_per_s).sum(axis=0))

    found = events(start, end, kinds=[EventKind.PERIGEE, EventKind.APOGEE])
    return _paired_error_s(
        [(event.time.timestamp(), event.kind is EventKind.PERIGEE) for event in found],
        de440.zeros_s(receding, start.timestamp(), end.timestamp(), DAY_S),
    )


def rise_set_error_s(start: datetime, end: datetime, observer: Observer, scan_step_s: float = 600) -> float:
    """Compare rises and sets."""
    found = events(start, end, observer, [EventKind.MOONRISE, EventKind.MOONSET])
    return _paired_error_s(
        [(event.time.timestamp(), event.kind is EventKind.MOONRISE) for event in found],
        de440.zeros_s(
            lambda times: de440.limb_height_deg(observer.latitude, observer.longitude, times),
            start.timestamp(),
            end.timestamp(),
            scan_step_s,
        ),
    )


def main() -> None:
    """Print the figures of docs/accuracy-and-speed.md."""
    random = np.random.default_rng(1)
    whole_span = to_datetime(PRECISE_START_S), to_datetime(PRECISE_END_S)
    rounds = [position_errors(random_instants_s(5000, seed)) for seed in range(20)]
    rounds += [
        sky_errors(random_instants_s(500, seed), Observer(random.uniform(-90, 90), random.uniform(-180, 180)))
        for seed in range(40)
    ]
    rounds.append({"phase_s": phase_error_s(*whole_span), "apsis_s": apsis_error_s(*whole_span)})
    for name, lowest, highest in (("rise_set_below_65_s", 0, 65), ("rise_set_above_65_s", 65, 90)):
        for start_s in random.uniform(PRECISE_START_S, PRECISE_END_S - 30 * DAY_S, 40):
            place = Observer(
                random.uniform(lowest, highest) * random.choice([-1, 1]), random.uniform(-180, 180)
            )
            rounds.append(
                {name: rise_set_error_s(to_datetime(start_s), to_datetime(start_s + 30 * DAY_S), place)}
            )
    classic = position_errors(random_instants_s(20_000, 1), "classic")
    rounds.append({f"classic_{name}": error for name, error in classic.items()})
    for name in dict.fromkeys(name for errors in rounds for name in errors):
        print(f"{name:<26} {max(errors.get(name, 0) for errors in rounds):.4g}")


if __name__ == "__main__":
    main()
