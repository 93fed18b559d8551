"""Bound a search that someone waits for.

At a flat horizon, the length of a span bounds the results and the work. A skyline can hide the Moon a
thousand times a day, or all but do so, which takes as long to find out.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, TypeVar, cast

from .errors import InputError
from .observer import Observer
from .skyline import Skyline
from .timescale import DAY_S, precise_span, to_datetime

_Result = TypeVar("_Result")

# Both leave room for ten years of every kind of event, behind hills and houses.
MAX_RESULTS = 30_000
MAX_SKYLINE_STEPS = 300_000
# Sample days are spread over the Moon's month by this stride, and so meet all its paths through the sky.
_SAMPLE_DAYS = 14
_SAMPLE_STRIDE = timedelta(days=2)
# A sample only estimates, so it refuses only what is well past a limit.
_SAMPLE_MARGIN = 1.5


class _MeteredSkyline:
    """Stands in for a skyline, whose height every step of a search asks for."""

    def __init__(self, skyline: Skyline, max_steps: float) -> None:
        self._skyline, self._steps_left = skyline, max_steps

    def __getattr__(self, name: str) -> Any:
        return getattr(self._skyline, name)

    def elevation_at(self, azimuth: float) -> float:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise InputError("skyline_too_jagged")
        return self._skyline.elevation_at(azimuth)


def metered(observer: Observer, share: float = 1) -> Observer:
    """Return an observer whose searches are refused once, together, they take too many steps."""
    if observer.skyline is None:
        return observer
    return replace(
        observer, skyline=cast(Skyline, _MeteredSkyline(observer.skyline, share * MAX_SKYLINE_STEPS))
    )


def limited(
    search: Callable[[datetime, datetime, Observer], list[_Result]],
    start: datetime,
    end: datetime,
    observer: Observer,
) -> list[_Result]:
    """Return what a search, such as `events`, finds in a span; or refuse one past the limits."""

    def within(share: float, spans: Iterable[tuple[datetime, datetime]]) -> list[_Result]:
        counted = metered(observer, share)
        found = [result for span in spans for result in search(*span, counted)]
        if len(found) > share * MAX_RESULTS:
            raise InputError("too_many_results", most=MAX_RESULTS)
        return found

    start_s, end_s = precise_span(start, end)
    days = (end_s - start_s) / DAY_S
    if observer.skyline and days > 4 * _SAMPLE_DAYS:
        # A few days first, so that a hopeless search is refused at once.
        firsts = (to_datetime(start_s) + index * _SAMPLE_STRIDE for index in range(_SAMPLE_DAYS))
        within(_SAMPLE_MARGIN * _SAMPLE_DAYS / days, ((first, first + timedelta(days=1)) for first in firsts))
    return within(1, [(start, end)])
