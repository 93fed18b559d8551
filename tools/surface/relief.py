"""Model the ground's height. Places and sizes are measured; the shapes are typical ones.

Each crater of the gazetteer gets the depth and rim usual for its diameter. The reflectance map says
which are flooded, and where the hills are: lava is dark and level, and steep ground is bright.
"""

import numpy as np

from custom_components.lunation.calculator.ephemeris import MOON_RADIUS_KM

from .gazetteer import CRATER, MOUNTAINS, SATELLITE_CRATER, Feature
from .grid import Floats, blurred, ramp, window

# Smaller craters are less than a pixel of the map, and larger ones are basins that lava has filled.
_SMALLEST_KM, _LARGEST_KM = 5, 320
# Above this diameter a bowl slumps into a flat floor with terraces.
_BOWL_KM = 15
_EJECTA_RADII = 2.2


def _offsets_radii(feature: Feature, directions: Floats) -> Floats:
    """Return complex offsets from a feature's centre, in its own radii."""
    east = np.cross((0, 1, 0), feature.direction)
    east /= np.linalg.norm(east)
    north = np.cross(feature.direction, east)
    return np.asarray(directions @ (east + 1j * north) * MOON_RADIUS_KM / (feature.diameter_km / 2))


def _terrain_km(levels: Floats, highland: Floats, directions: Floats, features: list[Feature]) -> Floats:
    ranges = np.zeros_like(levels)
    for feature in features:
        if feature.kind == MOUNTAINS:
            area = window(feature.direction, feature.diameter_km)
            reach = np.abs(_offsets_radii(feature, directions[area]))
            ranges[area] = np.maximum(ranges[area], ramp(reach, 1.5, 0.8))
    hills = np.tanh((blurred(levels, 3.5) - blurred(levels, 16)) / 14)
    upland = ramp(blurred(levels, 5), 88, 135)
    # Craters too small or too worn to have a name leave the highlands rough all over.
    rough = blurred(np.random.default_rng(0).standard_normal(levels.shape), 5.5)
    return np.asarray(
        upland * (0.9 + 1.1 * ranges)
        + hills * (0.05 + 0.3 * highland + 0.6 * ranges)
        + rough / rough.std() * (0.008 + 0.075 * highland)
    )


def _dig(crater: Feature, heights_km: Floats, directions: Floats, levels: Floats, hills: Floats) -> None:
    """Add a crater to the heights around it."""
    diameter_km = crater.diameter_km
    offsets = _offsets_radii(crater, directions)
    # No rim is a true circle, or level. The crater's number fixes how it wanders.
    random = np.random.default_rng(crater.number)
    bearing = np.angle(offsets)
    wander, crest = (
        sum(np.cos(lobes * bearing + random.uniform(0, 2 * np.pi)) / lobes**0.8 for lobes in range(2, 12))
        for _ in range(2)
    )
    radii = np.abs(offsets) * (1 + 0.035 * wander * min(diameter_km / 40, 1))
    inside, wall = radii < 0.7, np.abs(radii - 0.85) < 0.25
    if not (inside.any() and wall.any()):
        return
    # Pike's laws for fresh craters. Old ones are worn down, and their walls no longer stand out.
    depth_km = min(0.196 * diameter_km**1.01, 1.044 * diameter_km**0.301)
    rim_km = min(0.036 * diameter_km**1.014, 0.236 * diameter_km**0.399)
    contrast = float(np.sqrt(np.mean(hills[wall] ** 2)))
    kept = np.interp(contrast, (2.5, 9), (0.6, 1) if crater.kind == CRATER else (0.25, 0.8))
    flooded = float(ramp(np.median(levels[inside]), 108, 88)) * (diameter_km > _BOWL_KM)
    if crater.kind == SATELLITE_CRATER:
        kept *= np.interp(diameter_km, (25, 70), (1, 0.55)) * (1 - 0.6 * flooded)
    rim_km *= kept * (1 - 0.25 * flooded)
    floor_km = (rim_km - depth_km * kept) * (1 - 0.85 * flooded)

    floor_radii = np.interp(diameter_km, (_BOWL_KM, 40, 100, 200), (0.1, 0.45, 0.62, 0.78))
    climb = np.clip((radii - floor_radii) / (1 - floor_radii), 0, 1) ** 1.5
    rim = rim_km * (1 + 0.3 * crest * ramp(radii, 1.5, 1))
    apron = np.maximum(radii, 1) ** -4 * ramp(radii, _EJECTA_RADII, 1.4)
    shape_km = np.where(radii < 1, floor_km + (rim - floor_km) * climb, rim * apron)
    if 35 < diameter_km < 180 and kept > 0.72:
        shape_km += 0.4 * depth_km * kept * (1 - flooded) * np.exp(-((radii / 0.12) ** 2))
    # An impact wipes out what was there.
    wiped = 0.75 * ramp(radii, 1.1, 0.8)
    heights_km += wiped * (heights_km[radii < 1].mean() - heights_km) + shape_km


def heights_km(levels: Floats, directions: Floats, features: list[Feature]) -> Floats:
    """Return heights above the maria, given the source's reflectance levels."""
    highland = ramp(blurred(levels, 25), 95, 135)
    terrain = _terrain_km(levels, highland, directions, features)
    hills = blurred(levels, 2) - blurred(levels, 14)
    heights = terrain * 0.6
    for feature in features:
        if feature.kind in {CRATER, SATELLITE_CRATER} and _SMALLEST_KM <= feature.diameter_km <= _LARGEST_KM:
            area = window(feature.direction, feature.diameter_km / 2 * _EJECTA_RADII)
            _dig(feature, heights[area], directions[area], levels[area], hills[area])
    heights += terrain * 0.4
    # Only local relief casts shadows, and without the broad swells it fits in a byte.
    return heights - blurred(heights, 150)
