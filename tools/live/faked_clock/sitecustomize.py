"""Python loads this while its clock is moved, since libfaketime 0.9.10 makes `time.sleep` fail."""

import select
import time


def _sleep(seconds: float) -> None:
    select.select([], [], [], seconds)


time.sleep = _sleep  # type: ignore[assignment]
