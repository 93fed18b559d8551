"""What displays receive."""

import json
from datetime import datetime, timedelta

from homeassistant.const import UnitOfLength
from homeassistant.util.unit_conversion import DistanceConverter

from ..calculator import EventKind
from ..calculator.timescale import to_datetime
from ..glyphs import glyph_index, phase_emoji, phase_icon
from ..snapshot import Snapshot
from ..texts import Texts

type Values = dict[str, str | int | float]

_STATE_KEYS = ("phase", "illumination", "age", "distance", "zodiac", "rise", "set", "at", "next")
_HORIZON_KINDS = {"rise": EventKind.MOONRISE, "set": EventKind.MOONSET}


def next_message_time(snapshot: Snapshot, interval: timedelta) -> datetime:
    """Return the next tick of the interval, or the change of phase, rise or set before it.

    Ticks are aligned to the clock, so that an extra message, as after a restart, moves none.
    """
    interval_s = interval.total_seconds()
    tick = to_datetime((snapshot.time.timestamp() // interval_s + 1) * interval_s)
    horizon_times = [
        event.time for kind, event in snapshot.upcoming.items() if kind in _HORIZON_KINDS.values()
    ]
    return min(tick, snapshot.next_phase_change or tick, *horizon_times)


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
        "phase_name": texts.state("phase", moon.phase),
        "zodiac_name": texts.state("zodiac", moon.zodiac),
        "moonlight": readings.moonlight_lux,
    }
    # Only in the last weeks of 2149 is there no next event.
    local = {kind: event.time.astimezone(zone) for kind, event in snapshot.upcoming.items()}
    today = snapshot.time.astimezone(zone).date()
    for key, kind in _HORIZON_KINDS.items():
        result[key] = f"{local[kind]:%H:%M}" if kind in local else "--:--"
        result[f"{key}_days"] = (local[kind].date() - today).days if kind in local else 0
    for kind in (EventKind.FULL_MOON, EventKind.NEW_MOON):
        result[f"next_{kind}"] = local[kind].isoformat() if kind in local else "unknown"
    return result


def state_payload(all_values: Values) -> str:
    """Return the one message that a simple display needs."""
    # Near the poles a bare clock time would pass for today's or tomorrow's.
    far_off = [key for key in ("rise_days", "set_days") if int(all_values[key]) > 1]
    return json.dumps({key: all_values[key] for key in (*_STATE_KEYS, *far_off)}, separators=(",", ":"))
