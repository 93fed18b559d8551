"""How much of a year's moonlight a skyline hides."""

from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil
from typing import NamedTuple

from ..local_light import MOONLIT_LUX, moonlit_spans
from ..observer import Horizon, Observer
from ..timescale import HOUR_S
from .crossings import skyline_clearance_deg
from .profile import Skyline

_YEAR = timedelta(days=365)
# Samples take as long behind a jagged skyline as behind a plain one, unlike a search for its crossings.
_STEP_S = 600


class HiddenMoonlight(NamedTuple):
    """The hours that would be moonlit with a level horizon and no clouds, and those of them that are lost."""

    moonlit_hours: float
    hidden_hours: float

    @property
    def percent(self) -> int:
        """The share, which is 0 or 100 only if that is exact."""
        if self.hidden_hours in (0, self.moonlit_hours):
            return 100 if self.hidden_hours else 0
        return min(max(round(100 * self.hidden_hours / self.moonlit_hours), 1), 99)


def hidden_moonlight(
    skyline: Skyline, observer: Observer, start: datetime, threshold_lux: float = MOONLIT_LUX
) -> HiddenMoonlight:
    """Measure the year from an instant on."""
    horizon = Horizon(observer)
    spans = moonlit_spans(start, start + _YEAR, replace(observer, skyline=None), threshold_lux=threshold_lux)
    hidden = [
        skyline_clearance_deg(horizon.moon_km(step * _STEP_S), skyline) <= 0
        for span in spans
        for step in range(ceil(span.start.timestamp() / _STEP_S), ceil(span.end.timestamp() / _STEP_S))
    ]
    return HiddenMoonlight(len(hidden) * _STEP_S / HOUR_S, sum(hidden) * _STEP_S / HOUR_S)
