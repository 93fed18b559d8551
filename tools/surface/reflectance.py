"""The ground's brightness and colour, from the Lunar Reconnaissance Orbiter's map."""

from pathlib import Path

import numpy as np
from PIL import Image

from .grid import Floats, blurred, ramp

# Levels of the source, and what a photograph of the full moon makes of them.
_TONE_CURVE = ((0, 55, 80, 110, 145, 175, 210, 255), (0, 80, 114, 155, 196, 222, 246, 255))
# Moonlight is a little warmer than the page.
_WHITE = (1.0, 0.988, 0.962)


def reprojected(path: Path, directions: Floats) -> Floats:
    """Return red, green and blue on the grid, from an equirectangular map centred on 0°."""
    with Image.open(path) as image:
        source = np.asarray(image.convert("RGB"))
    rows, columns, _ = source.shape
    east, north, near = np.moveaxis(directions, -1, 0)
    x = (np.arctan2(east, near) / (2 * np.pi) + 0.5) * columns - 0.5
    y = np.clip((0.5 - np.arcsin(np.clip(north, -1, 1)) / np.pi) * rows - 0.5, 0, rows - 1.001)
    left, top = np.floor(x).astype(int), y.astype(int)
    across, down = (x % 1)[..., None], (y % 1)[..., None]
    upper, lower = (
        source[row, left % columns] * (1 - across) + source[row, (left + 1) % columns] * across
        for row in (top, top + 1)
    )
    return np.asarray(upper * (1 - down) + lower * down)


def brightness(colours: Floats) -> Floats:
    """Return the levels of a full moon."""
    return np.asarray(np.interp(colours.mean(axis=-1), *_TONE_CURVE))


def tint(colours: Floats, directions: Floats) -> Floats:
    """Return the colour alone, as levels of a filter: basalt rich in titanium is blue, the rest tan."""
    smooth = np.stack([blurred(channel, 12) for channel in np.moveaxis(colours, -1, 0)], axis=-1)
    shares = smooth / smooth.mean(axis=-1, keepdims=True)
    # Beyond 70° of latitude the source is a grey map, given one flat colour.
    measured = ramp(np.abs(directions[..., 1:2]), 0.93, 0.85)
    shares = (1 + (shares / np.median(shares, axis=(0, 1)) - 1) * measured * 0.8) * _WHITE
    return np.asarray(255 * shares / shares.max(axis=-1, keepdims=True))
