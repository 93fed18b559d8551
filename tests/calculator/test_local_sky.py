"""Dark and moonlit spans, local light, and the smaller things that depend on the place."""

import math
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from skyfield.framelib import ecliptic_frame

from custom_components.lunation.calculator import (
    EventKind,
    InputError,
    Observer,
    Skyline,
    clear_of_skyline,
    dark_spans,
    events,
    local_moonlight_lux,
    moonlit_spans,
    next_event,
    parallactic_angle,
    previous_event,
    sky_at,
    topocentric_ecliptic,
)
from tests.common import LONDON, QUITO, SYDNEY, TROMSO, at
from tools import de440

GARDEN = replace(LONDON, skyline=Skyline.parse("90-140 35"))
POLE = Observer(-90, 0)
SECOND = timedelta(seconds=1)


@pytest.mark.parametrize(
    ("place", "day", "sun_below"),
    [
        (LONDON, "2026-05-16", -18),  # the last dark nights before summer
        (TROMSO, "2025-12-22", -18),
        (QUITO, "2026-03-04", -12),
        (SYDNEY, "2026-07-18", -6),
    ],
)
def test_dark_spans(place, day, sun_below):
    start, end = at(day), at(day) + timedelta(days=10)
    where, seconds = (place.latitude, place.longitude), (int(start.timestamp()), int(end.timestamp()))
    sun = de440.altaz_deg(*where, de440.SUN, *seconds)[0]
    moon, _, distance = de440.altaz_deg(*where, de440.MOON, *seconds)
    dark = (sun < sun_below) & (moon + np.degrees(1737.4 / distance) + 34 / 60 < 0)
    expected = [s for s, _ in de440.changes_s(np.pad(dark, 1), seconds[0] - 1)]
    assert len(expected) > 4
    found = dark_spans(start, end, place, sun_below=sun_below)
    assert [edge.timestamp() for span in found for edge in span] == pytest.approx(expected, abs=2)


def test_white_nights_are_not_dark():
    assert dark_spans(at("2026-06-01"), at("2026-07-15"), LONDON) == []


def test_polar_night_is_dark_for_days_wherever_the_search_began():
    spans = dark_spans(at("2026-05-15"), at("2026-07-30"), POLE)
    assert timedelta(days=12) < max(end - start for start, end in spans) < timedelta(days=15)
    # A long search works in batches, and one of them ends inside a dark span.
    seam = spans[1].start + timedelta(days=1)
    assert spans[1] in dark_spans(seam - timedelta(days=128), at("2026-07-30"), POLE)


def test_a_skyline_makes_no_night_darker():
    week = at("2026-01-05"), at("2026-01-12")
    assert dark_spans(*week, GARDEN) == dark_spans(*week, LONDON) != []


def test_local_moonlight():
    behind, clear = at("2026-03-02 20:00"), at("2026-03-03 00:00")
    assert 90 < sky_at(behind, LONDON).azimuth < 140
    assert [clear_of_skyline(behind, place) for place in (LONDON, GARDEN)] == [True, False]
    assert local_moonlight_lux(behind, GARDEN) == 0 < local_moonlight_lux(behind, LONDON)
    shares = [
        local_moonlight_lux(clear, GARDEN, c) / sky_at(clear, LONDON).moonlight_lux for c in (0, 0.5, 1)
    ]
    assert shares == pytest.approx([1, 0.929, 0.25], abs=0.0001)


@pytest.mark.parametrize(
    ("place", "day", "threshold", "clouds", "count"),
    [
        (GARDEN, "2026-03-01 12:00", 0.02, 0.8, 2),
        (QUITO, "2025-03-13 12:00", 0.02, 0, 3),  # a total eclipse parts the first night
        (QUITO, "2024-09-17 12:00", 0.15, 0, 3),  # so does a partial one, near the threshold
        (TROMSO, "2025-12-04 12:00", 0.1, 0, 2),
        (SYDNEY, "2026-03-22 02:00", 0, 1, 2),
    ],
)
def test_moonlit_spans_agree_with_the_light(place, day, threshold, clouds, count):
    start, end = at(day), at(day) + timedelta(days=2)
    spans = moonlit_spans(start, end, place, threshold_lux=threshold, cloud_fraction=clouds)
    assert len(spans) >= count
    edges = [edge - back * SECOND for span in spans for edge in span for back in (0, 1) if start < edge < end]
    for when in [*edges, *(start + timedelta(minutes=minutes) for minutes in range(0, 2880, 2))]:
        lit = sky_at(when, place).sun_elevation < -6 and local_moonlight_lux(when, place, clouds) > threshold
        assert any(span.start <= when < span.end for span in spans) == lit


