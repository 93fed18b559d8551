"""Wrap the surface on a sphere and light it."""

from math import cos, hypot, radians, sin, sqrt

from PIL import Image, ImageFilter

from ..calculator import Disc
from .floats import clamp, combine, coordinates
from .surface import map_point, surface

# No one has seen a crescent much thinner than this, and a new moon should look new.
THINNEST_CRESCENT_DEG = 170
_MESH_CELLS = 64
_SHADOW_STEPS_PER_RADIUS = 40


class Globe:
    """The layers of one picture, as float images of the same size."""

    def __init__(self, disc: Disc, size_px: int, radius_px: float) -> None:
        self._disc, self._size_px, self._radius_px = disc, size_px, radius_px
        right, up = coordinates(size_px, radius_px)
        tilt, phase = radians(disc.light_tilt), radians(disc.phase_angle)
        self._radius = combine(lambda x, y: (x * x + y * y) ** 0.5, right, up)
        # Never quite edge-on, or the limb's pixels would flicker between lit and dark.
        self._facing = combine(lambda radius: (clamp(0.997 - radius * radius) + 0.003) ** 0.5, self._radius)
        self._sunward = combine(lambda x, y: y * cos(tilt) - x * sin(tilt), right, up)
        # The sine of the Sun's height over the ground: its zero line is the terminator.
        self.sun_height = (
            combine(
                lambda sunward, facing: sunward * sin(phase) + facing * cos(phase),
                self._sunward,
                self._facing,
            )
            if disc.phase_angle < THINNEST_CRESCENT_DEG
            else Image.new("F", right.size, -1)
        )

    def coverage(self, margin_px: float = 0) -> Image.Image:
        """Return how much of each pixel the disc covers, when grown by a margin."""
        return combine(lambda radius: clamp((1 - radius) * self._radius_px + margin_px + 0.5), self._radius)

    def _map_pixel(self, column: float, row: float) -> tuple[float, float]:
        disc = self._disc
        x, y = (column - self._size_px / 2) / self._radius_px, (self._size_px / 2 - row) / self._radius_px
        outside = max(hypot(x, y), 1)
        tilt, lat, lon = map(radians, (disc.north_tilt, disc.libration_latitude, disc.libration_longitude))
        x, y = (x * cos(tilt) + y * sin(tilt)) / outside, (y * cos(tilt) - x * sin(tilt)) / outside
        z = sqrt(max(1 - x * x - y * y, 0))
        y, z = y * cos(lat) + z * sin(lat), z * cos(lat) - y * sin(lat)
        return map_point(x * cos(lon) + z * sin(lon), y, z * cos(lon) - x * sin(lon))

    def _wrapped_surface(self) -> list[Image.Image]:
        # Sampling the map straight into a tiny picture would sparkle.
        scale = 2 if self._size_px >= 64 else 4
        size = self._size_px * scale
        cells = min(self._size_px // 4, _MESH_CELLS)
        edges = [size * step // cells for step in range(cells + 1)]
        corners = [[self._map_pixel(x / scale, y / scale) for x in edges] for y in edges]
        mesh = [
            (
                (edges[i], edges[j], edges[i + 1], edges[j + 1]),
                (*corners[j][i], *corners[j + 1][i], *corners[j + 1][i + 1], *corners[j][i + 1]),
            )
            for j in range(cells)
            for i in range(cells)
        ]
        return [
            layer.transform((size, size), Image.Transform.MESH, mesh, Image.Resampling.BILINEAR).reduce(scale)
            for layer in surface()
        ]

    def brightness_and_light(self) -> tuple[Image.Image, Image.Image]:
        """Return the ground's brightness (0..255) and the sunlight that it sends our way (about 0..1)."""
        brightness, east_slope, north_slope = self._wrapped_surface()
        bearing = radians(self._disc.light_tilt - self._disc.north_tilt)
        # At full moon no shadow can be seen.
        relief = min(self._disc.phase_angle / 35, 1) / 520
        grazing = combine(
            lambda sun, east, north: clamp(
                sun
                + ((east - 128) * sin(bearing) - (north - 128) * cos(bearing)) * relief * clamp(1 + sun * 14)
            ),
            self.sun_height,
            east_slope,
            north_slope,
        )
        # Lommel and Seeliger's law keeps a full moon bright to its limb, unlike a matte ball.
        light = combine(
            lambda sun, facing: clamp((sun + sun) / (sun + facing + 0.001) * 0.86) ** 0.68 * 1.12,
            grazing,
            self._facing,
        )
        return brightness, light

    def eclipse(self) -> tuple[Image.Image, Image.Image] | None:
        """Return the sunlight left by the Earth's shadow, and the nearness to its axis, both 0..1."""
        if (shadow := self._disc.shadow) is None:
            return None
        from_axis = combine(
            lambda radius, sunward: (
                abs(radius * radius + sunward * 2 * shadow.offset + shadow.offset**2) ** 0.5
            ),
            self._radius,
            self._sunward,
        )
        steps = combine(lambda distance: distance * _SHADOW_STEPS_PER_RADIUS, from_axis).convert("L")
        # The eye makes little of the penumbra, and sees the umbra's edge as soft.
        levels = [
            round(255 * min(2.2 * shadow.sunlight(step / _SHADOW_STEPS_PER_RADIUS + 0.06), 1) ** 0.55)
            for step in range(256)
        ]
        sunlight = steps.point(levels).filter(ImageFilter.GaussianBlur(self._radius_px / 14))
        return (
            combine(lambda level: level / 255, sunlight),
            combine(lambda distance: clamp(1 - distance / shadow.umbra), from_axis),
        )
