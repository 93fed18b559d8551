"""What the questions cost Assist, as ratios to release 0.2.0."""

import asyncio
import gc
import json
import os
import subprocess
import sys
import tracemalloc
from collections.abc import Awaitable, Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any
from unittest.mock import patch

from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.core import Context
from homeassistant.setup import async_setup_component

from ..paths import ROOT
from .home import BASELINE, unpack_baseline
from .in_process import add_place, home_assistant

RUNS = 3
OTHER_SENTENCES = [
    f"{start} {number}" for start in ("turn on lamp", "set a timer for") for number in range(20)
]
MOON_QUESTIONS = ["when is the next full moon", "what phase is the moon in", "how full is the moon tonight"]


async def _measure(in_memory: bool) -> dict[str, float]:
    """Run in a process of its own, whose working folder holds the component to measure."""
    figures = {}
    async with home_assistant() as hass:

        async def ask(sentences: list[str]) -> None:
            for text in sentences:
                await conversation.async_converse(hass, text, None, Context(), "en")

        async def step(name: str, job: Callable[[], Awaitable[Any]]) -> None:
            start_s = process_time()
            await job()
            await hass.async_block_till_done(wait_background_tasks=True)
            figures[name] = (process_time() - start_s) * 1e3
            gc.collect()
            if in_memory:
                figures[name] = tracemalloc.get_traced_memory()[0] / 1e3

        for domain in ("homeassistant", "conversation"):
            await async_setup_component(hass, domain, {})
        await ask(["what time is it", "nonsense"])
        if agent := get_agent_manager(hass).default_agent:
            await agent.async_reload()
        with patch("homeassistant.setup.async_when_setup") as when_setup:
            await add_place(hass, 52, 5)
        assert Path(sys.modules["custom_components.lunation"].__path__[0]).is_relative_to(Path.cwd())
        (join,) = [call.args[2] for call in when_setup.call_args_list if call.args[1] == "conversation"]
        gc.collect()
        gc.freeze()
        if in_memory:
            tracemalloc.start()
        await step("set-up", lambda: join(hass, "conversation"))
        await step("the agent's first sentence", lambda: ask(["what time is it"]))
        if not in_memory:
            await step("40 other sentences", lambda: ask(OTHER_SENTENCES))
        await step("the first three questions", lambda: ask(MOON_QUESTIONS))
    return figures


def _run(folder: Path, what: str) -> dict[str, float]:
    command = [sys.executable, "-m", __name__, what]
    output = subprocess.check_output(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)})
    return dict(json.loads(output))


def _compare(folders: tuple[Path, Path]) -> None:
    # Once unmeasured, so that neither side pays for compiling.
    for folder in folders:
        _run(folder, "--time")
    for what, unit, runs in (("--time", "ms", RUNS), ("--memory", "kB", 1)):
        results = [[_run(folder, what) for folder in folders] for _ in range(runs)]
        for name in results[0][0]:
            ours, theirs = (median(run[side][name] for run in results) for side in (0, 1))
            print(f"{name:<30}{ours:>9.0f} {unit} against {theirs:>7.0f}: {ours / theirs:.2f}", flush=True)


def voice() -> None:
    """Print processor time for each step, and the memory held after it."""
    with TemporaryDirectory() as temporary:
        if unpack_baseline(Path(temporary)) is None:
            print(f"The cost to Assist was not measured: this checkout lacks commit {BASELINE}.")
            return
        print(f"Assist now, against {BASELINE}:")
        _compare((ROOT, Path(temporary)))


if __name__ == "__main__":
    print(json.dumps(asyncio.run(_measure(sys.argv[1] == "--memory"))))
