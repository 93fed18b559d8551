"""Cut the calculator's series down to the tables in firmware/src/lunation.h.

Over one century a term's slow changes of amplitude and rate hardly matter, so each is frozen at
the middle of the range. Angles become 32-bit fractions of a turn, which wrap without error.
"""

from cmath import phase, rect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from math import cos, radians, sin, tau
from statistics import linear_regression
from textwrap import fill

from custom_components.lunation.calculator import Constellation, Zodiac, ephemeris
from custom_components.lunation.calculator.coefficients import constellations, moon, sun
from custom_components.lunation.calculator.timescale import CENTURY_DAYS, DAY_S, tt_days
from tools.paths import ROOT

HEADER = ROOT / "firmware/src/lunation.h"
BEGIN, END = (
    "/* Written by scripts/fit from the fit to JPL DE440; do not edit. */\n",
    "/* End of the tables. */\n",
)

MIDDLE_S = int(datetime(2050, 1, 1, tzinfo=UTC).timestamp())
MIDDLE_DAYS = tt_days(MIDDLE_S)
MIDDLE_CENTURIES = MIDDLE_DAYS / CENTURY_DAYS
# The header's rates are per tick.
TICK_S = 2**16
TICK_CENTURIES = TICK_S / DAY_S / CENTURY_DAYS
TURN_ARCSEC = 1_296_000
# The smallest term that each table keeps.
ELONGATION_ARCSEC, SUN_ARCSEC, LATITUDE_ARCSEC, DISTANCE_KM = 6, 10, 12, 4

# By rate in radians a century: amplitude and phase at the middle of the range.
type Waves = dict[float, complex]


def _rows(table: str) -> list[list[float]]:
    return [list(map(float, line.split())) for line in table.strip().splitlines()]


def _waves(table: str) -> Waves:
    waves: Waves = defaultdict(complex)
    t = MIDDLE_CENTURIES
    for amplitude, power, start, rate, chirp in _rows(table)[1:]:
        waves[rate + 2 * chirp * t] += rect(amplitude * t**power, start + rate * t + chirp * t * t)
    return waves


def _line(table: str) -> tuple[float, float]:
    """Return the polynomial as a straight line: its value at the middle, and its slope per century."""
    offsets, polynomial = [step / 100 for step in range(-50, 51)], _rows(table)[0]
    values = [
        sum(factor * (MIDDLE_CENTURIES + offset) ** power for power, factor in enumerate(polynomial))
        for offset in offsets
    ]
    slope, middle = linear_regression(offsets, values)
    return middle, slope


def _angle(middle_turns: float, turns_per_century: float) -> tuple[int, int]:
    """Return the rate per tick, and the angle at Unix time 0 that makes it right at the middle."""
    rate = round(turns_per_century * TICK_CENTURIES * 2**32)
    return rate, round(middle_turns * 2**32 - rate * MIDDLE_S / TICK_S) % 2**32


def _mean_angle(name: str, middle_arcsec: float, arcsec_per_century: float) -> str:
    rate, start = _angle(middle_arcsec / TURN_ARCSEC, arcsec_per_century / TURN_ARCSEC)
    return f"#define LUNATION_{name}_RATE_ {rate}UL\n#define LUNATION_{name}_START_ {start}UL\n"


def _array(declaration: str, items: Iterable[str]) -> str:
    lines = fill(" ".join(f"{item}," for item in items), 110, initial_indent="  ", subsequent_indent="  ")
    return f"static const {declaration} LUNATION_FLASH_ = {{\n{lines.replace('~', ' ')}\n}};\n"


def _terms(name: str, waves: Waves, smallest: float) -> str:
    items = []
    for rad_per_century, wave in sorted(waves.items(), key=lambda item: -abs(item[1])):
        if abs(wave) >= smallest:
            rate, start = _angle(phase(wave) / tau, rad_per_century / tau)
            items.append(f"{{{rate},~{round(start / 2**16) % 2**16},~{round(abs(wave))}}}")
    return _array(f"lunation_term_ lunation_{name}_[]", items)


