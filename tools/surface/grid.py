"""The grid that the maps are worked out on: the picture's projection, finer than it is stored."""

import numpy as np
from numpy.typing import NDArray

from custom_components.lunation.calculator.ephemeris import MOON_RADIUS_KM
from custom_components.lunation.picture.surface import MAP_REACH, map_point

type Floats = NDArray[np.floating]

GRID_PX = 2048
KM_PER_PX = 2 * MAP_REACH * MOON_RADIUS_KM / GRID_PX


def directions() -> Floats:
    """Return each pixel's unit vector: east, north and near. It is the inverse of `map_point`."""
    steps = ((np.arange(GRID_PX, dtype=np.float32) + 0.5) / GRID_PX * 2 - 1) * MAP_REACH
    x, y = np.meshgrid(steps, -steps)
    squared = np.minimum(x * x + y * y, 4)
    shrink = np.sqrt(1 - squared / 4)
    return np.stack([x * shrink, y * shrink, 1 - squared / 2], axis=-1)


def window(direction: Floats, radius_km: float) -> tuple[slice, slice]:
    """Return the rows and columns that hold a circle on the ground."""
    column, row = (round(share * GRID_PX) for share in map_point(*direction))
    # The projection stretches a circle along the limb.
    half = round(radius_km / KM_PER_PX * np.sqrt(2 / (1 + direction[2]))) + 2
    return np.s_[max(row - half, 0) : max(row + half, 0), max(column - half, 0) : max(column + half, 0)]


def blurred(values: Floats, sigma_km: float) -> Floats:
    """Return a Gaussian blur."""
    frequency2 = np.fft.fftfreq(GRID_PX)[:, None] ** 2 + np.fft.rfftfreq(GRID_PX) ** 2
    kept = np.exp(-2 * (np.pi * sigma_km / KM_PER_PX) ** 2 * frequency2).astype(np.float32)
    return np.fft.irfft2(np.fft.rfft2(values) * kept)


def ramp(values: Floats, start: float, end: float) -> Floats:
    """Return a smooth step from 0 at `start` to 1 at `end`."""
    share: Floats = np.clip((values - start) / (end - start), 0, 1)
    return share * share * (3 - 2 * share)
