"""The moonlight that reaches a place past its skyline and through the clouds."""

from datetime import datetime

from . import eclipses, intervals
from .errors import check_range
from .intervals import Intervals
from .observer import Horizon, Observer, clearance
from .search import crossings, knots
from .sky import sky_at
from .skyline.crossings import skyline_clearance_deg
from .spans import CIVIL_DUSK_DEG, Span, spans_where
from .timescale import HOUR_S, precise_seconds, precise_span, to_datetime

MOONLIT_LUX = 0.02
# Moonlight bends most as the brightest Moon climbs out of the haze, and as the Earth's shadow covers it.
_LUX_CURVATURE_PER_DAY2 = 170.0
_ECLIPSE_LUX_CURVATURE_PER_DAY2 = 3000.0
_ECLIPSE_REACH_S = 4 * HOUR_S


def cloud_transmission(cloud_fraction: float) -> float:
    """Return the share of light that comes through a cloud cover (Kasten and Czeplak, 1980)."""
    check_range("cloud_fraction", cloud_fraction, 0, 1)
    return float(1 - 0.75 * cloud_fraction**3.4)


def clear_of_skyline(when: datetime, observer: Observer) -> bool:
    """Return whether the Moon shows above the observer's skyline, or with none, whether it is up."""
    moon = Horizon(observer).moon_km(precise_seconds(when))
    return skyline_clearance_deg(moon, observer.skyline) > 0 if observer.skyline else clearance(moon) >= 0


def local_moonlight_lux(when: datetime, observer: Observer, cloud_fraction: float = 0) -> float:
    """Return the moonlight on level ground: none behind the skyline, and a quarter under overcast."""
    lux = cloud_transmission(cloud_fraction) * sky_at(when, observer).moonlight_lux
    return lux if lux and clear_of_skyline(when, observer) else 0.0


def moonlit_spans(
    start: datetime,
    end: datetime,
    observer: Observer,
    *,
    threshold_lux: float = MOONLIT_LUX,
    cloud_fraction: float = 0,
) -> list[Span]:
    """Return when the Sun is more than 6° down and local moonlight is above a threshold."""
    check_range("threshold_lux", threshold_lux, 0, 1000)
    horizon, transmission = Horizon(observer), cloud_transmission(cloud_fraction)

    def spare_lux(time_s: int) -> float:
        return transmission * sky_at(to_datetime(time_s), observer).moonlight_lux - threshold_lux

    def edges(start_s: int, end_s: int) -> list[tuple[int, bool]]:
        eclipsed = any(eclipses.peaks_s(start_s - _ECLIPSE_REACH_S, end_s + _ECLIPSE_REACH_S))
        curvature = _ECLIPSE_LUX_CURVATURE_PER_DAY2 if eclipsed else _LUX_CURVATURE_PER_DAY2
        return list(crossings(spare_lux, knots(start_s, end_s, HOUR_S), curvature))

    def narrow(left: Intervals) -> Intervals:
        left = intervals.moon_above(horizon, 0, intervals.sun_below(horizon, CIVIL_DUSK_DEG, left))
        if threshold_lux:
            left = intervals.where(left, edges, lambda time_s: spare_lux(time_s) > 0)
        return intervals.moon_in_view(horizon, observer.skyline, left) if observer.skyline else left

    return spans_where(*precise_span(start, end), narrow)
