"""Evaluate a fitted series.

Summing hundreds of sines is slow, and searches ask for many instants close together. So the
sines are summed once per four-day cell, into a Taylor polynomial that stands in for the series
there. Cells lie on a fixed grid: a value never depends on what was asked before.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import cos, factorial, sin
from operator import mul

from .timescale import CENTURY_DAYS

CELL_DAYS = 4
TAYLOR_DEGREE = 9
CACHED_CELLS = 64


def _slow_sumprod(left: Sequence[float], right: Sequence[float]) -> float:
    return float(sum(map(mul, left, right)))


# Python 3.11 has no math.sumprod.
_sumprod: Callable[[Sequence[float], Sequence[float]], float] = getattr(math, "sumprod", _slow_sumprod)


class Series:
    """A polynomial plus terms amplitude · T^power · sin(phase + rate·T + chirp·T²).

    The table's first line is the polynomial in T (centuries of TT), lowest power first. Each
    further line is a term's amplitude, power, phase, rate and chirp. `scale` converts the unit.
    """

    def __init__(self, table: str, scale: float = 1.0) -> None:
        first, *rows = (list(map(float, line.split())) for line in table.strip().splitlines())
        rows.sort(key=lambda row: row[1])
        self._polynomial = [coefficient * scale for coefficient in first]
        self._arguments = [(phase, rate, chirp) for _, _, phase, rate, chirp in rows]
        # Nearly all terms have power 0, so only the tail of the list needs scaling.
        self._powers = [int(row[1]) for row in rows if row[1]]
        # The derivatives of a sine cycle through sin, cos, −sin and −cos.
        self._weights = [
            [amplitude * factor * (rate / CENTURY_DAYS) ** order for amplitude, _, _, rate, _ in rows]
            for order in range(TAYLOR_DEGREE + 1)
            for factor in [scale * (-1) ** (order // 2) / factorial(order)]
        ]
        self._taylor = lru_cache(CACHED_CELLS)(self._expand)

    def _expand(self, cell: int) -> list[float]:
        """Return the Taylor coefficients, in days, about the middle of a cell."""
        t = cell * CELL_DAYS / CENTURY_DAYS
        angles = [phase + t * (rate + t * chirp) for phase, rate, chirp in self._arguments]
        sines, cosines = list(map(sin, angles)), list(map(cos, angles))
        scales = (1.0, t, t * t)
        for index, power in enumerate(self._powers, len(angles) - len(self._powers)):
            sines[index] *= scales[power]
            cosines[index] *= scales[power]
        taylor = list(map(_sumprod, self._weights, (sines, cosines) * len(self._weights)))

        value = slope = 0.0
        for coefficient in reversed(self._polynomial):
            slope = slope * t + value
            value = value * t + coefficient
        taylor[0] += value
        taylor[1] += slope / CENTURY_DAYS
        return taylor

    def at(self, days: float) -> float:
        """Return the value at days of TT since J2000."""
        cell = round(days / CELL_DAYS)
        x = days - cell * CELL_DAYS
        a, b, c, d, e, f, g, h, i, j = self._taylor(cell)
        return a + x * (b + x * (c + x * (d + x * (e + x * (f + x * (g + x * (h + x * (i + x * j))))))))

    def rate_per_day(self, days: float) -> float:
        """Return the derivative at days of TT since J2000."""
        cell = round(days / CELL_DAYS)
        x = days - cell * CELL_DAYS
        taylor = self._taylor(cell)
        rate = 0.0
        for order in range(TAYLOR_DEGREE, 0, -1):
            rate = rate * x + order * taylor[order]
        return rate
