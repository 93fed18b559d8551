"""The short cuts that make the series quick."""

from math import cos, sin

import numpy as np
import pytest

from custom_components.lunation.calculator import ephemeris, events, moon_at, sky_at
from custom_components.lunation.calculator.dials import BYTE_ZERO, Dials
from custom_components.lunation.calculator.timescale import to_datetime
from tests.common import BERLIN
from tools import accuracy


@pytest.mark.parametrize("count", [0, 1, 2, 300])
@pytest.mark.parametrize("t", [-1.003, 0, 0.26971, 1.503])
def test_dials_follow_the_sines(count, t):
    angles = np.random.default_rng(count).uniform([0, 0, -0.002], [9, 70_000, 0.002], (count, 3)).tolist()
    dials = Dials(angles)
    for function, floats, raw in zip((sin, cos), dials.as_floats(t), dials.as_bytes(t), strict=True):
        expected = [function(phase + rate * t + chirp * t * t) for phase, rate, chirp in angles]
        assert list(floats) == pytest.approx(expected, abs=0.001)
        assert [byte / BYTE_ZERO - 1 for byte in raw] == pytest.approx(expected, abs=0.017)


def test_series_read_together_give_what_each_gives_alone():
    members = ephemeris.SUN_LONGITUDE_RAD, ephemeris.SUN_DISTANCE_KM, ephemeris.NUTATION_RAD
    for days in (-36000.3, 0, 1, 9851.7):
        assert ephemeris.SUN_AND_AXIS.at(days)[:3] == [series.at(days) for series in members]


def test_a_result_does_not_depend_on_what_was_asked_before():
    def answers(when):
        return (
            moon_at(when),
            sky_at(when, BERLIN),
            events(when, to_datetime(when.timestamp() + 90_000), BERLIN),
        )

    # More than any cache holds, so the second pass finds some cached and computes the rest again.
    instants = list(map(to_datetime, accuracy.random_instants_s(200, seed=3)))
    assert list(map(answers, instants)) == list(map(answers, reversed(instants)))[::-1]
