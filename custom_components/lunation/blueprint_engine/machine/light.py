"""What a light's reports mean."""

from math import inf
from typing import Any, override

from .abilities import MAX_FLOOR, NEAR, ROUNDING, Abilities
from .link import LATE_ANSWER_S, LOST_S, RETRY_S, Command, Link
from .model import Call, Caller, Event, Reading

# Half a step of 255, and a little.
SAME_LEVEL = 0.25
# The lowest level that every light can show. Some go off below it.
SURE_LEVEL = 1
RAMP_S = 10
UNDONE_S = 60
# A light that is back from a power cut can take so long to report its true state.
WAKING_S = 30
WALL_SWITCH_S = 300
LEARNED = ("precision", "floor", "ceiling", "is_proved")


def _alike(one: float, other: float, tolerance: float) -> bool:
    return bool(one) == bool(other) and abs(one - other) <= tolerance


class LightLink(Link):
    """A light or a switch."""

    def __init__(self) -> None:
        super().__init__()
        self._abilities = Abilities()
        self._lowest_to_send = 0.0
        # The level from which a change is measured, so that small ones add up.
        self._anchor: float | None = None
        # The furthest that it has been from the present goal, since just before the first try.
        self._origin: float | None = None
        self._switched_on_s = self._changed_s = self._returned_s = self._power_cut_s = -inf
        self._is_rising = False
        # Its level before a row of commands that it may only have taken for granted.
        self._last_sure: float | None = None
        # Its lowest and highest level since it last had no command to answer. It may pass them again.
        self._passed: list[float] = []
        # What it showed before Home Assistant stopped: whether it was lit, and its level if that is known.
        self._before_restart: tuple[bool, float | None] | None = None
        self._has_been_away = False

    @override
    def shows(self, level: float | None) -> bool:
        if (shown := self.level) is None:
            return False
        if level is None:
            return shown > 0
        if not (shown and level and self.reading.exact):
            return bool(shown) == bool(level)
        return self._abilities.satisfy(level, shown)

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
        if not level:
            # The cause may have been a lost command, so each night tries the low levels again.
            self._lowest_to_send = 0
        elif level < SURE_LEVEL and self.pending and self.level == 0:
            self._lowest_to_send = SURE_LEVEL
        return max(level, self._lowest_to_send)

    @override
    def note_call(self, call: Call, offered: float | None, now_s: float) -> None:
        self._forget_old(now_s)
        self._passed = self._passed if self.awaited else []
        # From rest to rest, since a ramp goes through levels that the light cannot keep.
        before = self.command.before if self.command and not (self.awaited or self.pending) else None
        if before and self.level and self.reading.exact and (step := abs(self.level - before)) > SAME_LEVEL:
            self._abilities.note_step(step)
        last = self.command
        if not (last and last.was_instant and now_s - last.sent_s <= LOST_S):
            self._last_sure = self.level
        super().note_call(call, offered, now_s)
        if self.command and not self.command.is_repeat:
            self._origin = self.level

    @override
    def _next_try_s(self, command: Command) -> float:
        if command.before == 0 and self.level:
            # It has come on at a level of its own, so it hears again, however long it did not.
            return min(
                self._retry_s,
                max(command.sent_s + command.transition_s + RETRY_S[0], self._changed_s + LOST_S),
            )
        return self._retry_s

    @override
    def _has_done_its_best(self, command: Command) -> bool:
        shown, asked, origin = self.level, command.level, self._origin
        if not (shown and asked and command.is_repeat and command.done_s is None and shown == command.before):
            return False
        has_moved = origin is not None and abs(asked - shown) < abs(asked - origin) - ROUNDING
        # From off, a level far above the asked one is more likely the one at which it was last on.
        has_moved |= origin == 0 and shown <= max(asked, MAX_FLOOR)
        return self._abilities.learn(asked, shown, has_moved=has_moved)

    @override
    def note_reading(self, reading: Reading, now_s: float) -> Event:
        self._has_been_away |= reading.level is None
        passed = [*(self._passed if self.awaited else ()), self.level or 0]
        self._passed = [min(passed), max(passed)]
        asked, origin, new = self.command and self.command.level, self._origin, reading.level
        # Off is further from a lit level than any other.
        if asked and origin and new is not None and (not new or abs(new - asked) > abs(origin - asked)):
            self._origin = new
        return super().note_reading(reading, now_s)

    @override
    def _explain(self, old: Reading, old_level: float | None, now_s: float) -> Event | None:
        new = self.reading.level or 0
        if new and self.reading.exact:
            self._abilities.note_level(new)
        if old.level is None:
            event, self._anchor = self._explain_return(old_level, new, now_s), new
            return event
        if new and old.level and not (old.exact and self.reading.exact):
            self._anchor = new
        if self._anchor is not None and _alike(new, self._anchor, ROUNDING):
            return None
        event = self._went_back(new, now_s)
        if event is None and self._answers(old.level, new, now_s):
            event = Event.ANSWER
        is_still_right = (
            self.command is not None and bool(self.command.level) and self.shows(self.command.level)
        )
        if event is None and is_still_right and now_s - self._returned_s > WAKING_S:
            self._anchor = new
            return None
        self._anchor, self._changed_s, self._is_rising = new, now_s, new > old.level
        if new and not old.level:
            self._switched_on_s = now_s
        return event or self._explain_surprise(now_s)

    def _explain_return(self, old_level: float | None, new: float, now_s: float) -> Event | None:
        """Explain its first level after a restart, or after it was unavailable."""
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
        """Explain a return to where it was before a command that it showed as done."""
        command = self.command
        if self.awaited or not command or command.caller is Caller.PERSON:
            return None
        was_at = (command.before, self._last_sure)
        if command.done_s is None or not any(
            _alike(new, each, ROUNDING) for each in was_at if each is not None
        ):
            return None
        age_s = now_s - command.done_s
        return Event.LOST if age_s <= LOST_S else Event.UNDONE if age_s <= UNDONE_S else None

    def _answers(self, old: float, new: float, now_s: float) -> bool:
        """Return whether a change from one level to another is the light's answer to a command."""
        if not new:
            return self._off_answers(now_s)
        if self._is_fading_out(new, now_s):
            return True
        if not old:
            # A light may first report the level at which it was last on.
            return any(each.level != 0 for each in self.awaited)
        return (
            self._is_ramping(new > old, now_s)
            or (bool(self.awaited) and _is_on_the_way(new, self._passed, self.awaited, NEAR))
            or self._corrects_its_echo(new, now_s)
        )

    def _off_answers(self, now_s: float) -> bool:
        """Off answers only off, or a level too low for this light, or comes just after switching on."""
        if any(each.level is not None and each.level < SURE_LEVEL for each in self.awaited):
            return True
        if (command := self.command) is None:
            return False
        if command.level == 0:
            # The end of its fade, unless it had gone back to where it was.
            return self._anchor != command.before
        is_just_on = command.before == 0 and now_s - self._switched_on_s <= LOST_S
        return is_just_on and command.caller is not Caller.PERSON

    def _is_fading_out(self, new: float, now_s: float) -> bool:
        """A bridge shows off at once, and the light then reports from its way down."""
        command = self.command
        if command is None or command.level != 0 or command.done_s is None:
            return False
        return new < (command.before or 0) and now_s - command.done_s <= RAMP_S + command.transition_s

    def _is_ramping(self, is_rising: bool, now_s: float) -> bool:
        """It has just come on, or goes on the way that it has just gone."""
        command = self.command
        is_fading = command is not None and now_s < command.sent_s + command.transition_s + LATE_ANSWER_S
        fade_s = command.transition_s if command and is_fading else 0
        if now_s - self._switched_on_s <= RAMP_S + (fade_s if self.awaited else 0):
            return True
        return is_rising == self._is_rising and now_s - self._changed_s <= RAMP_S + fade_s / 2

    def _corrects_its_echo(self, new: float, now_s: float) -> bool:
        """It took the command for granted, and now tells what it really does."""
        command = self.command
        if command is None or command.level is None or command.done_s is None or not command.was_instant:
            return False
        age_s = now_s - command.done_s - command.transition_s
        if age_s <= RAMP_S and _is_on_the_way(new, [], [command], 0):
            return True
        return age_s <= UNDONE_S and abs(new - command.level) <= NEAR / 2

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
        return known | {name: getattr(self._abilities, name) for name in LEARNED}

    @override
    def restore(self, stored: dict[str, Any], now_s: float) -> None:
        if "lit" in stored:
            self._before_restart = stored["lit"], stored.get("level")
        self._abilities = Abilities(**{name: stored[name] for name in LEARNED if name in stored})


def _is_on_the_way(level: float, passed: list[float], commands: list[Command], margin: float) -> bool:
    """Return whether a level lies among those that a light goes through, as it obeys commands in turn."""
    ends = [end for each in commands for end in (each.before, each.level)]
    known = [*passed, *(end for end in ends if end is not None)]
    return None in ends or min(known) - margin <= level <= max(known) + margin
