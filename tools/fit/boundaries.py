"""Cut the band that the Moon's centre can reach out of the IAU constellation map."""

import numpy as np
from skyfield.api import load_constellation_names
from skyfield.framelib import ecliptic_J2000_frame
from skyfield.functions import load_bundled_npy

from tools import de440

B1875 = de440.TIMESCALE.tt_jd(2405889.258550475)
OBLIQUITY_1875_RAD = np.radians(23.4555)
HIGHEST_LATITUDE_DEG = 5.35


def ecliptic_j2000_to_equator_b1875() -> str:
    """Return the rotation into the frame that the boundaries are drawn in, a row a line."""
    matrix = B1875.precession_matrix() @ ecliptic_J2000_frame.rotation_at(B1875).T
    return "\n".join(" ".join(f"{value:.10f}" for value in row) for row in matrix)


def constellation_strips() -> str:
    """Return a line per strip of right ascension.

    A line holds the strip's first hour, then names from south to north with the declinations between.
    """
    grid = load_bundled_npy("constellations.npz")
    names = {short: name.lower() for short, name in load_constellation_names()}
    hours = [0, *grid["sorted_ra"], 24]
    declinations = np.linspace(-30, 30, 3601)[:, None] + 1 / 120
    lines: list[str] = []
    previous: list[str] = []
    for strip, cells in enumerate(grid["radec_to_index"]):
        ra_rad, dec_rad = (
            np.radians(np.linspace(hours[strip], hours[strip + 1]) * 15),
            np.radians(declinations),
        )
        sin_latitude = np.sin(dec_rad) * np.cos(OBLIQUITY_1875_RAD)
        sin_latitude = sin_latitude - np.cos(dec_rad) * np.sin(OBLIQUITY_1875_RAD) * np.sin(ra_rad)
        reached = (np.degrees(np.abs(np.arcsin(sin_latitude))) < HIGHEST_LATITUDE_DEG).any(axis=1)
        words: list[str] = []
        for cell in np.unique(np.searchsorted(grid["sorted_dec"], declinations[reached], side="right")):
            name = names[grid["indexed_abbreviations"][cells[cell]]]
            if not words:
                words = [name]
            elif name != words[-1]:
                words += [f"{grid['sorted_dec'][cell - 1]:.4f}", name]
        if words != previous:
            lines.append(" ".join([f"{hours[strip]:.4f}", *words]))
        previous = words
    return "\n".join(lines)
