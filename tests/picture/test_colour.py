"""The Moon's picture in colour, against NASA's tables and JPL DE440."""

from datetime import timedelta
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from custom_components.lunation.calculator import Disc
from custom_components.lunation.picture.colour import draw, large_png
from tests.common import LONDON, QUITO, SYDNEY, at
from tools import de440

from .measure import LANDMARKS, NEW_MOON, face, grey, landmark_error, moons_pole, places, shadow_axis, towards


# Libration in latitude and longitude, from NASA's Scientific Visualization Studio.
@pytest.mark.parametrize(
    ("when", "libration"),
    [
        ("2022-03-17 06:00", (-6.276, -5.164)),
        ("2021-08-22 16:00", (6.533, 5.113)),
        ("2020-11-01 06:00", (3.846, -1.182)),
        ("2020-05-07 23:00", (-3.832, 3.633)),
        ("2020-02-05 11:00", (1.433, -6.992)),
    ],
)
@pytest.mark.parametrize(
    ("place", "upright"), [(LONDON, True), (SYDNEY, True), (QUITO, False), (LONDON, False)]
)
def test_landmarks_lie_where_nasas_libration_puts_them(when, libration, place, upright):
    when = at(when)
    picture = Image.open(BytesIO(large_png(face(when, place, upright))))
    north_up = (-1j if place.southern else 1j) if upright else towards(moons_pole(when), when, place)
    errors = {name: landmark_error(picture, name, libration, north_up) for name in LANDMARKS}
    assert max(errors.values()) < 0.01, errors


# Percent lit, from the same table.
@pytest.mark.parametrize(
    ("when", "percent"),
    [
        ("2020-01-28 18:00", 13.57),
        ("2020-01-31 20:00", 38.39),
        ("2020-02-02 09:00", 53.09),
        ("2020-02-05 11:00", 81.82),
        ("2020-02-08 13:00", 99.10),
        ("2020-02-11 15:00", 92.15),
        ("2020-02-14 17:00", 63.63),
        ("2020-02-17 19:00", 30.58),
        ("2020-02-20 21:00", 7.21),
        ("2020-02-22 10:00", 1.51),
        ("2020-02-23 23:00", 0.24),
    ],
)
@pytest.mark.parametrize(("size_px", "tolerance"), [(40, 4), (128, 1.5), (512, 1.5)])
def test_the_lit_share_is_nasas(when, percent, size_px, tolerance):
    pixels = np.array(draw(face(at(when), size_px=size_px), size_px), dtype=int)[abs(places(size_px)) <= 1]
    red, _, blue, _ = pixels.T
    # Earthshine is blue and sunlight is not. A symbol's pixel is large, and counts when it is half lit.
    lit = red > 90 if size_px == 40 else blue < 1.2 * red
    assert 100 * lit.mean() == pytest.approx(percent, abs=tolerance)


@pytest.mark.parametrize(("place", "when"), [(QUITO, "2024-12-05 00:00"), (SYDNEY, "2024-12-24 18:00")])
def test_as_seen_the_crescent_points_at_the_sun(place, when):
    lit = grey(draw(face(at(when), place, upright=False), 128)) > 50
    assert abs(np.angle(places(128)[lit].mean() / towards(de440.SUN, at(when), place), deg=True)) <= 5


def test_a_full_moon_is_flat_and_bright():
    levels, radius = grey(draw(Disc(2, 270, 0), 256)), abs(places(256))
    limb, middle = (
        np.percentile(levels[part], 75) for part in ((radius > 0.9) & (radius < 0.98), radius < 0.5)
    )
    # A matte ball's limb would have a third of the light.
    assert min(limb, middle) > 180
    assert limb == pytest.approx(middle, rel=0.12)


