"""What Lunation costs a real Home Assistant with default settings, beside none and beside release 0.2.0.

Each is started afresh and run through the same day, in turns. Lunation is set up only once Home Assistant
is idle, so that its set-up is timed by itself. Its share of the rest is what it adds to the run without it.
"""

import json
import os
import sqlite3
import subprocess
import tarfile
from contextlib import closing
from io import BytesIO
from math import hypot, sqrt
from pathlib import Path
from shutil import copytree
from statistics import fmean, median, stdev
from tempfile import TemporaryDirectory
from time import monotonic

from ..live.hass import HomeAssistant
from ..live.process import free_port
from ..paths import INTEGRATION, ROOT

BASELINE = "74b7ad7"
# Rounds begin until this time is up. A busy machine gets fewer, and the errors that are printed show it.
BUDGET_S = 320
MIN_ROUNDS = 3
LIMIT = 1.1
_DATABASE = "home-assistant_v2.db"
# Each allocator arena and each order of a set would add its own scatter.
_STEADY = {"MALLOC_ARENA_MAX": "1", "PYTHONHASHSEED": "0"}

type Costs = dict[str, float]


def unpack_baseline(folder: Path) -> Path | None:
    """Unpack the last release's component under a folder, if git has it."""
    inside = INTEGRATION.relative_to(ROOT)
    archive = subprocess.run(["git", "archive", BASELINE, inside], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        return None
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder / inside


def _prepared(folder: Path, integration: Path | None) -> HomeAssistant:
    """Return a stopped Home Assistant in which a user has added Lunation, with its entry disabled."""
    with HomeAssistant(folder, free_port(), integration) as hass:
        if integration:
            hass.add_integration("lunation")
    with (folder / "configuration.yaml").open("a") as configuration:
        # Each update is still committed by itself. The default's idle ticks would only add scatter.
        configuration.write("recorder:\n  commit_interval: 60\n")
    path = folder / ".storage/core.config_entries"
    stored = json.loads(path.read_text())
    for entry in stored["data"]["entries"]:
        if entry["domain"] == "lunation":
            entry["disabled_by"] = "user"
    path.write_text(json.dumps(stored))
    for path in folder.glob(f"{_DATABASE}*"):
        path.unlink()
    return hass


def _rows(path: Path) -> int:
    with closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return sum(database.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for (table,) in tables)


def _one_day(hass: HomeAssistant) -> Costs:
    with TemporaryDirectory() as temporary:
        folder = copytree(hass.folder, Path(temporary) / "config", symlinks=True)
        python, option, *launch = (folder if word == hass.folder else word for word in hass.command())
        command = [python, option, Path(__file__).with_name("quick_day.py"), *launch]
        run = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | _STEADY,
            capture_output=True,
            text=True,
            timeout=600,
            check=False,
        )
        if run.returncode or "custom_components/lunation" in run.stderr:
            raise RuntimeError(f"The day failed:\n{run.stderr[-3000:]}")
        costs: Costs = json.loads((folder / "costs.json").read_text())
        return costs | {"rows": _rows(folder / _DATABASE)}


def _with_error(values: list[float]) -> tuple[float, float]:
    """Return a mean and its standard error."""
    return fmean(values), stdev(values) / sqrt(len(values))


def _ratio(now: list[float], then: list[float], base: float = 0) -> str:
    """Word the ratio of two means, each with a base added, and twice its standard error."""
    (new, new_error), (old, old_error) = _with_error(now), _with_error(then)
    ratio = (new + base) / (old + base)
    return f"{ratio:.3f} ± {2 * hypot(new_error, ratio * old_error) / (old + base):.3f}"


def _print(without: list[Costs], then: list[Costs], now: list[Costs]) -> None:
    print(f"Means of {len(now)} runs each. Now ÷ {BASELINE}, ± two standard errors, may be up to {LIMIT}.")
    print(f"{'':<34}{'Without':>9}{BASELINE:>9}{'Now':>9}{'Ratio of the whole':>21}{'Of the share':>17}")
    # Lunation is still disabled during the start, so every run measures the same.
    start_s = fmean(costs["start_cpu_s"] for costs in without + then + now)
    for what, key, base in (
        ("Set-up, s of processor time", "set_up_cpu_s", start_s),
        ("Resident memory after a day, MB", "memory_mb", 0),
        ("Processor time in a day, s", "day_cpu_s", 0),
        ("Database rows in a day", "rows", 0),
    ):
        none, old, new = ([costs[key] for costs in runs] for runs in (without, then, now))
        means = "".join(f"{fmean(each) + base:>9.4g}" for each in (none, old, new))
        print(f"{what:<34}{means}{_ratio(new, old, base):>21}{_ratio(new, old, -fmean(none)):>17}")
    old_s, new_s = (median(costs["set_up_s"] for costs in runs) for runs in (then, now))
    print(
        f"By the clock, and only steady on a quiet machine: set-up took {old_s:.2f} s, and now {new_s:.2f} s."
    )


def home() -> None:
    """Print each cost, as a ratio both of the whole Home Assistant and of Lunation's share."""
    deadline_s = monotonic() + BUDGET_S
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        if (baseline := unpack_baseline(folder)) is None:
            print(f"The cost to the home was not measured: this checkout lacks commit {BASELINE}.")
            return
        integrations = {"without": None, "then": baseline, "now": INTEGRATION}
        homes = [_prepared(folder / name, integration) for name, integration in integrations.items()]
        rounds: list[list[Costs]] = []
        while len(rounds) < MIN_ROUNDS or monotonic() < deadline_s:
            rounds.append(list(map(_one_day, homes)))
    without, then, now = map(list, zip(*rounds, strict=True))
    if any(
        new["entities"] < old["entities"] or not old["entities"] for old, new in zip(then, now, strict=True)
    ):
        raise RuntimeError("Some of Lunation's entities were missing or unavailable.")
    _print(without, then, now)
