"""What the entities show, and when they change. Quoted instants are DE440's."""

import time
from io import BytesIO
from unittest.mock import patch

import pytest
from homeassistant.components.image import async_get_image
from homeassistant.const import Platform
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from PIL import Image
from pytest_homeassistant_custom_component.common import snapshot_platform

from tests.common import BERLIN, LONDON, OULU, SYDNEY, TROMSO, at, seconds_off
from tools import de440


def all_states(hass):
    return {state.entity_id: state.state for state in hass.states.async_all()}


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("platform", ["sensor", "binary_sensor", "calendar", "image"])
async def test_snapshots(hass, sim, entity_registry, snapshot, platform):
    with (
        patch("custom_components.lunation.PLATFORMS", [Platform(platform)]),
        patch("random.SystemRandom.getrandbits", return_value=1),
    ):
        entry = await sim.start("2026-03-24 21:00", zone="Europe/London")
    await snapshot_platform(hass, entity_registry, snapshot, entry.entry_id)


async def test_the_entities_that_are_on_by_default(hass, sim):
    await sim.start("2026-03-24 21:00")
    sensors = "illumination age phase distance zodiac moonlight elevation azimuth"
    sensors += " next_moonrise next_moonset next_new_moon next_full_moon local_moonlight days_to_full_moon"
    assert set(all_states(hass)) == {
        *(f"sensor.lunation_{key}" for key in sensors.split()),
        "binary_sensor.lunation_above_horizon",
        "binary_sensor.lunation_moonlit",
        "binary_sensor.lunation_waxing",
        "calendar.lunation",
        "image.lunation_moon",
    }


@pytest.mark.usefixtures("all_entities")
async def test_values_are_de440s(sim):
    await sim.start("2024-12-02 12:00")
    times = de440.at_posix([at("2024-12-02 12:00").timestamp()])
    elevation, azimuth, _ = de440.seen_from(LONDON.latitude, LONDON.longitude, de440.MOON, times).altaz()
    longitude, latitude = de440.ecliptic_deg(de440.MOON, times)
    for key, expected, step in (
        ("illumination", 100 * de440.illumination(times)[0], 0.1),
        ("distance", de440.distance_km(de440.MOON, times)[0], 100),
        ("elevation", elevation.degrees[0], 0.1),
        ("azimuth", azimuth.degrees[0], 0.1),
        ("ecliptic_longitude", longitude[0], 0.01),
        ("ecliptic_latitude", latitude[0], 0.01),
        ("age", 1.235, 0.011),
    ):
        assert float(sim.state(key)) == pytest.approx(expected, abs=step / 2)
    assert sim.state("phase") == "waxing_crescent"
    assert seconds_off(sim.time("previous_new_moon"), "2024-12-01 06:21:25") <= 3


async def test_miles_under_us_units(hass, sim):
    hass.config.units = US_CUSTOMARY_SYSTEM
    await sim.start("2004-03-24 12:00", model="classic")
    distance = hass.states.get("sensor.lunation_distance")
    assert distance.attributes["unit_of_measurement"] == "mi"
    assert float(distance.state) == pytest.approx(62.87 * 6378.14 / 1.609344, abs=60)


async def test_icons_follow_the_home_across_the_equator(hass, sim):
    await sim.start("2026-03-22")
    assert hass.states.get("sensor.lunation_phase").attributes["icon"] == "mdi:moon-waxing-crescent"
    await hass.config.async_update(latitude=SYDNEY.latitude, longitude=SYDNEY.longitude)
    await sim.settle()
    phase = hass.states.get("sensor.lunation_phase")
    assert (phase.state, phase.attributes["icon"]) == ("waxing_crescent", "mdi:moon-waning-crescent")


async def test_states_change_at_their_instants(sim):
    await sim.start("2025-10-06 12:00", update_interval_s=3600, zodiac_system="tropical")
    phase, zodiac = sim.watch("sensor.lunation_phase"), sim.watch("sensor.lunation_zodiac")
    waxing = sim.watch("binary_sensor.lunation_waxing")
    await sim.run_for(days=2)
    expected = [
        ("2025-10-06 15:47:36", "full_moon"),
        ("2025-10-07 15:47:36", "waning_gibbous"),
        ("2025-10-07 03:47:36", "off"),
    ]
    for (when, state), (instant, name) in zip(phase + waxing, expected, strict=True):
        assert state == name
        assert seconds_off(when, instant) <= 3
    ((when, sign),) = zodiac
    assert sign == "taurus"
    assert de440.ecliptic_deg(de440.MOON, de440.at_posix([when.timestamp()]))[0][0] == pytest.approx(
        30, abs=0.0005
    )


