"""Solar eclipses, as seen from one place."""

from collections.abc import Iterator
from math import acos, asin, cos, dist, hypot, pi, sin
from typing import Any, NamedTuple

from . import intervals
from .eclipses import near_nodes_s
from .ephemeris import SUN_DISTANCE_KM, SUN_LONGITUDE_RAD
from .names import EclipseType
from .observer import Horizon, Vector, elevation_deg
from .search import crossing
from .spans import SUNSET_DEG
from .timescale import CENTURY_DAYS, HOUR_S, to_datetime, tt_days

# NASA's radii. Sunlight shines through the Moon's valleys, so the inner contacts take a smaller one.
_SUN_KM = 696_000
_MOON_OUTER_KM = 1738.09
_MOON_INNER_KM = 1736.65
# The Sun's latitude, which matters nowhere else, moves a path by up to 2 km. These are VSOP87's largest
# terms (Bretagnon and Francou, 1988): amplitude, phase and rate per century, in radians.
_SUN_LATITUDE = (
    (-280e-8, 3.199, 8433.4662),
    (-102e-8, 5.422, 550.7553),
    (-80e-8, 3.88, 522.369),
    (-44e-8, 3.70, 235.287),
    (-32e-8, 4.00, 157.734),
)
_NEW_MOON = 0
# Parallax moves the maximum less far than this from new moon, and no contact is further from the maximum.
_REACH_S = 4 * HOUR_S


class _Discs(NamedTuple):
    """The distance between the centres, and the radii, in radians."""

    apart: float
    sun: float
    moon_outer: float
    moon_inner: float

    @property
    def partial_depth(self) -> float:
        return self.sun + self.moon_outer - self.apart

    @property
    def central_depth(self) -> float:
        return abs(self.sun - self.moon_inner) - self.apart

    @property
    def type(self) -> EclipseType:
        if self.central_depth < 0:
            return EclipseType.PARTIAL
        return EclipseType.TOTAL if self.moon_inner > self.sun else EclipseType.ANNULAR

    @property
    def obscuration(self) -> float:
        """The share of the Sun's area that is covered."""
        if self.central_depth >= 0:
            return min(1.0, (self.moon_inner / self.sun) ** 2)
        # The two discs share a lens, which is a segment of each.
        area = 0.0
        for own, other in ((self.sun, self.moon_outer), (self.moon_outer, self.sun)):
            cosine = (self.apart**2 + own**2 - other**2) / (2 * self.apart * own)
            angle = 2 * acos(min(max(cosine, -1), 1))
            area += own**2 * (angle - sin(angle)) / 2
        return min(1.0, area / (pi * self.sun**2))


def _sun_km(horizon: Horizon, time_s: float) -> Vector:
    days = tt_days(time_s)
    latitude_rad = sum(size * cos(phase + rate * days / CENTURY_DAYS) for size, phase, rate in _SUN_LATITUDE)
    return horizon.locate_km(time_s, days, SUN_LONGITUDE_RAD.at(days), latitude_rad, SUN_DISTANCE_KM.at(days))


def _discs(horizon: Horizon, time_s: float) -> _Discs:
    sun, moon = _sun_km(horizon, time_s), horizon.moon_km(time_s)
    sun_km, moon_km = hypot(*sun), hypot(*moon)
    chord = dist([part / sun_km for part in sun], [part / moon_km for part in moon])
    return _Discs(
        2 * asin(chord / 2),
        asin(_SUN_KM / sun_km),
        asin(_MOON_OUTER_KM / moon_km),
        asin(_MOON_INNER_KM / moon_km),
    )


def seen(horizon: Horizon, start_s: float, end_s: float) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield the maximum and the details of each eclipse of which some part has the Sun up."""

    def receding(time_s: int) -> float:
        return _discs(horizon, time_s + 5).apart ** 2 - _discs(horizon, time_s - 5).apart ** 2

    for new_s in near_nodes_s(start_s - _REACH_S, end_s + _REACH_S, _NEW_MOON):
        peak_s = crossing(receding, new_s - _REACH_S, new_s + _REACH_S)
        if start_s <= peak_s < end_s and (details := _describe(horizon, peak_s)):
            yield peak_s, details


def _contacts_s(horizon: Horizon, peak_s: int, stage: str) -> dict[str, int]:
    def depth(time_s: int) -> float:
        return float(getattr(_discs(horizon, time_s), f"{stage}_depth"))

    return {
        f"{stage}_start": crossing(depth, peak_s - _REACH_S, peak_s),
        f"{stage}_end": crossing(depth, peak_s, peak_s + _REACH_S),
    }


def _describe(horizon: Horizon, peak_s: int) -> dict[str, Any] | None:
    discs = _discs(horizon, peak_s)
    if discs.partial_depth <= 0:
        return None
    contacts_s = _contacts_s(horizon, peak_s, "partial")
    whole = [(contacts_s["partial_start"], contacts_s["partial_end"])]
    visible = intervals.without(whole, intervals.sun_below(horizon, SUNSET_DEG, whole))
    if not visible:
        return None
    if discs.type is not EclipseType.PARTIAL:
        contacts_s |= _contacts_s(horizon, peak_s, "central")
    deepest_visible = (min(max(peak_s, from_s), to_s) for from_s, to_s in visible)
    return {
        "type": discs.type,
        "magnitude": discs.partial_depth / (2 * discs.sun),
        "obscuration": discs.obscuration,
        "elevation": elevation_deg(horizon.sun_km(peak_s)),
        **{name: to_datetime(time_s) for name, time_s in contacts_s.items()},
        **{
            f"sun_up_at_{name}": elevation_deg(horizon.sun_km(time_s)) >= SUNSET_DEG
            for name, time_s in (contacts_s | {"maximum": peak_s}).items()
        },
        "visible_start": to_datetime(visible[0][0]),
        "visible_end": to_datetime(visible[-1][1]),
        "visible_obscuration": max(_discs(horizon, time_s).obscuration for time_s in deepest_visible),
    }
