"""Move a process's wall clock, with libfaketime."""

import subprocess
from datetime import UTC, datetime

from .process import find_program

PROGRAM = find_program("faketime")


def faked_clock(start: datetime) -> dict[str, str]:
    """Return the environment in which a process begins at a time.

    The `faketime` command itself would stand between us and the process, and pass on no signal.
    """
    if not PROGRAM:
        raise RuntimeError("moving the clock needs faketime: sudo apt install faketime")
    ask = [PROGRAM, "-m", "-f", "+0", "printenv", "LD_PRELOAD"]
    return {
        "LD_PRELOAD": subprocess.check_output(ask, text=True, env={}).strip(),
        "FAKETIME": f"@{start.astimezone(UTC):%F %T}",
        "TZ": "UTC",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "FAKETIME_FORCE_MONOTONIC_FIX": "0",
        # Python would take its compiled files for outdated.
        "NO_FAKE_STAT": "1",
    }
