"""What a full moon is called."""

from datetime import UTC, datetime, tzinfo
from math import pi, remainder, tau
from typing import Any

from . import phases
from .ephemeris import MOON_DISTANCE_KM, SUN_LONGITUDE_RAD
from .names import FullMoonName
from .search import crossing
from .timescale import DAY_S, to_datetime, tt_days

SUPERMOON_WITHIN_KM = 362_000
MICROMOON_BEYOND_KM = 405_000
# The yes-or-no details of a full moon.
LABELS = ("supermoon", "micromoon", "blue_moon")
_MONTHLY_NAMES = tuple(FullMoonName)[:12]
_DISTANCE_AT_AN_INSTANT = MOON_DISTANCE_KM.expansion(reach_days=0)


def _harvest_quarter(year: int, southern: bool) -> int:
    """Return the full moon nearest the autumn equinox."""
    month, longitude_rad = (3, 0.0) if southern else (9, pi)
    after_s = int(datetime(year, month, 18, tzinfo=UTC).timestamp())
    equinox_s = crossing(
        lambda time_s: remainder(SUN_LONGITUDE_RAD.at(tt_days(time_s)) - longitude_rad, tau),
        after_s,
        after_s + 8 * DAY_S,
    )
    near = list(phases.quarters_near(equinox_s - 15 * DAY_S, equinox_s + 15 * DAY_S, phases.FULL))
    # Only two full moons about equally near need their exact instants.
    if len(near) == 1:
        return near[0]
    return min(near, key=lambda quarter: abs(phases.quarter_s(quarter) - equinox_s))


def describe(quarter: int, southern: bool, zone: tzinfo | None) -> dict[str, Any]:
    """Return a full moon's name, distance and labels. Months are those of `zone`."""
    time_s = phases.quarter_s(quarter)
    local = to_datetime(time_s).astimezone(zone)
    name = _MONTHLY_NAMES[(local.month - 1 + 6 * southern) % 12]
    if name in (FullMoonName.CORN, FullMoonName.HUNTERS, FullMoonName.BEAVER):
        harvest = _harvest_quarter(local.year, southern)
        name = {harvest: FullMoonName.HARVEST, harvest + 4: FullMoonName.HUNTERS}.get(quarter, name)
    distance_km = _DISTANCE_AT_AN_INSTANT.about(tt_days(time_s))[0]
    blue = (
        local.day >= 30 and to_datetime(phases.quarter_s(quarter - 4)).astimezone(zone).month == local.month
    )
    return {
        "name": name,
        "distance_km": distance_km,
        "supermoon": distance_km <= SUPERMOON_WITHIN_KM,
        "micromoon": distance_km >= MICROMOON_BEYOND_KM,
        "blue_moon": blue,
    }
