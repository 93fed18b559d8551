"""The Moon on 8×8 LEDs, which are poor at dim colours."""

from itertools import product
from math import cos, hypot, radians, sin, sqrt

from ..calculator import Disc

LED_PX = 8
_SAMPLES = 6
# Dim greys turn green. One LED alone keeps its hue, and so do colours with more red than green.
_NIGHT = 0x000038
_ECLIPSED = 0xA02800
_DAY = (0x80785C, 0xC0B48A, 0xFFF0B8)


def _lit_share(disc: Disc, right: float, up: float) -> float:
    """Return how much of the ground under an LED has sunlight. Its centre is given in Moon radii."""
    tilt, phase = radians(disc.light_tilt), radians(disc.phase_angle)
    offsets = [(2 * step + 1 - _SAMPLES) / (_SAMPLES * LED_PX) for step in range(_SAMPLES)]
    ground = [(right + dx, up + dy) for dx, dy in product(offsets, offsets) if hypot(right + dx, up + dy) < 1]
    lit = 0
    for x, y in ground:
        sunward, sideways = y * cos(tilt) - x * sin(tilt), x * cos(tilt) + y * sin(tilt)
        if disc.shadow:
            lit += hypot(sunward + disc.shadow.offset, sideways) > disc.shadow.umbra
        else:
            lit += sunward * sin(phase) + sqrt(1 - x * x - y * y) * cos(phase) > 0
    return lit / len(ground)


def led_moon(disc: Disc) -> list[int]:
    """Return 0xRRGGBB for each LED, row by row from the top left."""
    shades = (_ECLIPSED if disc.shadow else _NIGHT, *_DAY)
    centres = [(2 * step + 1) / LED_PX - 1 for step in range(LED_PX)]
    return [
        shades[round(_lit_share(disc, right, -down) * len(_DAY))] if hypot(right, down) < 1 else 0
        for down, right in product(centres, centres)
    ]
