"""A skyline: apparent elevation by azimuth."""

from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, init=False)
class Skyline:
    """Points of (azimuth, elevation) in degrees, joined by straight lines that wrap through north."""

    points: tuple[tuple[float, float], ...]

    def __init__(self, points: Iterable[Iterable[float]]) -> None:
        pairs = sorted((float(azimuth) % 360, float(elevation)) for azimuth, elevation in points)
        object.__setattr__(self, "points", tuple(pairs))

    def elevation_at(self, azimuth: float) -> float:
        """Return the skyline's height in a direction."""
        index = bisect(self.points, (azimuth % 360, 90.0))
        (left, low), (right, high) = self.points[index - 1], self.points[index % len(self.points)]
        return low + (high - low) * ((azimuth - left) % 360) / ((right - left) % 360 or 360)
