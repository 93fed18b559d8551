"""What `lunation_at` says on this machine and on an ATmega328P, and how far that is from DE440."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import de440
from ..de440 import Floats
from .toolchain import PROGRAMS, build_for_avr, flash_and_ram_bytes, run, simulate

START_S, END_S = 946_684_800, 4_102_444_800
_DAY_S = 86400
_MEAN_DEG_PER_S = 360 / (29.530589 * _DAY_S)
_CHUNK = 2000


class ChipMoon(NamedTuple):
    """A `lunation_moon`, and on the AVR what it cost."""

    valid: bool
    waxing: bool
    illumination: float
    age_days: float
    distance_km: float
    phase: str
    zodiac: str
    cycles: int = 0
    stack_bytes: int = 0


class Errors(NamedTuple):
    """Absolute errors, one for each instant."""

    illumination: Floats
    distance_km: Floats
    age_days: Floats


def _parse(line: str) -> ChipMoon:
    valid, waxing, lit, age, distance, phase, zodiac, *costs = line.split()
    numbers = float(lit), float(age), float(distance)
    return ChipMoon(valid == "1", waxing == "1", *numbers, phase, zodiac, *map(int, costs))


def on_host(program: Path, times_s: Sequence[int]) -> list[ChipMoon]:
    """Run a build of programs/moons.c."""
    return list(map(_parse, run(program, stdin=" ".join(map(str, times_s))).splitlines()))


def on_avr(folder: Path, times_s: Sequence[int]) -> list[ChipMoon]:
    """Run under simavr. The flash has room for 2,000 times."""
    times = "-DTIMES_S=" + ",".join(f"{time_s}LL" for time_s in times_s)
    program = build_for_avr(PROGRAMS / "moons_avr.c", folder, times, "-Wl,-u,vfprintf", "-lprintf_flt")
    return list(map(_parse, simulate(program)))


def avr_bytes(folder: Path, *, with_disc: bool = False) -> tuple[int, int]:
    """Return the flash and static RAM of a whole program, with its start-up code and the maths library."""
    return flash_and_ram_bytes(build_for_avr(PROGRAMS / "smallest.c", folder, *["-DWITH_DISC"] * with_disc))


def _new_moons_s(near_s: Floats) -> Floats:
    """Return DE440's new moon nearest each instant."""
    lunations, which = np.unique(
        np.round((near_s - 947_168_400) * _MEAN_DEG_PER_S / 360), return_inverse=True
    )
    times_s = 947_168_400 + lunations * 360 / _MEAN_DEG_PER_S
    while True:
        ahead_s = ((de440.elongation_deg(de440.at_posix(times_s)) + 180) % 360 - 180) / _MEAN_DEG_PER_S
        times_s = times_s - ahead_s
        if np.abs(ahead_s).max() < 2:
            return np.asarray(times_s[which])


def errors(times_s: Sequence[int], moons: Sequence[ChipMoon]) -> Errors:
    """Compare with DE440. An age is judged by the new moon that it counts from."""
    all_s = np.array(times_s, dtype=float)
    lit, distance_km = np.hstack(
        [
            [de440.illumination(times), de440.distance_km(de440.MOON, times)]
            for times in map(de440.at_posix, np.array_split(all_s, len(all_s) // _CHUNK + 1))
        ]
    )
    born_s = all_s - _DAY_S * np.array([moon.age_days for moon in moons])
    return Errors(
        np.abs(lit - [moon.illumination for moon in moons]),
        np.abs(distance_km - [moon.distance_km for moon in moons]),
        np.abs(born_s - _new_moons_s(born_s)) / _DAY_S,
    )
