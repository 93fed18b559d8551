"""What each condition costs the event loop, at instants that no cache has seen."""

import asyncio
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial
from itertools import islice
from statistics import median
from typing import Any
from unittest.mock import patch

from homeassistant.core import HomeAssistant
from homeassistant.helpers import condition

from custom_components.lunation.automation.options import LONGEST_OFFSET
from custom_components.lunation.condition import CONDITIONS, NEAR_KINDS
from custom_components.lunation.const import CONF_SKYLINE

from .in_process import add_place, home_assistant
from .measure import UNSEEN, cpu_s, report, rugged_skyline, set_heap_aside

LIMIT_MS = 50
# Near a pole the Moon stays up or down for weeks, so the next rise takes the longest search.
LATITUDES = (52, 80, 90)
ROUNDS = 100
_OPTIONS: dict[str, dict[str, Any]] = {
    "is_phase": {"phase": "full_moon"},
    "illumination": {"above": 50},
    "moonlight": {"above": 0.1},
}


def _cases() -> Iterator[tuple[str, str, dict[str, Any]]]:
    for name in CONDITIONS:
        if name != "near_event":
            yield name, name, _OPTIONS.get(name, {})
    year = {"before": LONGEST_OFFSET, "after": LONGEST_OFFSET}
    # With no event in the window, every kind is searched.
    yield "near_event, every kind, this second", "near_event", {"kinds": NEAR_KINDS}
    for kind in ("full_moon", "perigee", "moonrise", "lunar_eclipse", "solar_eclipse"):
        yield f"near_event, {kind}, a year either way", "near_event", {"kinds": kind, **year}


async def _costs_s(hass: HomeAssistant, name: str, options: dict[str, Any]) -> list[float]:
    config = {"condition": f"lunation.{name}", "options": options}
    check = await condition.async_from_config(
        hass, await condition.async_validate_condition_config(hass, config)
    )
    costs_s = []
    for now in islice(UNSEEN, ROUNDS):
        with patch("homeassistant.util.dt.utcnow", partial(datetime.astimezone, now, UTC)):
            costs_s.append(cpu_s(check.async_check))
    return costs_s


async def _conditions() -> None:
    async with home_assistant() as hass:
        options = {CONF_SKYLINE: [list(point) for point in rugged_skyline(3600).points]}
        entries = [await add_place(hass, latitude, 5, options) for latitude in LATITUDES]
        set_heap_aside()
        for what, name, fields in _cases():
            costs_s = [
                cost_s
                for entry in entries
                for cost_s in await _costs_s(hass, name, fields | {"config_entry_id": entry.entry_id})
            ]
            report(
                f"Worst of {len(costs_s)}: {what}",
                max(costs_s) * 1e3,
                LIMIT_MS,
                "ms",
                f"median {median(costs_s) * 1e3:.2f} ms",
            )


def conditions() -> None:
    """Print each condition's CPU time, at places with a skyline of 3,600 points."""
    asyncio.run(_conditions())
