"""Who is in charge of a device: the automation, a person, or a sensor's automation for a moment."""

from enum import Enum, StrEnum, auto
from math import inf
from typing import Any, NamedTuple

from .cover import CoverLink
from .hold import Cause, Hold
from .light import UNDONE_S, LightLink
from .link import LOST_S
from .model import Call, Caller, Event, HoldKind, Now, Period, Reading, Style, Target

BOOST_S = 300
SAME_SECOND_S = 1
DISOBEDIENT_S = 3600
MAX_BOOSTERS = 16


class State(StrEnum):
    """A device's state. Whether it has obeyed is its link's matter."""

    FOLLOWING = auto()
    # In doubt, and corrected once: after a restart, or after our command was undone.
    RESTORING = auto()
    CORRECTING = auto()
    HELD = auto()
    BOOSTED = auto()
    BOOSTED_WHILE_HELD = auto()


class Effect(Enum):
    """What goes with a transition."""

    NONE = auto()
    # Compare the device with what it should be, and command it now.
    CORRECT = auto()
    # Take its level as a person's choice.
    HOLD = auto()


# In any state.
COMMON_TRANSITIONS = {
    Event.OVERRIDE: (State.HELD, Effect.HOLD),
    Event.RESUME: (State.FOLLOWING, Effect.CORRECT),
}
# An event that is not listed changes nothing. A lost command is then simply sent again.
TRANSITIONS: dict[State, dict[Event, tuple[State, Effect]]] = {
    State.FOLLOWING: {
        Event.UNDONE: (State.CORRECTING, Effect.CORRECT),
        Event.CHANGED_WHILE_DOWN: (State.RESTORING, Effect.CORRECT),
        Event.POWER_CUT: (State.FOLLOWING, Effect.CORRECT),
        Event.BOOST: (State.BOOSTED, Effect.NONE),
    },
    State.RESTORING: {
        Event.UNDONE: (State.HELD, Effect.HOLD),
        Event.SETTLED: (State.FOLLOWING, Effect.NONE),
        Event.POWER_CUT: (State.FOLLOWING, Effect.CORRECT),
        Event.BOOST: (State.BOOSTED, Effect.NONE),
    },
    State.CORRECTING: {
        # Whoever undid the first command is still at the switch.
        Event.LOST: (State.HELD, Effect.HOLD),
        Event.UNDONE: (State.HELD, Effect.HOLD),
        Event.SETTLED: (State.FOLLOWING, Effect.NONE),
        Event.POWER_CUT: (State.FOLLOWING, Effect.CORRECT),
        Event.BOOST: (State.BOOSTED, Effect.NONE),
    },
    State.HELD: {
        Event.UNDONE: (State.HELD, Effect.HOLD),
        Event.CHANGED_WHILE_DOWN: (State.HELD, Effect.CORRECT),
        Event.POWER_CUT: (State.HELD, Effect.CORRECT),
        Event.HOLD_END: (State.FOLLOWING, Effect.CORRECT),
        Event.BOOST: (State.BOOSTED_WHILE_HELD, Effect.NONE),
    },
    State.BOOSTED: {
        Event.UNDONE: (State.CORRECTING, Effect.CORRECT),
        Event.POWER_CUT: (State.FOLLOWING, Effect.CORRECT),
        Event.BOOST_END: (State.FOLLOWING, Effect.CORRECT),
    },
    State.BOOSTED_WHILE_HELD: {
        Event.UNDONE: (State.HELD, Effect.CORRECT),
        Event.POWER_CUT: (State.HELD, Effect.CORRECT),
        Event.HOLD_END: (State.BOOSTED, Effect.NONE),
        Event.BOOST_END: (State.HELD, Effect.CORRECT),
    },
}
_HELD = (State.HELD, State.BOOSTED_WHILE_HELD)
_BOOSTED = (State.BOOSTED, State.BOOSTED_WHILE_HELD)


class Plan(NamedTuple):
    """What to do with a device."""

    # The level to send now, if any.
    level: float | None
    # Why it is sent; or else why the device is left alone.
    reason: str
    # When to ask again, if nothing happens before.
    again_s: float = inf


