"""Light the ground, with the Sun to the right of the picture.

Seen so, every ray of sunlight stays in its row of pixels, and a hill's shadow is found by
comparing the heights with themselves, shifted sideways.
"""

from math import cos, radians, sin

from PIL import Image

from ..calculator.ephemeris import MOON_RADIUS_KM
from .floats import clamp, combine, larger, paint
from .surface import HEIGHT_STEP_KM

# A pixel is kilometres wide, and averages away the steep slopes that make relief visible.
_SLOPE_GAIN, _SHADOW_GAIN = 2.7, 1.4
_HEIGHT_STEP_RADII = HEIGHT_STEP_KM / MOON_RADIUS_KM
# How far towards the Sun to look for a hill in the way: 10 to 80 km.
_SHADOW_REACHES_RADII = (0.006, 0.011, 0.018, 0.028, 0.044)
# The Sun's width, and as much again for the hills that the map lacks.
_SHADOW_SOFTNESS_RAD = 0.03
_LEVELS = 255


def facing(right: Image.Image, up: Image.Image) -> Image.Image:
    """Return the sine of the Earth's height over the ground."""
    # Never quite edge-on, or the limb's pixels would flicker between lit and dark.
    return combine(lambda x, y: larger(1 - x * x - y * y, 0.002) ** 0.5, right, up)


def _over_relief(sun: Image.Image, heights: Image.Image, radius_px: float, phase_rad: float) -> Image.Image:
    """Turn the sine of the Sun's height over a smooth ball into that over the slopes, 0 in shadow."""

    def sunward(columns: int) -> Image.Image:
        return heights.crop((columns, 0, heights.width + columns, heights.height))

    # A step towards the Sun is foreshortened in the picture.
    px_per_radius = radius_px * sin(phase_rad)
    lit = combine(
        lambda sun, ahead, behind: (
            sun + (behind - ahead) * (1 - sun) * (_SLOPE_GAIN * _HEIGHT_STEP_RADII * px_per_radius / 2)
        ),
        sun,
        sunward(1),
        sunward(-1),
    )
    # The ball itself hides the Sun from all but the peaks just beyond the terminator.
    horizon: Image.Image | float = -0.03
    for columns in {max(round(reach * px_per_radius), 1) for reach in _SHADOW_REACHES_RADII}:
        reach = columns / px_per_radius
        horizon = combine(
            lambda horizon, hill, here, scale, drop: larger((hill - here) * scale - drop, horizon),
            horizon,
            sunward(columns),
            heights,
            _SHADOW_GAIN * _HEIGHT_STEP_RADII / reach,
            reach / 2,
        )
    return combine(
        lambda lit, sun, horizon: lit * clamp((sun - horizon) / _SHADOW_SOFTNESS_RAD + 0.75),
        lit,
        sun,
        horizon,
    )


def sunlight(
    phase_angle: float, size_px: int, radius_px: float, heights: Image.Image | None, gamma: float
) -> Image.Image:
    """Return the light that white ground would send our way, as levels of a picture."""
    phase_rad = radians(phase_angle)
    # Lommel and Seeliger's law keeps a full moon bright to its limb. Away from full, the Moon is
    # partly a matte ball as well.
    matte = 0.55 * sin(phase_rad / 2)
    # A photographer opens up for a crescent.
    exposure = 1 + 0.5 * sin(phase_rad / 2) ** 2

    def levels(right: Image.Image, up: Image.Image, top: int) -> Image.Image:
        earth = facing(right, up)
        sun = combine(lambda x, earth: x * sin(phase_rad) + earth * cos(phase_rad), right, earth)
        if heights and phase_angle:
            strip = heights.crop((0, top, size_px, top + right.height)).convert("F")
            sun = _over_relief(sun, strip, radius_px, phase_rad)
        return combine(
            lambda sun, earth: (
                (sun * ((2 - 2 * matte) * exposure / (sun + earth) + matte * exposure)) ** gamma * _LEVELS
            ),
            combine(lambda sun: larger(sun, 0.0), sun),
            earth,
        )

    return paint(size_px, radius_px, levels)
