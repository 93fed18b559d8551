"""Day counts, dark nights and the other values that are off by default. Quoted instants are DE440's."""

from datetime import timedelta
from unittest.mock import PropertyMock, patch

import ephem
import numpy as np
import pytest

from custom_components.lunation.calculator import Observer, Sky
from custom_components.lunation.on_demand import darkness, events, today
from tests.common import LONDON, SYDNEY, TROMSO, at, seconds_off
from tools import de440

SYDNEY_ZONE = "Australia/Sydney"


def dark_edges_s(place, start, end):
    def darkness_deg(times):
        sun = de440.seen_from(place.latitude, place.longitude, de440.SUN, times).altaz()[0].degrees
        return np.minimum(-18 - sun, -de440.limb_height_deg(place.latitude, place.longitude, times))

    return [
        time_s for time_s, _ in de440.zeros_s(darkness_deg, at(start).timestamp(), at(end).timestamp(), 900)
    ]


async def test_days_change_at_the_places_midnight_and_are_0_all_day(sim):
    # Full moon is at 14:47 on the 7th, just after the clocks go forward; the next at 00:19 on 6 November.
    await sim.start("2025-10-04 00:00", SYDNEY, time_zone=SYDNEY_ZONE, update_interval_s=3600)
    changes = sim.watch("sensor.lunation_days_to_full_moon")
    await sim.run_until(at("2025-10-08"))
    assert changes == [
        (at(f"2025-10-0{day}", SYDNEY_ZONE), count)
        for day, count in ((5, "2"), (6, "1"), (7, "0"), (8, "29"))
    ]


async def test_nothing_is_calculated_for_what_is_disabled(sim):
    with (
        patch.object(darkness, "dark_spans") as dark,
        patch.object(events, "previous_event") as previous,
        patch.object(events, "next_event") as coming,
        patch("custom_components.lunation.sensor.descriptions.parallactic_angle") as angle,
        patch("custom_components.lunation.sensor.descriptions.cycle_angle") as cycle,
        patch.object(Sky, "apparent_elevation", PropertyMock()) as refraction,
        patch.object(today, "events") as passes,
    ):
        await sim.start("2025-10-04")
        await sim.run_for(minutes=20)
    assert [each.call_count for each in (dark, previous, coming, angle, cycle, refraction, passes)] == [0] * 7
    assert sim.entry.runtime_data.data.next_phase_change is None


@pytest.mark.usefixtures("all_entities")
async def test_a_search_is_repeated_only_when_its_answer_can_have_changed(hass, sim):
    await sim.start("2026-08-10 12:00")
    # NASA's maximum for London, to the minute.
    assert seconds_off(sim.time("next_solar_eclipse"), "2026-08-12 18:13:20") < 40
    with patch.object(events, "next_event", wraps=events.next_event) as search:
        await sim.run_for(hours=1)
        search.assert_not_called()
    sim.jump_to(at("2025-03-01"))
    await sim.run_for(minutes=6)
    assert sim.state("next_solar_eclipse").startswith("2025-03-29")
    await hass.config.async_update(latitude=SYDNEY.latitude, longitude=SYDNEY.longitude)
    await sim.settle()
    assert not sim.state("next_solar_eclipse").startswith("2025-03-29")


@pytest.mark.usefixtures("all_entities")
async def test_a_next_time_becomes_the_previous_at_its_second(sim):
    await sim.start("2025-10-08 12:00", update_interval_s=3600)
    keys = ("moonrise", "moonset", "perigee")
    coming = [sim.time(f"next_{key}") for key in keys]
    changes = [sim.watch(f"sensor.lunation_previous_{key}") for key in keys]
    await sim.run_for(days=1)
    assert changes == [[(when, when.isoformat())] for when in coming]


