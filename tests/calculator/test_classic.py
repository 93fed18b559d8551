"""The two published algorithms, against what their authors printed."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skyfield.timelib import GREGORIAN_START, compute_calendar_date

from custom_components.lunation.calculator import InputError, Phase, moon_at, moon_on
from custom_components.lunation.calculator.civil import days_since_1970
from custom_components.lunation.calculator.obyrne import illumination_and_waxing
from tests.common import at, instants
from tools import de440

OBYRNE_TABLE = [
    0.086059, 0.036332, 0.019999, 0.010258, 0.005273, 0.003702, 0.002846, 0.002603, 0.002304, 0.002256,
    0.002143, 0.002083, 0.002071, 0.002057, 0.002001, 0.001958, 0.001954, 0.001943, 0.001937,
]  # fmt: skip
# Printed by O'Byrne's own C function.
OBYRNE_VALUES = [
    (-2000000000, 0.105798058364),
    (-123456789, 0.825149290846),
    (0, 0.496494303429),
    (1080129600, 0.123706589227),
    (1774386000, 0.395203284675),
    (5000000000, 0.956511431105),
]


def true_fraction(instants_s):
    """DE440 under O'Byrne's own ΔT, with which her table was made."""
    delta_t_s = 45 + 50 * instants_s / 86400 / 36525
    return de440.illumination(de440.TIMESCALE.tt_jd(de440.UNIX_EPOCH_JD + (instants_s + delta_t_s) / 86400))


@pytest.fixture(scope="module")
def daily():
    instants_s = np.arange(at("1900-01-01").timestamp(), at("2150-01-01").timestamp(), 86400)
    return instants_s, true_fraction(instants_s)


@pytest.mark.parametrize(("terms", "published"), list(enumerate(OBYRNE_TABLE)))
@pytest.mark.slow
def test_obyrne_error_table(daily, terms, published):
    def errors(instants_s, truth):
        return np.abs(truth - [illumination_and_waxing(time_s, terms)[0] for time_s in instants_s.tolist()])

    worst_days_s = daily[0][np.argsort(errors(*daily))[-100:]]
    hourly_s = (worst_days_s[:, None] + np.arange(-24, 25) * 3600).ravel()
    worst = errors(hourly_s, true_fraction(hourly_s)).max()
    # Her ephemeris and sampling differ from ours.
    assert abs(worst - published) <= min(0.02 * published, 0.00015)


@pytest.mark.parametrize(("time_s", "expected"), OBYRNE_VALUES)
def test_obyrne_to_the_last_digits(time_s, expected):
    moon = moon_at(datetime.fromtimestamp(time_s, UTC), model="classic")
    assert moon.illumination == pytest.approx(expected, abs=1e-10)


@given(instants, st.integers(0, 18))
def test_waxing_is_the_sign_of_the_derivative(when, terms):
    before, now, after = (
        moon_at(when + timedelta(seconds=lag_s), model="classic", terms=terms) for lag_s in (-5, 0, 5)
    )
    assert now.waxing == (after.illumination > before.illumination)


@pytest.mark.parametrize("terms", [-1, 19, 2.5, float("nan")])
def test_terms_out_of_range(terms):
    with pytest.raises(InputError, match="terms must be a number from 0 to 18"):
        moon_at(at("2026-03-24"), model="classic", terms=terms)


def test_schmitts_sample_output():
    moon = moon_on(2004, 3, 24)
    assert (moon.phase, moon.zodiac, moon.constellation) == ("waxing_crescent", "aries", "aries")
    values = moon.age_days, moon.distance_km / 6378.14, moon.latitude, moon.longitude
    assert [round(value, 2) for value in values] == [3.31, 62.87, -0.1, 44.92]
    assert moon == moon_at(at("2004-03-24 12:00"), model="classic")


def test_schmitts_longitude_stays_on_the_circle_and_phases_are_eighths():
    for day in range(3000):
        moon = moon_at(at("2020-01-01") + timedelta(days=day), model="classic")
        assert 0 <= moon.longitude < 360
        assert moon.phase == list(Phase)[round(moon.age_days / 29.5306 * 8) % 8]


@given(st.integers(-1_900_000, 5_300_000))
def test_day_count_matches_skyfields_calendar(day_number):
    year, month, day = compute_calendar_date(day_number, GREGORIAN_START)
    assert days_since_1970(year, month, day) == day_number - 2440588
    assert 0 <= moon_on(year, month, day).age_days < 29.53


def test_the_calendar_reform():
    assert days_since_1970(1582, 10, 15) == (date(1582, 10, 15) - date(1970, 1, 1)).days
    assert days_since_1970(1582, 10, 15) - days_since_1970(1582, 10, 4) == 1
    assert days_since_1970(1500, 3, 1) - days_since_1970(1500, 2, 29) == 1


@pytest.mark.parametrize(
    ("written", "key"),
    [
        ((1582, 10, 5), "calendar_gap"),
        ((1582, 10, 14), "calendar_gap"),
        ((1700, 2, 29), "no_such_day"),
        ((1501, 2, 29), "no_such_day"),
        ((2026, 4, 31), "no_such_day"),
        ((2026, 4, 0), "no_such_day"),
        ((2026, 13, 1), "no_such_month"),
        ((10000, 1, 1), "out_of_range"),
    ],
)
def test_dates_that_never_were(written, key):
    with pytest.raises(InputError) as refusal:
        moon_on(*written)
    assert refusal.value.key == key
