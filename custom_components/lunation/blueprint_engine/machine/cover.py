"""What a cover's reports mean. A motor does not move by accident, so what no command explains is a person."""

from math import inf
from typing import Any, override

from .link import LOST_S, RETRY_S, Command, Link
from .model import Call, Caller, Event, Reading

NEAR = 5
JITTER = 2
# A cover that rests so near its goal can go no further.
END_STOP = 15
# The longest that a cover takes from end to end. Many say nothing until they are there.
TRAVEL_S = 120
# No motor is there so soon. Many bridges report the target at once, and the real positions after it.
ECHO_S = 5
# One that has not turned back so long after it was told to open is told again at once.
TURN_BACK_S = 45


def _direction(command: Command) -> int:
    """Return 1 for closing and -1 for opening, or 0 for a command such as stop."""
    if command.level is None:
        return 0
    start = 50 if command.before is None or abs(command.level - command.before) <= NEAR else command.before
    return 1 if command.level > start else -1


class CoverLink(Link):
    """A blind or curtain. It has obeyed once it has moved at all."""

    retry_schedule_s = RETRY_S[1:]
    overtaken_s = TRAVEL_S

    def __init__(self) -> None:
        super().__init__()
        self._anchor: float | None = None
        self._has_moved = False
        self._has_echoed = False
        self._going, self._moved_s = 0, -inf

    @override
    def shows(self, level: float | None) -> bool:
        return level is not None and self.level is not None and abs(self.level - level) <= NEAR

    @override
    def _needs_no_command(self, goal: float) -> bool:
        if (shown := self.reading.level) is None:
            return False
        if 0 < goal < shown - NEAR:
            # Closing never raises a cover that is lower already.
            return self.reading.exact
        return self.shows(goal) and not self.reading.assumed and (self.reading.exact or not goal)

    def is_at_end_stop(self) -> bool:
        """Return whether it reports a position as near to its goal as it can come."""
        shown, is_measured = self.reading.level, self.reading.exact and not self.reading.assumed
        return is_measured and shown is not None and abs(shown - (self.goal or 0)) <= END_STOP

    @override
    def _obeyed(self, command: Command) -> bool:
        # Many keep their old position until they stop.
        return self._has_moved or (self.shows(command.level) and not self.reading.moving)

    @override
    def _retry_after_answer_s(self, now_s: float) -> float:
        if self.command and _direction(self.command) < 0 < self._going and self.tries == 1:
            # It is still coming down, and someone may be at the door.
            return min(self._retry_s, max(now_s, self.command.sent_s + TURN_BACK_S))
        return max(self._retry_s, now_s + TRAVEL_S)

    def is_closing(self, now_s: float) -> bool:
        """Return whether the cover may be on its way down by our command."""
        command = self.command
        if command is None or command.caller is not Caller.OURS or _direction(command) <= 0:
            return False
        is_there = self.reading.level is not None and self.shows(command.level)
        # After an echo, only a later report shows that it has arrived.
        has_arrived = is_there and not (self._has_echoed and self._moved_s < command.sent_s + ECHO_S)
        is_recent = now_s - max(command.sent_s, self._moved_s) < TRAVEL_S
        return self.reading.moving > 0 or (is_recent and not has_arrived)

    @override
    def note_call(self, call: Call, offered: float | None, now_s: float) -> None:
        self._has_moved = self._has_echoed = False
        super().note_call(call, offered, now_s)

    @override
    def _explain(self, old: Reading, old_level: float | None, now_s: float) -> Event | None:
        new, moving = self.reading.level or 0, self.reading.moving
        change = 0 if self._anchor is None else new - self._anchor
        has_moved = abs(change) > JITTER
        if has_moved or self._anchor is None:
            self._anchor = new
        if not has_moved and moving in (0, old.moving):
            return None
        # A command explains one move.
        had_come_to_rest = self._has_moved and not old.moving and now_s - self._moved_s > TRAVEL_S
        if had_come_to_rest and not self.awaited:
            self.command = None
        self._going, self._moved_s = moving or (1 if change > 0 else -1), now_s
        command = self.command if self.command and self.command.caller is Caller.OURS else None
        if command and command.level is not None:
            if self._going == _direction(command) and (new - command.level) * self._going <= NEAR:
                is_echo = (
                    abs(change) > 2 * NEAR and now_s - command.sent_s < ECHO_S and self.shows(command.level)
                )
                self._has_moved, self._has_echoed = self._has_moved or has_moved, self._has_echoed or is_echo
                return Event.ANSWER
            if self.shows(command.level) and not moving:
                return Event.ANSWER
            if self._has_echoed and abs(new - change - command.level) <= JITTER and self.reading.exact:
                return self._explain_after_echo(command, now_s - command.sent_s)
        is_awaited = any(_direction(each) in (0, self._going) for each in self.awaited)
        return Event.ANSWER if is_awaited else Event.OVERRIDE

    def _explain_after_echo(self, command: Command, age_s: float) -> Event:
        """Explain a step back from a target that it cannot have reached."""
        if self.reading.moving or age_s > (LOST_S if self.level == command.before else TRAVEL_S):
            return Event.OVERRIDE
        self._has_moved, self.awaited = self.level != command.before, [command]
        return Event.ANSWER if self._has_moved else Event.LOST

    @override
    def stored(self, *, stopping: bool) -> dict[str, Any]:
        command = self.command
        if command and command.caller is Caller.OURS and (self.pending or command in self.awaited):
            return {
                "goal": self.goal,
                "level": command.before,
                "asked": command.level,
                "pending": self.pending,
            }
        stored = {"goal": self.goal, "level": None if self.awaited else self._anchor}
        if command and self.level is None and command.caller is Caller.PERSON:
            # Of a cover that reports no state, a person's last command is all that is known.
            stored["chosen"] = command.level
        return stored

    @override
    def restore(self, stored: dict[str, Any], now_s: float) -> None:
        self.goal, self.pending = stored.get("goal"), stored.get("pending", False)
        self.level = self._anchor = stored.get("level")
        if "chosen" in stored:
            self.command = Command(Caller.PERSON, stored["chosen"], None, now_s - TRAVEL_S)
        elif "asked" in stored:
            self.command = Command(Caller.OURS, stored["asked"], self.level, now_s - TRAVEL_S)
            self.awaited, self._has_moved, self.pending_since_s = [self.command], not self.pending, now_s
            self._retry_s = now_s + TRAVEL_S
