"""Eclipses, full moon names, and what holds for events of every kind."""

import math
from dataclasses import replace
from datetime import timedelta
from zoneinfo import ZoneInfo

import astronomy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skyfield import eclipselib

from custom_components.lunation.calculator import EventKind, InputError, Skyline, events, next_event
from tests.common import LONDON, QUITO, SYDNEY, at, instants, observers, seconds_off
from tools import de440


def test_every_eclipse_matches_skyfield():
    start, end = at("1900-01-01"), at("2150-01-01")
    found = events(start, end, kinds=["lunar_eclipse"])
    times, codes, extra = eclipselib.lunar_eclipses(
        *de440.at_posix([start.timestamp(), end.timestamp()]), de440.EPHEMERIS
    )
    # Skyfield times the peak with aberration but measures the miss without, so measure it again.
    moon, sun = (de440.EARTH.at(times).observe(body).apparent() for body in (de440.MOON, de440.SUN))
    reach = extra["moon_radius_radians"] - (math.pi - moon.separation_from(sun).radians)
    magnitudes = (
        (extra[f"{shadow}_radius_radians"] + reach) / (2 * extra["moon_radius_radians"])
        for shadow in ("umbra", "penumbra")
    )
    # Its Sun is 640 km larger and ours lies on the ecliptic, so the faintest may differ.
    faintest = 0.003
    expected = [row for row in zip(times.tt, codes, *magnitudes, strict=True) if row[3] > faintest]
    found = [event for event in found if event.details["penumbral_magnitude"] > faintest]
    ours_tt = de440.at_posix([event.time.timestamp() for event in found]).tt
    assert len(found) > 550
    for event, our_tt, (tt, code, umbral, penumbral) in zip(found, ours_tt, expected, strict=True):
        assert abs(our_tt - tt) * 86400 < 5
        assert event.details["umbral_magnitude"] == pytest.approx(umbral, abs=0.002)
        assert event.details["penumbral_magnitude"] == pytest.approx(penumbral, abs=0.002)
        if min(abs(umbral), abs(umbral - 1)) > 0.002:
            assert event.details["type"] == eclipselib.LUNAR_ECLIPSES[code].lower()


def test_contacts_match_astronomy_engine():
    for event in events(at("2018-01-01"), at("2020-12-31"), kinds=["lunar_eclipse"]):
        reference = astronomy.SearchLunarEclipse(
            astronomy.Time.Make(event.time.year, event.time.month, event.time.day - 1, 0, 0, 0)
        )
        halves_min = {
            "penumbral": reference.sd_penum,
            "partial": reference.sd_partial,
            "total": reference.sd_total,
        }
        for stage, half_min in halves_min.items():
            assert (f"{stage}_start" in event.details) == (half_min > 0)
            for edge, sign in (("start", -1), ("end", 1)) if half_min else ():
                expected = reference.peak.AddDays(sign * half_min / 1440).Utc().replace(tzinfo=None)
                assert seconds_off(event.details[f"{stage}_{edge}"], expected.isoformat()) < 60


@pytest.mark.parametrize(
    ("day", "place", "visible"),
    [
        ("2025-03-14", QUITO, True),
        ("2025-03-14", LONDON, True),  # sets eclipsed
        ("2025-09-07", LONDON, True),  # rises eclipsed
        ("2025-09-07", QUITO, False),
        ("2026-03-03", LONDON, False),
        ("2026-03-03", SYDNEY, True),
    ],
)
def test_eclipse_visibility(day, place, visible):
    (eclipse,) = events(at(day), at(day) + timedelta(days=1), place, ["lunar_eclipse"])
    assert eclipse.details["visible"] is visible


def full_moon(day, place=None, zone="UTC"):
    (event,) = events(at(day), at(day) + timedelta(days=1), place, "full_moon", zone=ZoneInfo(zone))
    return event.details


@pytest.mark.parametrize(
    ("day", "north", "south"),
    [
        ("2025-01-13", "wolf", "buck"),
        ("2025-03-14", "worm", "harvest"),
        ("2025-04-13", "pink", "hunters"),
        ("2025-09-07", "corn", "worm"),
        ("2025-10-07", "harvest", "pink"),
        ("2025-11-05", "hunters", "flower"),
        ("2026-09-26", "harvest", "worm"),
        ("2026-10-26", "hunters", "pink"),
        ("2026-11-24", "beaver", "flower"),
    ],
)
def test_full_moon_names(day, north, south):
    assert (full_moon(day)["name"], full_moon(day, SYDNEY)["name"]) == (north, south)


@pytest.mark.parametrize(
    ("day", "zone", "labels"),
    [
        ("2016-11-14", "UTC", {"supermoon"}),
        ("2025-04-13", "UTC", {"micromoon"}),
        ("2023-08-31", "UTC", {"supermoon", "blue_moon"}),
        ("2018-03-31", "UTC", {"blue_moon"}),
        ("2018-03-31", "Pacific/Auckland", set()),
        ("2025-01-13", "UTC", set()),
    ],
)
def test_full_moon_labels(day, zone, labels):
    assert {label for label, value in full_moon(day, zone=zone).items() if value is True} == labels


@settings(max_examples=60)
@given(instants, observers, st.floats(0, 20))
def test_a_span_can_be_cut_anywhere(start, place, cut_days):
    end, cut = start + timedelta(days=20), start + timedelta(days=cut_days)
    whole = events(start, end, place)
    assert whole == events(start, cut, place) + events(cut, end, place)
    assert [event.time for event in whole] == sorted(event.time for event in whole)


@pytest.mark.parametrize("kind", EventKind)
def test_the_start_is_in_and_the_end_is_out(kind):
    garden = replace(LONDON, skyline=Skyline.parse("90-140 35"))
    event = next_event(kind, at("2026-01-01"), garden)
    second = timedelta(seconds=1)
    assert event.time.utcoffset() == timedelta(0)
    assert events(event.time, event.time + second, garden, [kind]) == [event]
    assert events(event.time - second, event.time, garden, [kind]) == []
    assert events(event.time, event.time, garden, [kind]) == []
    assert next_event(kind, at("2149-12-31 23:59:59"), garden) is None


def test_without_a_place_there_are_no_rises():
    assert {event.kind for event in events(at("2026-03-01"), at("2026-04-01"))} == set(list(EventKind)[:7])


@pytest.mark.parametrize(
    ("start", "end", "kinds", "key"),
    [
        ("2026-02-01", "2026-01-01", None, "reversed_span"),
        ("2149-02-01", "2151-01-01", None, "outside_precise_span"),
        ("2026-01-01", "2026-02-01", ["moonrise"], "place_needed"),
        ("2026-01-01", "2026-02-01", ["half_moon"], "unknown_choice"),
    ],
)
def test_refusals(start, end, kinds, key):
    with pytest.raises(InputError) as refusal:
        events(at(start), at(end), kinds=kinds)
    assert refusal.value.key == key
