"""What the parts share: a clock that a busy machine disturbs little, and one form of report."""

import gc
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from itertools import cycle
from math import radians, sin
from random import Random
from time import thread_time

from custom_components.lunation.calculator import Skyline

# Instants of 1902–2139, months apart and shuffled. No cache holds so many, so each comes round as new.
UNSEEN = cycle(
    datetime(1902, 1, 1, tzinfo=UTC) + timedelta(days=step * 379 % 900 * 96.3) for step in range(900)
)


def cpu_s(job: Callable[[], object]) -> float:
    """Return the CPU time that a job takes."""
    start_s = thread_time()
    job()
    return thread_time() - start_s


def set_heap_aside() -> None:
    """Keep the collector off what is already loaded, or one job would pay for a walk through all of it."""
    gc.collect()
    gc.freeze()


def report(what: str, value: float, limit: float, unit: str, note: str = "") -> None:
    """Print a figure, and its ratio to our limit."""
    print(f"{what:<60}{value:>8.2f} {unit:<3}{value / limit:>6.2f} of {limit:g} {unit:<3} {note}".rstrip())


def rugged_skyline(points: int) -> Skyline:
    """Return hills of 2° to 22°, with up to 1° of roughness from point to point."""
    random = Random(points)
    azimuths = (360 * index / points for index in range(points))
    return Skyline(
        (
            azimuth,
            12 + 6 * sin(radians(3 * azimuth)) + 3 * sin(radians(11 * azimuth)) + random.uniform(-0.5, 0.5),
        )
        for azimuth in azimuths
    )
