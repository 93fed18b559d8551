"""What the questions cost Assist, as ratios to another checkout: `python -m tools.benchmark.voice FOLDER`."""

import asyncio
import gc
import json
import os
import subprocess
import sys
import tracemalloc
from collections.abc import Awaitable, Callable
from importlib import import_module
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any
from unittest.mock import patch

from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.core import Context
from homeassistant.setup import async_setup_component

RUNS = 3
OTHER_SENTENCES = [
    f"{start} {number}" for start in ("turn on lamp", "set a timer for") for number in range(20)
]
MOON_QUESTIONS = ["when is the next full moon", "what phase is the moon in", "how full is the moon tonight"]


async def _measure(in_memory: bool) -> dict[str, float]:
    """Run in a process of its own, whose working folder is the checkout to measure."""
    helpers, figures = import_module("tools.benchmark.in_process"), {}
    async with helpers.home_assistant() as hass:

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
            await helpers.add_place(hass, 52, 5)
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
    environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    output = subprocess.check_output([sys.executable, "-P", __file__, what], cwd=folder, env=environment)
    return dict(json.loads(output))


def compare(other: Path) -> None:
    """Print processor time for each step, and the memory held after it."""
    folders = Path(__file__).parents[2], other
    for what, unit, runs in (("--time", "ms", RUNS), ("--memory", "kB", 1)):
        results = [[_run(folder, what) for folder in folders] for _ in range(runs)]
        for name in results[0][0]:
            ours, theirs = (median(run[side][name] for run in results) for side in (0, 1))
            print(f"{name:<30}{ours:>9.0f} {unit} against {theirs:>7.0f}: {ours / theirs:.2f}", flush=True)


if __name__ == "__main__":
    if sys.argv[1].startswith("--"):
        print(json.dumps(asyncio.run(_measure(sys.argv[1] == "--memory"))))
    else:
        compare(Path(sys.argv[1]).resolve())
