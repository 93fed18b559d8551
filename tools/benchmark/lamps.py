"""What the blueprints cost the rest of the house, and how quickly they answer motion."""

import asyncio
import json
import shutil
import subprocess
import sys
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime
from functools import partial
from math import remainder
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

from homeassistant.core import HomeAssistant, callback

from ..paths import ROOT
from .home import unpack_baseline
from .lamp_house import Lamp, lamp_house, load, made_from
from .measure import report, set_heap_aside

MOTION = "binary_sensor.motion"

type Job = Callable[[], Awaitable[float]]


def _at_midnight() -> tuple[float, float]:
    now = datetime.now(UTC)
    return 0, remainder(-15 * (now.hour + now.minute / 60), 360)


async def _medians(jobs: list[Job], rounds: int) -> list[float]:
    """Run jobs in turns, so that the machine's changes of speed reach all alike."""
    set_heap_aside()
    times: list[list[float]] = [[] for _ in jobs]
    for turn in range(rounds):
        for index in sorted(range(len(jobs)), reverse=turn % 2 == 1):
            times[index].append(await jobs[index]())
    return [median(each) for each in times]


async def _calls_s(hass: HomeAssistant, action: str, data: dict[str, Any]) -> float:
    domain, service = action.split(".")
    start_s = perf_counter()
    for _ in range(20):
        await hass.services.async_call(domain, service, dict(data), blocking=True)
    return (perf_counter() - start_s) / 20


async def _other_calls() -> None:
    async with lamp_house(_at_midnight(), [Lamp("path"), Lamp("tank"), Lamp("other")]) as hass:
        hass.services.async_register("test", "nothing", callback(lambda _: None))
        # As the recorder does in every home.
        hass.bus.async_listen("*", callback(lambda _: None))
        without = {kind: list(each) for kind, each in hass.bus._listeners.items()}
        automations = [
            made_from("night_lighting", lights=["light.path"]),
            made_from("moon_lamp", lights=["light.tank"]),
        ]
        await load(hass, automations)
        running = dict(hass.bus._listeners)

        async def timed(listeners: dict[Any, Any], action: str, data: dict[str, Any]) -> float:
            # The bus is the blueprints' only way into another's call, so one Home Assistant serves for both.
            hass.bus._listeners.clear()
            hass.bus._listeners.update(listeners)
            return await _calls_s(hass, action, data)

        for what, action, data in (
            ("an action that does nothing", "test.nothing", {}),
            ("another light", "light.turn_on", {"entity_id": "light.other", "brightness": 9}),
        ):
            jobs: list[Job] = [partial(timed, each, action, data) for each in (without, running)]
            before_s, after_s = await _medians(jobs, 600)
            report(
                f"A call to {what}, with ÷ without blueprints",
                after_s / before_s,
                1.05,
                "×",
                _us(after_s, before_s),
            )


def _us(one_s: float, other_s: float) -> str:
    return f"{one_s * 1e6:.1f} against {other_s * 1e6:.1f} µs"


async def _scale() -> None:
    few, many = [Lamp(f"few_{index}") for index in range(10)], [Lamp(f"many_{index}") for index in range(100)]
    automations = [
        made_from(
            "night_lighting", lights=[lamp.entity_id for lamp in lamps], only_while=f"input_boolean.{name}"
        )
        | {"id": name}
        for name, lamps in (("few", few), ("many", many))
    ]
    async with lamp_house(_at_midnight(), few + many, *automations) as hass:

        async def switch(name: str) -> float:
            start_s = perf_counter()
            for state in ("off", "on"):
                hass.states.async_set(f"input_boolean.{name}", state)
                await hass.async_block_till_done()
            return perf_counter() - start_s

        few_s, many_s = await _medians([partial(switch, "few"), partial(switch, "many")], 40)
        assert {lamp.commands for lamp in few + many} == {81}
        report("Switching 100 lights ÷ switching 10", many_s / few_s, 10, "×")


async def _motion() -> None:
    ours, plain = Lamp("ours"), Lamp("plain")
    lighting = made_from(
        "night_lighting", lights=[ours.entity_id], motion_sensors=[MOTION], motion_minutes=0, moonlit_night=80
    )
    turn_on = {
        "action": "light.turn_on",
        "target": {"entity_id": plain.entity_id},
        "data": {"brightness_pct": 100},
    }
    trigger = {"trigger": "state", "entity_id": "binary_sensor.plain", "to": "on"}
    async with lamp_house(
        _at_midnight(), [ours, plain], lighting, {"id": "plain", "triggers": trigger, "actions": turn_on}
    ) as hass:

        async def delay_s(sensor: str, lamp: Lamp) -> float:
            commanded: list[float] = []
            lamp.on_command = lambda: commanded.append(perf_counter())
            start_s = perf_counter()
            for state in ("on", "off"):
                hass.states.async_set(sensor, state)
                await hass.async_block_till_done()
            return commanded[0] - start_s

        jobs: list[Job] = [partial(delay_s, MOTION, ours), partial(delay_s, "binary_sensor.plain", plain)]
        ours_s, plain_s = await _medians(jobs, 400)
        report(
            "From motion to the command ÷ a plain automation's",
            ours_s / plain_s,
            2,
            "×",
            _us(ours_s, plain_s),
        )


def _commands_in(tree: Path) -> Any:
    command = [sys.executable, "-m", "tools.benchmark.lamp_house"]
    return json.loads(subprocess.run(command, cwd=tree, check=True, stdout=subprocess.PIPE).stdout)


def _commands() -> None:
    with TemporaryDirectory() as name:
        if unpack_baseline(Path(name)) is None:
            print("Counting commands needs git's history.")
            return
        shutil.copytree(ROOT / "tools", Path(name, "tools"))
        released, today = _commands_in(Path(name)), _commands_in(ROOT)
    for day, counts in today.items():
        for lamp, count in counts.items():
            most = 2 if lamp == "cannot dim" else released[day][lamp]
            report(
                f"Commands on the night of {day}: {lamp}", count, most, "", f"0.2.0: {released[day][lamp]}"
            )


def lamps() -> None:
    """Print the figures."""
    for part in (_other_calls, _scale, _motion):
        asyncio.run(part())
    _commands()
