"""The short cuts that make the series quick."""

from math import cos, sin

import numpy as np
import pytest

from custom_components.lunation.calculator import ephemeris, events, moon_at, sky_at
from custom_components.lunation.calculator.coefficients import earth, moon, sun
from custom_components.lunation.calculator.dials import BYTE_ZERO, Dials
from custom_components.lunation.calculator.series import Series
from custom_components.lunation.calculator.timescale import to_datetime
from tests.common import BERLIN
from tools import accuracy

TABLES = {
    f"{body.__name__.rpartition('.')[2]}.{name}": table
    for body in (moon, sun, earth)
    for name, table in vars(body).items()
    if name.isupper()
}
# From 1900 to 2149, and either side of a cell's edge, where its polynomial is at its worst.
DAYS = [*np.random.default_rng(4).uniform(-36_525, 54_786, 400), -36_523.000001, -36_522.999999, 0, 1]
# In arcseconds or kilometres: a tenth of the fit's own worst error in longitude.
SHORT_CUT_ERROR = 0.045


def plain_sum(table, days):
    """A series as it is defined, one sine after another."""
    polynomial, *terms = (list(map(float, line.split())) for line in table.strip().splitlines())
    t = np.asarray(days) / 36_525
    value = sum(coefficient * t**power for power, coefficient in enumerate(polynomial))
    for amplitude, power, phase, rate, chirp in terms:
        value += amplitude * t**power * np.sin(phase + rate * t + chirp * t**2)
    return value


@pytest.mark.parametrize("name", TABLES)
def test_the_packed_sines_give_the_plain_sum(name):
    table, series = TABLES[name], Series(TABLES[name])
    # A kilometre of the Sun's distance is 7 parts in a billion.
    bound = 1 if table is sun.DISTANCE_KM else SHORT_CUT_ERROR
    assert np.abs(list(map(series.at, DAYS)) - plain_sum(table, DAYS)).max() < bound
    later, earlier = (plain_sum(table, np.add(DAYS, step)) for step in (0.001, -0.001))
    # At the ends of its span, a polynomial's slope is less sure than its value.
    assert np.abs(list(map(series.rate_per_day, DAYS)) - (later - earlier) / 0.002).max() < 3 * bound


def test_a_difference_nearby_gives_the_plain_sums():
    ahead = Series(moon.LONGITUDE_ARCSEC).expansion(0.01, minus=Series(sun.LONGITUDE_ARCSEC))
    found = [np.polynomial.polynomial.polyval(0.01, ahead.about(days - 0.01)) for days in DAYS]
    expected = plain_sum(moon.LONGITUDE_ARCSEC, DAYS) - plain_sum(sun.LONGITUDE_ARCSEC, DAYS)
    assert np.abs(found - expected).max() < SHORT_CUT_ERROR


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
