"""Wrap a map on the sphere, as a mesh of cells so small that each may be taken as flat."""

from itertools import pairwise
from math import cos, hypot, pi, radians, sin, sqrt

from PIL import Image

from ..calculator import Disc
from .surface import Table, load, map_point

_MIN_CELLS, _MAX_CELLS = 10, 56
_PX_PER_CELL = 14


class Sphere:
    """The face in a square picture. Beyond the limb, the limb's own ground goes on."""

    def __init__(self, disc: Disc, size_px: int, radius_px: float) -> None:
        self._size_px, self._radius_px = size_px, radius_px
        middle = size_px / 2
        tilt, latitude, longitude = (
            (cos(angle), sin(angle))
            for angle in map(radians, (disc.north_tilt, disc.libration_latitude, disc.libration_longitude))
        )

        def on_map(column: int, row: int) -> tuple[float, float]:
            x, y = (column - middle) / radius_px, (middle - row) / radius_px
            outside = max(hypot(x, y), 1)
            x, y = (x * tilt[0] + y * tilt[1]) / outside, (y * tilt[0] - x * tilt[1]) / outside
            z = sqrt(max(1 - x * x - y * y, 0))
            y, z = y * latitude[0] + z * latitude[1], z * latitude[0] - y * latitude[1]
            return map_point(x * longitude[0] + z * longitude[1], y, z * longitude[0] - x * longitude[1])

        # Closer together near the limb, where the ground turns away fastest.
        cells = min(max(size_px // _PX_PER_CELL, _MIN_CELLS), _MAX_CELLS)
        self._edges = sorted({round(middle - middle * cos(pi * step / cells)) for step in range(cells + 1)})
        self._corners = [[on_map(column, row) for column in self._edges] for row in self._edges]

    def wrapped(self, table: Table) -> Image.Image:
        """Return a map as it lies on the face."""
        source = load(table, self._radius_px)
        corners = [[(x * source.width, y * source.height) for x, y in row] for row in self._corners]
        spans = list(enumerate(pairwise(self._edges)))
        mesh = [
            (
                (left, top, right, bottom),
                (*corners[j][i], *corners[j + 1][i], *corners[j + 1][i + 1], *corners[j][i + 1]),
            )
            for j, (top, bottom) in spans
            for i, (left, right) in spans
        ]
        size = (self._size_px, self._size_px)
        return source.transform(size, Image.Transform.MESH, mesh, Image.Resampling.BILINEAR)