@pytest.mark.parametrize(("light_tilt", "sunward"), [(270, 1), (90, -1)])
def test_a_crater_by_the_terminator_is_dark_inside_its_sunward_wall(light_tilt, sunward):
    # Albategnius, 131 km wide, at 11.24° south and 4.01° east, with the Sun 8° high.
    from_centre = (places(512) - np.sin(np.radians(-11.24)) * 1j) / (131 / 3474.8)
    near, far = (abs(from_centre - side * sunward * 0.8) < 0.2 for side in (1, -1))
    low_sun, high_sun = (grey(draw(Disc(phase, light_tilt, 0, 4.01), 512)) for phase in (82, 2))
    assert low_sun[far].mean() > 2.5 * low_sun[near].mean()
    assert high_sun[far].mean() == pytest.approx(high_sun[near].mean(), rel=0.15)


def test_earthshine_is_faint_shows_the_maria_and_fades_as_the_moon_fills():
    night = (abs(places(128)) < 0.95) & (places(128).real < -0.55)
    crescent, gibbous, full = (grey(draw(Disc(phase, 270, 0), 128))[night] for phase in (150, 70, 0))
    assert gibbous.mean() * 1.5 < crescent.mean() < full.mean() / 4
    assert np.corrcoef(crescent, full)[0, 1] > 0.9


@pytest.mark.parametrize("size_px", [24, 32, 48, 64])
@pytest.mark.parametrize("page", ["white", "#1c1c1c"])
def test_the_thinnest_crescent_shows_on_any_page(size_px, page):
    def middle_row(days):
        moon = draw(face(NEW_MOON + timedelta(days=days), size_px=size_px), size_px)
        return grey(Image.alpha_composite(Image.new("RGBA", moon.size, page), moon))[size_px // 2]

    for row in (middle_row(1), middle_row(28.6)[::-1]):
        # It is bright, with dark on both sides.
        assert row[-4:-1].max() > 190
        assert max(row[-1], row[-7]) < 70
    assert middle_row(0).max() < 70


# Greatest eclipse and umbral magnitude, from Fred Espenak, NASA/GSFC.
@pytest.mark.parametrize(
    ("when", "magnitude"),
    [
        ("2023-10-28 20:14", 0.127),
        ("2017-08-07 18:20", 0.251),
        ("2019-07-16 21:31", 0.658),
        ("2026-08-28 04:13", 0.935),
    ],
)
@pytest.mark.parametrize(("place", "upright"), [(LONDON, True), (SYDNEY, True), (QUITO, False)])
def test_the_umbra_lies_where_it_should(when, magnitude, place, upright):
    when = at(when)
    north_up = (-1j if place.southern else 1j) if upright else towards(moons_pole(when), when, place)
    axis = shadow_axis(when) * north_up / 1j
    beyond_edge = abs(places(200) - axis) - (abs(axis) - 1 + 2 * magnitude)
    red, _, blue, _ = np.array(draw(face(when, place, upright), 200)).transpose(2, 0, 1)
    wrong = ((red > 1.4 * blue) != (beyond_edge < 0)) & (abs(places(200)) < 0.99)
    # In diameters. The edge itself is blurred over 0.18.
    assert abs(beyond_edge[wrong]).max(initial=0) / 2 < 0.015


def test_totality_is_copper_and_the_penumbra_only_grey():
    total, penumbral, clear = (
        np.array(draw(face(at(when)), 128))[32:96, 32:96, :3].mean(axis=(0, 1))
        for when in ("2025-09-07 18:12", "2020-01-10 19:10", "2020-01-10 12:00")
    )
    red, green, blue = total
    assert 3 * green > red > 1.5 * green > 1.5 * blue
    assert 60 < red < 0.7 * clear[0]
    assert max(np.ptp(penumbral), np.ptp(clear)) < 15
    assert 0.7 < penumbral.mean() / clear.mean() < 0.99


def test_the_edge_is_smooth_and_the_corners_are_clear():
    opacity, radius_px = np.array(draw(Disc(0, 0, 0), 128))[..., 3], abs(places(128)) * 63
    assert (opacity[radius_px < 62.4] == 255).all()
    assert not opacity[radius_px > 64.6].any()
    assert len(np.unique(opacity)) > 30
