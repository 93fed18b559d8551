"""Each blueprint, run through simulated nights in London."""

import shutil
from datetime import timedelta

import pytest
from homeassistant.core import callback
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from tests.common import LONDON, at, seconds_off
from tools import de440
from tools.paths import ROOT

STATES = {"turn_on": "on", "turn_off": "off", "close_cover": "closed", "open_cover": "open"}
LAMP = ["light.garden"]


@pytest.fixture
def hass_config_dir(hass_tmp_config_dir):
    shutil.copytree(ROOT / "blueprints", f"{hass_tmp_config_dir}/blueprints", dirs_exist_ok=True)
    return hass_tmp_config_dir


@pytest.fixture
def use(hass, sim, caplog):
    """Load a blueprint. Return the calls that it makes, as (minute, action, data)."""
    calls = []

    @callback
    def device(call):
        calls.append((dt_util.utcnow().replace(microsecond=0), call.service, call.data))
        for entity_id in call.data.get("entity_id", []):
            hass.states.async_set(entity_id, STATES[call.service])

    async def use(name, start, **inputs):
        await sim.start(start, zone="Europe/London", update_interval_s=3600)
        for action in (
            "light.turn_on",
            "light.turn_off",
            "cover.close_cover",
            "cover.open_cover",
            "persistent_notification.create",
        ):
            hass.services.async_register(*action.split("."), device)
        automation = {"use_blueprint": {"path": f"lunation/{name}.yaml", "input": inputs}}
        assert await async_setup_component(hass, "automation", {"automation": automation})
        await sim.settle()
        return calls

    yield use
    assert not [record for record in caplog.get_records("call") if record.levelname == "ERROR"]


def seen(body, when):
    """DE440's elevation and azimuth."""
    elevation, azimuth, _ = de440.seen_from(
        LONDON.latitude, LONDON.longitude, body, de440.at_posix([when.timestamp()])
    ).altaz()
    return elevation.degrees[0], azimuth.degrees[0]


def brightness_at(calls, when):
    return [data.get("brightness_pct", 0) for time, _, data in calls if time <= at(when)][-1]


@pytest.mark.parametrize(
    ("day", "midnight", "expected"), [("10-06", "10-07", 10), ("10-20", "10-21", 80)], ids=["full", "new"]
)
async def test_night_lighting(sim, use, day, midnight, expected):
    calls = await use("night_lighting", f"2025-{day} 12:00:30", lights=LAMP)
    await sim.run_for(days=1)
    assert calls[0][1] == "turn_on"
    assert [action for _, action, _ in calls].index("turn_off") == len(calls) - 1
    assert -5 < seen(de440.SUN, calls[0][0])[0] < -4 < seen(de440.SUN, calls[-1][0])[0] < -3
    assert brightness_at(calls, "2025-" + midnight) == expected


@pytest.mark.parametrize(
    ("entity_id", "state", "attributes", "cloudy"),
    [
        ("weather.home", "cloudy", {"cloud_coverage": 100}, True),
        ("sensor.clouds", "100", {}, True),
        ("sensor.clouds", "unavailable", {}, False),
        ("weather.home", "unknown", {}, False),
    ],
)
async def test_night_lighting_under_cloud(hass, sim, use, entity_id, state, attributes, cloudy):
    hass.states.async_set(entity_id, state, attributes)
    hass.states.async_set(LAMP[0], "on")
    calls = await use("night_lighting", "2025-10-06 23:50:30", lights=LAMP, clouds=entity_id)
    await sim.run_for(minutes=10)
    assert (brightness_at(calls, "2025-10-07") > 30) == cloudy

    hass.states.async_set(LAMP[0], "off")
    await sim.run_for(hours=1)
    assert hass.states.get(LAMP[0]).state == "off"


@pytest.mark.parametrize("reopen", [False, True])
async def test_close_cover(sim, use, reopen):
    calls = await use("close_cover", "2025-10-06 12:00:30", covers=["cover.bedroom"], reopen=reopen)
    await sim.run_for(days=2)
    assert [action for _, action, _ in calls] == ["close_cover", "open_cover"][: 1 + reopen] * 2
    closed = calls[0][0]
    assert (
        seen(de440.MOON, closed + timedelta(minutes=5))[1]
        < 135
        < seen(de440.MOON, closed + timedelta(minutes=10))[1]
    )
    if reopen:
        assert 225 < seen(de440.MOON, calls[1][0])[1] < 227


async def test_a_thin_moon_is_left_to_shine_in(sim, use):
    calls = await use("close_cover", "2025-10-27 12:00:30", covers=["cover.bedroom"], min_elevation=0)
    await sim.run_for(days=1)
    assert calls == []


@pytest.mark.parametrize(
    ("start", "inputs", "levels"),
    [
        # At noon, in the evening, and in the small hours.
        ("2025-10-06", {}, [0, 40, 40]),
        ("2025-10-13", {"lowest": 4, "highest": 60}, [0, 4, 30]),
        ("2025-10-13", {"lowest": 0, "highest": 60}, [0, 0, 28]),
        ("2025-10-21", {"off_by_day": False, "follow_rise_and_set": False}, [2, 2, 2]),
    ],
)
async def test_moon_lamp(sim, use, start, inputs, levels):
    calls = await use("moon_lamp", f"{start} 11:50:30", lights=LAMP, **inputs)
    await sim.run_for(hours=16)
    moments = [at(f"{start} 12:00") + timedelta(hours=hours) for hours in (0, 8, 15)]
    assert [brightness_at(calls, f"{when:%F %T}") for when in moments] == pytest.approx(levels, abs=1)


@pytest.mark.parametrize(
    ("start", "messages"),
    [
        ("2025-09-06", ["Full moon on Sunday at 19:08.", "Total lunar eclipse on Sunday at 19:11."]),
        ("2026-03-02", ["Full moon on Tuesday at 11:37."]),
    ],
    ids=["visible eclipse", "eclipse below the horizon"],
)
async def test_notice(sim, use, start, messages):
    calls = await use("notice", start)
    await sim.run_for(days=2)
    assert [data["message"] for _, _, data in calls] == messages
    assert seconds_off(calls[0][0], f"{start} 12:00") < 12 * 3600
