"""Conditions, in London around the full moon of 2025-10-07 03:47:36 UTC."""

import probatio
import pytest
from homeassistant.exceptions import ConditionError
from homeassistant.helpers import condition

from tests.common import at

NEAR = {"kinds": ["new_moon", "full_moon"], "before": {"days": 2}, "after": "01:00:00"}


async def checker(hass, name, options):
    config = await condition.async_validate_condition_config(
        hass, {"condition": f"lunation.{name}", "options": options}
    )
    return await condition.async_from_config(hass, config)


@pytest.mark.parametrize(
    ("name", "options", "holds", "fails"),
    [
        ("is_phase", {"phase": ["new_moon", "full_moon"]}, "10-07 15:47:30", "10-07 15:47:40"),
        ("is_waxing", {}, "10-07 03:47:30", "10-07 03:47:40"),
        ("is_waning", {}, "10-07 03:47:40", "10-07 03:47:30"),
        ("is_up", {}, "10-07 00:00", "10-07 12:00"),
        ("illumination", {"above": 99}, "10-07 00:00", "10-04 00:00"),
        ("illumination", {"above": 45, "below": 55}, "10-13 18:00", "10-07 00:00"),
        ("moonlight", {"above": 0.1}, "10-07 00:00", "10-07 12:00"),
        ("moonlight", {"below": 0.01}, "10-07 12:00", "10-07 00:00"),
        ("is_phase", {"phase": "Full moon"}, "10-07 15:47:30", "10-07 15:47:40"),
        ("is_phase", {"phase": ["FULL_MOON"]}, "10-07 15:47:30", "10-07 15:47:40"),
        ("near_event", {"kinds": "solar_eclipse", "after": {"days": 9}}, "04-07 11:00", "04-07 12:00"),
        ("near_event", NEAR, "10-05 03:47:40", "10-05 03:47:30"),
        ("near_event", NEAR, "10-07 04:47:30", "10-07 04:47:40"),
    ],
)
async def test_either_side(hass, sim, name, options, holds, fails):
    await sim.start("2025-10-01")
    check = await checker(hass, name, options)
    for when, expected in ((holds, True), (fails, False)):
        sim.jump_to(at(f"2025-{when}"))
        assert check.async_check() is expected


async def test_a_removed_place_is_an_error(hass, sim):
    await sim.start("2025-10-01")
    check = await checker(hass, "is_up", {"config_entry_id": "gone"})
    with pytest.raises(ConditionError, match="removed or disabled"):
        check.async_check()


async def test_a_clock_outside_the_span_is_an_error(hass, sim):
    await sim.start("2025-10-01")
    check = await checker(hass, "is_up", {})
    sim.jump_to(at("2200-01-01"))
    with pytest.raises(ConditionError, match="1900–2149"):
        check.async_check()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "above, below or both"),
        ({"above": 60, "below": 40}, "less than"),
        ({"above": 101}, "at most 100"),
    ],
)
async def test_bad_options(hass, sim, options, message):
    with pytest.raises(probatio.Invalid, match=message):
        await checker(hass, "illumination", options)
