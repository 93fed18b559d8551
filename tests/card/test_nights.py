"""The night that the card shows, from noon to noon."""

from datetime import datetime, timedelta

import ephem
import pytest

from custom_components.lunation.calculator import Observer
from tests.common import KIRITIMATI, LONDON, SYDNEY, TROMSO, at

from .common import ZONE, peer

REYKJAVIK = Observer(64.15, -21.94)


async def move(hass, observer):
    await hass.config.async_update(latitude=observer.latitude, longitude=observer.longitude)


def times(reply, *keys):
    return [datetime.fromisoformat(reply[key]) for key in keys]


@pytest.mark.parametrize(
    ("observer", "zone", "time", "evening"),
    [
        # The Sun rises at 08:00.
        (LONDON, "Europe/London", "2024-12-15 23:59", "2024-12-15"),
        (LONDON, "Europe/London", "2024-12-16 07:55", "2024-12-15"),
        (LONDON, "Europe/London", "2024-12-16 08:05", "2024-12-16"),
        (LONDON, "Europe/London", "2024-12-16 12:00", "2024-12-16"),
        # It sets at 00:04, and rises at 02:55.
        (REYKJAVIK, "Atlantic/Reykjavik", "2025-06-22 00:01", "2025-06-21"),
        (REYKJAVIK, "Atlantic/Reykjavik", "2025-06-22 03:05", "2025-06-22"),
        # It does not rise, and it does not set.
        (TROMSO, "Europe/Oslo", "2024-12-16 11:59", "2024-12-15"),
        (TROMSO, "Europe/Oslo", "2024-12-16 12:00", "2024-12-16"),
        (TROMSO, "Europe/Oslo", "2025-06-21 23:00", "2025-06-21"),
        (TROMSO, "Europe/Oslo", "2025-06-22 06:00", "2025-06-22"),
        # The clock is a day ahead of the Sun.
        (KIRITIMATI, "Pacific/Kiritimati", "2025-03-02 02:00", "2025-03-01"),
    ],
)
async def test_the_night_under_way_or_by_day_the_coming_one(hass, ask, observer, zone, time, evening):
    await move(hass, observer)
    night = await ask("night", time=at(time, zone).isoformat(), time_zone=zone, language="en")
    start, end, until = times(night, "start", "end", "until")
    assert (night["evening"], start) == (evening, at(f"{evening} 12:00", zone))
    assert at(time, zone) < until <= end == start + timedelta(days=1)
    after = await ask("night", time=night["until"], time_zone=zone, language="en")
    assert after["start"] == night["end"]


@pytest.mark.parametrize(("evening", "hours"), [("2026-03-28", 23), ("2026-10-24", 25)])
async def test_a_night_when_the_clocks_change(ask, evening, hours):
    night = await ask("night", evening)
    start, end = times(night, "start", "end")
    assert (start, end - start) == (at(f"{evening} 12:00", "Europe/London"), timedelta(hours=hours))
    assert len(night["dark"]) == 1
    expected = [peer(ephem.Moon(), start + timedelta(hours=hour))[0] for hour in range(hours + 1)]
    assert night["elevations"][::4] == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize(
    "zone", ["Europe/London", "America/Sao_Paulo", "America/Los_Angeles", "Asia/Kolkata"]
)
async def test_a_night_is_whole_for_a_viewer_far_from_the_place(hass, ask, zone):
    await move(hass, SYDNEY)
    for hour in range(0, 24, 3):
        when = at(f"2025-06-21 {hour:02}:30")
        night = await ask("night", time=when.isoformat(), time_zone=zone, language="en")
        ((dusk, dawn),) = night["night"]
        assert 0 < dusk < dawn < 1
        start, until = times(night, "start", "until")
        assert timedelta(0) < until - when <= timedelta(days=1)
        assert (start + timedelta(days=dusk) < when) == (peer(ephem.Sun(), when, SYDNEY)[0] < -0.833)


async def test_a_picked_day_gives_the_night_of_its_eclipse(ask):
    # By NASA, greatest eclipse is at 02:44 UT on 18 September 2024.
    for day, evening in (("17", "17"), ("18", "17"), ("19", "19")):
        assert (await ask("night", f"2024-09-{day}", **ZONE))["evening"] == f"2024-09-{evening}"
    night = await ask("night", "2024-09-18")
    assert night["highlight"].startswith("2024-09-18T02:44")
    assert [mark["kind"] for mark in night["marks"]] == ["full_moon", "lunar_eclipse"]


async def test_a_picked_night_keeps_the_mark_of_that_morning(ask):
    # By the US Naval Observatory, full moon is at 03:47 UT.
    night = await ask("night", "2025-10-07")
    assert [mark["kind"] for mark in night["marks"]] == ["full_moon"]
    assert times(night, "highlight") == [at("2025-10-08 00:00", "Europe/London")]
