"""Phase names and age. Instants quoted here are DE440's."""

from datetime import timedelta
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.lunation.calculator import Phase, PhaseNaming, events, moon_at, next_change, next_event
from custom_components.lunation.calculator.names import QUARTER_KINDS
from tests.common import at, instants, seconds_off
from tools import accuracy, de440

ZONES = ["UTC", "Pacific/Kiritimati", "Pacific/Pago_Pago", "Asia/Kathmandu", "America/Chicago"]


@pytest.mark.parametrize("naming", ["window", "calendar_day"])
@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize(("month", "phase"), [("02", "new_moon"), ("11", "full_moon")])
def test_a_daily_look_skips_no_phase(month, phase, zone, naming):
    for hour in range(24):
        days = [at(f"2024-{month}-{day:02} {hour:02}:00", zone) for day in range(4, 28)]
        names = [moon_at(day, phase_naming=naming, zone=ZoneInfo(zone)).phase for day in days]
        assert names.count(phase) == 1


@pytest.mark.parametrize(
    ("when", "phase"),
    [
        (at("2023-09-28 20:00", "America/Chicago"), "full_moon"),
        (at("2025-10-07 20:00"), "waning_gibbous"),
        (at("2024-12-02 12:00"), "waxing_crescent"),
    ],
)
def test_names_near_a_principal_phase(when, phase):
    assert moon_at(when).phase == phase


def test_age_counts_from_the_true_new_moon():
    moon = moon_at(at("2024-12-02 12:00"))
    assert moon.age_days == pytest.approx(1.235, abs=0.0005)
    assert moon.waxing


@pytest.mark.parametrize(
    ("kind", "instant", "zone"),
    [
        ("new_moon", "2024-02-09 22:59:10", "UTC"),
        ("full_moon", "2024-11-15 21:28:30", "UTC"),
        ("full_moon", "2023-09-29 09:57:32", "UTC"),
        ("full_moon", "2025-10-07 03:47:36", "UTC"),
        ("new_moon", "2024-12-01 06:21:25", "UTC"),
        ("full_moon", "2025-11-05 14:19:18", "Europe/Amsterdam"),
    ],
)
def test_instants(kind, instant, zone):
    assert seconds_off(next_event(kind, at(instant, zone) - timedelta(days=20)).time, instant, zone) <= 3


def test_calendar_day_defaults_to_the_zone_of_the_time():
    # The full moon of 2024-11-15 21:28 UTC falls on the 16th in Sydney.
    when = at("2024-11-16 23:00", "Australia/Sydney")
    assert (
        moon_at(when.astimezone(ZoneInfo("Australia/Sydney")), phase_naming="calendar_day").phase
        == "full_moon"
    )
    assert moon_at(when, phase_naming="calendar_day").phase == "waning_gibbous"


def test_octants_follow_de440():
    instants_s = accuracy.random_instants_s(500, seed=8)
    expected = (de440.elongation_deg(de440.at_posix(instants_s)) + 22.5) // 45 % 8
    names = [
        moon_at(at("1970-01-01") + timedelta(seconds=s), phase_naming="octants").phase for s in instants_s
    ]
    assert names == [list(Phase)[int(octant)] for octant in expected]


@given(instants, st.sampled_from(PhaseNaming), st.sampled_from(ZONES))
def test_names_come_in_order(start, naming, zone):
    names = [
        moon_at(start + timedelta(hours=hours), phase_naming=naming, zone=ZoneInfo(zone)).phase
        for hours in range(0, 720, 11)
    ]
    order = [list(Phase).index(name) for name, _ in groupby(names)]
    assert len(order) >= 8
    assert all((after - before) % 8 == 1 for before, after in pairwise(order))


@given(instants)
def test_values_agree_with_each_other_and_with_events(when):
    moon = moon_at(when)
    recent = events(when - timedelta(days=30), when + timedelta(seconds=1), kinds=QUARTER_KINDS)
    born = [event.time for event in recent if event.kind == "new_moon"][-1]
    assert moon.age_days == pytest.approx((when - born) / timedelta(days=1))
    assert moon.waxing == (recent[-1].kind in ("new_moon", "first_quarter"))
    assert 0 <= moon.illumination <= 1
    assert 0 <= moon.longitude < 360
    assert abs(moon.latitude) < 5.35
    assert 356_300 < moon.distance_km < 406_800
    assert 29.3 < moon.angular_diameter * 60 < 33.6


@given(instants, st.sampled_from(QUARTER_KINDS))
def test_the_window_is_twelve_hours_either_side(when, kind):
    instant = next_event(kind, when).time

    def change(after):
        return next_change(lambda time: moon_at(time).phase, after, after + timedelta(days=2))

    assert change(instant - timedelta(days=1)) == instant - timedelta(hours=12)
    assert change(instant) == instant + timedelta(hours=12)
    assert moon_at(instant).phase == kind