async def test_the_interval_goes_down_to_ten_seconds(sim):
    await sim.start("2026-03-24 21:00", update_interval_s=10)
    updates = []
    sim.entry.runtime_data.async_add_listener(lambda: updates.append(1))
    await sim.run_for(seconds=65)
    assert len(updates) == 6


async def test_next_rise_holds_until_its_instant(sim):
    await sim.start("2022-02-11 00:00", BERLIN, "Europe/Berlin")
    rise = sim.time("next_moonrise")
    assert seconds_off(rise, "2022-02-11 10:39:39") <= 5
    next_rise, up = (
        sim.watch("sensor.lunation_next_moonrise"),
        sim.watch("binary_sensor.lunation_above_horizon"),
    )
    await sim.run_for(hours=12)
    assert [when for when, _ in next_rise] == [rise]
    assert up[-1] == (rise, "on")


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize(
    ("place", "when", "up", "key", "expected"),
    [
        (LONDON, "2024-02-01", "on", "next_moonrise", "2024-02-02 00:20:33"),
        (OULU, "2024-10-09", "off", "next_moonrise", "2024-10-11 17:05:58"),
        (OULU, "2024-10-09", "off", "next_moonset", "2024-10-11 17:25:26"),
        (TROMSO, "2025-12-31", "on", "next_moonset", "2026-01-05 11:22:11"),
    ],
)
async def test_days_without_a_rise_or_set(hass, sim, place, when, up, key, expected):
    await sim.start(when, place)
    missing = {name for name, state in all_states(hass).items() if state in ("unknown", "unavailable")}
    assert missing <= {"sensor.lunation_moonrise_today", "sensor.lunation_moonset_today"}
    assert sim.state("above_horizon", "binary_sensor") == up
    assert seconds_off(sim.time(key), expected) <= 5


@pytest.mark.parametrize("start", ["2024-11-20", "2024-12-20"])
async def test_right_again_after_the_clock_jumps(sim, start):
    await sim.start(start)
    sim.jump_to(at("2024-12-02 11:55"))
    await sim.run_for(minutes=5, seconds=1)
    assert (sim.state("phase"), sim.state("age")) == ("waxing_crescent", "1.24")


async def test_a_clock_outside_the_span_is_told_once_and_recovers(sim, caplog):
    await sim.start("2024-12-02")
    sim.jump_to(at("2200-01-01"))
    await sim.run_for(minutes=16)
    assert sim.state("phase") == "unavailable"
    assert caplog.text.count("Error fetching lunation data: The precise model covers 1900–2149") == 1
    sim.jump_to(at("2024-12-02 12:00"))
    await sim.run_for(minutes=6)
    assert sim.state("phase") == "waxing_crescent"


async def test_the_process_zone_changes_nothing(hass, sim, monkeypatch):
    # The full moon of 21:28 UTC on the 15th falls on the 16th in Sydney.
    await sim.start("2024-11-16 12:00", SYDNEY, "Australia/Sydney", phase_naming="calendar_day")
    before = all_states(hass), await sim.call("get_events", start="2024-11-16", end="2024-11-16")
    with monkeypatch.context() as patched:
        patched.setenv("TZ", "America/Los_Angeles")
        time.tzset()
        await sim.reload()
        after = all_states(hass), await sim.call("get_events", start="2024-11-16", end="2024-11-16")
    time.tzset()
    assert after == before
    assert sim.state("phase") == "full_moon"


@pytest.mark.usefixtures("all_entities")
async def test_the_full_moon_keeps_its_name_through_its_night(sim):
    await sim.start("2025-10-07 03:00")
    assert sim.state("full_moon_name") == "harvest"
    await sim.run_for(hours=12)
    assert sim.state("full_moon_name") == "harvest"
    await sim.run_for(hours=1)
    assert sim.state("full_moon_name") == "hunters"


async def test_the_image_changes_only_with_the_picture(hass, sim):
    await sim.start("2026-03-24 12:00")
    seen = {}
    for _ in range(12):
        content = (await async_get_image(hass, "image.lunation_moon")).content
        assert seen.setdefault(sim.state("moon", "image"), content) == content
        await sim.run_for(minutes=30)
    assert 2 <= len(seen) == len(set(seen.values())) <= 6
    assert Image.open(BytesIO(content)).size == (512, 512)
