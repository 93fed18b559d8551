"""What Lunation costs Home Assistant: the event loop, the import, and growth with span and places."""

import asyncio
import logging
import subprocess
import sys
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any
from unittest.mock import Mock, patch

from homeassistant import loader
from homeassistant.core import HomeAssistant
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_test_home_assistant

from custom_components.lunation import calculator

UPDATES = 576
# Home Assistant has the standard modules loaded already.
_IMPORT = """\
import dataclasses, datetime, enum, psutil, time, typing
before = time.perf_counter(), psutil.Process().memory_info().rss
import calculator
spent_s = time.perf_counter() - before[0]
start = datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC)
calculator.events(start, start.replace(year=2027), calculator.Observer(52, 5))
print(spent_s, psutil.Process().memory_info().rss - before[1])
"""


def _report(what: str, value: float, limit: float, unit: str) -> None:
    print(f"{what:<52}{value:>8.2f} {unit:<3}{value / limit:>7.2f} of {limit:g} {unit}")


def _import_cost() -> None:
    # Appended, because our `calendar.py` there must not hide the standard one.
    script = f"import sys; sys.path.append({str(Path(calculator.__file__).parents[1])!r})\n{_IMPORT}"
    runs = [subprocess.check_output([sys.executable, "-c", script]).split() for _ in range(7)]
    _report("Importing the calculator", median(float(run[0]) for run in runs) * 1e3, 50, "ms")
    _report("Its memory, with full caches", median(float(run[1]) for run in runs) / 1e6, 5, "MB")


def _span_growth() -> None:
    observer, years = calculator.Observer(52.37, 4.9), count(1901, 11)

    def seconds(search: Callable[..., object], days: int) -> float:
        start, start_s = datetime(next(years), 1, 1, tzinfo=UTC), perf_counter()
        search(start, start + timedelta(days=days), observer)
        return perf_counter() - start_s

    for search in (calculator.events, calculator.moonlight_spans):
        growth = median(seconds(search, 3650) / seconds(search, 365) for _ in range(5))
        _report(f"Ten times the span: {search.__name__}", growth, 10, "×")


async def _add_place(hass: HomeAssistant, number: int) -> Any:
    place = {"follow_home": False, "latitude": 52 - 9 * number, "longitude": 17 * number}
    entry = MockConfigEntry(domain="lunation", title=f"Place {number}", data=place)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    return entry.runtime_data


async def _updates_s(coordinators: list[Any], start: datetime) -> tuple[list[float], float]:
    """Run two days of routine updates. Return the loop's share of each, and the total time."""
    run_callback = asyncio.Handle._run
    held_s = [0.0]

    def timed(handle: asyncio.Handle) -> None:
        start_s = perf_counter()
        run_callback(handle)
        held_s[-1] += perf_counter() - start_s

    total_s, now = perf_counter(), start
    with patch.object(asyncio.Handle, "_run", timed), patch("homeassistant.util.dt.utcnow", lambda: now):
        for step in range(UPDATES):
            now = start + step * timedelta(minutes=5)
            for coordinator in coordinators:
                held_s.append(0.0)
                await asyncio.create_task(coordinator.async_refresh())
    return sorted(held_s[1:]), perf_counter() - total_s


async def _update_cost(folder: str) -> None:
    async with async_test_home_assistant(config_dir=folder) as hass:
        # The real `http` would listen on every interface.
        hass.http = Mock()
        hass.config.components.add("http")
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
        coordinators = [await _add_place(hass, number) for number in range(10)]
        # Ahead of the real clock, so that the timers that they set never fire.
        start = datetime.now(UTC) + timedelta(days=100)
        held_s, one_s = await _updates_s(coordinators[:1], start)
        _, ten_s = await _updates_s(coordinators, start)
        _report("An update holds the event loop: median", median(held_s) * 1e3, 2, "ms")
        _report("An update holds the event loop: worst", held_s[-1] * 1e3, 2, "ms")
        _report("Ten times the places", ten_s / one_s, 10, "×")
        print(f"A whole update, with its work off the loop, takes {one_s / UPDATES * 1e3:.2f} ms.")
        await hass.async_stop(force=True)


def cost() -> None:
    """Print each cost, and its ratio to our limit."""
    logging.getLogger("homeassistant.loader").setLevel(logging.ERROR)
    _import_cost()
    _span_growth()
    with TemporaryDirectory() as folder:
        asyncio.run(_update_cost(folder))
