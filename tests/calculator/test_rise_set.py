"""Rise, set and transit against DE440."""

from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lunation.calculator import Observer, elevation_crossings, events, next_event, sky_at
from tests.common import (
    BERLIN,
    KIRITIMATI,
    LONDON,
    OULU,
    QUITO,
    SYDNEY,
    TROMSO,
    at,
    instants,
    observers,
    seconds_off,
)
from tools import accuracy, de440

RISE_AND_SET = ["moonrise", "moonset"]


@pytest.mark.parametrize(
    ("place", "start"),
    [
        (LONDON, "1900-01-01"),
        (QUITO, "1971-12-15"),
        (SYDNEY, "2149-12-01"),
        (KIRITIMATI, "2016-12-15"),
        (Observer(-16.5, 180), "2026-06-01"),
        (Observer(-16.5, -180), "2026-06-01"),
        (Observer(62, -150), "2025-03-01"),
        (Observer(-64.9, -63), "2024-09-01"),
        (TROMSO, "2025-12-20"),
        (Observer(78.2, 15.6), "2034-01-01"),
        (Observer(88.5, -40), "2026-03-01"),
        (Observer(90, 0), "2026-03-01"),
        (Observer(-90, 139), "2026-03-01"),
    ],
)
@pytest.mark.slow
def test_a_month_of_rises_and_sets(place, start):
    error_s = accuracy.rise_set_error_s(at(start), at(start) + timedelta(days=30), place)
    assert error_s < 5


@pytest.mark.parametrize("side", [1, -1], ids=["barely up", "barely down"])
def test_a_moon_that_grazes_the_horizon_for_minutes(side):
    start, end = at("2024-10-10 14:00"), at("2024-10-10 18:00")
    longitude = 25.55 if side > 0 else 25.55 - 180
    times = de440.at_posix(np.arange(start.timestamp(), end.timestamp(), 20))
    latitude = 62.0 * side
    for _ in range(3):
        # Move until the limb's turning point is 4″ past the horizon.
        latitude += side * ((side * de440.limb_height_deg(latitude, longitude, times)).max() - 4 / 3600)
    place = Observer(latitude, longitude)
    first, second = events(start, end, place, RISE_AND_SET)
    assert second.time - first.time < timedelta(minutes=6)
    assert accuracy.rise_set_error_s(start, end, place, scan_step_s=20) < 5


def test_no_rise_that_day():
    before, after = events(at("2024-01-31 12:00"), at("2024-02-02 12:00"), LONDON, ["moonrise"])
    assert seconds_off(before.time, "2024-01-31 23:08:17") <= 5
    assert seconds_off(after.time, "2024-02-02 00:20:33") <= 5


def test_down_for_days():
    assert seconds_off(next_event("moonrise", at("2024-10-09"), OULU).time, "2024-10-11 17:05:58") <= 5
    assert seconds_off(next_event("moonset", at("2024-10-09"), OULU).time, "2024-10-11 17:25:26") <= 5


def test_up_for_days():
    assert sky_at(at("2025-12-31 12:00"), TROMSO).above_horizon
    assert seconds_off(next_event("moonset", at("2025-12-31"), TROMSO).time, "2026-01-05 11:22:11") <= 5


def test_next_rise_holds_until_its_instant():
    rise = next_event("moonrise", at("2022-02-11"), BERLIN)
    assert seconds_off(rise.time, "2022-02-11 10:39:39") <= 5
    for lead_s in (0.001, 1, 59, 3601, 40_000):
        assert next_event("moonrise", rise.time - timedelta(seconds=lead_s), BERLIN) == rise
    assert next_event("moonrise", rise.time, BERLIN).time > rise.time + timedelta(hours=23)


def test_transit_has_the_moon_up_and_due_south():
    transits = events(at("2026-01-01"), at("2027-01-01"), LONDON, ["transit"])
    assert len(transits) in (352, 353)
    times = de440.at_posix([transit.time.timestamp() for transit in transits])
    elevation, azimuth, _ = de440.seen_from(LONDON.latitude, LONDON.longitude, de440.MOON, times).altaz()
    assert elevation.degrees.min() > 0
    assert np.abs(azimuth.degrees - 180).max() < 0.02
    assert all(transit.details["above_horizon"] for transit in transits)


@settings(max_examples=100)
@given(instants, observers)
def test_rises_and_sets_alternate_and_flip_the_state(start, place):
    found = events(start, start + timedelta(days=30), place, RISE_AND_SET)
    assert len(found) >= 2
    assert all(before.kind != after.kind for before, after in pairwise(found))
    for event in found:
        risen = event.kind == "moonrise"
        assert sky_at(event.time, place).above_horizon == risen
        assert sky_at(event.time - timedelta(seconds=1), place).above_horizon != risen


@settings(max_examples=60)
@given(instants, observers, st.floats(-89, 89))
def test_no_elevation_crossing_is_missed(start, place, level):
    found = list(elevation_crossings(start, start + timedelta(days=2), place, level))
    above = sky_at(start - timedelta(seconds=1), place).elevation >= level
    for minutes in range(0, 2880, 20):
        when = start + timedelta(minutes=minutes)
        while found and found[0][0] <= when:
            above = found.pop(0)[1]
        assert (sky_at(when, place).elevation >= level) == above
