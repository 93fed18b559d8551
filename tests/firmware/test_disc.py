"""lunation_disc.h."""

import numpy as np
import pytest

from tests.common import needs
from tools.firmware.toolchain import COMPILER, PROGRAMS, build_for_host, run

pytestmark = needs(COMPILER, "g++")


@pytest.fixture(scope="module")
def draw(folder):
    program = build_for_host(PROGRAMS / "disc.c", folder)

    def masks(size_px, illumination, waxing=True, southern=False):
        """Return the disc, what is lit and the rim."""
        printed = run(program, *map(str, (size_px, illumination, int(waxing), int(southern))))
        x, y, lit, rim = np.array(printed.split(), int).reshape(-1, 4).T
        assert (x >= 0).all()
        assert (np.diff(y * size_px + x, prepend=-1) > 0).all(), "each pixel once, row by row"
        result = np.zeros((3, max(size_px, 0), max(size_px, 0)), bool)
        result[:, y, x] = np.ones_like(lit), lit, rim
        return result

    return masks


@pytest.mark.parametrize("size_px", [1, 2, 3, 16, 41, 300])
def test_the_disc_fills_its_square_and_new_and_full_are_plain(draw, size_px):
    disc, lit, rim = draw(size_px, 0)
    y, x = np.indices(disc.shape) + 0.5 - size_px / 2
    assert (disc == (np.hypot(x, y) < size_px / 2)).all()
    assert not lit.any()
    assert (draw(size_px, 1)[1] == disc).all()
    # On paper a full moon is only its rim, so that must have no gap.
    padded = np.pad(disc, 1)
    inside = padded[:-2, 1:-1] & padded[2:, 1:-1] & padded[1:-1, :-2] & padded[1:-1, 2:]
    assert rim[disc & ~inside].all()
    assert not rim[np.hypot(x, y) < size_px / 2 - 1].any()


@pytest.mark.parametrize("illumination", [0.02, 0.12, 0.5, 0.7, 0.88, 0.99])
def test_the_lit_side_is_that_of_a_sphere_in_sunlight(draw, illumination):
    disc, lit, _ = draw(200, illumination)
    assert lit.sum() / disc.sum() == pytest.approx(illumination, abs=0.002)
    y, x = (np.indices(disc.shape) + 0.5) / 100 - 1
    phase_angle = np.arccos(2 * illumination - 1)
    sun_height = x * np.sin(phase_angle) + np.sqrt(np.maximum(1 - x * x - y * y, 0)) * np.cos(phase_angle)
    assert (lit == (sun_height > 0))[disc & (abs(sun_height) > 1e-5)].all()


@pytest.mark.parametrize(
    ("waxing", "southern", "on_right"),
    [(True, False, True), (False, False, False), (True, True, False), (False, True, True)],
)
def test_the_lit_side(draw, waxing, southern, on_right):
    lit = draw(41, 0.2, waxing, southern)[1]
    assert (lit[:, :20].any(), lit[:, 21:].any()) == (not on_right, on_right)


def test_senseless_arguments_do_no_harm(draw):
    assert draw(0, 0.5).size == draw(-5, 0.5).size == 0
    assert not draw(16, "nan")[1].any()
    assert not draw(16, -3)[1].any()
    assert (draw(16, 81.6) == draw(16, 1)).all()
