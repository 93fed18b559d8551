"""Places that go, move, or have no ordinary nights."""

import logging
from unittest.mock import patch

import pytest

from tests.common import TROMSO
from tests.devices import Bulb
from tests.home import LONGYEARBYEN, NIGHT, PATH


async def test_deleting_the_place_raises_a_repair(home, caplog):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 05:00", NIGHT)
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await home.run_to("2025-10-20 13:00")
    errors = sum(record.levelno >= logging.ERROR for record in caplog.records)
    assert bulb.level == 0 or home.repairs(), f"{errors} errors in the log"


async def test_the_lights_go_on_working_if_the_place_fails_to_load(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 06:00", NIGHT)
    with patch("custom_components.lunation.async_setup_entry", side_effect=RuntimeError):
        await home.restart(minutes=1)
    await home.run_to("2025-10-20 07:00")
    assert bulb.level == 0


@pytest.mark.parametrize("day", ["2025-10-25", "2026-03-28"])
async def test_the_night_that_the_clocks_change(home, day):
    bulb = home.add(Bulb("path", lag_s=6))
    await home.start(f"{day} 15:00", NIGHT)
    await home.run_for(hours=17)
    assert [bool(level) for _, level in bulb.commands] == [True] * (len(bulb.commands) - 1) + [False]


async def test_the_midnight_sun_leaves_the_light_off(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-06-20 12:00", NIGHT, observer=TROMSO)
    await home.run_for(days=1)
    assert bulb.commands == []


async def test_in_the_polar_night_off_at_bedtime_does_not_last_for_weeks(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-11-20 22:00", NIGHT, observer=LONGYEARBYEN, zone="Arctic/Longyearbyen")
    assert bulb.level == 80
    await home.in_the_app("light.turn_off", PATH)
    await home.restart(days=40, hours=18)
    await home.run_for(hours=1)
    assert bulb.level > 0


async def test_in_the_polar_night_a_hold_lasts_until_noon(home):
    bulb = home.add(Bulb("path"))
    await home.start("2025-12-20 22:00", NIGHT, observer=LONGYEARBYEN, zone="Arctic/Longyearbyen")
    await home.in_the_app("light.turn_off", PATH)
    await home.run_to("2025-12-21 10:59")
    assert bulb.level == 0
    await home.run_to("2025-12-21 11:01")
    assert bulb.level == 80


@pytest.mark.parametrize("chosen", [None, 0, 30])
@pytest.mark.parametrize("east_deg", [-0.4, 0.4])
async def test_a_drive_through_dusk_changes_no_hold_and_blinks_no_light(home, chosen, east_deg):
    bulb = home.add(Bulb("path"))
    await home.start("2025-10-20 17:21", NIGHT)
    if chosen is not None:
        await home.in_the_app("light.turn_on", PATH, brightness_pct=chosen)
    for _ in range(20):
        await home.run_for(minutes=1)
        await home.hass.config.async_update(longitude=home.hass.config.longitude + east_deg * 0.6)
    await home.run_for(hours=1)
    assert bulb.levels == [80] if chosen is None else bulb.levels == [80, chosen]
    await home.run_to("2025-10-21 09:00")
    assert bulb.level == 0