class Device:
    """One light or cover, whichever automations it is in."""

    def __init__(self, link: LightLink | CoverLink) -> None:
        self.link = link
        self.state = State.FOLLOWING
        self.target: Target | None = None
        self.hold: Hold | None = None
        # When each sensor's boost ends, and the sensors that have ever boosted it.
        self.boosts: dict[str, float] = {}
        self._boosters: list[str] = []
        self._boosted_at_s = 0.0
        # Only a cover that we closed is ours to open.
        self.closed_by_us = False
        # If the first report differs from what was stored, a person did that after this time.
        self._unwatched_since_s: float | None = None
        self._commanded_at_s = 0.0
        # The colour that it was last sent. None stands for whichever is wanted after a restart.
        self._colour: Style | None = ()
        self._last_choice: tuple[Call, float] | None = None
        self._correction_reason: str | None = None
        self._away_behind_since_s: float | None = None

    def _handle(self, event: Event, now: Now, cause: Cause = Cause.WALL, level: float | None = None) -> None:
        if not (transition := COMMON_TRANSITIONS.get(event) or TRANSITIONS[self.state].get(event)):
            return
        self.state, effect = transition
        if effect is Effect.HOLD:
            self.hold = Hold(level, now.wall_s, cause, self.hold.kind if self.hold else None)
            self.closed_by_us = False
            self.link.accept(level)
            if self.target and cause is not Cause.FOUND:
                self.hold.place_in(self.target)
        elif effect is Effect.CORRECT:
            self.link.accept(None)
            self._correction_reason = event.value
        if self.state not in _HELD:
            self.hold = None
        if self.state not in _BOOSTED:
            self.boosts.clear()

    def _choose(self, level: float | None, now: Now, cause: Cause) -> None:
        """Note a person's choice. A level of None is "on", with no brightness given."""
        wanted = self.target.level if self.target and isinstance(self.link, LightLink) else None
        in_programme = self.hold is not None and self.hold.kind is HoldKind.DAY_PROGRAMME
        if level == 0:
            agrees = wanted == 0 or in_programme
        else:
            agrees = level is None and bool(wanted) and not in_programme
        if level is None and isinstance(self.link, LightLink):
            level = self.link.level or None
        self._handle(Event.RESUME if agrees else Event.OVERRIDE, now, cause, level)

    def want(self, target: Target, now: Now) -> None:
        """Note what the automations want now."""
        last, self.target = self.target, target
        period = target.periods[HoldKind.ON]
        if self._colour is None:
            self._colour = target.colour
        if self.hold and not self.hold.outlasts(target, now.wall_s):
            self._handle(Event.HOLD_END, now)
        # A door that is left open must not keep a lamp lit all day.
        is_from_before = self._boosted_at_s < min(period.start_s, now.wall_s - BOOST_S)
        if self.boosts and target.level == 0 and is_from_before:
            self._handle(Event.BOOST_END, now)
        if self._last_choice and last and bool(last.level) != bool(target.level):
            call, called_s = self._last_choice
            if now.steady_s - called_s < SAME_SECOND_S:
                self._choose(call.level, now, Cause.CALL)
        if isinstance(self.link, CoverLink) and not self.hold and period.start_s > self._commanded_at_s:
            # One that reports no state is told once in each period.
            self._commanded_at_s = period.start_s
            if self.link.goal and not (self.link.pending or self.link.is_at_end_stop()):
                self.link.accept(None)

    def resume(self, now: Now) -> None:
        """Hand the device back to the automation."""
        self._handle(Event.RESUME, now)

    def report(self, reading: Reading, now: Now) -> None:
        """Note what the device reports."""
        self._expire(now)
        was_off = self.link.reading.level == 0
        if (offered := self.link.unseen_command(reading)) is not None:
            self.called(Call(Caller.OURS, offered), now, offered)
        event, level = self.link.note_reading(reading, now.steady_s), reading.level
        if level is None:
            return
        unwatched_since_s, self._unwatched_since_s = self._unwatched_since_s, None
        if event is Event.CHANGED_WHILE_DOWN and unwatched_since_s is not None:
            self._handle(Event.OVERRIDE, Now(now.steady_s, unwatched_since_s), Cause.FOUND, level)
        elif event is Event.OVERRIDE:
            is_switched_on = was_off and isinstance(self.link, LightLink)
            self._choose(None if is_switched_on else level, now, Cause.WALL)
        elif event is not Event.ANSWER:
            self._handle(event, now, level=level)
        if event in (Event.ANSWER, Event.LOST):
            self._take_anothers_answer(level)

    def _take_anothers_answer(self, level: float) -> None:
        link = self.link
        if self.hold and self.state is State.HELD and self._is_a_persons_answer(self.hold):
            self.hold.note_level(level, self.target)
            link.accept(level)
        elif isinstance(link, LightLink) and not (link.command and link.command.caller is Caller.OURS):
            # It may only have been passing through the wanted level.
            link.accept(link.goal if link.shows(link.goal) else None)

    def _is_a_persons_answer(self, hold: Hold) -> bool:
        """Return whether a report tells what became of a person's choice."""
        command = self.link.command
        if hold.level is None:
            return True
        if self.link.goal is None:
            return False
        return command is None or command.caller is Caller.PERSON

    def called(self, call: Call, now: Now, offered: float | None = None) -> None:
        """Note an action call. Ours comes with the level that its run was offered for this device."""
        self._expire(now)
        is_light, sensor = isinstance(self.link, LightLink), call.sensor
        raises = is_light and self._raises(call.level)
        if call.caller is Caller.SENSOR and not (raises or sensor in self._boosters):
            call = call._replace(caller=Caller.PERSON)
        was_closed = not is_light and self._is_closed_by_another(call.level)
        self.link.note_call(call, offered, now.steady_s)
        self._last_choice = (call, now.steady_s) if call.caller is Caller.PERSON else None
        if call.caller is Caller.OURS:
            self._commanded_at_s, self._correction_reason = now.wall_s, None
            self._colour = self.target.colour if self.target else ()
            is_closing = not is_light and bool(call.level) and not self.hold
            self.closed_by_us |= is_closing and not was_closed
        elif call.caller is Caller.PERSON or sensor is None:
            self._choose(call.level, now, Cause.CALL)
        elif raises:
            self._boosters = [*(each for each in self._boosters if each != sensor), sensor][-MAX_BOOSTERS:]
            self._handle(Event.BOOST, now)
            self.boosts[sensor], self._boosted_at_s = now.steady_s + BOOST_S, now.wall_s
        else:
            self._handle(Event.BOOST_END, now)

    def _is_closed_by_another(self, level: float | None) -> bool:
        command = self.link.command
        if self.link.reading.level is None:
            return command is not None and command.caller is Caller.PERSON and command.level == level
        return self.link.shows(level) and not self.link.awaited

    def _raises(self, level: float | None) -> bool:
        """Return whether a call turns the light on or up, or keeps it where a boost put it."""
        command = self.link.command
        present = command.level if command and (self.link.awaited or self.boosts) else self.link.level
        return level is None or (level > 0 and (level >= (present or 0) or self.link.shows(level)))

    def sense(self, sensor: str, *, is_on: bool, now: Now) -> None:
        """Note the state of a sensor that is boosting the light."""
        if sensor in self.boosts:
            self.boosts[sensor] = inf if is_on else min(self.boosts[sensor], now.steady_s + BOOST_S)

    def _expire(self, now: Now) -> None:
        if self.boosts and now.steady_s >= max(self.boosts.values()):
            self._handle(Event.BOOST_END, now)
        if self.state in (State.RESTORING, State.CORRECTING):
            done_s = self.link.command.done_s if self.link.command else None
            has_stood = done_s is None or now.steady_s > done_s + UNDONE_S
            if has_stood and self.link.goal is not None and not self.link.pending:
                self._handle(Event.SETTLED, now)

    def _wanted(self, target: Target, now: Now) -> tuple[float | None, str]:
        """Return the level that the device should have, if any, and the reason."""
        level, reason = target.level, target.reason
        if self.boosts:
            return None, "boosted"
        if hold := self.hold:
            level, reason = hold.level, f"held_{hold.cause}"
            if level and target.motion_level > level and target.motion_since_s > hold.since_s:
                return target.motion_level, "motion"
        if not isinstance(link := self.link, CoverLink):
            return level, reason
        is_opening = link.goal == 0 and link.pending
        if target.door_open and (link.is_closing(now.steady_s) or is_opening):
            return 0, "door_open"
        if target.door_open and level and not hold:
            return None, "done" if link.shows(level) else "door_open"
        if level or hold:
            return level, reason
        if is_opening or (level == 0 and self.closed_by_us):
            return 0, reason
        return None, reason if level is None or link.shows(0) else "not_closed_by_us"

    def plan(self, now: Now) -> Plan:
        """Say what to do now."""
        self._expire(now)
        link, target = self.link, self.target
        level, reason = self._wanted(target, now) if target else (None, "starting")
        is_away_behind = level is not None and not link.reading.available and link.is_behind(level)
        if not is_away_behind:
            self._away_behind_since_s = None
        elif self._away_behind_since_s is None:
            self._away_behind_since_s = now.steady_s
        if target is None or level is None:
            return Plan(None, reason, max(self.boosts.values(), default=inf))
        if not link.reading.available:
            return Plan(None, reason if self.hold else "unavailable")
        if self.hold and link.goal is None and link.reading.level is None:
            link.accept(self.hold.level)
        is_recoloured = bool(level) and not self.hold and target.colour != self._colour
        at_s = link.send_at_s(level, now.steady_s, anyway=is_recoloured)
        if at_s is None:
            self._correction_reason = None
            if not level:
                self.closed_by_us = False
            return Plan(None, reason if self.hold or reason == "door_open" else "done")
        if at_s > now.steady_s:
            return Plan(None, "awaiting_answer" if link.pending else "not_sent", at_s)
        is_retry = link.pending and link.goal == link.goal_for(level)
        return Plan(level, "no_answer" if is_retry else self._correction_reason or reason)

    def is_disobedient(self, now: Now) -> bool:
        """Return whether it has neither obeyed for an hour, nor been there to be told."""
        if (
            self._away_behind_since_s is not None
            and now.steady_s - self._away_behind_since_s >= DISOBEDIENT_S
        ):
            return True
        link, done_s = self.link, self.link.command.done_s if self.link.command else None
        may_be_lost = link.tries > 1 and done_s is not None and now.steady_s - done_s <= LOST_S
        is_owed = link.pending or (may_be_lost and link.command is not None and link.command.was_instant)
        is_wanted = self.target is not None and self._wanted(self.target, now)[0] is not None
        return is_owed and is_wanted and now.steady_s - link.pending_since_s >= DISOBEDIENT_S

    def stored(self, *, stopping: bool = False) -> dict[str, Any]:
        """Return what must outlast a restart."""
        stored: dict[str, Any] = {"link": self.link.stored(stopping=stopping), "boosters": self._boosters}
        if hold := self.hold:
            stored["hold"] = {name: getattr(hold, name) for name in Hold.__slots__}
        if self._unwatched_since_s is not None:
            stored["unwatched_since_s"] = self._unwatched_since_s
        if isinstance(self.link, CoverLink):
            stored |= {"closed_by_us": self.closed_by_us, "commanded_at_s": self._commanded_at_s}
        return stored

    def restore(self, stored: dict[str, Any], now: Now) -> None:
        """Take up what was stored."""
        self.link.restore(stored.get("link", {}), now.steady_s)
        if stored.get("link", {}).get("lit"):
            self._colour = None
        self._boosters = stored.get("boosters", [])
        self._unwatched_since_s = stored.get("unwatched_since_s")
        self.closed_by_us = stored.get("closed_by_us", False)
        self._commanded_at_s = stored.get("commanded_at_s", 0)
        if fields := stored.get("hold"):
            self.state = State.HELD
            self.hold = Hold(
                fields["level"],
                fields["since_s"],
                Cause(fields["cause"]),
                HoldKind(fields["kind"]) if fields.get("kind") else None,
                Period(*fields["period"]) if fields.get("period") else None,
                fields.get("enabled"),
            )