def _to_b1875() -> Iterator[str]:
    """Yield the rotation from the ecliptic and equinox of the middle to the boundaries' equator."""

    def j2000_vector(longitude_rad: float) -> list[float]:
        # The calculator's longitudes include nutation, which is no part of a fixed frame.
        apparent_rad = longitude_rad + ephemeris.NUTATION_RAD.at(MIDDLE_DAYS)
        along, up = ephemeris.to_j2000_rad(MIDDLE_DAYS, apparent_rad, 0)
        return [cos(up) * cos(along), cos(up) * sin(along), sin(up)]

    u, v = j2000_vector(0), j2000_vector(tau / 4)
    pole = [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)]
    for row in _rows(constellations.J2000_ECLIPTIC_TO_B1875):
        for axis in (u, v, pole):
            yield f"{sum(a * b for a, b in zip(row, axis, strict=True)):.6f}f"


def _cells() -> Iterator[str]:
    """Yield the south-west corner and the sign of each piece of each strip of the sky."""
    signs = dict(zip(Constellation, range(len(Zodiac)), strict=False))
    signs[Constellation.OPHIUCHUS] = signs[Constellation.SCORPIUS]
    for line in constellations.STRIPS.strip().splitlines():
        hour, *rest = line.split()
        for south_deg, name in zip([-90, *map(float, rest[1::2])], rest[::2], strict=True):
            west, south = round(float(hour) / 24 * 2**16), round(sin(radians(south_deg)) * (2**15 - 1))
            yield f"{{{west},~{south},~{signs.get(Constellation(name), len(Zodiac))}}}"


def tables() -> str:
    """Return the generated part of the header."""
    moon_line, sun_line = _line(moon.LONGITUDE_ARCSEC), _line(sun.LONGITUDE_ARCSEC)
    elongation, sun_waves = _waves(moon.LONGITUDE_ARCSEC), _waves(sun.LONGITUDE_ARCSEC)
    for rate, wave in sun_waves.items():
        elongation[rate] -= wave
    # The Sun only places the Moon among the stars, so precession comes out of it.
    half_days = CENTURY_DAYS / 2
    drift_rad = ephemeris.precession_rad(MIDDLE_DAYS + half_days) - ephemeris.precession_rad(
        MIDDLE_DAYS - half_days
    )
    # So does nutation, which alone moves the Sun with a period of 18.6 years.
    sun_waves = {rate: wave for rate, wave in sun_waves.items() if rate > 100}
    return "".join(
        [
            _mean_angle("ELONGATION", moon_line[0] - sun_line[0], moon_line[1] - sun_line[1]),
            _mean_angle("SUN", sun_line[0], sun_line[1] - drift_rad / tau * TURN_ARCSEC),
            f"#define LUNATION_MEAN_DISTANCE_KM_ {_line(moon.DISTANCE_KM)[0]:.0f}.0f\n",
            _terms("elongation_arcsec", elongation, ELONGATION_ARCSEC),
            _terms("sun_arcsec", sun_waves, SUN_ARCSEC),
            _terms("latitude_arcsec", _waves(moon.LATITUDE_ARCSEC), LATITUDE_ARCSEC),
            _terms("distance_km", _waves(moon.DISTANCE_KM), DISTANCE_KM),
            _array("float lunation_to_b1875_[9]", _to_b1875()),
            _array("lunation_cell_ lunation_sky_[]", _cells()),
        ]
    )


def fresh_header() -> str:
    """Return the header with its tables made anew."""
    text = HEADER.read_text("utf-8")
    return text[: text.index(BEGIN) + len(BEGIN)] + tables() + text[text.index(END) :]


if __name__ == "__main__":
    HEADER.write_text(fresh_header(), "utf-8")
