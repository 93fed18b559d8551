"""Run a real Home Assistant through one day, skipping the time in which it is idle, and write down its cost.

This is a script for .envs/hass. Its first argument is the launcher, which gets the others.
"""

import asyncio
import gc
import json
import os
import runpy
import signal
import sys
import time
from datetime import UTC, datetime, tzinfo
from pathlib import Path
from statistics import harmonic_mean
from typing import Any

import psutil

# Every run lives through the same day, so that the same states change.
START = datetime(2027, 3, 16, tzinfo=UTC)
DAY_S = 86_400


class Clock:
    """Runs like the real one from START, but can skip ahead."""

    def __init__(self) -> None:
        self.skipped_s = 0.0
        self._epoch_s = START.timestamp() - time.monotonic()

    def monotonic(self) -> float:
        """Stand in for `time.monotonic`."""
        return time.monotonic() + self.skipped_s

    def time(self) -> float:
        """Stand in for `time.time`."""
        return self._epoch_s + self.monotonic()

    def install(self) -> None:
        """Replace the clocks before the rest of Home Assistant imports them by name."""
        time.time = self.time
        from homeassistant.util import dt

        def now(time_zone: tzinfo | None = None) -> datetime:
            return datetime.fromtimestamp(self.time(), time_zone or dt.get_default_time_zone())

        vars(dt).update(now=now, utcnow=lambda: now(UTC))


class Stopwatch:
    """Processor time, corrected for how fast the processor is just then.

    Neighbours on a shared machine change that by a third, from one second to the next. So a small fixed job
    interrupts the work every few milliseconds, and all time is scaled by how long that job takes.
    """

    INTERVAL_S = 0.004
    # Sets the scale only: times are those of a machine on which the job takes this long.
    USUAL_JOB_S = 0.00015

    def __init__(self) -> None:
        self._jobs_s: list[float] = []
        self._start_s = time.process_time()
        signal.signal(signal.SIGPROF, self._time_job)
        signal.setitimer(signal.ITIMER_PROF, self.INTERVAL_S, self.INTERVAL_S)

    def _time_job(self, *_: object) -> None:
        start_s = time.thread_time()
        sorted({str(number): number / 7 for number in range(800)})
        self._jobs_s.append(time.thread_time() - start_s)

    def stop(self) -> float:
        """Return the time since the start, without that of the jobs."""
        signal.setitimer(signal.ITIMER_PROF, 0)
        spent_s = time.process_time() - self._start_s - sum(self._jobs_s)
        return spent_s * self.USUAL_JOB_S / harmonic_mean(self._jobs_s or [self.USUAL_JOB_S])


class Day:
    """Sets up Lunation, if its disabled entry is there, and lets a day pass."""

    def __init__(self, hass: Any, clock: Clock) -> None:
        self._hass, self._clock = hass, clock
        self._jobs: set[asyncio.Future[Any]] = set()
        run_in_executor = hass.loop.run_in_executor

        def noted(*arguments: Any) -> Any:
            job = run_in_executor(*arguments)
            self._jobs.add(job)
            job.add_done_callback(self._jobs.discard)
            return job

        hass.loop.run_in_executor, hass.loop.time = noted, clock.monotonic

    async def _until_idle(self) -> None:
        while True:
            await asyncio.sleep(0)
            if self._jobs:
                await asyncio.wait(self._jobs)
            elif not self._hass.loop._ready:
                if not (commit := self._hass.data["recorder_instance"].async_get_commit_future()):
                    return
                await commit

    async def _run_until(self, end_s: float) -> None:
        loop, clock = self._hass.loop, self._clock
        while (left_s := end_s - clock.time()) > 0:
            clock.skipped_s += max(min(loop._scheduled[0].when() - loop.time(), left_s), 0)
            await self._until_idle()

    async def measure(self, since_launch: Stopwatch) -> dict[str, float]:
        """Return the costs."""
        await self._until_idle()
        costs = {"start_cpu_s": since_launch.stop()}
        # Past all that Home Assistant puts off until after its start.
        await self._run_until(START.timestamp() + 1000)
        # Or a full collection, which takes as long as the set-up, would fall into it now and then.
        gc.collect()
        gc.freeze()

        before_s, watch = time.perf_counter(), Stopwatch()
        for entry in self._hass.config_entries.async_entries("lunation"):
            assert await self._hass.config_entries.async_set_disabled_by(entry.entry_id, None)
        await self._until_idle()
        costs |= {"set_up_s": time.perf_counter() - before_s, "set_up_cpu_s": watch.stop()}

        watch = Stopwatch()
        await self._run_until(self._clock.time() + DAY_S)
        costs["day_cpu_s"] = watch.stop()
        costs["memory_mb"] = psutil.Process().memory_info().rss / 1e6
        ours = [state for state in self._hass.states.async_all() if ".lunation" in state.entity_id]
        return costs | {"entities": sum(state.state != "unavailable" for state in ours)}


def main() -> None:
    """Start Home Assistant, measure it, and stop it."""
    if hasattr(os, "sched_setaffinity"):
        # So that the stopwatch's job runs on the same core as every thread.
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    since_launch, clock = Stopwatch(), Clock()
    clock.install()
    from homeassistant.core import HomeAssistant

    start = HomeAssistant.async_start

    async def start_and_measure(hass: HomeAssistant) -> None:
        await start(hass)
        costs = await Day(hass, clock).measure(since_launch)
        await asyncio.to_thread(Path("costs.json").write_text, json.dumps(costs))
        hass.loop.call_soon(hass.async_create_background_task, hass.async_stop(), "stop")

    HomeAssistant.async_start = start_and_measure  # type: ignore[method-assign,assignment]
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")


if __name__ == "__main__":
    main()
