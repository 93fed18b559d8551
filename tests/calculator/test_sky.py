"""Position, tilt, moonlight and the face, as seen from a place."""

import math
from datetime import timedelta

import ephem
import numpy as np
import pytest
from skyfield.trigonometry import position_angle_of

from custom_components.lunation.calculator import InputError, Observer, disc_at, moon_at, sky_at
from custom_components.lunation.calculator.moonlight import moonlight_lux
from custom_components.lunation.calculator.timescale import to_datetime
from tests.common import KIRITIMATI, LONDON, QUITO, SYDNEY, TROMSO, at
from tools import accuracy, de440

PLACES = [LONDON, SYDNEY, QUITO, TROMSO, KIRITIMATI, Observer(90, 0), Observer(-90, 77), Observer(-17, 180)]


@pytest.mark.parametrize("place", PLACES)
def test_elevation_and_azimuth(place):
    errors = accuracy.sky_errors(accuracy.random_instants_s(300, seed=3), place)
    assert errors["elevation_deg"] < 0.0005
    assert errors["azimuth_deg"] < 0.01


@pytest.mark.parametrize("place", [LONDON, SYDNEY, QUITO])
def test_tilt_and_sun(place):
    instants_s = accuracy.random_instants_s(200, seed=4)
    moon, sun = (
        de440.seen_from(place.latitude, place.longitude, body, de440.at_posix(instants_s)).altaz()
        for body in (de440.MOON, de440.SUN)
    )
    skies = [sky_at(to_datetime(time_s), place) for time_s in instants_s]
    assert (
        np.abs(accuracy.turn_deg(position_angle_of(moon, sun).degrees - [sky.tilt for sky in skies])).max()
        < 0.01
    )
    assert np.abs(sun[0].degrees - [sky.sun_elevation for sky in skies]).max() < 0.001


def test_an_evening_crescent_is_lit_lower_right_in_the_north_and_lower_left_in_the_south():
    assert 180 < sky_at(at("2026-09-15 18:30"), LONDON).tilt < 280
    assert 80 < sky_at(at("2026-03-23 08:30"), SYDNEY).tilt < 180


@pytest.mark.parametrize(("phase_angle", "elevation", "lux"), [(2, 90, 0.31), (5, 30, 0.11), (90, 90, 0.024)])
def test_moonlight_matches_krisciunas_and_schaefer(phase_angle, elevation, lux):
    assert moonlight_lux(phase_angle, elevation) == pytest.approx(lux, rel=0.05)


def test_moonlight_falls_with_the_square_of_both_distances():
    assert moonlight_lux(30, 40, 2 * 384_400, 3 * 149_597_870.7) == pytest.approx(moonlight_lux(30, 40) / 36)


def test_moonlight_is_zero_exactly_while_the_moon_is_under():
    for hours in range(720):
        sky = sky_at(at("2026-03-01") + timedelta(hours=hours), LONDON)
        assert (sky.moonlight_lux > 0) == (sky.elevation > 0)
        assert sky.moonlight_lux < 0.4


def test_an_eclipse_dims_moonlight():
    # NASA's contacts for 2025-03-14: penumbra 03:57, partial 05:10, total 06:26 to 07:31.
    before, penumbral, half, total = (
        sky_at(at(f"2025-03-14 {clock}"), QUITO).moonlight_lux
        for clock in ("03:50", "05:05", "05:45", "06:59")
    )
    assert before > 0.2
    assert 0.4 < penumbral / before < 0.9
    assert 0.05 < half / before < 0.35
    assert 0 < total / before < 0.001


def test_libration_matches_ephem():
    for hours in range(0, 2000, 37):
        when = at("2026-01-01") + timedelta(hours=hours)
        disc, reference = disc_at(when, LONDON), ephem.Moon(when.replace(tzinfo=None))
        assert disc.libration_longitude == pytest.approx(math.degrees(reference.libration_long), abs=0.3)
        assert disc.libration_latitude == pytest.approx(math.degrees(reference.libration_lat), abs=0.3)


def test_the_moons_axis_matches_meeus():
    # Astronomical Algorithms, example 53.a: position angle 15.08°. At the pole, north is up.
    assert disc_at(at("1992-04-12"), Observer(90, 0)).north_tilt == pytest.approx(15.08, abs=0.03)


def test_the_shadow_falls_on_the_side_nearer_the_ecliptic():
    when = at("2023-10-28 20:14")
    assert moon_at(when).latitude > 0
    disc = disc_at(when, LONDON, upright=True)
    # This Moon was north of the ecliptic, and its southern edge was eclipsed.
    assert abs(accuracy.turn_deg(disc.light_tilt)) < 15
    assert disc.shadow.umbral_magnitude == pytest.approx(0.122, abs=0.001)


@pytest.mark.parametrize("arguments", [(91, 0), (0, -181), (math.nan, 0), (0, math.inf), (0, 0, math.nan)])
def test_impossible_places(arguments):
    with pytest.raises(InputError, match="must be a number from"):
        Observer(*arguments)
