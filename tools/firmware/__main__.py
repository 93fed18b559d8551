"""Print the figures in docs/accuracy-and-speed.md."""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from custom_components.lunation.calculator import moon_at

from .moons import END_S, START_S, ChipMoon, avr_bytes, errors, on_avr, on_host
from .toolchain import CLOCK_HZ, PROGRAMS, build_for_host, run

# About three hours, and in step with no clock.
STEP_S = 10_007
AVR_INSTANTS, AVR_HARDEST = 1000, 100


def _report(name: str, times_s: Sequence[int], moons: Sequence[ChipMoon]) -> list[int]:
    """Print the worst errors, and return the instants where they are."""
    found = errors(times_s, moons)
    print(f"{name}, {len(times_s):,} instants. Worst against DE440:")
    for quantity, values in zip(found._fields, found, strict=True):
        print(f"  {quantity} {values.max():.3g}")
    return [times_s[index] for values in found for index in values.argsort()[-AVR_HARDEST:]]


def _compare_names(times_s: Sequence[int], moons: Sequence[ChipMoon]) -> None:
    precise = [moon_at(datetime.fromtimestamp(time_s, UTC)) for time_s in times_s]
    for name in ("phase", "zodiac", "waxing"):
        differing = [
            (time_s, getattr(ours, name))
            for time_s, ours, theirs in zip(times_s, moons, precise, strict=True)
            if getattr(ours, name) != getattr(theirs, name)
        ]
        off_minutes = [_minutes_to_agreement(time_s, name, value) for time_s, value in differing]
        print(
            f"  {name} differs from the calculator's at {len(differing) / len(times_s):.3%} of them, "
            f"by minutes: {sorted(off_minutes)[-8:]}"
        )


def _minutes_to_agreement(time_s: int, name: str, value: object) -> int:
    """Return how far off the calculator has a value, or 999 if it is not within ten hours."""
    for minutes in range(1, 600):
        for then_s in (time_s - 60 * minutes, time_s + 60 * minutes):
            if getattr(moon_at(datetime.fromtimestamp(then_s, UTC)), name) == value:
                return minutes
    return 999


def main() -> None:
    """Sweep the century on this machine, then run its hardest instants and others on the AVR."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        times_s = range(START_S, END_S, STEP_S)
        moons = on_host(build_for_host(PROGRAMS / "moons.c", folder), times_s)
        hardest_s = _report("This machine", times_s, moons)
        _compare_names(times_s, moons)

        avr_times_s = [*hardest_s, *times_s[:: len(times_s) // (AVR_INSTANTS - len(hardest_s))]][
            :AVR_INSTANTS
        ]
        moons = on_avr(folder, avr_times_s)
        _report(f"ATmega328P, {run('avr-gcc', '--version').splitlines()[0]}", avr_times_s, moons)
        cycles = [moon.cycles for moon in moons]
        print(f"  cycles: mean {mean(cycles):,.0f}, most {max(cycles):,}, or {max(cycles) / CLOCK_HZ:.3f} s")
        print(f"  stack: {max(moon.stack_bytes for moon in moons)} bytes")
        for with_disc in (False, True):
            flash, ram = avr_bytes(folder, with_disc=with_disc)
            print(f"  {'with' if with_disc else 'without'} the disc: flash {flash:,} B, static RAM {ram} B")


if __name__ == "__main__":
    main()
