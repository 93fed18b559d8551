"""Evaluate a fitted series.

Summing hundreds of sines is slow, and searches ask for many instants close together. So the
sines are summed once per cell of time, into a polynomial that stands in for the series
there. Cells lie on a fixed grid: a value never depends on what was asked before.

The smaller a term, the rougher a sine it needs, and most are very small. Each is cut short
as a Chebyshev series, which shrinks faster than Taylor's, so most terms enter only three or four sums.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import cos, factorial, sin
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
# The tiny terms' weights count in this unit. Many are then below 256, and Python stores each of those once.
_WEIGHT_UNIT = NEGLIGIBLE / 20 / BYTE_ZERO
# Fewer tiny terms in T than this do not repay sums of their own.
_MIN_TERMS_PER_SUM = 12
# The largest T of the precise model's years.
_MAX_CENTURIES = 1.5
# The Chebyshev polynomials' coefficients, lowest power first.
_CHEBYSHEV = (
    (1,),
    (0, 1),
    (-1, 0, 2),
    (0, -3, 0, 4),
    (1, 0, -8, 0, 8),
    (0, 5, 0, -20, 0, 16),
    (-1, 0, 18, 0, -48, 0, 32),
    (0, -7, 0, 56, 0, -112, 0, 64),
)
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


def _difference(terms: list[_Term], others: list[_Term]) -> list[_Term]:
    """Subtract terms. Two with the same argument become one, and those that cancel are left out."""
    phasors: dict[tuple[float, float, float], complex] = {}
    for sign, each in ((1, terms), (-1, others)):
        for amplitude, power, phase, rate, chirp in each:
            key = power, rate, chirp
            phasors[key] = phasors.get(key, 0) + sign * cmath.rect(amplitude, phase)
    return [
        _Term(abs(phasor), power, cmath.phase(phasor), rate, chirp)
        for (power, rate, chirp), phasor in phasors.items()
        if abs(phasor) >= NEGLIGIBLE
    ]


def _weights(
    terms: list[_Term], degrees: dict[_Term, int], scale: float, reach_days: float
) -> list[list[float]]:
    """Return what multiplies each sine or cosine, order by order, as far as the last term that matters.

    By the Jacobi–Anger expansion, a term's Chebyshev coefficients are the Bessel functions of its swing.
    """
    counts = {degrees[term]: index + 1 for index, term in enumerate(terms)}
    swings = [(term.amplitude, term.rate / CENTURY_DAYS * reach_days / 2) for term in terms]
    weights = []
    for order in range(max(counts, default=-1) + 1):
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
    return _as_powers(weights, reach_days)


def _as_powers(chebyshev: list[list[float]], reach_days: float) -> list[list[float]]:
    """Turn the weights of Chebyshev polynomials over a reach into those of the powers of days."""
    powers = [[0.0] * len(weights) for weights in chebyshev]
    for order, weights in enumerate(chebyshev):
        for power in range(order % 2, order + 1, 2):
            factor = _CHEBYSHEV[order][power] / reach_days**power
            powers[power][: len(weights)] = [
                total + factor * weight for total, weight in zip(powers[power], weights, strict=False)
            ]
    return powers


def _by_size(terms: list[_Term]) -> tuple[list[_Term], list[_Term], list[_Term]]:
    """Part the large, the small and the tiny terms."""
    tiny = [term for term in terms if term.power == 0 and term.amplitude < TINY]
    tiny_in_t = [term for term in terms if term.power == 1 and term.amplitude * _MAX_CENTURIES < TINY]
    if len(tiny_in_t) >= _MIN_TERMS_PER_SUM:
        tiny += tiny_in_t
    taken = set(tiny)
    small = [term for term in terms if term.amplitude < SMALL and term not in taken]
    return [term for term in terms if term.amplitude >= SMALL], small, tiny


class _TinyTerms:
    """Terms whose sines are bytes. A byte cannot be scaled, so the terms in T have sums of their own."""

    def __init__(
        self, terms: list[_Term], degrees: dict[_Term, int], scale: float, reach_days: float
    ) -> None:
        groups = [[term for term in terms if term.power == power] for power in (0, 1)]
        self._dials = Dials([term[2:] for group in groups for term in group])
        self._scale = scale * _WEIGHT_UNIT
        self._sums: list[tuple[int, int, list[int], slice, float]] = []
        for power, group in enumerate(groups):
            start = len(groups[0]) if power else 0
            in_units = _weights(group, degrees, 1 / BYTE_ZERO / _WEIGHT_UNIT, reach_days)
            for order, units in enumerate(list(map(round, weights)) for weights in in_units):
                span = slice(start, start + len(units))
                self._sums.append((order, power, units, span, BYTE_ZERO * sum(units)))

    def add_to(self, powers: list[float], t: float) -> None:
        waves, scales = self._dials.as_bytes(t), (self._scale, self._scale * t)
        for order, power, units, span, at_zero in self._sums:
            powers[order] += (_sumprod(units, waves[order % 2][span]) - at_zero) * scales[power]


class Expansion:
    """Makes polynomials of a series that hold within `reach_days` of their centre."""

    def __init__(self, polynomial: list[float], terms: list[_Term], scale: float, reach_days: float) -> None:
        self._polynomial = [coefficient * scale for coefficient in reversed(polynomial)]
        # A Chebyshev series needs a span, so an instant gets a second.
        reach_days = max(reach_days, 1 / DAY_S)
        # Highest degree first, so that each order needs only the start of a list.
        degrees = {term: term.degree(reach_days) for term in terms}
        large, small, tiny = _by_size(sorted(terms, key=degrees.__getitem__, reverse=True))

        floats = large + small
        self._large = [term[2:] for term in large]
        self._small = Dials([term[2:] for term in small]) if small else None
        # An index stands here once for each factor of T.
        self._times_t = [index for index, term in enumerate(floats) for _ in range(int(term.power))]
        self._weights = _weights(floats, degrees, scale, reach_days)
        self._tiny = _TinyTerms(tiny, degrees, scale, reach_days) if tiny else None

    def about(self, days: float) -> list[float]:
        """Return the coefficients of the powers of the days since an instant, in TT since J2000."""
        t = days / CENTURY_DAYS
        value = slope = 0.0
        for coefficient in self._polynomial:
            slope = slope * t + value
            value = value * t + coefficient
        powers = [value, slope / CENTURY_DAYS, *_ZEROS]

        angles = [phase + t * (rate + t * chirp) for phase, rate, chirp in self._large]
        sines, cosines = [*map(sin, angles)], [*map(cos, angles)]
        if self._small:
            small_sines, small_cosines = self._small.as_floats(t)
            sines += small_sines
            cosines += small_cosines
        for index in self._times_t:
            sines[index] *= t
            cosines[index] *= t
        for order, weights in enumerate(self._weights):
            del sines[len(weights) :]
            powers[order] += _sumprod(weights, sines)
            sines, cosines = cosines, sines
        if self._tiny:
            self._tiny.add_to(powers, t)
        return powers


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
            terms = _difference(terms, other_terms)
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
