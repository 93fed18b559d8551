"""What Lunation costs Home Assistant: the import, routine updates, and growth with places."""

import asyncio
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median
from time import process_time, thread_time
from typing import Any
from unittest.mock import patch

from custom_components.lunation import calculator

from .in_process import add_place, home_assistant
from .measure import report

UPDATES = 576
# Home Assistant has the standard modules loaded already.
_IMPORT = """\
import dataclasses, datetime, enum, psutil, time, typing
before = time.process_time(), psutil.Process().memory_info().rss
import calculator
spent_s = time.process_time() - before[0]
start = datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC)
calculator.events(start, start.replace(year=2027), calculator.Observer(52, 5))
print(spent_s, psutil.Process().memory_info().rss - before[1])
"""


def _import_cost() -> None:
    # Appended, because our `calendar/` there must not hide the standard one.
    script = f"import sys; sys.path.append({str(Path(calculator.__file__).parents[1])!r})\n{_IMPORT}"
    runs = [subprocess.check_output([sys.executable, "-c", script]).split() for _ in range(7)]
    report("Importing the calculator", median(float(run[0]) for run in runs) * 1e3, 50, "ms")
    report("Its memory, with full caches", median(float(run[1]) for run in runs) / 1e6, 5, "MB")


async def _updates_s(coordinators: list[Any], start: datetime) -> tuple[list[float], float]:
    """Run two days of routine updates. Return the loop's share of each, and the total CPU time."""
    run_callback = asyncio.Handle._run
    held_s = [0.0]

    def timed(handle: asyncio.Handle) -> None:
        start_s = thread_time()
        run_callback(handle)
        held_s[-1] += thread_time() - start_s

    total_s, now = process_time(), start
    with patch.object(asyncio.Handle, "_run", timed), patch("homeassistant.util.dt.utcnow", lambda: now):
        for step in range(UPDATES):
            now = start + step * timedelta(minutes=5)
            for coordinator in coordinators:
                held_s.append(0.0)
                await asyncio.create_task(coordinator.async_refresh())
    return sorted(held_s[1:]), process_time() - total_s


async def _update_cost() -> None:
    async with home_assistant() as hass:
        entries = [await add_place(hass, 52 - 9 * number, 17 * number) for number in range(10)]
        coordinators = [entry.runtime_data for entry in entries]
        # Ahead of the real clock, so that the timers that they set never fire.
        start = datetime.now(UTC) + timedelta(days=100)
        held_s, one_s = await _updates_s(coordinators[:1], start)
        _, ten_s = await _updates_s(coordinators, start)
        report("An update holds the event loop: median", median(held_s) * 1e3, 2, "ms")
        report("An update holds the event loop: worst", held_s[-1] * 1e3, 2, "ms")
        report("Ten times the places", ten_s / one_s, 10, "×")
        print(f"A whole update, with its work off the loop, takes {one_s / UPDATES * 1e3:.2f} ms.")


def cost() -> None:
    """Print each cost, and its ratio to our limit."""
    _import_cost()
    asyncio.run(_update_cost())
