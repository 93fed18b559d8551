"""The zodiac of real constellations against ephem, and the degrees into a sign."""

from dataclasses import astuple
from datetime import timedelta
from itertools import pairwise

import ephem
import pytest

from custom_components.lunation.calculator import Moon, Zodiac, ZodiacSystem, moon_at, next_change
from custom_components.lunation.calculator.timescale import to_datetime
from tests.common import at
from tools import accuracy, de440

SIGNS = dict(
    zip(
        ["Ari", "Tau", "Gem", "Cnc", "Leo", "Vir", "Lib", "Sco", "Sgr", "Cap", "Aqr", "Psc"],
        Zodiac,
        strict=True,
    )
)
SECOND = timedelta(seconds=1)


def ephem_moon(when):
    return ephem.Moon(when.replace(tzinfo=None))


def ephem_sign(when):
    moon = ephem_moon(when)
    name = ephem.constellation(moon)[0]
    if name not in (*SIGNS, "Oph"):
        beside = ephem.Equatorial(ephem.Ecliptic(ephem.Ecliptic(moon).lon, 0))
        name = ephem.constellation((beside.ra, beside.dec))[0]
    return SIGNS["Sco" if name == "Oph" else name]


def changes(value_at, start, end):
    while start := next_change(value_at, start, end):
        yield start


def test_the_sign_agrees_with_the_constellation():
    moon = moon_at(at("2021-08-21 16:00"))
    assert (moon.zodiac, moon.constellation) == ("capricorn", "capricornus")
    assert moon_at(at("2021-08-21 16:00"), zodiac_system="schmitt").zodiac == "aquarius"


@pytest.mark.slow
def test_signs_agree_with_ephem():
    twelve, others = [], {}
    for when in map(to_datetime, accuracy.random_instants_s(4000, seed=12)):
        name = ephem.constellation(ephem_moon(when))[0]
        agrees = moon_at(when).zodiac == ephem_sign(when)
        (twelve if name in SIGNS else others.setdefault(name, [])).append(agrees)
    assert sum(twelve) / len(twelve) >= 0.998
    assert set(others) >= {"Oph", "Cet", "Ori", "Sex", "Aur"}
    assert sum(each.count(False) for each in others.values()) <= 1


def test_the_classic_model_keeps_the_sectors():
    for day in range(1, 29):
        when = at(f"2021-08-{day:02}")
        assert moon_at(when, model="classic") == moon_at(when, model="classic", zodiac_system="schmitt")


@pytest.mark.parametrize("day", ["2036-01-29", "2036-02-25", "2027-06-23", "2031-02-27"])
def test_a_clipped_corner_is_not_missed(day):
    start, end = at(day), at(day) + timedelta(days=1)
    minutes = [start + timedelta(minutes=minute) for minute in range(0, 1440, 2)]
    signs = list(map(ephem_sign, minutes))
    expected = [
        (when, new) for when, (old, new) in zip(minutes[1:], pairwise(signs), strict=True) if old != new
    ]

    def sign(when):
        return moon_at(when).zodiac

    found = list(changes(sign, start, end))
    assert min(later - earlier for earlier, later in pairwise(found)) < timedelta(minutes=90)
    assert list(map(sign, found)) == [new for _, new in expected]
    for when, (roughly, _) in zip(found, expected, strict=True):
        assert sign(when - SECOND) != sign(when)
        assert abs(when - roughly) < timedelta(minutes=5)


def test_every_change_that_a_scan_sees_is_found():
    def names(when):
        moon = moon_at(when)
        return moon.zodiac, moon.constellation

    start, step = at("2027-06-01"), timedelta(minutes=10)
    scan = [start + count * step for count in range(60 * 144)]
    found = list(changes(names, start, scan[-1]))
    seen = [later for (_, old), (later, new) in pairwise((when, names(when)) for when in scan) if old != new]
    assert len(seen) > 26
    assert all(any(later - step < when <= later for when in found) for later in seen)


def test_changes_are_found_outside_the_precise_span():
    def sign(when):
        return moon_at(when, model="classic").zodiac

    for day in ("1500-01-01", "1899-12-30", "2149-12-30", "3000-01-01"):
        when = next_change(sign, at(day), at(day) + timedelta(days=5))
        assert sign(at(day)) == sign(when - SECOND) != sign(when)


@pytest.mark.parametrize("system", ZodiacSystem)
def test_the_degree_is_the_longitude_covered_since_the_sign_changed(system):
    def moon(when):
        return moon_at(when, zodiac_system=system)

    # This month has a step backwards, and passes through Ophiuchus.
    for entry, leaving in pairwise(
        changes(lambda when: moon(when).zodiac, at("2027-06-01"), at("2027-07-03"))
    ):
        first, last = de440.ecliptic_deg(
            de440.MOON, de440.at_posix([entry.timestamp(), leaving.timestamp() - 1])
        )[0]
        assert 0 <= moon(entry).zodiac_degree < 0.001
        assert moon(leaving - SECOND).zodiac_degree == pytest.approx((last - first) % 360, abs=0.002)


def test_the_degree_is_zero_within_the_second_of_a_change():
    entry = next_change(lambda when: moon_at(when).zodiac, at("2027-06-01"), at("2027-06-06"))
    early = moon_at(entry - timedelta(microseconds=1))
    assert (early.zodiac, early.zodiac_degree) == (moon_at(entry).zodiac, 0)


def test_a_moon_made_by_hand_counts_as_tropical():
    moon = moon_at(at("2027-06-01"))
    by_hand = Moon(*astuple(moon)[:9])
    assert by_hand == moon
    assert by_hand.zodiac_degree == moon.longitude % 30


def test_parallax():
    # Meeus, Astronomical Algorithms, example 47.a: 12 April 1992 at 0 h TT.
    assert moon_at(at("1992-04-11 23:59:02")).parallax == pytest.approx(0.991990, abs=0.00002)
