"""Measure a picture from its pixels, and predict it from JPL DE440. A point is right + up·i, in radii."""

import numpy as np
from skyfield.api import Star

from custom_components.lunation.calculator import disc_at
from custom_components.lunation.picture.colour import coarsened
from tests.common import LONDON, at
from tools import de440

NEW_MOON = at("2024-12-01 06:21:25")
# Degrees north and east, km across and from north to south, and whether brighter than around it.
# From the IAU's gazetteer, but for Crisium's shorter axis, which is read off the source map.
LANDMARKS = {
    "Tycho": (-43.30, -11.22, 85.3, 85.3, True),
    "Copernicus": (9.62, -20.08, 96.1, 96.1, True),
    "Plato": (51.62, -9.38, 100.7, 100.7, False),
    "Mare Crisium": (16.18, 59.10, 555.9, 415, False),
}


def face(when, place=LONDON, upright=True, size_px=512):
    """The disc as users get it."""
    return coarsened(disc_at(when, place, upright=upright), size_px)


def places(size_px):
    steps = (np.arange(size_px) + 0.5 - size_px / 2) / (size_px / 2 - 1)
    return steps - 1j * steps[:, None]


def grey(picture):
    return np.array(picture.convert("L"), dtype=float)


def _axes(latitude_deg, longitude_deg):
    """The unit vectors east, north and up at a point of a sphere."""
    latitude, longitude = np.radians([latitude_deg, longitude_deg])
    up = np.array([np.cos(longitude), np.sin(longitude), np.tan(latitude)]) * np.cos(latitude)
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    return east, np.cross(up, east), up


def landmark_error(picture, name, libration, north_up):
    """Return how far a landmark lies from where it should, in diameters.

    A spot of its size is slid up to 4% of the diameter each way, to where it best stands out.
    """
    latitude, longitude, width_km, height_km, bright = LANDMARKS[name]
    east, north, up = _axes(latitude, longitude)
    to_right, to_top, _ = _axes(*libration)
    levels, size_px = grey(picture), picture.width
    steps = np.arange(-20, 21) / (size_px / 2 - 1)
    shifts = (steps + 1j * steps[:, None]).ravel()

    def mean_level(*rings):
        spokes = np.outer(rings, np.exp(1j * np.arange(36) * np.pi / 18)).reshape(-1, 1) / 3474.8
        ground = up + spokes.real * width_km * east + spokes.imag * height_km * north
        ground /= np.linalg.norm(ground, axis=1, keepdims=True)
        seen = (ground @ (to_right + 1j * to_top) * north_up / 1j + shifts[:, None]) * (size_px / 2 - 1)
        rows, columns = (
            np.clip(size_px / 2 + px, 0, size_px - 1).astype(int) for px in (-seen.imag, seen.real)
        )
        return levels[rows, columns].mean(axis=1)

    contrast = mean_level(0.6, 0.75, 0.9) - mean_level(1.1, 1.2, 1.3)
    return abs(shifts[np.argmax(contrast if bright else -contrast)]) / 2


def moons_pole(when):
    """The IAU's north pole of the Moon, with its two largest terms."""
    days = (when - at("2000-01-01 12:00")).total_seconds() / 86400
    first, second = np.radians([125.045 - 0.0529921 * days, 250.089 - 0.1059842 * days])
    return Star(
        ra_hours=(269.9949 - 3.8787 * np.sin(first) - 0.1204 * np.sin(second)) / 15,
        dec_degrees=66.5392 + 1.5419 * np.cos(first) + 0.0239 * np.cos(second),
    )


def towards(body, when, place):
    """Return the direction from the Moon to a body in a place's sky, with the zenith up."""
    times = de440.at_posix([when.timestamp()])
    (moon_up, moon_round), (body_up, body_round) = (
        [
            angle.radians[0]
            for angle in de440.seen_from(place.latitude, place.longitude, each, times).altaz()[:2]
        ]
        for each in (de440.MOON, body)
    )
    turn = body_round - moon_round
    direction = complex(
        np.cos(body_up) * np.sin(turn),
        np.sin(body_up) * np.cos(moon_up) - np.cos(body_up) * np.sin(moon_up) * np.cos(turn),
    )
    return direction / abs(direction)


def shadow_axis(when):
    """Return the place of the Earth's shadow, with the Moon's north up."""
    earth = de440.EARTH.at(de440.at_posix([when.timestamp()]))
    moon, sun, pole = (
        earth.observe(body).apparent().xyz.km[:, 0] for body in (de440.MOON, de440.SUN, moons_pole(when))
    )
    right = np.cross(moon, pole) / np.linalg.norm(np.cross(moon, pole))
    up = np.cross(right, moon) / np.linalg.norm(moon)
    return -sun / np.linalg.norm(sun) @ (right + 1j * up) * np.linalg.norm(moon) / 1737.4
