"""Close the loop: a command is done when the device reports it, and is sent again until then."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import inf
from typing import Any, ClassVar

from .model import Call, Caller, Event, Reading

# The waits between tries. The last is repeated. The first spares a device that answers after a minute.
RETRY_S = (65, 120, 300, 600, 900)
# The same, where the automation was handed a command and did not send it.
OFFER_RETRY_S = (60, 120, 300)
# How long a command that is no longer pending may still be answered.
LATE_ANSWER_S = 180.0
# The same for an earlier one, while the latest is pending: some devices are polled only every few minutes.
SUPERSEDED_S = 600
LOST_S = 15
# A device shows a command as done this soon only by taking it for granted, or by being very quick.
INSTANT_S = 3
# Another's command gets this long to arrive, so that ours comes after it.
GIVE_WAY_S = 2
MAX_AWAITED = 8


@dataclass(slots=True, eq=False)
class Command:
    """A call, and what became of it."""

    caller: Caller
    level: float | None
    before: float | None
    sent_s: float
    transition_s: float = 0
    is_repeat: bool = False
    done_s: float | None = None
    # Set once a later command seems answered, though that may have been this one's ramp going past.
    overtaken_until_s: float | None = None

    @property
    def was_instant(self) -> bool:
        """Whether the device may only have taken it for granted."""
        return self.done_s is not None and self.done_s - self.sent_s < INSTANT_S


def _wait_s(schedule: tuple[int, ...], tries: int) -> int:
    return schedule[min(tries, len(schedule) - 1)]


class Link(ABC):
    """The commands to one device, and its answers."""

    retry_schedule_s: ClassVar[tuple[int, ...]] = RETRY_S
    # How long a command may still show, once a later one seems answered.
    overtaken_s: ClassVar[float] = LOST_S

    def __init__(self) -> None:
        self.reading = Reading(available=False)
        # The last level that it reported.
        self.level: float | None = None
        # The wanted level that was last dealt with. The automation's call may have asked for another.
        self.goal: float | None = None
        # Anyone's latest command, and all that may still be answered, oldest first.
        self.command: Command | None = None
        self.awaited: list[Command] = []
        # Whether our command has yet to be obeyed.
        self.pending = False
        self.pending_since_s = 0.0
        self.tries = 0
        self._retry_s = self._give_way_s = self._offer_again_s = 0.0
        self._offered: float | None = None
        self._offers = 0

    @abstractmethod
    def shows(self, level: float | None) -> bool:
        """Return whether the device is at a level, within its own precision."""

    @abstractmethod
    def _needs_no_command(self, goal: float) -> bool:
        """Return whether a command for a new goal would change nothing."""

    @abstractmethod
    def _explain(self, old: Reading, old_level: float | None, now_s: float) -> Event | None:
        """Say what the latest reading means, or None if it is no change."""

    def _obeyed(self, command: Command) -> bool:
        return self.shows(command.level)

    def _retry_after_answer_s(self, now_s: float) -> float:
        """Return when to try again, after an answer that falls short. More may be on its way."""
        return max(self._retry_s, now_s + LOST_S)

    def _next_try_s(self, command: Command) -> float:
        return self._retry_s

    def _has_done_its_best(self, command: Command) -> bool:
        return False

    def goal_for(self, level: float) -> float:
        """Return what a wanted level amounts to on this device."""
        return level

    def level_to_send(self, level: float) -> float:
        """Return what to ask for, to get a wanted level."""
        return level

    @abstractmethod
    def stored(self, *, stopping: bool) -> dict[str, Any]:
        """Return what must outlast a restart. It seldom changes, since each change is a write to disk."""

    @abstractmethod
    def restore(self, stored: dict[str, Any], now_s: float) -> None:
        """Take up what was stored."""

    def accept(self, level: float | None) -> None:
        """Take a level as dealt with. None has the next wanted level compared with the device afresh."""
        self.goal, self.pending = None if level is None else self.goal_for(level), False
        self._offered = None

    def note_offer(self, level: float, now_s: float) -> float:
        """Note that the automation was handed a command, and return when to do so again if it is not sent."""
        goal = self.goal_for(level)
        self._offers = self._offers + 1 if goal == self._offered else 0
        self._offered, self._offer_again_s = goal, now_s + _wait_s(OFFER_RETRY_S, self._offers)
        return self._offer_again_s

    def unseen_command(self, reading: Reading) -> float | None:
        """Return the offered level if the device goes there: a user's copy may have its own way to ask."""
        goal, old, new = self._offered, self.reading.level, reading.level
        if goal is None or old is None or new is None or self.awaited:
            return None
        is_nearer = abs(goal - new) < abs(goal - old) or reading.moving * (goal - old) > 0
        return goal if is_nearer and (bool(new) or not goal or reading.moving) else None

    def note_call(self, call: Call, offered: float | None, now_s: float) -> None:
        """Note anyone's call. Ours is for the level that was offered to it, if one was."""
        self._forget_old(now_s)
        last, command = self.command, Command(call.caller, call.level, self.level, now_s, call.transition_s)
        self.command, self._offered = command, None
        if call.caller is Caller.OURS:
            goal = self.goal if offered is None else self.goal_for(offered)
            command.is_repeat = self.pending and goal == self.goal
            has_moved = last is not None and last.before != self.level
            if not self.pending or bool(goal) != bool(self.goal) or (has_moved and not command.is_repeat):
                self.tries = 0
            if not self.pending or has_moved:
                self.pending_since_s = now_s
            schedule_s = self.retry_schedule_s
            self._retry_s = now_s + max(call.transition_s + schedule_s[0], _wait_s(schedule_s, self.tries))
            # One that reports no state is told once.
            self.goal, self.pending, self.tries = goal, self.reading.level is not None, self.tries + 1
        else:
            self.accept(None)
            self._give_way_s = now_s if self.shows(call.level) else now_s + GIVE_WAY_S
        if self.awaited or call.level is None or not self._needs_no_command(call.level):
            self.awaited = [*self.awaited[1 - MAX_AWAITED :], command]
        if self._obeyed(command):
            self.pending = False

    def note_reading(self, reading: Reading, now_s: float) -> Event:
        """Note a report, and say what it means."""
        self._forget_old(now_s)
        old, old_level, self.reading = self.reading, self.level, reading
        if reading.level is None:
            return Event.ANSWER
        self.level = reading.level
        event = self._explain(old, old_level, now_s)
        if event in (None, Event.ANSWER):
            self._take_answer(now_s, is_change=event is not None or old.level is None)
        elif event is Event.LOST and self.command and self.command.caller is Caller.OURS:
            self.pending = True
        elif event is Event.OVERRIDE:
            self.awaited, self.command = [], None
        if old.level is None and self.pending and self.tries and self.command and not reading.moving:
            # It may have missed the command. But one that drops out at each command is not hurried.
            self._retry_s = min(self._retry_s, self.command.sent_s + (RETRY_S[2] if self.tries > 2 else 0))
        return event or Event.ANSWER

    def _take_answer(self, now_s: float, *, is_change: bool) -> None:
        is_exact = self.command is not None and self._needs_no_command(self.command.level or 0)
        if (is_change or is_exact) and not self.reading.moving:
            self._tick_off(now_s)
        if (command := self.command) is None:
            return
        if self._obeyed(command):
            self.pending = False
            command.done_s = now_s if command.done_s is None else command.done_s
        elif is_change and command.caller is Caller.OURS and self.goal is not None:
            self.pending = True
            self._retry_s = self._retry_after_answer_s(now_s)
            if command not in self.awaited:
                self.awaited.append(command)

    def _tick_off(self, now_s: float) -> None:
        """Stop awaiting the oldest command that the device now shows."""
        waiting = [each for each in self.awaited if each.overtaken_until_s is None]
        if (answered := next((each for each in waiting if self.shows(each.level)), None)) is None:
            return
        index, self._give_way_s = waiting.index(answered), now_s
        # Its repeats change nothing, unless their answers cross with another command's.
        is_last_level = all(each.level == answered.level for each in waiting[index:])
        done = waiting[index:] if is_last_level else [answered]
        for each in waiting[:index]:
            each.overtaken_until_s = max(now_s, each.sent_s + each.transition_s) + self.overtaken_s
        self.awaited = [each for each in self.awaited if each not in done]

    def _forget_old(self, now_s: float) -> None:
        def until_s(command: Command) -> float:
            late_s = LATE_ANSWER_S
            if self.pending:
                late_s = inf if command is self.command else SUPERSEDED_S
            return command.overtaken_until_s or command.sent_s + command.transition_s + late_s

        self.awaited = [each for each in self.awaited if now_s < until_s(each)]

    def is_behind(self, level: float) -> bool:
        """Return whether the device has yet to obey a wanted level, as far as is known."""
        goal = self.goal_for(level)
        return self.pending if goal == self.goal else not self.shows(goal)

    def send_at_s(self, level: float, now_s: float, *, anyway: bool = False) -> float | None:
        """Return when to send a wanted level, or None if there is no need."""
        if not self.reading.available:
            return None
        self._forget_old(now_s)
        goal = self.goal_for(level)
        if goal != self.goal or anyway:
            if not (anyway or self.awaited) and self._needs_no_command(goal):
                self.accept(goal)
                if self.command and self.command.caller is Caller.OURS:
                    self.command = None
                return None
            at_s = self._give_way_s
        elif self.pending and self.command and self.reading.level is not None:
            at_s = self._next_try_s(self.command)
            if now_s >= at_s and self._has_done_its_best(self.command):
                self.pending = False
                return None
        else:
            return None
        return max(at_s, self._offer_again_s) if goal == self._offered else at_s
