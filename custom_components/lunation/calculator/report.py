"""The command's plain-text output."""

from datetime import tzinfo

from . import full_moons
from .almanac import Event
from .moon import Moon
from .names import EventKind, FullMoonName
from .schmitt import EARTH_RADIUS_KM
from .sky import Sky


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _degrees(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}°"


def moon_report(heading: str, moon: Moon, sky: Sky | None) -> str:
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
    return "\n".join([heading, *(f"{label:<18} = {value}" for label, value in rows.items())])


def _remarks(event: Event) -> list[str]:
    details = event.details
    match event.kind:
        case EventKind.FULL_MOON:
            name = "Hunter's" if details["name"] is FullMoonName.HUNTERS else _words(details["name"])
            labels = [label for label in full_moons.LABELS if details[label]]
            return [f"{name} Moon", *(label.replace("_", " ") for label in labels)]
        case EventKind.LUNAR_ECLIPSE:
            seen = ["visible" if details["visible"] else "not visible"] if "visible" in details else []
            return [details["type"], *seen]
        case EventKind.PERIGEE | EventKind.APOGEE:
            return [f"{details['distance_km']:,.0f} km"]
    return [f"{angle} {round(details[angle])}°" for angle in ("azimuth", "elevation") if angle in details]


def event_table(events: list[Event], zone: tzinfo | None) -> str:
    """Lay out an event a line."""
    lines = [
        f"{event.time.astimezone(zone):%Y-%m-%d %H:%M:%S %z}  {_words(event.kind):<15}"
        + ", ".join(_remarks(event))
        for event in events
    ]
    return "\n".join(line.rstrip() for line in lines) or "No events in that span."
