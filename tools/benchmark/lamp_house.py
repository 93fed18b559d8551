"""A Home Assistant with ideal lamps under the blueprints.

As a script, it prints how many commands each lamp gets in a night, with the Lunation of the present folder.
"""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, override

from freezegun import freeze_time
from homeassistant.components.light import ColorMode, LightEntity
from homeassistant.core import HomeAssistant
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump
from pytest_homeassistant_custom_component import patch_time  # noqa: F401  # so that Home Assistant reads the frozen clock
from pytest_homeassistant_custom_component.common import setup_test_component_platform

from .in_process import add_place, home_assistant

# A new, a half and a full moon in London.
NIGHTS = ("2025-10-20", "2025-10-13", "2025-10-06")


class Lamp(LightEntity):
    """Obeys at once."""

    _attr_should_poll = False

    def __init__(self, name: str, mode: ColorMode = ColorMode.BRIGHTNESS) -> None:
        self.entity_id, self._attr_is_on = f"light.{name}", False
        self._attr_color_mode, self._attr_supported_color_modes = mode, {mode}
        self.commands = 0
        self.on_command: Callable[[], object] = lambda: None

    def _show(self, is_on: bool, brightness: int | None) -> None:
        self.on_command()
        self.commands += 1
        self._attr_is_on, self._attr_brightness = is_on, brightness
        self.async_write_ha_state()

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        self._show(True, kwargs.get("brightness"))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        self._show(False, None)


def made_from(blueprint: str, **inputs: object) -> dict[str, Any]:
    """Return an automation as the editor saves it."""
    return {"id": blueprint, "use_blueprint": {"path": f"lunation/{blueprint}.yaml", "input": inputs}}


async def load(hass: HomeAssistant, automations: list[dict[str, Any]]) -> None:
    """Replace the automations."""
    configuration = Path(hass.config.path("configuration.yaml"))
    await hass.async_add_executor_job(configuration.write_text, dump({"automation": automations}))
    await hass.services.async_call("automation", "reload", blocking=True)
    await hass.async_block_till_done()


@asynccontextmanager
async def lamp_house(
    place: tuple[float, float], lamps: list[Lamp], *automations: dict[str, Any]
) -> AsyncIterator[HomeAssistant]:
    """Start one with a place, some lamps and some automations."""
    async with home_assistant() as hass:
        setup_test_component_platform(hass, "light", lamps)
        assert await async_setup_component(hass, "light", {"light": {"platform": "test"}})
        assert await async_setup_component(hass, "automation", {})
        hass.states.async_set("binary_sensor.motion", "off")
        hass.states.async_set("sensor.clouds", "0")
        await add_place(hass, *place)
        await load(hass, list(automations))
        yield hass


async def _commands_in_a_night(day: str) -> dict[str, int]:
    lamps = {"dims": Lamp("path"), "cannot dim": Lamp("plain", ColorMode.ONOFF), "moon lamp": Lamp("tank")}
    automations = (
        made_from("night_lighting", lights=["light.path", "light.plain"]),
        made_from("moon_lamp", lights=["light.tank"]),
    )
    with freeze_time(f"{day} 12:00:01") as clock:
        asyncio.get_running_loop().time = time.time  # type: ignore[method-assign]
        async with lamp_house((51.507, -0.128), list(lamps.values()), *automations) as hass:
            for lamp in lamps.values():
                lamp.commands = 0
            for _ in range(24 * 60):
                clock.tick(timedelta(minutes=1))
                await asyncio.sleep(0)
                await hass.async_block_till_done()
    return {name: lamp.commands for name, lamp in lamps.items()}


if __name__ == "__main__":
    print(json.dumps({day: asyncio.run(_commands_in_a_night(day)) for day in NIGHTS}))
