"""The picture of a skyline and the moonlight that it hides, against DE440."""

import re
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from skyfield.nutationlib import iau2000b_radians

from custom_components.lunation.calculator import Observer, Skyline
from custom_components.lunation.calculator.skyline import _panorama
from custom_components.lunation.calculator.skyline._hidden_share import HiddenMoonlight, hidden_moonlight
from tests.common import LONDON, QUITO, SYDNEY, TROMSO, at
from tools import de440

# In this year the Moon goes furthest north and south.
START = at("2024-07-01")
STEP_S = 2221
GARDEN = Skyline.parse("0 4\n120 12\n240 6\n90-170 40\n340-30 55")
PLACES = pytest.mark.parametrize(
    "place", [LONDON, SYDNEY, QUITO, TROMSO], ids=lambda place: str(place.latitude)
)


@cache
def year(place):
    """Return the Moon's elevation, azimuth and distance, and when it lights the ground with over 0.02 lx."""
    times = de440.at_posix(START.timestamp() + np.arange(0, 365 * 86400, STEP_S))
    # The short series for nutation is good to 0.001″, and far quicker.
    times._nutation_angles_radians = iau2000b_radians(times)
    moon, sun = (
        de440.seen_from(place.latitude, place.longitude, body, times) for body in (de440.MOON, de440.SUN)
    )
    elevation, azimuth, distance = moon.altaz()
    phase, height = 180 - moon.separation_from(sun).degrees, np.maximum(elevation.degrees, 0)
    # Krisciunas and Schaefer (1991), with Kasten and Young's air mass.
    air_mass = 1 / (np.sin(np.radians(height)) + 0.50572 * (height + 6.07995) ** -1.6364)
    magnitude = -12.73 + 0.026 * phase + 4e-9 * phase**4 + 0.2 * air_mass
    lux = 10.764 * 10 ** (-0.4 * (magnitude + 16.57)) * np.maximum(1.35 - 0.05 * phase, 1)
    lux *= (384_400 / distance.km / sun.distance().au) ** 2 * np.sin(np.radians(height))
    return (elevation.degrees, azimuth.degrees, distance.km), (lux > 0.02) & (sun.altaz()[0].degrees < -6)


@PLACES
def test_the_hidden_share(place):
    track, moonlit = year(place)
    hidden = moonlit & (de440.over_skyline_deg(track, GARDEN.points) <= 0)
    ours = hidden_moonlight(GARDEN, place, START)
    assert ours.moonlit_hours == pytest.approx(moonlit.sum() * STEP_S / 3600, rel=0.01)
    assert ours.hidden_hours / ours.moonlit_hours == pytest.approx(hidden.sum() / moonlit.sum(), abs=0.01)


@pytest.mark.parametrize(
    ("hours", "percent"), [((0, 0), 0), ((900, 0), 0), ((900, 1), 1), ((900, 899), 99), ((900, 900), 100)]
)
def test_only_none_and_all_are_round(hours, percent):
    assert HiddenMoonlight(*hours).percent == percent


def test_the_observers_own_skyline_is_left_out():
    shaft = Observer(51, 0, skyline=Skyline([(0, 89)]))
    assert hidden_moonlight(shaft.skyline, shaft, START).percent == 100


def painted(svg, colour):
    """Return the columns of a colour as (azimuth, lowest, highest), by the picture's own grid."""
    paths = {path.get("stroke"): path.get("d") for path in ElementTree.fromstring(svg)}
    (left, zero, right), (_, thirty, _) = np.array(
        re.findall(r"M(\S+) (\S+)L(\S+) \2(?=M)", paths[_panorama._GRID])[:2], float
    )
    x, low, high = np.array(re.findall(r"M(\S+) (\S+?)V([\d.]+)", paths[colour]), float).T
    return (x * 1.5 - left) / (right - left) * 360, *((zero - y) / (zero - thirty) * 30 for y in (low, high))


@PLACES
def test_the_band_is_where_the_moon_goes(place):
    (elevation, azimuth, _), _ = year(place)
    elevation, azimuth = elevation[elevation > 1], azimuth[elevation > 1]
    columns, low, high = painted(_panorama.inline_svg(GARDEN, place.latitude), _panorama.BAND)
    near = abs(azimuth[:, None] - columns) < 1.5
    assert (near & (low - 1 < elevation[:, None]) & (elevation[:, None] < high + 1)).any(axis=1).all()
    # And it is no wider: the Moon comes close to both ends of every column.
    for ends in (low, high):
        up, across = np.radians(ends[::5, None]), np.radians(columns[::5, None] - azimuth)
        closeness = np.sin(up) * np.sin(np.radians(elevation)) + np.cos(up) * np.cos(
            np.radians(elevation)
        ) * np.cos(across)
        assert np.degrees(np.arccos(closeness.max(axis=1))).max() < 6


def test_what_is_hidden_is_drawn_in_its_direction():
    columns, low, high = painted(_panorama.inline_svg(Skyline.parse("150-170 40"), 52), _panorama.HIDDEN_BAND)
    assert (columns.min(), columns.max()) == pytest.approx((150, 170), abs=1.5)
    assert high == pytest.approx(40, abs=0.6)
    assert low.max() < 10


def test_a_large_skyline_stays_small_and_keeps_its_mast():
    points = [(index * 0.018, 80 if index == 7001 else index % 7) for index in range(20_000)]
    svg = _panorama.inline_svg(Skyline(points), -90)
    assert len(svg) < 50_000
    (ground,) = (path.get("d") for path in ElementTree.fromstring(svg) if not path.get("stroke"))
    assert min(map(float, re.findall(r" ([\d.]+)", ground))) < 25


def test_only_what_the_frontends_markdown_keeps_is_used():
    allowed = {"svg": {"xmlns", "height", "width"}, "path": {"transform", "stroke", "d"}}
    for element in ElementTree.fromstring(_panorama.inline_svg(GARDEN, 0)).iter():
        assert element.attrib.keys() <= allowed[element.tag]
