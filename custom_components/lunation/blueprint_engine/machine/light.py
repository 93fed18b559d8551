"""What a light's reports mean."""

from math import inf
from typing import Any, override

from .link import LOST_S, Command, Link
from .model import Call, Caller, Event, Reading

NEAR = 10
# Many lights have 99 or 100 steps, and round a brightness of 0 to 255 to them.
ROUNDING = 1.2
# Half a step of 255, and a little.
SAME_LEVEL = 0.25
# The lowest level that every light can show. Some go off below it.
SURE_LEVEL = 1
RAMP_S = 10
UNDONE_S = 60
# A light that is back from a power cut can take so long to report its true state.
WAKING_S = 30
WALL_SWITCH_S = 300
# A light that never moved is more likely deaf than limited, if its level is beyond these.
MAX_FLOOR, MIN_CEILING = 30, 50


def _alike(one: float, other: float, tolerance: float) -> bool:
    return bool(one) == bool(other) and abs(one - other) <= tolerance


class LightLink(Link):
    """A light or a switch. It learns how coarse the light is, and how far it can go."""

    def __init__(self) -> None:
        super().__init__()
        self._coarse, self._finest_step = False, 2.0 * NEAR
        self._floor, self._ceiling = 0.0, 100.0
        self._lowest_to_send = 0.0
        # The level from which a change is measured, so that small ones add up.
        self._anchor: float | None = None
        # The furthest that it has been from the present goal, since just before the first try.
        self._origin: float | None = None
        self._switched_on_s = self._answered_s = self._returned_s = self._power_cut_s = -inf
        self._rising = False
        # The highest level since it last had no command to answer. It may report that again.
        self._peak = 0.0
        # What it showed before Home Assistant stopped: whether it was lit, and its level if that is known.
        self._before_restart: tuple[bool, float | None] | None = None
        self._has_been_away = False

    @property
    def precision(self) -> float:
        """How far from a level the light may be, and have obeyed."""
        return min(self._finest_step / 2 + ROUNDING / 2, NEAR) if self._coarse else ROUNDING

    @override
    def shows(self, level: float | None) -> bool:
        if (shown := self.level) is None:
            return False
        if level is None:
            return shown > 0
        if not (shown and level and self.reading.exact):
            return bool(shown) == bool(level)
        return abs(shown - min(max(level, self._floor), self._ceiling)) <= max(self.precision, ROUNDING)

    @override
    def _needs_no_command(self, goal: float) -> bool:
        if (shown := self.reading.level) is None or self.reading.assumed:
            # It cannot tell, but it was turned off before the restart.
            return not (goal or self.command) and self._before_restart == (False, None) and not shown
        return _alike(shown, goal, SAME_LEVEL if self.reading.dims else inf) and (
            self.reading.exact or not (self.reading.dims and goal)
        )

    @override
    def goal_for(self, level: float) -> float:
        return level if self.reading.dims or not level else 100

    @override
    def level_to_send(self, level: float) -> float:
        if 0 < level < SURE_LEVEL and self.pending and self.level == 0:
            self._lowest_to_send = SURE_LEVEL
        # The cause may have been a lost command, so each night tries the low levels again.
        self._lowest_to_send *= level > 0
        return max(level, self._lowest_to_send)

    @override
    def note_call(self, call: Call, offered: float | None, now_s: float) -> None:
        self._forget_old(now_s)
        self._peak = self._peak if self.awaited else 0
        # From rest to rest, since a ramp goes through levels that the light cannot keep.
        before = self.command.before if self.command and not (self.awaited or self.pending) else None
        if before and self.level and self.reading.exact and (step := abs(self.level - before)) > SAME_LEVEL:
            self._finest_step = min(self._finest_step, step)
        super().note_call(call, offered, now_s)
        if self.command and not self.command.is_repeat:
            self._origin = self.level

    @override
    def _has_done_its_best(self, command: Command) -> bool:
        shown, asked, origin = self.level, command.level, self._origin
        if not (shown and asked and command.is_repeat and command.done_s is None and shown == command.before):
            return False
        has_moved = origin is not None and abs(asked - shown) < abs(asked - origin) - ROUNDING
        # From off, any lit level is nearer to being on.
        has_moved |= origin == 0
        if abs(asked - shown) <= NEAR:
            self._coarse = True
        elif not has_moved:
            return False
        if self.shows(asked):
            return True
        if shown > asked and (has_moved or shown <= MAX_FLOOR):
            self._floor = shown
        elif shown < asked and (has_moved or shown >= MIN_CEILING):
            self._ceiling = shown
        return True

    @override
    def note_reading(self, reading: Reading, now_s: float) -> Event:
        self._has_been_away |= reading.level is None
        self._peak = max(self._peak if self.awaited else 0, self.level or 0)
        if self.command and (asked := self.command.level) and None not in (reading.level, self._origin):
            self._origin = max(
                self._origin or 0, reading.level or 0, key=lambda level: abs(level - asked) if level else inf
            )
        return super().note_reading(reading, now_s)

    @override
    def _explain(self, old: Reading, old_level: float | None, now_s: float) -> Event | None:
        new = self.reading.level or 0
        if new and self.reading.exact:
            self._floor = 0 if new < self._floor - ROUNDING else self._floor
            self._ceiling = 100 if new > self._ceiling + ROUNDING else self._ceiling
        if old.level is None:
            event, self._anchor = self._explain_return(old_level, new, now_s), new
            return event
        if new and old.level and not (old.exact and self.reading.exact):
            self._anchor = new
        if self._anchor is not None and _alike(new, self._anchor, ROUNDING):
            return None
        event = self._went_back(new, now_s) or (
            Event.ANSWER if self._answers(old.level, new, now_s) else None
        )
        self._anchor, self._answered_s, self._rising = new, now_s, new > old.level
        if new and not old.level:
            self._switched_on_s = now_s
        return event or self._explain_surprise(now_s)

    def _explain_return(self, old_level: float | None, new: float, now_s: float) -> Event | None:
        self._returned_s = now_s if self._has_been_away else -inf
        if self.command is None or self.command.caller is not Caller.OURS:
            # It may have missed what a person asked for.
            self.accept(None)
        if old_level is None:
            was_lit, level = self._before_restart or (bool(new), None)
            is_same = was_lit == bool(new) and (level is None or _alike(new, level, NEAR))
            return None if is_same else Event.CHANGED_WHILE_DOWN
        if _alike(new, old_level, ROUNDING if self.reading.exact else inf):
            return None
        if any(each.level is not None and self.shows(each.level) for each in self.awaited):
            return Event.ANSWER
        return self._explain_surprise(now_s)

    def _explain_surprise(self, now_s: float) -> Event:
        """Explain a change that no command accounts for."""
        if now_s - self._returned_s > WAKING_S:
            return Event.OVERRIDE
        if self._power_cut_s >= self._returned_s:
            # The same cut, unless the light has obeyed since.
            return Event.POWER_CUT if self.pending or self.goal is None else Event.OVERRIDE
        is_wall_switch, self._power_cut_s = now_s - self._power_cut_s <= WALL_SWITCH_S, now_s
        return Event.OVERRIDE if is_wall_switch else Event.POWER_CUT

    def _went_back(self, new: float, now_s: float) -> Event | None:
        command = self.command
        if self.awaited or not command or command.caller is Caller.PERSON:
            return None
        if command.done_s is None or command.before is None or not _alike(new, command.before, ROUNDING):
            return None
        age_s = now_s - command.done_s
        return Event.LOST if age_s <= LOST_S else Event.UNDONE if age_s <= UNDONE_S else None

    def _answers(self, old: float, new: float, now_s: float) -> bool:
        command = self.command
        if not new:
            # Off answers only off, or a level too low for this light, or comes just after switching on.
            is_flicker = command is not None and command.caller is not Caller.PERSON and command.before == 0
            return (is_flicker and now_s - self._switched_on_s <= LOST_S) or any(
                each.level is not None and each.level < SURE_LEVEL for each in self.awaited
            )
        if not old:
            # A light may first report the level at which it was last on.
            return any(each.level != 0 for each in self.awaited)
        is_fading = command is not None and now_s < command.sent_s + command.transition_s + UNDONE_S
        fade_s = command.transition_s if command and is_fading else 0
        if now_s - self._switched_on_s <= RAMP_S + fade_s * bool(self.awaited):
            return True
        if now_s - self._answered_s <= RAMP_S + fade_s / 2 and self._rising == (new > old):
            return True
        if self.awaited and _is_on_the_way(new, [self._peak], self.awaited, NEAR):
            return True
        if command is None or command.level is None:
            return False
        if command.done_s is not None and command.was_instant:
            # It took the command for granted, and now tells what it really does.
            age_s = now_s - command.done_s - command.transition_s
            if age_s <= RAMP_S and _is_on_the_way(new, [], [command], 0):
                return True
            if age_s <= UNDONE_S and abs(new - command.level) <= NEAR / 2:
                return True
        return self.shows(command.level)

    @override
    def stored(self, *, stopping: bool) -> dict[str, Any]:
        lit, level = self._before_restart or (None, None)
        if self.level is not None:
            lit, level = (
                bool(self.level),
                self.level if stopping and self.level and not self.pending else None,
            )
        elif self.goal is not None:
            lit, level = bool(self.goal), None
        # While it is being switched, a change during a restart may be its answer.
        is_switching = self.pending and bool(self.goal) != lit
        known = {} if lit is None or is_switching else {"lit": lit, "level": level}
        step = {"step": round(self._finest_step, 1)} if self._coarse else {}
        return known | step | {"floor": self._floor, "ceiling": self._ceiling}

    @override
    def restore(self, stored: dict[str, Any], now_s: float) -> None:
        if "lit" in stored:
            self._before_restart = stored["lit"], stored.get("level")
        self._coarse, self._finest_step = "step" in stored, stored.get("step", self._finest_step)
        self._floor, self._ceiling = stored.get("floor", 0), stored.get("ceiling", 100)


def _is_on_the_way(level: float, passed: list[float], commands: list[Command], margin: float) -> bool:
    """Return whether a level lies among those that a light goes through, as it obeys commands in turn."""
    ends = [end for each in commands for end in (each.before, each.level)]
    known = [*passed, *(end for end in ends if end is not None)]
    return None in ends or min(known) - margin <= level <= max(known) + margin