@pytest.mark.usefixtures("all_entities")
async def test_values_agree_with_ephem(hass, sim):
    await sim.start("2024-12-02 12:00", zodiac_system="tropical")
    place = ephem.Observer()
    place.lat, place.lon, place.date, place.pressure = (
        str(LONDON.latitude),
        str(LONDON.longitude),
        "2024/12/2 12:00",
        0,
    )
    moon, centre = ephem.Moon(place), ephem.Moon(place.date)
    seen = ephem.Ecliptic(ephem.Equatorial(moon.ra, moon.dec, epoch=place.date))
    from_centre = ephem.Ecliptic(ephem.Equatorial(centre.g_ra, centre.g_dec, epoch=place.date))
    for key, expected_rad, within in (
        ("parallax", np.arcsin(6378.137 / (centre.earth_distance * ephem.meters_per_au / 1000)), 0.001),
        ("parallactic_angle", moon.parallactic_angle(), 0.1),
        ("topocentric_longitude", seen.lon, 0.02),
        ("topocentric_latitude", seen.lat, 0.02),
        ("zodiac_degree", from_centre.lon % (np.pi / 6), 0.1),
        ("libration_longitude", centre.libration_long, 0.3),
        ("libration_latitude", centre.libration_lat, 0.3),
    ):
        assert float(sim.state(key)) == pytest.approx(np.degrees(expected_rad), abs=within), key
    full = ephem.next_full_moon(place.date)
    longitude = np.degrees(ephem.Ecliptic(ephem.Moon(full), epoch=full).lon)
    sign = hass.states.get("sensor.lunation_next_full_moon_zodiac")
    assert (sign.state, sign.attributes["zodiac_degree"]) == (
        "gemini",
        pytest.approx(longitude - 60, abs=0.02),
    )
    assert (sim.state("previous_new_moon_zodiac"), sim.state("next_phase")) == (
        "sagittarius",
        "first_quarter",
    )
    assert sim.state("days_to_new_moon") == "28"


@pytest.mark.usefixtures("all_entities")
async def test_a_dark_night(hass, sim):
    await sim.start("2025-10-13 10:00", update_interval_s=3600)
    start_s, end_s, next_start_s, next_end_s = dark_edges_s(LONDON, "2025-10-13 12:00", "2025-10-15 12:00")
    span = hass.states.get("sensor.lunation_next_dark_span")
    assert sim.time("next_dark_span").timestamp() == pytest.approx(start_s, abs=10)
    assert span.attributes["hours"] == pytest.approx((end_s - start_s) / 3600, abs=0.01)
    changes = sim.watch("binary_sensor.lunation_dark")
    # Until dawn it is still tonight.
    for when, hours in (
        ("13 10:00", end_s - start_s),
        ("14 03:00", end_s - start_s),
        ("14 06:00", next_end_s - next_start_s),
    ):
        await sim.run_until(at(f"2025-10-{when}"))
        assert float(sim.state("dark_hours_tonight")) == pytest.approx(hours / 3600, abs=0.01)
    assert [when.timestamp() for when, _ in changes] == pytest.approx([start_s, end_s], abs=10)
    assert sim.time("next_dark_span").timestamp() == pytest.approx(next_start_s, abs=10)


@pytest.mark.usefixtures("all_entities")
async def test_white_nights_have_no_dark_and_polar_night_has_days_of_it(hass, sim):
    await sim.start("2025-06-21", TROMSO)
    assert (sim.state("dark", "binary_sensor"), sim.state("dark_hours_tonight")) == ("off", "0")
    assert sim.time("next_dark_span").timestamp() == pytest.approx(
        dark_edges_s(TROMSO, "2025-09-10", "2025-09-25")[0], abs=10
    )
    sim.jump_to(at("2025-12-18"))
    await hass.config.async_update(latitude=89)
    await sim.settle()
    assert (sim.state("dark", "binary_sensor"), sim.state("dark_hours_tonight")) == ("on", "24.0")
    assert sim.time("next_dark_span") - at("2025-12-18") > timedelta(days=14)


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("when", ["1970-01-01 00:10", "2149-12-31 23:00"])
async def test_an_unset_clock_and_the_end_of_the_precise_span(hass, sim, when, caplog):
    await sim.start(when, Observer(-89, 170), skyline=[[0, 5], [180, 9]], calendar_dark=True)
    await sim.run_for(minutes=6)
    assert [state for state in hass.states.async_all() if state.state == "unavailable"] == []
    assert "ERROR" not in caplog.text
