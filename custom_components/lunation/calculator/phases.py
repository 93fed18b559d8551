"""The instants of the principal phases, and the phase names around them.

Principal phases are numbered in sequence: quarter 0 is the new moon of 6 January 2000.
"""

from collections.abc import Iterator
from datetime import tzinfo
from functools import lru_cache
from math import ceil, floor, pi, remainder, sin, tau
from operator import mul

from .ephemeris import MOON_LONGITUDE_RAD, SUN_LONGITUDE_RAD, elongation_rad
from .names import PHASES, Phase, PhaseNaming
from .timescale import DAY_S, HOUR_S, to_datetime, tt_days

FULL = 2
MEAN_QUARTER_S = 29.530588861 * DAY_S / 4
MEAN_QUARTER_0_S = 947_168_400
MOST_OFF_MEAN_S = 22 * HOUR_S
WINDOW_S = 12 * HOUR_S
# Two instants on one local date are never further apart than this.
LONGEST_LOCAL_DAY_S = 27 * HOUR_S
ESTIMATE_ERROR_S = 20 * 60
# For new and full moon, and for the quarters.
_INEQUALITIES_DAYS = (
    (-0.4067, 0.1727, 0.0161, 0.0104, 0.0074, -0.0051),
    (-0.6280, 0.1717, 0.0086, 0.0080, 0.0045, -0.0118),
)
_ELONGATION_NEARBY = MOON_LONGITUDE_RAD.expansion(ESTIMATE_ERROR_S / DAY_S, minus=SUN_LONGITUDE_RAD)


def mean_quarter_s(quarter: int) -> float:
    """Return when a principal phase would be if the Moon and Sun moved evenly."""
    return MEAN_QUARTER_0_S + quarter * MEAN_QUARTER_S


@lru_cache(maxsize=16)
def _estimate_s(quarter: int) -> int:
    """Return a principal phase to within ESTIMATE_ERROR_S, from the largest inequalities (Meeus)."""
    lunations = quarter / 4
    moon, sun = 3.517960 + 6.733775921 * lunations, 0.044565 + 0.507984309 * lunations
    from_node = 2.804933 + 6.818486628 * lunations
    angles = (moon, sun, 2 * moon, 2 * from_node, moon - sun, moon + sun)
    off_mean_days = sum(map(mul, _INEQUALITIES_DAYS[quarter % 2], map(sin, angles)))
    return round(mean_quarter_s(quarter) + DAY_S * off_mean_days)


@lru_cache(maxsize=128)
def quarter_s(quarter: int) -> int:
    """Return the instant of a principal phase."""
    near_s = _estimate_s(quarter)
    centre_days = tt_days(near_s)
    elongation, rate, bend, *_ = _ELONGATION_NEARBY.about(centre_days)
    lead_rad = remainder(elongation - quarter % 4 * pi / 2, tau)
    to_go_days = -lead_rad / (rate - bend * lead_rad / rate)
    time_s = near_s + to_go_days * DAY_S
    # A leap second may lie between.
    return ceil(time_s + (centre_days + to_go_days - tt_days(time_s)) * DAY_S)


def quarters_near(start_s: float, end_s: float, which: int) -> Iterator[int]:
    """Return every quarter of one kind (0 to 3) that can fall in a span, without searching."""
    first = ceil((start_s - MOST_OFF_MEAN_S - MEAN_QUARTER_0_S) / MEAN_QUARTER_S)
    last = floor((end_s + MOST_OFF_MEAN_S - MEAN_QUARTER_0_S) / MEAN_QUARTER_S)
    return iter(range(first + (which - first) % 4, last + 1, 4))


def _nearest_quarter(time_s: float) -> int:
    return round((time_s - MEAN_QUARTER_0_S) / MEAN_QUARTER_S)


def _lead_s(time_s: float, quarter: int, exact_from_s: int, exact_to_s: int) -> float:
    """Return the time since a principal phase, searching for it only when it may be that far away."""
    lead_s = time_s - _estimate_s(quarter)
    matters = exact_from_s - ESTIMATE_ERROR_S <= abs(lead_s) <= exact_to_s + ESTIMATE_ERROR_S
    return time_s - quarter_s(quarter) if matters else lead_s


def last_quarter_passed(time_s: float) -> int:
    """Return the latest principal phase at or before an instant."""
    quarter = _nearest_quarter(time_s)
    return quarter if _lead_s(time_s, quarter, 0, 0) >= 0 else quarter - 1


def phase_name(time_s: float, naming: PhaseNaming, zone: tzinfo | None) -> Phase:
    """Name the phase. `zone` matters to `calendar_day` alone."""
    if naming is PhaseNaming.OCTANTS:
        return PHASES[round(elongation_rad(tt_days(time_s)) / (pi / 4)) % 8]
    quarter = _nearest_quarter(time_s)
    if naming is PhaseNaming.WINDOW:
        lead_s = _lead_s(time_s, quarter, WINDOW_S, WINDOW_S)
        principal = -WINDOW_S <= lead_s < WINDOW_S
    else:
        lead_s = _lead_s(time_s, quarter, 0, LONGEST_LOCAL_DAY_S)
        today, that_day = (to_datetime(each).astimezone(zone).date() for each in (time_s, time_s - lead_s))
        principal = today == that_day
    return PHASES[(2 * quarter + (0 if principal else 1 if lead_s > 0 else -1)) % 8]
