"""The one search routine: where a function of time changes sign.

It works in whole seconds and reports the first second that has the new sign. So an instant is the
same wherever its search began, and whatever changes at an event has changed at its reported time.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from math import ceil

from .timescale import DAY_S

Function = Callable[[int], float]


def crossings(
    function: Function, knots_s: Iterable[int], curvature_per_day2: float = 0.0, rising: bool | None = None
) -> Iterator[tuple[int, bool]]:
    """Yield each second after the first knot at which the sign changes, and whether it rose.

    With no curvature, the caller vouches for at most one crossing between knots. Otherwise it
    bounds the second derivative, and intervals are halved until none can hide a pair.
    `rising` keeps the crossings of one direction.
    """
    sag_per_s2 = curvature_per_day2 / DAY_S**2 / 8
    knots = iter(knots_s)
    left_s = next(knots)
    left = function(left_s)
    for knot_s in knots:
        pending = [(knot_s, function(knot_s))]
        while pending:
            right_s, right = pending[-1]
            width_s = right_s - left_s
            # The furthest that the function can stray from its chord.
            sag = sag_per_s2 * width_s * width_s
            crosses = (left < 0) != (right < 0)
            monotonic = abs(right - left) >= 4 * sag
            if width_s > 1 and not monotonic and (crosses or min(abs(left), abs(right)) < sag):
                middle_s = left_s + width_s // 2
                pending.append((middle_s, function(middle_s)))
                continue
            if crosses and rising in (None, left < 0):
                yield _refine(function, left_s, left, right_s, right), left < 0
            left_s, left = pending.pop()


def _refine(function: Function, left_s: int, left: float, right_s: int, right: float) -> int:
    """Close a bracket to one second, by false position with Anderson and Björck's damping."""
    rising = left < 0
    while right_s - left_s > 1:
        guess_s = left_s + ceil((right_s - left_s) * left / (left - right))
        guess_s = left_s + 1 if guess_s <= left_s else right_s - 1 if guess_s >= right_s else guess_s
        value = function(guess_s)
        if (value < 0) == rising:
            right *= 1 - value / left if abs(value) < abs(left) else 0.5
            left_s, left = guess_s, value
        else:
            left *= 1 - value / right if abs(value) < abs(right) else 0.5
            right_s, right = guess_s, value
    return right_s


def crossing(function: Function, after_s: int, until_s: int) -> int:
    """Return the one crossing that is known to lie in a bracket."""
    return next(crossings(function, (after_s, until_s)))[0]


def knots(start_s: float, end_s: float, step_s: int) -> Iterator[int]:
    """Return knots with which `crossings` covers exactly start <= time < end."""
    first_s, last_s = ceil(start_s) - 1, ceil(end_s) - 1
    return chain(range(first_s, last_s, step_s), [max(first_s, last_s)])
