"""Evaluate a fitted series.

Summing hundreds of sines is slow, and searches ask for many instants close together. So the
sines are summed once per cell of time, into a polynomial that stands in for the series
there. Cells lie on a fixed grid: a value never depends on what was asked before.

The smaller a term, the rougher a sine it needs, and most are very small. The sums are
Chebyshev coefficients, which shrink faster than Taylor's, so most terms enter only three or four.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import cos, factorial, pi, sin
from operator import mul
from typing import NamedTuple

from .dials import BYTE_ZERO, Dials
from .timescale import CENTURY_DAYS, DAY_S

CELL_DAYS = 2
TAYLOR_DEGREE = 7
CACHED_CELLS = 128
# In the table's unit, arcseconds or kilometres: a thousandth of the fit's own error.
NEGLIGIBLE = 0.0005
# The amplitudes below which a term takes its sine from `Dials`, as a float and as a byte.
SMALL = 2.0
TINY = 0.1
# Integers multiply bytes twice as fast as floats do, so the tiny terms' weights count in this unit.
_WEIGHT_UNIT = 1e-10
_ZEROS = (0.0,) * (TAYLOR_DEGREE - 1)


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
        """Return the highest order that matters. A small or slow term needs few."""
        half_swing, size = self.rate / CENTURY_DAYS * reach_days / 2, 2 * self.amplitude
        for order in range(TAYLOR_DEGREE):
            size *= half_swing / (order + 1)
            if size < NEGLIGIBLE:
                return order
        return TAYLOR_DEGREE


def _weights(terms: list[_Term], degrees: list[int], scale: float, reach_days: float) -> list[list[float]]:
    """Return what multiplies each sine or cosine, order by order, as far as the last term that matters.

    By the Jacobi–Anger expansion, that is the Bessel function of that order, of the term's swing.
    """
    counts = {degree: index + 1 for index, degree in enumerate(degrees)}
    swings = [(term.amplitude, term.rate / CENTURY_DAYS * reach_days / 2) for term in terms]
    weights = []
    for order in range(max(degrees, default=-1) + 1):
        count = max(count for degree, count in counts.items() if degree >= order)
        # The orders cycle through sin, cos, −sin and −cos.
        factor = scale * (2 if order else 1) * (-1) ** (order // 2)
        a, b, c, d, e = (factor * (-1) ** k / (factorial(k) * factorial(k + order)) for k in range(5))
        weights.append(
            [
                amplitude * half**order * (a + (q := half * half) * (b + q * (c + q * (d + q * e))))
                for amplitude, half in swings[:count]
            ]
        )
    return weights


def _as_powers(chebyshev: list[float], unit: float) -> list[float]:
    """Return a Chebyshev series in unit·x as a polynomial in x."""
    a, b, c, d, e, f, g, h = chebyshev
    powers = [
        a - c + e - g,
        b - 3 * d + 5 * f - 7 * h,
        2 * c - 8 * e + 18 * g,
        4 * d - 20 * f + 56 * h,
        8 * e - 48 * g,
        16 * f - 112 * h,
        32 * g,
        64 * h,
    ]
    return powers if unit == 1 else [each * unit**order for order, each in enumerate(powers)]


class Expansion:
    """Makes polynomials of a series that hold within `reach_days` of their centre."""

    def __init__(self, polynomial: list[float], terms: list[_Term], scale: float, reach_days: float) -> None:
        self._polynomial = [coefficient * scale for coefficient in reversed(polynomial)]
        # A Chebyshev series needs a span, so an instant gets a second.
        self._reach_days = reach_days = max(reach_days, 1 / DAY_S)
        # Highest degree first, so that each order needs only the start of a list.
        degrees = {term: term.degree(reach_days) for term in terms}
        large: list[_Term] = []
        small: list[_Term] = []
        tiny: list[_Term] = []
        for term in sorted(terms, key=degrees.__getitem__, reverse=True):
            # A byte cannot be scaled by a power of T.
            (
                large if term.amplitude >= SMALL else small if term.amplitude >= TINY or term.power else tiny
            ).append(term)

        floats = large + small
        self._large = [term[2:] for term in large]
        self._small = Dials([term[2:] for term in small])
        self._powers = [(index, int(term.power)) for index, term in enumerate(floats) if term.power]
        self._weights = _weights(floats, [degrees[term] for term in floats], scale, reach_days)
        self._tiny = Dials([term[2:] for term in tiny])
        self._tiny_scale = scale * _WEIGHT_UNIT
        in_units = _weights(tiny, [degrees[term] for term in tiny], 1 / BYTE_ZERO / _WEIGHT_UNIT, reach_days)
        self._tiny_weights = [
            (order, weights, len(weights), BYTE_ZERO * sum(weights))
            for order, weights in enumerate(list(map(round, each)) for each in in_units)
        ]

    def about(self, days: float) -> list[float]:
        """Return the coefficients of the powers of the days since an instant, in TT since J2000."""
        t = days / CENTURY_DAYS
        value = slope = 0.0
        for coefficient in self._polynomial:
            slope = slope * t + value
            value = value * t + coefficient
        chebyshev = [value, slope / CENTURY_DAYS * self._reach_days, *_ZEROS]

        angles = [phase + t * (rate + t * chirp) for phase, rate, chirp in self._large]
        small_sines, small_cosines = self._small.as_floats(t)
        sines, cosines = [*map(sin, angles), *small_sines], [*map(cos, angles), *small_cosines]
        scales = (1.0, t, t * t)
        for index, power in self._powers:
            sines[index] *= scales[power]
            cosines[index] *= scales[power]
        for order, weights in enumerate(self._weights):
            del sines[len(weights) :]
            chebyshev[order] += _sumprod(weights, sines)
            sines, cosines = cosines, sines

        if self._tiny_weights:
            tiny = self._tiny.as_bytes(t)
            for order, units, count, at_zero in self._tiny_weights:
                chebyshev[order] += (_sumprod(units, tiny[order % 2][:count]) - at_zero) * self._tiny_scale
        return _as_powers(chebyshev, 1 / self._reach_days)


class Series:
    """A polynomial in T (centuries of TT) plus sine terms.

    The table's first line is the polynomial, lowest power first. Each further line is a term's
    amplitude, power, phase, rate and chirp. `scale` converts the unit.
    """

    def __init__(self, table: str, scale: float = 1.0) -> None:
        polynomial, *rows = (list(map(float, line.split())) for line in table.strip().splitlines())
        self._parts = polynomial, [_Term(*row) for row in rows], scale
        self._cell = lru_cache(CACHED_CELLS)(self.expansion(CELL_DAYS / 2).about)

    def expansion(self, reach_days: float, minus: "Series | None" = None) -> Expansion:
        """Return a cheaper way in for a caller that knows its instant to within a short reach.

        `minus` is a series in the same unit, to subtract.
        """
        polynomial, terms, scale = self._parts
        if minus:
            other_polynomial, other_terms, _ = minus._parts
            polynomial = [ours - theirs for ours, theirs in zip(polynomial, other_polynomial, strict=True)]
            terms = terms + [term._replace(phase=term.phase + pi) for term in other_terms]
        return Expansion(polynomial, terms, scale, reach_days)

    def at(self, days: float) -> float:
        """Return the value at days of TT since J2000."""
        centre = round(days / CELL_DAYS) * CELL_DAYS
        x = days - centre
        a, b, c, d, e, f, g, h = self._cell(centre)
        return a + x * (b + x * (c + x * (d + x * (e + x * (f + x * (g + x * h))))))

    def rate_per_day(self, days: float) -> float:
        """Return the derivative at days of TT since J2000."""
        centre = round(days / CELL_DAYS) * CELL_DAYS
        powers = self._cell(centre)
        rate = 0.0
        for order in range(TAYLOR_DEGREE, 0, -1):
            rate = rate * (days - centre) + order * powers[order]
        return rate


class Together:
    """Several series that are wanted at the same instants. One look-up finds all their cells."""

    def __init__(self, *members: Series) -> None:
        self._cells = lru_cache(CACHED_CELLS)(lambda centre: [each._cell(centre) for each in members])

    def at(self, days: float) -> list[float]:
        """Return what each member's own `at` would."""
        centre = round(days / CELL_DAYS) * CELL_DAYS
        x = days - centre
        return [
            a + x * (b + x * (c + x * (d + x * (e + x * (f + x * (g + x * h))))))
            for a, b, c, d, e, f, g, h in self._cells(centre)
        ]
