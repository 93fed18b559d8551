"""Move a process's wall clock, with libfaketime.

Usage: python -m tools.live.clock TIME COMMAND...
"""

import argparse
import os
import subprocess
import time
from datetime import UTC, datetime
from pathlib import Path

from .process import find_program

PROGRAM = find_program("faketime")


def faked_clock(now: datetime) -> dict[str, str]:
    """Return the environment in which it is now that time, for a process and all that it starts.

    The `faketime` command itself would stand between us and the process, and pass on no signal.
    """
    if not PROGRAM:
        raise RuntimeError("moving the clock needs faketime: sudo apt install faketime")
    ask = [PROGRAM, "-m", "-f", "+0", "printenv", "LD_PRELOAD"]
    # This process's own clock may be moved too.
    real_s = time.time() - int(os.environ.get("FAKETIME", "0"))
    return {
        "LD_PRELOAD": subprocess.check_output(ask, text=True, env={}).strip(),
        "FAKETIME": f"{round(now.timestamp() - real_s):+}",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "FAKETIME_FORCE_MONOTONIC_FIX": "0",
        # Python would take its compiled files for outdated.
        "NO_FAKE_STAT": "1",
        "PYTHONPATH": str(Path(__file__).with_name("faked_clock")),
    }


def main() -> None:
    """Become a command, at another time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("time", type=datetime.fromisoformat, help="in UTC, unless it has an offset")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    now = options.time.replace(tzinfo=options.time.tzinfo or UTC)
    os.execvpe(options.command[0], options.command, os.environ | faked_clock(now))


if __name__ == "__main__":
    main()
