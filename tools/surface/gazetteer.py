"""The IAU's named lunar features, as Stellarium keeps the USGS gazetteer."""

import gzip
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .grid import Floats

CRATER, SATELLITE_CRATER, MOUNTAINS = "AA", "SF", "MO"


class Feature(NamedTuple):
    """A feature, with the unit vector of its centre: east, north and near."""

    number: int
    kind: str
    direction: Floats
    diameter_km: float


def read_features(path: Path) -> list[Feature]:
    """Return the Moon's features that libration can bring into view, largest first."""
    features = []
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            if line.startswith("Moon\t"):
                _, number, _, kind, north_deg, east_deg, diameter_km = line.split("\t")
                north, east = np.radians([float(north_deg), float(east_deg)])
                direction = np.array(
                    [np.cos(north) * np.sin(east), np.sin(north), np.cos(north) * np.cos(east)]
                )
                if direction[2] > -0.22 and float(diameter_km) > 0:
                    features.append(Feature(int(number), kind, direction, float(diameter_km)))
    return sorted(features, key=lambda feature: -feature.diameter_km)
