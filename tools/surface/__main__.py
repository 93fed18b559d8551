"""Write picture/tables from an unpacked stellarium-data package."""

import sys
from pathlib import Path

import numpy as np
from PIL import Image

from custom_components.lunation.picture.surface import FOLDER, HEIGHT_STEP_KM, Table

from . import reflectance, relief
from .gazetteer import read_features
from .grid import Floats, directions


def _save(table: Table, levels: Floats, size_px: int, quality: int) -> None:
    image = Image.fromarray(np.clip(np.rint(levels), 0, 255).astype(np.uint8))
    image = image.resize((size_px, size_px), Image.Resampling.LANCZOS)
    image.save(FOLDER / table, quality=quality, optimize=True, subsampling=0)
    print(f"{table}: {(FOLDER / table).stat().st_size:,} bytes")


def main(package: Path) -> None:
    """Derive the three maps."""
    source = package / "usr/share/stellarium"
    grid = directions()
    colours = reflectance.reprojected(source / "textures/moon_4k.jpg", grid)
    heights_km = relief.heights_km(
        colours.mean(axis=-1), grid, read_features(source / "data/nomenclature.dat")
    )
    # The corners are never seen, and take no room when they are blank.
    seen = grid[..., 2] > -0.23
    _save(Table.REFLECTANCE, np.where(seen, reflectance.brightness(colours), 200), 1024, 86)
    _save(Table.TINT, np.where(seen[..., None], reflectance.tint(colours, grid), 250), 256, 95)
    _save(Table.CRATERS, np.where(seen, 140 + heights_km / HEIGHT_STEP_KM, 140), 1024, 88)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
