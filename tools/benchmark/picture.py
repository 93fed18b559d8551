"""What the first 512-pixel picture costs a real Home Assistant."""

from concurrent.futures import ThreadPoolExecutor, wait
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import psutil
from PIL import Image

from ..live.hass import HomeAssistant
from ..live.process import free_port
from .measure import report

ROUNDS = 3
MEMORY_LIMIT_MB = 15
_ENTITY = "image.lunation_moon"


class Cost(NamedTuple):
    """The request's duration, and what it added to the server's CPU time and resident memory."""

    wall_ms: float
    cpu_ms: float
    kept_mb: float
    peak_mb: float


def _cpu_s(process: psutil.Process) -> float:
    times = process.cpu_times()
    return float(times.user + times.system)


def _settle(hass: HomeAssistant, process: psutil.Process) -> None:
    """Wait until the work of starting is over, so that none of it is counted."""
    hass.wait_until(
        lambda: any(state["entity_id"] == _ENTITY for state in hass.api("/api/states")), "add the picture"
    )
    hass.wait_until(lambda: process.cpu_percent(interval=2) < 1, "become idle")


def _first_picture() -> Cost:
    with TemporaryDirectory() as folder, HomeAssistant(Path(folder), free_port()) as hass:
        hass.add_integration("lunation")
        assert hass.process
        process = psutil.Process(hass.process.pid)
        _settle(hass, process)
        before = peak = process.memory_info().rss
        start_s, start_cpu_s = perf_counter(), _cpu_s(process)
        with ThreadPoolExecutor(1) as thread:
            request = thread.submit(hass.fetch, f"/api/image_proxy/{_ENTITY}")
            while wait([request], 0.005).not_done:
                peak = max(peak, process.memory_info().rss)
        wall_s, cpu_s = perf_counter() - start_s, _cpu_s(process) - start_cpu_s
        after = process.memory_info().rss
        assert Image.open(BytesIO(request.result())).size == (512, 512)
        return Cost(wall_s * 1e3, cpu_s * 1e3, (after - before) / 1e6, (max(peak, after) - before) / 1e6)


def picture() -> None:
    """Print the first picture's cost, as the median of a few starts."""
    cost = Cost(*map(median, zip(*(_first_picture() for _ in range(ROUNDS)), strict=True)))
    print(f"The first 512-pixel picture takes {cost.wall_ms:.0f} ms, and {cost.cpu_ms:.0f} ms of CPU time.")
    report("Resident memory that it adds", cost.kept_mb, MEMORY_LIMIT_MB, "MB")
    report("At the peak", cost.peak_mb, MEMORY_LIMIT_MB, "MB")
