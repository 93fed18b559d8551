"""Age, phase and position by Stephen R. Schmitt's "Lunar Phase Computation" (2005).

He credits Sky & Telescope, April 1994. His dates are in civil.py and his sectors in zodiac.py.
"""

from bisect import bisect
from math import cos, sin, tau
from typing import NamedTuple

from .names import PHASES, Phase
from .timescale import DAY_S

EARTH_RADIUS_KM = 6378.14
_UNIX_EPOCH_JD = 2440587.5
_PHASE_ENDS_DAYS = (1.84566, 5.53699, 9.22831, 12.91963, 16.61096, 20.30228, 23.99361, 27.68493)


class Position(NamedTuple):
    """Schmitt's results, with angles in degrees."""

    age_days: float
    phase: Phase
    distance_km: float
    latitude: float
    longitude: float


def position(time_s: float) -> Position:
    """Evaluate the formulas at any instant; the original does so at 12:00 UTC."""
    julian_date = _UNIX_EPOCH_JD + time_s / DAY_S

    def turns(epoch_jd: float, month_days: float) -> float:
        return (julian_date - epoch_jd) / month_days % 1

    lunation = turns(2451550.1, 29.530588853)
    anomaly = tau * turns(2451562.2, 27.55454988)
    variation = 2 * tau * lunation
    evection = variation - anomaly
    age_days = 29.53 * lunation
    earth_radii = 60.4 - 3.3 * cos(anomaly) - 0.6 * cos(evection) - 0.5 * cos(variation)
    inequalities = 6.3 * sin(anomaly) + 1.3 * sin(evection) + 0.7 * sin(variation)
    return Position(
        age_days=age_days,
        phase=PHASES[bisect(_PHASE_ENDS_DAYS, age_days) % 8],
        distance_km=earth_radii * EARTH_RADIUS_KM,
        latitude=5.1 * sin(tau * turns(2451565.2, 27.212220817)),
        # The original leaves this sum unwrapped.
        longitude=(360 * turns(2451555.8, 27.321582241) + inequalities) % 360,
    )
