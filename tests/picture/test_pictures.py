"""The Moon's picture, in colour and in one bit."""

from datetime import timedelta
from io import BytesIO

import adafruit_framebuf
import numpy as np
import pytest
from PIL import Image

from custom_components.lunation.calculator import Disc, disc_at, moon_at
from custom_components.lunation.glyphs import glyph_index, phase_emoji, phase_icon
from custom_components.lunation.picture.bitmap import BitmapStyle, bitmap_and_png, draw_one_bit
from custom_components.lunation.picture.colour import coarsened, draw
from tests.common import LONDON, QUITO, SYDNEY, at
from tools import de440

NEW_MOON = at("2024-12-01 06:21:25")


def face(when, place=LONDON, upright=True):
    return coarsened(disc_at(when, place, upright=upright))


def right_and_up(size_px):
    """Each pixel's place, in radii of the disc inside its outline."""
    steps = (np.arange(size_px) + 0.5 - size_px / 2) / (size_px / 2 - 1)
    return np.meshgrid(steps, -steps)


def lit_pixels(disc, size_px, dithered=False):
    inside = np.hypot(*right_and_up(size_px)) <= 1
    return np.array(draw_one_bit(disc, size_px, dithered)) & inside, inside


@pytest.mark.parametrize(("place", "upright"), [(LONDON, True), (SYDNEY, True), (QUITO, False)])
def test_the_lit_area_is_the_illuminated_fraction(place, upright):
    times = [NEW_MOON + timedelta(hours=hours) for hours in range(0, 710, 7)]
    expected = de440.illumination(de440.at_posix([when.timestamp() for when in times]))
    for when, fraction in zip(times, expected, strict=True):
        lit, inside = lit_pixels(face(when, place, upright), 128)
        assert lit.sum() / inside.sum() == pytest.approx(fraction, abs=0.02)


@pytest.mark.parametrize(
    ("place", "days", "side", "icon", "emoji"),
    [
        (LONDON, 4, 1, "waxing-crescent", "🌒"),
        (SYDNEY, 4, -1, "waning-crescent", "🌘"),
        (LONDON, 18, -1, "waning-gibbous", "🌖"),
        (SYDNEY, 18, 1, "waxing-gibbous", "🌔"),
    ],
)
def test_the_true_side_is_lit(place, days, side, icon, emoji):
    when = NEW_MOON + timedelta(days=days)
    right, _ = right_and_up(64)
    colour = np.array(draw(face(when, place), 64).convert("L")) > 100
    for lit in (colour, *(lit_pixels(face(when, place), 64, dithered)[0] for dithered in (False, True))):
        assert side * right[lit].mean() > 0.05
    moon = moon_at(when)
    assert phase_icon(moon.phase, place.southern) == f"mdi:moon-{icon}"
    assert phase_emoji(moon.phase, place.southern) == emoji
    assert (glyph_index(moon, place.southern) < 14) == (side > 0)


@pytest.mark.parametrize(("place", "when"), [(QUITO, "2024-12-05 00:00"), (SYDNEY, "2024-12-24 18:00")])
def test_as_seen_the_lit_side_points_at_the_sun(place, when):
    times = de440.at_posix([at(when).timestamp()])
    (moon_up, moon_round), (sun_up, sun_round) = (
        [
            angle.radians[0]
            for angle in de440.seen_from(place.latitude, place.longitude, body, times).altaz()[:2]
        ]
        for body in (de440.MOON, de440.SUN)
    )
    turn = sun_round - moon_round
    sunward = complex(
        np.cos(sun_up) * np.sin(turn),
        np.sin(sun_up) * np.cos(moon_up) - np.cos(sun_up) * np.sin(moon_up) * np.cos(turn),
    )
    lit, _ = lit_pixels(face(at(when), place, upright=False), 128)
    drawn = complex(*(axis[lit].mean() for axis in right_and_up(128)))
    assert abs(np.angle(drawn / sunward, deg=True)) <= 5


@pytest.mark.parametrize("size_px", [16, 40, 127, 512])
@pytest.mark.parametrize("dithered", [False, True])
def test_a_new_moon_is_black_and_a_full_one_is_outlined(size_px, dithered):
    radius = np.hypot(*right_and_up(size_px))
    for hours in (-12, 0, 12):
        white = np.array(draw_one_bit(face(NEW_MOON + timedelta(hours=hours)), size_px, dithered))
        assert not white[radius <= 1].any()
        assert white[0, 0]
    full = np.array(draw_one_bit(face(at("2024-12-15 09:00")), size_px, dithered))
    assert not full[size_px // 2, [0, -1]].any()
    assert full[radius <= 1].mean() > 0.5


@pytest.mark.parametrize("turn", [0, 180])
def test_the_maria_lie_at_their_coordinates(turn):
    grey = np.array(draw(Disc(0, 0, turn), 256).convert("L"))

    def brightness(latitude_deg, longitude_deg):
        latitude, longitude = np.radians([latitude_deg, longitude_deg])
        reach_px = -127 if turn else 127
        column = round(128 + reach_px * np.cos(latitude) * np.sin(longitude))
        row = round(128 - reach_px * np.sin(latitude))
        return grey[row - 2 : row + 3, column - 2 : column + 3].mean()

    # The IAU's centres of Crisium, Tranquillitatis, Serenitatis and Imbrium; then of Tycho and Descartes.
    maria = [brightness(*point) for point in ((16.2, 59.1), (8.3, 30.8), (27.3, 18.4), (34.7, -14.9))]
    assert max(maria) < 0.8 * min(brightness(-43.3, -11.2), brightness(-11.7, 15.7))


def test_an_eclipse_is_coppery_and_the_edge_is_smooth():
    eclipsed, plain = (np.array(draw(face(at(f"2025-09-07 {time}")), 128)) for time in ("18:12", "12:00"))
    red, green, blue, _ = eclipsed[32:96, 32:96].mean(axis=(0, 1))
    assert red > 1.5 * green > 1.5 * blue
    assert np.ptp(plain[32:96, 32:96, :3].mean(axis=(0, 1))) < 15
    # The limb and the line around it, each one pixel wide, are partly transparent.
    assert np.count_nonzero(plain[..., 3] % 255) == pytest.approx(2 * 2 * np.pi * 63, rel=0.1)


@pytest.mark.parametrize("size_px", [16, 40, 45])
@pytest.mark.parametrize("set_bit_is_white", [False, True])
@pytest.mark.parametrize("lsb_first", [False, True])
def test_framebuf_decodes_the_bitmap_to_the_png(size_px, set_bit_is_white, lsb_first):
    style = BitmapStyle(size_px, True, set_bit_is_white, lsb_first)
    raw, png = bitmap_and_png(face(NEW_MOON + timedelta(days=10)), style)
    stride = -(-size_px // 8) * 8
    assert len(raw) == stride // 8 * size_px
    if lsb_first:
        raw = bytes(int(f"{byte:08b}"[::-1], 2) for byte in raw)
    frame = adafruit_framebuf.FrameBuffer(bytearray(raw), size_px, size_px, adafruit_framebuf.MHMSB, stride)
    white = [[bool(frame.pixel(x, y)) == set_bit_is_white for x in range(size_px)] for y in range(size_px)]
    picture = Image.open(BytesIO(png))
    assert picture.mode == "1"
    assert white == np.array(picture).tolist()
