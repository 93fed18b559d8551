"""What displays receive."""

import json
from contextlib import suppress
from datetime import datetime

from homeassistant.const import UnitOfLength
from homeassistant.util.unit_conversion import DistanceConverter

from ..calculator import EventKind
from ..faults import ValueMissingError
from ..glyphs import glyph_index, phase_emoji, phase_icon
from ..snapshot import Snapshot
from ..texts import Texts
from .horizon import HORIZON_KINDS, clock_time_and_days

type Values = dict[str, str | int | float]

_STATE_KEYS = ("phase", "illumination", "age", "distance", "zodiac", "rise", "set", "at", "next")


def horizon_values(snapshot: Snapshot) -> Values:
    """Return the local time of the next rise and set, and in how many days each is."""
    result: Values = {}
    for key, kind in HORIZON_KINDS.items():
        result[key], result[f"{key}_days"] = clock_time_and_days(snapshot, snapshot.upcoming.get(kind))
    return result


def values(snapshot: Snapshot, next_message: datetime, texts: Texts, distance_unit: UnitOfLength) -> Values:
    """Return the payload of each `value/` topic."""
    moon, readings, zone = snapshot.moon, snapshot.readings, snapshot.place.zone
    southern = snapshot.place.observer.southern
    result: Values = {
        "phase": moon.phase.value,
        "illumination": readings.illumination_percent,
        "age": readings.age_days,
        "distance": round(
            DistanceConverter.convert(readings.distance_km, UnitOfLength.KILOMETERS, distance_unit)
        ),
        "distance_unit": distance_unit.value,
        "zodiac": moon.zodiac.value,
        "at": int(snapshot.time.timestamp()),
        "next": int(next_message.timestamp()),
        "glyph": glyph_index(moon, southern),
        "emoji": phase_emoji(moon.phase, southern),
        "icon": phase_icon(moon.phase, southern),
        "moonlight": readings.moonlight_lux,
        **horizon_values(snapshot),
    }
    # `state` must not wait for translations that failed to load.
    with suppress(ValueMissingError):
        result["phase_name"] = texts.state("phase", moon.phase)
        result["zodiac_name"] = texts.state("zodiac", moon.zodiac)
    for kind in (EventKind.FULL_MOON, EventKind.NEW_MOON):
        event = snapshot.upcoming.get(kind)
        result[f"next_{kind}"] = event.time.astimezone(zone).isoformat() if event else "unknown"
    return result


def state_payload(all_values: Values) -> str:
    """Return the one message that a simple display needs."""
    # Near the poles a bare clock time would pass for today's or tomorrow's.
    far_off = [key for key in ("rise_days", "set_days") if int(all_values[key]) > 1]
    return json.dumps({key: all_values[key] for key in (*_STATE_KEYS, *far_off)}, separators=(",", ":"))
