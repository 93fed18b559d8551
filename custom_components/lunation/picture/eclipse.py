"""The Earth's shadow, as a coloured filter over the full moon."""

from math import cos, exp, radians, sin

from PIL import Image

from ..calculator.shadow import Shadow
from .floats import combine, paint

# Red, green and blue, as shares of the ground's brightness. The atmosphere bends red light deepest.
_UMBRA_EDGE = (0.92, 0.56, 0.36)
_UMBRA_CENTRE = (0.38, 0.14, 0.08)
_FADES_RADII = (1.1, 0.7, 0.5)
_EDGE_RADII = 0.36
# From the near limb to the far one, and a little beyond both.
_SPAN_RADII = 2.5


def _colour(shadow: Shadow, from_axis: float) -> list[float]:
    depth = max(shadow.umbra - from_axis, 0)
    # A camera exposes for what is left in sunlight, so all brightens as totality nears.
    covered = min(max(shadow.umbral_magnitude, 0), 1)
    glow = 0.45 + 0.55 * covered**4
    # The eye makes little of the penumbra, and the atmosphere softens the umbra's edge.
    clear = min(max((from_axis - shadow.umbra) / _EDGE_RADII + 0.5, 0), 1)
    clear = clear * clear * (3 - 2 * clear)
    sunlit = 1 - (0.52 - 0.4 * covered**2) * (1 - shadow.sunlight(from_axis) ** 0.7) ** 2
    return [
        clear * sunlit + (1 - clear) * glow * (centre + (edge - centre) * exp(-depth / fade))
        for edge, centre, fade in zip(_UMBRA_EDGE, _UMBRA_CENTRE, _FADES_RADII, strict=True)
    ]


def shadow_filter(shadow: Shadow, light_tilt: float, size_px: int, radius_px: float) -> Image.Image:
    """Return the share of each colour that the shadow leaves, in RGB."""
    axis_x, axis_y = shadow.offset * sin(radians(light_tilt)), -shadow.offset * cos(radians(light_tilt))
    nearest, step = shadow.offset - _SPAN_RADII / 2, _SPAN_RADII / 255
    steps = paint(
        size_px,
        radius_px,
        lambda right, up, _: combine(
            lambda x, y: ((abs(x - axis_x) ** 2 + abs(y - axis_y) ** 2) ** 0.5 - nearest) / step, right, up
        ),
    )
    colours = (_colour(shadow, nearest + (index + 0.5) * step) for index in range(256))
    steps.putpalette([round(255 * share) for colour in colours for share in colour])
    return steps.convert("RGB")
