"""Join the sky's outlook and the inputs' entities into a target. Motion waits for this, so it is quick."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from homeassistant.const import STATE_HOME, STATE_OFF, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import State

from ..calculator.local_light import cloud_transmission
from .drivers import level_of_brightness
from .inputs import Inputs
from .machine.model import HoldKind, Style, Target
from .sky import Outlook
from .store import AutomationRecord

# Lights that went off in full moonlight come on again when it has fallen to this share.
RELIGHT_SHARE = 0.75
# A lamp whose highest level is no more than this has too few whole per cents to follow the Moon.
FAINT_LEVEL = 5
# Motion that was under way at a stop is taken to have ended at the start, if it began no longer ago.
MAX_MOTION_S = 3600
_OFF_STATES = (STATE_OFF, "not_home", "away")


def _is_on(state: State | None) -> bool | None:
    """Read `only_while`. None is no answer."""
    if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
        return None
    if state.domain in ("person", "device_tracker"):
        return state.state == STATE_HOME
    try:
        return float(state.state) != 0
    except ValueError:
        return state.state.lower() not in _OFF_STATES


def _style(inputs: Inputs) -> Style:
    kelvin = inputs.get("colour_temperature")
    style = {
        "color_temp_kelvin": kelvin and round(kelvin),
        "rgb_color": inputs.get("colour"),
        "transition": inputs.get("transition"),
    }
    return tuple((key, value) for key, value in style.items() if value)


def _moon_lamp_level(level: float, inputs: Inputs) -> float:
    if not round(level, 1):
        return 0
    if inputs["lowest"] % 1 or inputs["highest"] % 1 or inputs["highest"] <= FAINT_LEVEL:
        return level_of_brightness(round(level * 2.55))
    return max(round(level), 1)


@dataclass(slots=True)
class TargetMaker:
    """Makes one automation's targets. What it must remember for that is in the automation's record."""

    record: AutomationRecord
    state_of: Callable[[str], State | None]
    # When the target will change by itself, as motion runs out.
    changes_at_s: float = inf
    _motion_since_s: float = 0
    _saw_motion: bool = False

    def target(self, outlook: Outlook, inputs: Inputs, cloud_fraction: float, now_s: float) -> Target:
        """Return what the automation wants now."""
        target = Target(
            outlook.level,
            outlook.reason,
            outlook.periods,
            outlook.takes_over,
            outlook.programme_above,
            style=_style(inputs),
        )
        if "dark_night" in inputs:
            return self._night_lighting(target, outlook, inputs, cloud_fraction, now_s)
        if "doors" in inputs:
            doors = map(self.state_of, inputs["doors"])
            if not outlook.takes_over and outlook.periods[HoldKind.ON].start_s == self.record.skipped_s:
                target = replace(target, level=None, reason="no_moon_in_window")
            return replace(target, door_open=any(door is None or door.state != STATE_OFF for door in doors))
        return replace(target, level=_moon_lamp_level(outlook.level or 0, inputs))

    def _night_lighting(
        self, target: Target, outlook: Outlook, inputs: Inputs, cloud_fraction: float, now_s: float
    ) -> Target:
        has_motion = self._has_motion(inputs, now_s, is_night=outlook.clear_lux is not None)
        enabled = _is_on(self.state_of(inputs["only_while"])) if inputs["only_while"] else None
        level = self._level_by_moonlight(outlook.clear_lux, cloud_fraction, inputs)
        if enabled is False:
            periods = dict.fromkeys(HoldKind, outlook.since_dawn)
            return Target(0, "only_while_off", periods, takes_over=False, enabled=False, style=target.style)
        if outlook.clear_lux is None:
            return target
        reason = "full_moonlight" if self.record.moonlit_off else outlook.reason
        if outlook.reason == "quiet_hours":
            level = min(level, round(inputs["quiet_level"]))
        motion_level = round(inputs["motion_level"]) if has_motion else 0
        return Target(
            max(level, motion_level),
            "motion" if motion_level > level else reason,
            outlook.periods,
            enabled=enabled,
            motion_level=motion_level,
            motion_since_s=self._motion_since_s,
            style=target.style,
        )

    def _level_by_moonlight(self, clear_lux: float | None, cloud_fraction: float, inputs: Inputs) -> int:
        share = (clear_lux or 0) * cloud_transmission(cloud_fraction) / inputs["enough_lux"]
        dark, moonlit = inputs["dark_night"], inputs["moonlit_night"]
        self.record.moonlit_off = not moonlit and share >= (RELIGHT_SHARE if self.record.moonlit_off else 1)
        if self.record.moonlit_off:
            return 0
        level: int = round(dark + (moonlit - dark) * min(share, 1))
        # Rounding must not turn it off short of full moonlight.
        return max(level, 1) if dark else level

    def _has_motion(self, inputs: Inputs, now_s: float, *, is_night: bool) -> bool:
        record, linger_s = self.record, inputs["motion_minutes"] * 60
        states = map(self.state_of, inputs["motion_sensors"])
        is_on = any(state is not None and state.state == STATE_ON for state in states)
        lingers = 0 <= now_s - record.motion_s < linger_s
        if is_on and not record.motion_on:
            self._motion_since_s = self._motion_since_s if lingers else now_s
            record.motion_s = now_s
        elif record.motion_on and not is_on and (self._saw_motion or now_s - record.motion_s < MAX_MOTION_S):
            record.motion_s, lingers = now_s, linger_s > 0
        record.motion_on = self._saw_motion = is_on
        is_running_out = lingers and is_night and not is_on and bool(inputs["motion_sensors"])
        self.changes_at_s = record.motion_s + linger_s if is_running_out else inf
        return is_on or is_running_out
