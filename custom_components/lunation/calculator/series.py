"""Evaluate a fitted series.

Summing hundreds of sines is slow, and searches ask for many instants close together. So the
sines are summed once per cell of time, into a Taylor polynomial that stands in for the series
there. Cells lie on a fixed grid: a value never depends on what was asked before.

The smaller a term, the rougher a sine it needs, and most are very small.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import cos, factorial, pi, sin
from operator import mul
from typing import NamedTuple

from .dials import BYTE_ZERO, Dials
from .timescale import CENTURY_DAYS

CELL_DAYS = 2
TAYLOR_DEGREE = 7
CACHED_CELLS = 128
# In the table's unit, arcseconds or kilometres: under a hundredth of the fit's own error.
NEGLIGIBLE = 0.002
# The amplitudes below which a term takes its sine from `Dials`, as a float and as a byte.
SMALL = 2.0
TINY = 0.1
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
        """Return the highest Taylor order that matters. A small or slow term needs few."""
        swing, size = self.rate / CENTURY_DAYS * reach_days, self.amplitude
        for order in range(TAYLOR_DEGREE):
            size *= swing / (order + 1)
            if size < NEGLIGIBLE:
                return order
        return TAYLOR_DEGREE


def _weights(terms: list[_Term], degrees: list[int], scale: float) -> list[list[float]]:
    """Return what multiplies each sine or cosine, order by order, as far as the last term that matters."""
    counts = {degree: index + 1 for index, degree in enumerate(degrees)}
    # The derivatives of a sine cycle through sin, cos, −sin and −cos.
    return [
        [term.amplitude * factor * (term.rate / CENTURY_DAYS) ** order for term in terms[:count]]
        for order in range(max(degrees, default=-1) + 1)
        for count in [max(count for degree, count in counts.items() if degree >= order)]
        for factor in [scale * (-1) ** (order // 2) / factorial(order)]
    ]


class Expansion:
    """Makes Taylor polynomials of a series that hold within `reach_days` of their centre."""

    def __init__(self, polynomial: list[float], terms: list[_Term], scale: float, reach_days: float) -> None:
        self._polynomial = [coefficient * scale for coefficient in reversed(polynomial)]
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
        self._weights = _weights(floats, [degrees[term] for term in floats], scale)
        self._tiny = Dials([term[2:] for term in tiny])
        self._tiny_weights = [
            (order, weights, len(weights), BYTE_ZERO * sum(weights))
            for order, weights in enumerate(
                _weights(tiny, [degrees[term] for term in tiny], scale / BYTE_ZERO)
            )
        ]

    def about(self, days: float) -> list[float]:
        """Return the Taylor coefficients, in days, about days of TT since J2000."""
        t = days / CENTURY_DAYS
        value = slope = 0.0
        for coefficient in self._polynomial:
            slope = slope * t + value
            value = value * t + coefficient
        taylor = [value, slope / CENTURY_DAYS, *_ZEROS]

        angles = [phase + t * (rate + t * chirp) for phase, rate, chirp in self._large]
        small_sines, small_cosines = self._small.as_floats(t)
        sines, cosines = [*map(sin, angles), *small_sines], [*map(cos, angles), *small_cosines]
        scales = (1.0, t, t * t)
        for index, power in self._powers:
            sines[index] *= scales[power]
            cosines[index] *= scales[power]
        for order, weights in enumerate(self._weights):
            del sines[len(weights) :]
            taylor[order] += _sumprod(weights, sines)
            sines, cosines = cosines, sines

        if self._tiny_weights:
            tiny = self._tiny.as_bytes(t)
            for order, weights, count, at_zero in self._tiny_weights:
                taylor[order] += _sumprod(weights, tiny[order % 2][:count]) - at_zero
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


class Together:
    """Several series that are wanted at the same instants. One look-up finds all their cells."""

    def __init__(self, *members: Series) -> None:
        self._taylors = lru_cache(CACHED_CELLS)(lambda centre: [each._taylor(centre) for each in members])

    def at(self, days: float) -> list[float]:
        """Return what each member's own `at` would."""
        centre = round(days / CELL_DAYS) * CELL_DAYS
        x = days - centre
        return [
            a + x * (b + x * (c + x * (d + x * (e + x * (f + x * (g + x * h))))))
            for a, b, c, d, e, f, g, h in self._taylors(centre)
        ]
