"""Spans of moonlight and of night, against DE440 sampled every ten minutes."""

import math
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest

from custom_components.lunation.calculator import InputError, moonlight_spans, night_spans
from tests.common import LONDON, QUITO, SYDNEY, TROMSO, at
from tools import de440

START, END = at("2026-02-20"), at("2026-03-10")
SAMPLES_S = np.arange(START.timestamp(), END.timestamp(), 600)


def inside(spans):
    assert all(before.end < after.start for before, after in pairwise(spans))
    return [any(span.start.timestamp() <= s < span.end.timestamp() for span in spans) for s in SAMPLES_S]


@pytest.mark.parametrize(
    ("place", "limits"),
    [
        (LONDON, {}),
        (LONDON, {"azimuth_from": 100, "azimuth_to": 170, "min_elevation": 10, "max_elevation": 35}),
        (SYDNEY, {"azimuth_from": 330, "azimuth_to": 40, "min_illumination": 0.6, "after_dark": True}),
        (TROMSO, {"azimuth_from": 200, "azimuth_to": 160, "after_dark": True}),
        (QUITO, {"azimuth_from": 0, "azimuth_to": 180, "min_elevation": 60, "min_illumination": 0.995}),
    ],
)
def test_moonlight_spans(place, limits):
    times, where = de440.at_posix(SAMPLES_S), (place.latitude, place.longitude)
    elevation, azimuth = (angle.degrees for angle in de440.seen_from(*where, de440.MOON, times).altaz()[:2])
    left, right = limits.get("azimuth_from", 0), limits.get("azimuth_to", 360)
    expected = (
        (de440.limb_height_deg(*where, times) > 0)
        & ((azimuth >= left) & (azimuth <= right) if left < right else (azimuth >= left) | (azimuth <= right))
        & (elevation >= limits.get("min_elevation", -90))
        & (elevation <= limits.get("max_elevation", 90))
        & (de440.illumination(times) >= limits.get("min_illumination", 0))
        & (
            de440.seen_from(*where, de440.SUN, times).altaz()[0].degrees
            < (-6 if "after_dark" in limits else 91)
        )
    )
    assert expected.any()
    assert inside(moonlight_spans(START, END, place, **limits)) == expected.tolist()


def test_night_spans():
    sun = de440.seen_from(LONDON.latitude, LONDON.longitude, de440.SUN, de440.at_posix(SAMPLES_S))
    assert inside(night_spans(START, END, LONDON)) == (sun.altaz()[0].degrees < -0.833).tolist()


def test_polar_night_and_midnight_sun():
    winter, summer, day = at("2025-12-21"), at("2026-06-21"), timedelta(days=1)
    assert night_spans(winter, winter + day, TROMSO) == [(winter, winter + day)]
    assert night_spans(summer, summer + day, TROMSO) == []


@pytest.mark.parametrize(
    ("limits", "key"),
    [
        ({"azimuth_from": 90, "azimuth_to": 90}, "empty_azimuth_range"),
        ({"min_elevation": 40, "max_elevation": 20}, "reversed_range"),
        ({"azimuth_to": 361}, "out_of_range"),
        ({"min_illumination": math.nan}, "out_of_range"),
    ],
)
def test_refusals(limits, key):
    with pytest.raises(InputError) as refusal:
        moonlight_spans(START, END, LONDON, **limits)
    assert refusal.value.key == key
