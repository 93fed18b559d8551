"""The command's plain-text output."""

from collections.abc import Mapping
from datetime import datetime, tzinfo
from typing import Any

from . import full_moons
from .almanac import Event
from .moon import Moon
from .names import EventKind, FullMoonName
from .schmitt import EARTH_RADIUS_KM
from .sky import Sky
from .skyline import Skyline
from .spans import Span

_ANGLES = {
    "zodiac_degree": "degree in sign",
    "parallax": "parallax",
    "libration_longitude": "libration east",
    "libration_latitude": "libration north",
    "parallactic_angle": "parallactic angle",
    "topocentric_longitude": "longitude as seen",
    "topocentric_latitude": "latitude as seen",
}


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _degrees(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}°"


def _exact(degrees: float) -> str:
    return f"{round(degrees, 6) + 0.0:f}".rstrip("0").rstrip(".")


def _stamp(time: datetime, zone: tzinfo | None) -> str:
    return f"{time.astimezone(zone):%Y-%m-%d %H:%M:%S %z}"


def further_rows(record: Mapping[str, Any], *, counts: bool, everything: bool) -> dict[str, str]:
    """Word a skyline's values, then the counts of days or everything."""
    rows = {}
    if "clear_of_skyline" in record:
        rows["skyline"] = "Moon clear of it" if record["clear_of_skyline"] else "Moon behind it"
        rows["local moonlight"] = f"{record['local_moonlight_lux']:.3f} lx"
    for key, value in record.items():
        if value is None:
            continue
        if key.startswith("days_to_") and (counts or everything):
            rows[key.replace("_", " ")] = str(value)
        elif key.startswith("previous_") and everything:
            rows[key.replace("_", " ")] = value.replace("T", " ")
        elif key in _ANGLES and everything:
            rows[_ANGLES[key]] = _degrees(value)
    return rows


def moon_report(heading: str, moon: Moon, sky: Sky | None, further: Mapping[str, str] | None = None) -> str:
    """Lay out Schmitt's report, with the illumination and, for a place, the sky."""
    rows = {
        "phase": _words(moon.phase),
        "illumination": f"{moon.illumination:.1%}, {'waxing' if moon.waxing else 'waning'}",
        "age": f"{moon.age_days:.2f} days",
        "distance": f"{moon.distance_km:,.0f} km, {moon.distance_km / EARTH_RADIUS_KM:.2f} Earth radii",
        "ecliptic latitude": _degrees(moon.latitude),
        "ecliptic longitude": _degrees(moon.longitude),
        "zodiac": _words(moon.zodiac),
        "constellation": _words(moon.constellation),
    }
    if sky:
        rows |= {
            "elevation": f"{_degrees(sky.elevation)}, {'up' if sky.above_horizon else 'down'}",
            "azimuth": _degrees(sky.azimuth),
            "moonlight": f"{sky.moonlight_lux:.3f} lx",
        }
    rows |= further or {}
    return "\n".join([heading, *(f"{label:<18} = {value}" for label, value in rows.items())])


def _part_seen(details: Mapping[str, Any], zone: tzinfo | None) -> list[str]:
    if "visible_start" not in details:
        return []
    start, end = (details[edge].astimezone(zone) for edge in ("visible_start", "visible_end"))
    return [f"{start:%H:%M} to {end:%H:%M}"]


def _solar_remarks(details: Mapping[str, Any], zone: tzinfo | None) -> list[str]:
    # Rounding must not make a partial eclipse look total.
    share = details["visible_obscuration"]
    covered = f"{share if share >= 1 else min(share, 0.999):.1%} covered"
    missed = [] if details["sun_up_at_maximum"] else ["Sun down at the maximum"]
    return [details["type"], "visible", *_part_seen(details, zone), covered, *missed]


def _remarks(event: Event, zone: tzinfo | None) -> list[str]:
    details = event.details
    match event.kind:
        case EventKind.FULL_MOON:
            name = "Hunter's" if details["name"] is FullMoonName.HUNTERS else _words(details["name"])
            labels = [label for label in full_moons.LABELS if details[label]]
            return [f"{name} Moon", *(label.replace("_", " ") for label in labels)]
        case EventKind.LUNAR_ECLIPSE:
            seen = ["visible" if details["visible"] else "not visible"] if "visible" in details else []
            return [details["type"], *seen, *_part_seen(details, zone)]
        case EventKind.SOLAR_ECLIPSE:
            return _solar_remarks(details, zone)
        case EventKind.PERIGEE | EventKind.APOGEE:
            return [f"{details['distance_km']:,.0f} km"]
    return [f"{angle} {round(details[angle])}°" for angle in ("azimuth", "elevation") if angle in details]


def event_table(events: list[Event], zone: tzinfo | None) -> str:
    """Lay out an event a line."""
    lines = [
        f"{_stamp(event.time, zone)}  {_words(event.kind):<15}" + ", ".join(_remarks(event, zone))
        for event in events
    ]
    return "\n".join(line.rstrip() for line in lines) or "No events in that span."


def dark_table(spans: list[Span], zone: tzinfo | None) -> str:
    """Lay out a span a line, with its length."""
    lines = []
    for start, end in spans:
        hours, minutes = divmod(round((end - start).total_seconds() / 60), 60)
        lines.append(f"{_stamp(start, zone)}  to  {_stamp(end, zone)}  {hours:2} h {minutes:02} min")
    return "\n".join(lines) or "No darkness in that span."


def skyline_table(skyline: Skyline) -> str:
    """Lay out a skyline in a form that is itself a skyline file."""
    lowest, highest = skyline.lowest, skyline.highest
    return "\n".join(
        [
            f"# Points: {len(skyline.points)}. Lowest: {_degrees(lowest.elevation)}. "
            f"Highest: {_degrees(highest.elevation)}, at azimuth {_degrees(highest.azimuth)}.",
            "# Azimuth, clockwise from north, and elevation",
            *(f"{_exact(azimuth):>8} {_exact(elevation):>8}" for azimuth, elevation in skyline.points),
        ]
    )
