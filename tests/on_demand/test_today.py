"""Today's moonrise and moonset, the apparent elevation and the cycle angle, against DE440."""

from datetime import UTC, datetime, timedelta
from functools import partial
from unittest.mock import patch
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from homeassistant.util import dt as dt_util
from skyfield.earthlib import refract

from custom_components.lunation.calculator import Observer, Sky, cycle_angle, sky_at
from custom_components.lunation.calculator.timescale import to_datetime
from custom_components.lunation.on_demand import today
from tests.common import BERLIN, KIRITIMATI, LONDON, TROMSO, at
from tools import accuracy, de440

pytestmark = pytest.mark.usefixtures("all_entities")


def passes_s(place, zone, day, rising):
    """Pick a day's rises or sets by their dates, so that no arithmetic on midnights is shared."""
    noon_s = at(f"{day} 12:00", zone).timestamp()
    height = partial(de440.limb_height_deg, place.latitude, place.longitude)
    return [
        time_s
        for time_s, rose in de440.zeros_s(height, noon_s - 14 * 3600, noon_s + 14 * 3600, 600)
        if rose == rising and datetime.fromtimestamp(time_s, ZoneInfo(zone)).date().isoformat() == day
    ]


def shown_s(hass, key):
    state = hass.states.get(f"sensor.lunation_{key}_today")
    times = [] if state.state == "unknown" else [state.state, state.attributes["second_time"]]
    return [dt_util.parse_datetime(time).timestamp() for time in times if time]


@pytest.mark.parametrize(
    ("place", "zone", "day", "counts"),
    [
        pytest.param(LONDON, "Europe/London", "2024-02-01", (0, 1), id="no rise"),
        pytest.param(BERLIN, "Europe/Berlin", "2026-03-29", (1, 1), id="23 hours"),
        pytest.param(BERLIN, "Europe/Berlin", "2026-10-25", (1, 1), id="25 hours"),
        pytest.param(Observer(-33.45, -70.67), "America/Santiago", "2026-09-06", (1, 1), id="no midnight"),
        pytest.param(Observer(23.11, -82.37), "America/Havana", "2025-11-02", (1, 1), id="two midnights"),
        pytest.param(KIRITIMATI, "Pacific/Kiritimati", "2026-05-05", (1, 1), id="a day ahead"),
        pytest.param(TROMSO, "Europe/Oslo", "2026-01-02", (0, 0), id="always up"),
        pytest.param(TROMSO, "Europe/Oslo", "2026-06-11", (2, 1), id="two rises"),
    ],
)
async def test_a_days_passes_hold_from_its_first_second_to_its_last(hass, sim, place, zone, day, counts):
    start = at(day, zone)
    following = (datetime.fromisoformat(day) + timedelta(days=1)).date().isoformat()
    end = at(following, zone)

    def check(date):
        expected = [passes_s(place, zone, date, rising) for rising in (True, False)]
        for key, times_s in zip(("moonrise", "moonset"), expected, strict=True):
            assert shown_s(hass, key) == pytest.approx(times_s, abs=3)
        return tuple(map(len, expected))

    # The place has its own zone, and the home another.
    eve = (start - timedelta(minutes=7)).astimezone(UTC).replace(tzinfo=None).isoformat()
    await sim.start(eve, place, "Asia/Kathmandu", time_zone=zone, update_interval_s=3600)
    await sim.run_until(start + timedelta(seconds=1))
    assert check(day) == counts
    changes = [sim.watch(f"sensor.lunation_{key}_today") for key in ("moonrise", "moonset")]
    await sim.run_until(end - timedelta(seconds=1))
    await sim.reload()
    assert check(day) == counts
    assert [state for each in changes for when, state in each if when < end - timedelta(seconds=1)] == []
    await sim.run_until(end + timedelta(seconds=1))
    check(following)


async def test_a_day_is_searched_once(sim):
    await sim.start("2026-03-24 01:00")
    with patch.object(today, "events") as passes, patch.object(today, "days_to") as days:
        await sim.run_for(hours=2)
    assert (passes.call_count, days.call_count) == (0, 0)


async def test_the_two_angles(sim):
    await sim.start("2024-02-02 00:25")
    times = de440.at_posix([dt_util.utcnow().timestamp()])
    seen = de440.seen_from(LONDON.latitude, LONDON.longitude, de440.MOON, times).altaz(10, 1010)[0]
    assert float(sim.state("apparent_elevation")) == pytest.approx(seen.degrees[0], abs=0.05)
    assert float(sim.state("cycle_angle")) == pytest.approx(de440.elongation_deg(times)[0], abs=0.05)


def test_the_angles_from_1900_to_2149():
    instants_s = accuracy.random_instants_s(500, seed=21)
    times, instants = de440.at_posix(instants_s), list(map(to_datetime, instants_s))
    off_deg = accuracy.turn_deg(de440.elongation_deg(times) - list(map(cycle_angle, instants)))
    assert np.abs(off_deg).max() < 0.0003
    seen = de440.seen_from(TROMSO.latitude, TROMSO.longitude, de440.MOON, times).altaz(10, 1010)[0].degrees
    ours = np.array([sky_at(when, TROMSO).apparent_elevation for when in instants])
    assert np.abs(ours - seen)[(seen > -1) | (seen < -5)].max() < 0.001


def test_refraction_has_no_step():
    airless = np.linspace(-90, 90, 18001)
    apparent = np.array([Sky(each, 0, True, 0, 0, 0).apparent_elevation for each in airless])
    assert 0 < np.diff(apparent).min() < np.diff(apparent).max() < 0.013
    assert apparent[airless >= -1] == pytest.approx(refract(airless[airless >= -1], 10, 1010), abs=0.001)
