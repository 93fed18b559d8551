"""Evaluate a fitted series.

Summing hundreds of sines is slow, and searches ask for many instants close together. So the
sines are summed once per cell of time, into a Taylor polynomial that stands in for the series
there. Cells lie on a fixed grid: a value never depends on what was asked before.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import cos, factorial, sin
from operator import mul
from typing import NamedTuple

from .timescale import CENTURY_DAYS

CELL_DAYS = 2
TAYLOR_DEGREE = 7
CACHED_CELLS = 128
# In the table's unit, arcseconds or kilometres: a thousandth of the fit's own error.
NEGLIGIBLE = 0.0005
_FURTHEST_CENTURIES = 1.5


def _slow_sumprod(left: Sequence[float], right: Sequence[float]) -> float:
    return float(sum(map(mul, left, right)))


# Python 3.11 has no math.sumprod.
_sumprod: Callable[[Sequence[float], Sequence[float]], float] = getattr(math, "sumprod", _slow_sumprod)


class _Term(NamedTuple):
    """amplitude · T^power · sin(phase + rate·T + chirp·T²)."""

    amplitude: float
    power: float
    phase: float
    rate: float
    chirp: float

    def degree(self, reach_days: float) -> int:
        """Return the highest Taylor order that matters. A small or slow term needs few."""
        swing, size = self.rate / CENTURY_DAYS * reach_days, self.amplitude
        for order in range(TAYLOR_DEGREE):
            size *= swing / (order + 1)
            if size < NEGLIGIBLE:
                return order
        return TAYLOR_DEGREE


class Expansion:
    """Makes Taylor polynomials of a series that hold within `reach_days` of their centre."""

    def __init__(self, polynomial: list[float], terms: list[_Term], scale: float, reach_days: float) -> None:
        # Highest degree first, so that each order needs only the start of the list.
        ranked = sorted(((term.degree(reach_days), term) for term in terms), reverse=True)
        terms = [term for _, term in ranked]
        self._polynomial = [coefficient * scale for coefficient in reversed(polynomial)]
        self._arguments = [(term.phase, term.rate) for term in terms]
        self._chirps = [
            (index, term.chirp)
            for index, term in enumerate(terms)
            if abs(term.amplitude * term.chirp) * _FURTHEST_CENTURIES ** (2 + term.power) >= NEGLIGIBLE
        ]
        self._powers = [(index, int(term.power)) for index, term in enumerate(terms) if term.power]
        # The derivatives of a sine cycle through sin, cos, −sin and −cos.
        self._weights = [
            [
                term.amplitude * factor * (term.rate / CENTURY_DAYS) ** order
                for degree, term in ranked
                if degree >= order
            ]
            for order in range(TAYLOR_DEGREE + 1)
            for factor in [scale * (-1) ** (order // 2) / factorial(order)]
        ]

    def about(self, days: float) -> list[float]:
        """Return the Taylor coefficients, in days, about days of TT since J2000."""
        t = days / CENTURY_DAYS
        angles = [phase + t * rate for phase, rate in self._arguments]
        squared = t * t
        for index, chirp in self._chirps:
            angles[index] += squared * chirp
        sloped = len(self._weights[1])
        sines, cosines = list(map(sin, angles)), list(map(cos, angles[:sloped]))
        scales = (1.0, t, squared)
        for index, power in self._powers:
            sines[index] *= scales[power]
            if index < sloped:
                cosines[index] *= scales[power]
        taylor = [0.0] * (TAYLOR_DEGREE + 1)
        for order, weights in enumerate(self._weights):
            if not weights:
                break
            del sines[len(weights) :]
            taylor[order] = _sumprod(weights, sines)
            sines, cosines = cosines, sines

        value = slope = 0.0
        for coefficient in self._polynomial:
            slope = slope * t + value
            value = value * t + coefficient
        taylor[0] += value
        taylor[1] += slope / CENTURY_DAYS
        return taylor


class Series:
    """A polynomial in T (centuries of TT) plus sine terms.

    The table's first line is the polynomial, lowest power first. Each further line is a term's
    amplitude, power, phase, rate and chirp. `scale` converts the unit.
    """

    def __init__(self, table: str, scale: float = 1.0) -> None:
        polynomial, *rows = (list(map(float, line.split())) for line in table.strip().splitlines())
        self._parts = polynomial, [_Term(*row) for row in rows], scale
        self._taylor = lru_cache(CACHED_CELLS)(self.expansion(CELL_DAYS / 2).about)

    def expansion(self, reach_days: float) -> Expansion:
        """Return a cheaper way in for a caller that knows its instant to within a short reach."""
        return Expansion(*self._parts, reach_days)

    def at(self, days: float) -> float:
        """Return the value at days of TT since J2000."""
        centre = round(days / CELL_DAYS) * CELL_DAYS
        x = days - centre
        a, b, c, d, e, f, g, h = self._taylor(centre)
        return a + x * (b + x * (c + x * (d + x * (e + x * (f + x * (g + x * h))))))

    def rate_per_day(self, days: float) -> float:
        """Return the derivative at days of TT since J2000."""
        centre = round(days / CELL_DAYS) * CELL_DAYS
        taylor = self._taylor(centre)
        rate = 0.0
        for order in range(TAYLOR_DEGREE, 0, -1):
            rate = rate * (days - centre) + order * taylor[order]
        return rate
