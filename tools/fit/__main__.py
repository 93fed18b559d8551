"""Sample DE440 daily at 0 h TT, fit each series, and write calculator/coefficients."""

from math import ceil, log10
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np

from tools import de440
from tools.de440 import Floats

from .boundaries import constellation_strips, ecliptic_j2000_to_equator_b1875
from .harmonics import Fit, fit

FOLDER = Path("custom_components/lunation/calculator/coefficients")
# Searches look up to a lunation past either end of 1900–2149.
DAYS_FROM_J2000 = np.arange(-36524.5 - 90, 54786.5 + 90)
CHUNK_DAYS = 4000

# Per file: each series' unit, and the worst error to fit it to.
SERIES = {
    "moon": {"LONGITUDE": ("arcsec", 0.45), "LATITUDE": ("arcsec", 0.45), "DISTANCE": ("km", 0.27)},
    "sun": {"LONGITUDE": ("arcsec", 0.25), "DISTANCE": ("km", 8000)},
    "earth": {"NUTATION": ("arcsec", 0.1), "OBLIQUITY": ("arcsec", 0.1)},
}


def sample(times: Any) -> dict[tuple[str, str], Floats]:
    """Return every fitted quantity at the times."""
    longitude, latitude = de440.ecliptic_deg(de440.MOON, times)
    nutation_rad, nod_rad = times._nutation_angles_radians
    return {
        ("moon", "LONGITUDE"): longitude * 3600,
        ("moon", "LATITUDE"): latitude * 3600,
        ("moon", "DISTANCE"): de440.distance_km(de440.MOON, times),
        ("sun", "LONGITUDE"): de440.ecliptic_deg(de440.SUN, times)[0] * 3600,
        ("sun", "DISTANCE"): de440.distance_km(de440.SUN, times),
        ("earth", "NUTATION"): np.degrees(nutation_rad) * 3600,
        ("earth", "OBLIQUITY"): np.degrees(times._mean_obliquity_radians + nod_rad) * 3600,
    }


def as_table(result: Fit) -> str:
    """Lay a fit out as series.Series reads it."""
    rows = [" ".join(f"{coefficient:.4f}" for coefficient in result.polynomial)]
    for amplitude, phase, wave in result.terms:
        # Further digits of a small term's phase are rounding noise, which differs between machines.
        digits = max(ceil(log10(amplitude)) + 4, 1)
        rows.append(f"{amplitude:.4f} {wave.power} {phase:.{digits}f} {wave.rate:.8f} {wave.chirp:.5g}")
    return "\n".join(rows)


def write(name: str, summary: str, tables: dict[str, str]) -> None:
    """Write tables as strings, which Python loads far faster than literals."""
    parts = [f'"""{summary}\n\nWritten by scripts/fit; do not edit.\n"""\n']
    parts += [f'{constant} = """\n{table}\n"""\n' for constant, table in tables.items()]
    (FOLDER / f"{name}.py").write_text("\n".join(parts), encoding="utf-8")


def main() -> None:
    """Regenerate every coefficient file."""
    chunks = [
        sample(de440.TIMESCALE.tt_jd(de440.J2000_JD, DAYS_FROM_J2000[first : first + CHUNK_DAYS]))
        for first in range(0, len(DAYS_FROM_J2000), CHUNK_DAYS)
    ]
    for body, series in SERIES.items():
        tables = {}
        for name, (unit, tolerance) in series.items():
            values = np.concatenate([chunk[body, name] for chunk in chunks])
            if name == "LONGITUDE":
                values = np.unwrap(values, period=360 * 3600)
            result = fit(DAYS_FROM_J2000 / 36525, values, tolerance)
            print(f"{body} {name.lower()}: {len(result.terms)} terms, worst {result.worst_error:.3f} {unit}")
            tables[f"{name}_{unit.upper()}"] = as_table(result)
        source = "the IAU 2000A nutation" if body == "earth" else "JPL DE440"
        write(body, f"Series for the {body.title()}, fitted to {source}.", tables)

    delta_t_s = de440.TIMESCALE.utc(np.arange(1899, 1973)).delta_t
    write(
        "delta_t",
        "ΔT on 1 January of 1899 to 1972, after Morrison, Stephenson, Hohenkerk and Zawilski (2021).",
        {"YEARLY_S": fill(" ".join(f"{value:.2f}" for value in delta_t_s), 100)},
    )
    write(
        "constellations",
        "The IAU boundaries (Delporte 1930, as tabulated by Roman 1987) along the Moon's path.",
        {"J2000_ECLIPTIC_TO_B1875": ecliptic_j2000_to_equator_b1875(), "STRIPS": constellation_strips()},
    )


if __name__ == "__main__":
    main()