@pytest.mark.parametrize(
    "call",
    [
        lambda when: local_moonlight_lux(when, LONDON, 75),
        lambda when: moonlit_spans(when, when, LONDON, threshold_lux=-1),
        lambda when: dark_spans(when, when, LONDON, sun_below=18),
        lambda when: dark_spans(when, when, LONDON, sun_below=math.nan),
    ],
)
def test_numbers_out_of_range(call):
    with pytest.raises(InputError) as refusal:
        call(at("2026-01-01"))
    assert refusal.value.key == "out_of_range"


@pytest.mark.parametrize("place", [TROMSO, QUITO, SYDNEY])
def test_underfoot(place):
    found = events(at("2025-03-01"), at("2025-03-29"), place, ["underfoot"])
    times = de440.at_posix([event.time.timestamp() for event in found])
    seen = de440.seen_from(place.latitude, place.longitude, de440.MOON, times)
    # A lunar day is 24 h 50 min.
    assert len(found) in (27, 28)
    assert seen.hadec()[0].hours % 24 * 3600 == pytest.approx(12 * 3600, abs=2)
    assert [event.details["elevation"] for event in found] == pytest.approx(
        seen.altaz()[0].degrees, abs=0.0002
    )
    assert any(event.details["above_horizon"] for event in found) == (place is TROMSO)


@pytest.mark.parametrize("kind", EventKind)
def test_previous_and_next_events_and_their_bounds(kind):
    first = next_event(kind, at("2026-09-01"), GARDEN)
    second = next_event(kind, first.time, GARDEN)
    assert previous_event(kind, second.time, GARDEN) == second
    assert previous_event(kind, second.time - SECOND, GARDEN) == first
    assert previous_event(kind, second.time - SECOND, GARDEN, since=first.time) == first
    assert previous_event(kind, second.time - SECOND, GARDEN, since=first.time + SECOND) is None
    assert next_event(kind, first.time, GARDEN, until=second.time + SECOND) == second
    assert next_event(kind, first.time, GARDEN, until=second.time) is None
    assert previous_event(kind, at("1900-01-01"), GARDEN) is None


def test_new_kinds_come_only_when_asked_for():
    kinds = {event.kind for event in events(at("2026-08-01"), at("2026-09-01"), GARDEN)}
    assert kinds == set(EventKind) - {"underfoot", "skyline_rise", "skyline_set", "solar_eclipse"}


@pytest.mark.parametrize("place", [LONDON, QUITO, SYDNEY])
def test_topocentric_angles(place):
    instants = [at("1950-01-01") + timedelta(days=1234.567 * step) for step in range(40)]
    times = de440.at_posix([when.timestamp() for when in instants])
    seen = de440.seen_from(place.latitude, place.longitude, de440.MOON, times)
    latitude, longitude, _ = seen.frame_latlon(ecliptic_frame)
    assert np.array([topocentric_ecliptic(when, place) for when in instants]) == pytest.approx(
        np.column_stack([longitude.degrees, latitude.degrees]), abs=1 / 3600
    )
    hour, declination = (angle.radians for angle in seen.hadec()[:2])
    # Meeus, formula 14.1.
    across = math.tan(math.radians(place.latitude)) * np.cos(declination) - np.sin(declination) * np.cos(hour)
    assert [parallactic_angle(when, place) for when in instants] == pytest.approx(
        np.degrees(np.arctan2(np.sin(hour), across)), abs=0.005
    )
