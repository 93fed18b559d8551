"""The precise model against JPL DE440."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from skyfield.api import load_constellation_map, load_constellation_names
from skyfield.framelib import ecliptic_J2000_frame

from custom_components.lunation.calculator import Constellation, InputError, Zodiac, moon_at, next_change
from custom_components.lunation.calculator import series as series_module
from custom_components.lunation.calculator.coefficients import moon as moon_tables
from custom_components.lunation.calculator.timescale import to_datetime, tt_days
from tests.common import at
from tools import accuracy, de440
from tools.paths import INTEGRATION

SCHMITT_SECTOR_ENDS = [
    33.18, 51.16, 93.44, 119.48, 135.3, 173.34, 224.17, 242.57, 271.26, 302.49, 311.72, 348.58,
]  # fmt: skip


@pytest.mark.slow
def test_position_and_illumination():
    edges_s = [at("1900-01-01").timestamp(), at("2149-12-31 23:59:59").timestamp()]
    errors = accuracy.position_errors(np.append(accuracy.random_instants_s(6000, seed=440), edges_s))
    assert errors["longitude_arcsec"] < 1
    assert errors["latitude_arcsec"] < 1
    assert errors["distance_km"] < 0.3
    assert errors["illumination"] < 0.000005


@pytest.mark.slow
def test_every_principal_phase():
    assert accuracy.phase_error_s(at("1900-01-01"), at("2150-01-01")) < 3


@pytest.mark.slow
def test_every_apsis():
    assert accuracy.apsis_error_s(at("1900-01-01"), at("2150-01-01")) < 30


def test_terrestrial_time_follows_leap_seconds_and_delta_t():
    new_years_s = [
        at(f"{year}-{month}-01").timestamp() for year in range(1900, 2030) for month in ("01", "07")
    ]
    instants_s = np.array([time_s + lag_s for time_s in new_years_s for lag_s in (-1, 0)])
    ours = np.array([tt_days(time_s) for time_s in instants_s])
    assert np.abs(ours - (de440.at_posix(instants_s).tt - de440.J2000_JD)).max() * 86400 < 0.1


def test_coefficients_are_small():
    assert (
        sum(path.stat().st_size for path in (INTEGRATION / "calculator/coefficients").glob("*.py")) <= 100_000
    )


def test_python_311_sums_give_the_same_series(monkeypatch):
    fast_km = series_module.Series(moon_tables.DISTANCE_KM).at(9500.3)
    monkeypatch.setattr(series_module, "_sumprod", series_module._slow_sumprod)
    assert series_module.Series(moon_tables.DISTANCE_KM).at(9500.3) == pytest.approx(fast_km, abs=1e-6)


@pytest.mark.parametrize(
    "table",
    [moon_tables.LONGITUDE_ARCSEC, moon_tables.LATITUDE_ARCSEC, moon_tables.DISTANCE_KM],
    ids=["longitude", "latitude", "distance"],
)
def test_cells_stand_in_for_the_whole_sum(table):
    polynomial, *rows = (list(map(float, line.split())) for line in table.strip().splitlines())
    amplitude, power, phase, rate, chirp = np.array(rows).T
    series = series_module.Series(table)
    at_an_instant = series.expansion(reach_days=0)
    for days in np.random.default_rng(7).uniform(-36525, 54787, 1000):
        t = days / 36525
        whole = np.polyval(polynomial[::-1], t) + amplitude * t**power @ np.sin(
            phase + t * (rate + t * chirp)
        )
        assert series.at(days) == pytest.approx(whole, abs=0.02)
        assert at_an_instant.about(days)[0] == pytest.approx(whole, abs=0.02)


@pytest.mark.slow
def test_constellations_and_sectors():
    in_corvus_s = at("2029-01-07").timestamp() + np.arange(24 * 6) * 600
    instants_s = np.append(accuracy.random_instants_s(8000, seed=88), in_corvus_s)
    moons = [moon_at(to_datetime(time_s), zodiac_system="schmitt") for time_s in instants_s]
    seen = de440.EARTH.at(de440.at_posix(instants_s)).observe(de440.MOON).apparent()
    names = dict(load_constellation_names())
    expected = [names[short].lower() for short in load_constellation_map()(seen)]
    assert set(expected) == set(Constellation)
    for time_s, moon, name in zip(instants_s, moons, expected, strict=True):
        # Skyfield adds the nutation of 1875 to the borders, which moves them by up to 10″.
        if moon.constellation != name:
            assert name in {moon_at(to_datetime(time_s + lag_s)).constellation for lag_s in (-120, 120)}

    signs = [Zodiac.PISCES, *Zodiac]
    sectors = np.searchsorted(SCHMITT_SECTOR_ENDS, seen.frame_latlon(ecliptic_J2000_frame)[1].degrees)
    assert [moon.zodiac for moon in moons] == [signs[sector] for sector in sectors]


@pytest.mark.parametrize(
    ("system", "year", "offset_deg"),
    # The Calendar Reform Committee fixed the Lahiri ayanamsa at 23°15′00″ on 21 March 1956.
    [("tropical", 2026, 0), ("tropical", 1956, 0), ("sidereal", 1956, 23.25)],
)
def test_signs_begin_every_thirty_degrees(system, year, offset_deg):
    def sign(when):
        return moon_at(when, zodiac_system=system).zodiac

    when = at(f"{year}-03-08")
    for _ in range(12):
        when = next_change(sign, when, when + timedelta(days=3))
        longitude = de440.ecliptic_deg(de440.MOON, de440.at_posix([when.timestamp()]))[0][0]
        assert abs(accuracy.turn_deg(longitude - offset_deg - 30 * list(Zodiac).index(sign(when)))) < 0.002


@pytest.mark.parametrize("when", ["1899-12-31 23:59:59", "2150-01-01", "0001-01-02", "9999-12-30"])
def test_other_years_point_to_classic(when):
    with pytest.raises(ValueError, match=r"1900–2149.*classic"):
        moon_at(at(when))
    assert 0 <= moon_at(at(when), model="classic").illumination <= 1


def test_naive_time_is_refused():
    with pytest.raises(ValueError, match="no time zone"):
        moon_at(datetime(2026, 3, 24))  # noqa: DTZ001


@pytest.mark.parametrize("keyword", ["model", "phase_naming", "zodiac_system"])
def test_unknown_choice_lists_the_choices(keyword):
    with pytest.raises(InputError, match="“best” is not one of: "):
        moon_at(at("2026-03-24"), **{keyword: "best"})
