"""What the first 512-pixel picture costs a real Home Assistant, beside the release that painted it."""

import subprocess
import tarfile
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
from ..paths import INTEGRATION, ROOT

BASELINE = "f42b034"
ROUNDS = 3
TIME_LIMIT, MEMORY_LIMIT_MB = 0.5, 15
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


def _first_picture(integration: Path) -> Cost:
    with TemporaryDirectory() as folder, HomeAssistant(Path(folder), free_port(), integration) as hass:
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
    """Print the first picture's cost, then and now, and its ratio to our limits."""
    inside = INTEGRATION.relative_to(ROOT)
    archive = subprocess.run(["git", "archive", BASELINE, inside], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        print(f"The first picture was not measured: this checkout lacks commit {BASELINE}.")
        return
    with TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        # In turns, so that a change in the machine's load falls on both.
        rounds = [(_first_picture(folder / inside), _first_picture(INTEGRATION)) for _ in range(ROUNDS)]
    then, now = (Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True))
    print(f"{f'The first 512-pixel picture, median of {ROUNDS} starts':<52}{BASELINE:>8}{'now':>8}")
    for what, old, new in (("Time", then.wall_ms, now.wall_ms), ("CPU time", then.cpu_ms, now.cpu_ms)):
        print(f"{what:<52}{old:>8.0f}{new:>8.0f} ms  {new / old:.2f} of then; the limit is {TIME_LIMIT}")
    for what, old, new in (("kept", then.kept_mb, now.kept_mb), ("at the peak", then.peak_mb, now.peak_mb)):
        print(
            f"{f'Resident memory added, {what}':<52}{old:>8.1f}{new:>8.1f} MB"
            f"  {new / MEMORY_LIMIT_MB:.2f} of {MEMORY_LIMIT_MB} MB"
        )


if __name__ == "__main__":
    picture()
