"""The Moon's picture in one bit."""

from datetime import timedelta
from io import BytesIO

import adafruit_framebuf
import numpy as np
import pytest
from PIL import Image

from custom_components.lunation.calculator import moon_at
from custom_components.lunation.glyphs import glyph_index, phase_emoji, phase_icon
from custom_components.lunation.picture.bitmap import BitmapStyle, bitmap_and_png, draw_one_bit
from custom_components.lunation.picture.colour import draw
from tests.common import LONDON, QUITO, SYDNEY, at
from tools import de440

from .measure import NEW_MOON, face, places, towards


def lit_pixels(disc, size_px, dithered=False):
    inside = abs(places(size_px)) <= 1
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
    right = places(64).real
    colour = np.array(draw(face(when, place), 64).convert("L")) > 100
    for lit in (colour, *(lit_pixels(face(when, place), 64, dithered)[0] for dithered in (False, True))):
        assert side * right[lit].mean() > 0.05
    moon = moon_at(when)
    assert phase_icon(moon.phase, place.southern) == f"mdi:moon-{icon}"
    assert phase_emoji(moon.phase, place.southern) == emoji
    assert (glyph_index(moon, place.southern) < 14) == (side > 0)


@pytest.mark.parametrize(("place", "when"), [(QUITO, "2024-12-05 00:00"), (SYDNEY, "2024-12-24 18:00")])
def test_as_seen_the_lit_side_points_at_the_sun(place, when):
    lit, _ = lit_pixels(face(at(when), place, upright=False), 128)
    assert abs(np.angle(places(128)[lit].mean() / towards(de440.SUN, at(when), place), deg=True)) <= 5


@pytest.mark.parametrize("size_px", [16, 40, 127, 512])
@pytest.mark.parametrize("dithered", [False, True])
def test_a_new_moon_is_black_and_a_full_one_is_outlined(size_px, dithered):
    radius = abs(places(size_px))
    for hours in (-12, 0, 12):
        white = np.array(draw_one_bit(face(NEW_MOON + timedelta(hours=hours)), size_px, dithered))
        assert not white[radius <= 1].any()
        assert white[0, 0]
    full = np.array(draw_one_bit(face(at("2024-12-15 09:00")), size_px, dithered))
    assert not full[size_px // 2, [0, -1]].any()
    assert full[radius <= 1].mean() > 0.5


@pytest.mark.parametrize("dithered", [False, True])
def test_every_day_is_readable_at_40_pixels(dithered):
    times = [NEW_MOON + timedelta(days=day) for day in range(1, 29)]
    expected = de440.illumination(de440.at_posix([when.timestamp() for when in times]))
    for day, (when, fraction) in enumerate(zip(times, expected, strict=True), 1):
        lit, inside = lit_pixels(face(when, size_px=40), 40, dithered)
        share = lit.sum() / inside.sum()
        # Dithering spends some of the lit side on the maria.
        assert fraction * (0.6 if dithered else 1) - 0.025 < share < fraction + 0.025
        # Even the thinnest crescent is an arc on the right side, not a few dots.
        assert (lit[:, 20:] if day < 15 else lit[:, :20]).any(axis=1).sum() >= 22


@pytest.mark.parametrize("size_px", [40, 200])
def test_dithering_shows_an_eclipse(size_px):
    lit, inside = lit_pixels(face(at("2025-09-07 18:12"), size_px=size_px), size_px, dithered=True)
    assert 0.1 < lit.sum() / inside.sum() < 0.4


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
