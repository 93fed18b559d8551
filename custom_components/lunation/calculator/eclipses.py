"""Lunar eclipses."""

from collections.abc import Iterator
from math import sin
from typing import Any

from . import intervals, phases
from .ephemeris import mean_argument_of_latitude_rad
from .names import EclipseType
from .observer import Horizon, Observer, elevation_deg
from .search import crossing
from .shadow import offset_rad, shadow_at
from .timescale import DAY_S, HOUR_S, to_datetime, tt_days

# No eclipse is possible further than 21° from a node (Meeus).
_MAX_SIN_FROM_NODE = 0.36
_LONGEST_HALF_S = 4 * HOUR_S
# Each stage lasts while a magnitude exceeds a threshold.
_STAGES = (
    (EclipseType.PENUMBRAL, "penumbral_magnitude", 0),
    (EclipseType.PARTIAL, "umbral_magnitude", 0),
    (EclipseType.TOTAL, "umbral_magnitude", 1),
)


def _receding(time_s: int) -> float:
    days, step_days = tt_days(time_s), 60 / DAY_S
    return offset_rad(days + step_days) ** 2 - offset_rad(days - step_days) ** 2


def near_nodes_s(start_s: float, end_s: float, which: int) -> Iterator[int]:
    """Yield the new or full moons around a span that are close enough to a node for an eclipse."""
    for quarter in phases.quarters_near(start_s, end_s, which):
        from_node_rad = mean_argument_of_latitude_rad(tt_days(phases.mean_quarter_s(quarter)))
        if abs(sin(from_node_rad)) < _MAX_SIN_FROM_NODE:
            yield phases.quarter_s(quarter)


def peaks_s(start_s: float, end_s: float) -> Iterator[int]:
    """Yield the instants of greatest eclipse in a span."""
    for full_s in near_nodes_s(start_s, end_s, phases.FULL):
        peak_s = crossing(_receding, full_s - HOUR_S, full_s + HOUR_S)
        if start_s <= peak_s < end_s and shadow_at(tt_days(peak_s)).penumbral_magnitude > 0:
            yield peak_s


def _contacts_s(peak_s: int, magnitude: str, threshold: float) -> tuple[int, int]:
    def depth(time_s: int) -> float:
        return float(getattr(shadow_at(tt_days(time_s)), magnitude)) - threshold

    return crossing(depth, peak_s - _LONGEST_HALF_S, peak_s), crossing(
        depth, peak_s, peak_s + _LONGEST_HALF_S
    )


def describe(peak_s: int, observer: Observer | None) -> dict[str, Any]:
    """Return an eclipse's type, magnitudes and contacts, and which part a place can see."""
    shadow = shadow_at(tt_days(peak_s))
    stages = {
        stage: _contacts_s(peak_s, magnitude, threshold)
        for stage, magnitude, threshold in _STAGES
        if getattr(shadow, magnitude) > threshold
    }
    details: dict[str, Any] = {
        "type": list(stages)[-1],
        "penumbral_magnitude": shadow.penumbral_magnitude,
        "umbral_magnitude": shadow.umbral_magnitude,
    }
    for stage, (start_s, end_s) in stages.items():
        details |= {f"{stage}_start": to_datetime(start_s), f"{stage}_end": to_datetime(end_s)}
    if observer:
        horizon = Horizon(observer)
        # Catching only the faint penumbra of an umbral eclipse is not seeing it.
        start_s, end_s = stages.get(EclipseType.PARTIAL, stages[EclipseType.PENUMBRAL])
        seen = intervals.moon_up(horizon, [(start_s, end_s)])
        details["visible"] = bool(seen)
        if seen:
            details |= {"visible_start": to_datetime(seen[0][0]), "visible_end": to_datetime(seen[-1][1])}
        details["elevation"] = elevation_deg(horizon.moon_km(peak_s))
    return details
