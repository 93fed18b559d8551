"""The layers that the colour and the 1-bit picture are both made of."""

from dataclasses import replace
from math import acos, cos, degrees, radians, sin

from PIL import Image

from ..calculator import Disc
from .floats import combine, paint
from .sphere import Sphere
from .sunlight import facing, sunlight
from .surface import Table

# No one has seen a crescent much thinner than this, and a new moon should look new.
THINNEST_CRESCENT_DEG = 170
# Up to this size a picture is a symbol: craters would be noise, and the terminator should be plain.
SYMBOL_PX = 80
_TINT_PX = 128
_SUN_TO_THE_RIGHT_DEG = 270


class Globe:
    """The layers of one picture, all of its size. Levels run from 0 to 255."""

    def __init__(self, disc: Disc, size_px: int, radius_px: float, thinnest_px: float) -> None:
        self._disc, self._size_px, self._radius_px = disc, size_px, radius_px
        self._new = disc.phase_angle >= THINNEST_CRESCENT_DEG
        # A crescent that is drawn at all is drawn wide enough to be seen.
        self._phase_angle = min(disc.phase_angle, degrees(acos(thinnest_px / radius_px - 1)))

    def coverage(self, margin_px: float = 0) -> Image.Image:
        """Return how much of each pixel the disc covers, when grown by a margin."""
        edge, slope = (self._radius_px + margin_px + 0.5) * 255, self._radius_px * 255
        return paint(
            self._size_px,
            self._radius_px,
            lambda right, up, _: combine(lambda x, y: edge - (x * x + y * y) ** 0.5 * slope, right, up),
        )

    def day_side(self) -> Image.Image:
        """Return 255 where the Sun is up on a smooth ball, and 0 elsewhere."""
        if self._new:
            return Image.new("L", (self._size_px, self._size_px))
        tilt, phase = radians(self._disc.light_tilt), radians(self._phase_angle)
        return paint(
            self._size_px,
            self._radius_px,
            lambda right, up, _: combine(
                lambda x, y, z: ((y * cos(tilt) - x * sin(tilt)) * sin(phase) + z * cos(phase) > 0) * 255,
                right,
                up,
                facing(right, up),
            ),
        )

    def ground_and_light(self) -> tuple[Image.Image, Image.Image]:
        """Return the ground's brightness under a full moon, and the share of it that this phase shows."""
        symbol = self._size_px <= SYMBOL_PX
        # Drawn larger and then reduced, since shadows and crescents are finer than a pixel.
        scale = 2 if self._size_px <= 320 else 1.5
        size_px = round(self._size_px * scale)
        radius_px = self._radius_px * size_px / self._size_px
        turn = self._disc.light_tilt - _SUN_TO_THE_RIGHT_DEG
        sphere = Sphere(replace(self._disc, north_tilt=self._disc.north_tilt - turn), size_px, radius_px)

        def finished(layer: Image.Image) -> Image.Image:
            turned = layer.rotate(turn, Image.Resampling.BILINEAR)
            return turned.resize((self._size_px, self._size_px), Image.Resampling.HAMMING)

        ground = finished(sphere.wrapped(Table.REFLECTANCE))
        if self._new:
            return ground, Image.new("L", ground.size)
        heights = None if symbol else sphere.wrapped(Table.CRATERS)
        gamma = 0.36 if symbol else 0.56
        return ground, finished(sunlight(self._phase_angle, size_px, radius_px, heights, gamma))

    def tint(self) -> Image.Image:
        """Return the ground's colour, in RGB, as a filter to lay over its brightness."""
        size_px = min(self._size_px, _TINT_PX)
        sphere = Sphere(self._disc, size_px, self._radius_px * size_px / self._size_px)
        return sphere.wrapped(Table.TINT).resize((self._size_px, self._size_px), Image.Resampling.BILINEAR)
