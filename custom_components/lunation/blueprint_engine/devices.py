"""How far one light or cover has followed a blueprint's wish, and what a person has done to it.

An entity is switched once for each change of the wish, and owes that until it is seen to obey. After
that it is only ever dimmed, and only while it is on. So whatever else is done to it stands.
"""

from dataclasses import dataclass
from typing import Any, Literal

from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import State

from .targets import Wish

MOST_TRIES = 3
# What an entity reports this soon after a command is its answer, and not a person's doing.
ANSWER_S = 30
# A small move of the home shifts the start of a spell by one step, without making it a new spell.
SAME_SPELL_S = 600
# Many lights have only 100 levels, and round their brightness of 0 to 255.
BRIGHTNESS_SLACK = 3
_OBEYING = {True: (STATE_ON, "closed", "closing"), False: (STATE_OFF, "open", "opening")}


def is_known(state: State | None) -> bool:
    """Return whether an entity says what state it is in."""
    return state is not None and state.state not in (STATE_UNAVAILABLE, STATE_UNKNOWN)


def _shines_at(state: State, level: int | None) -> bool:
    brightness = state.attributes.get("brightness")
    return brightness is not None and round(brightness * 100 / 255) == level


@dataclass(slots=True)
class Progress:
    """One entity under one automation."""

    since_s: float
    on: bool
    owed: bool = False
    tries: int = 0
    by_hand: Literal["off", "dimmed"] | None = None
    # These are not stored, and their times are the event loop's.
    level: int | None = None
    sent_s: float | None = None
    look_again_s: float | None = None

    @classmethod
    def after(cls, wish: Wish) -> Progress:
        """Return the progress of an entity that has followed a wish."""
        return cls(wish.since.timestamp() if wish.since else 0, bool(wish.level))

    def stored(self) -> dict[str, Any]:
        """Return what must outlast a restart."""
        return {name: getattr(self, name) for name in ("since_s", "on", "owed", "tries", "by_hand")}

    def take_up(self, wish: Wish, state: State | None, now_s: float) -> None:
        """Note a change of the wish."""
        self._read(state)
        new = Progress.after(wish)
        # A spell that has yet to begin was noted by a clock that ran ahead.
        new_spell = new.since_s > self.since_s + SAME_SPELL_S or self.since_s > now_s
        if new_spell:
            self.since_s, self.by_hand = new.since_s, None
        if new_spell or new.on != self.on:
            self.on, self.owed, self.tries, self.sent_s = new.on, True, 0, None
        if wish.level is None or (self.on and self.by_hand == "off"):
            self.owed = False

    def needs_command(self, level: int | None, state: State | None, loop_s: float) -> bool:
        """Return whether to send the level now, and if so take it as sent."""
        self.look_again_s = None
        if state and state.state == STATE_UNAVAILABLE:
            return False
        if self.owed:
            return self._needs_switching(level, state, loop_s)
        if not (self.on and state and state.state == STATE_ON) or self.by_hand or level == self.level:
            return False
        self.level = level
        if _shines_at(state, level):
            return False
        self.sent_s = loop_s
        return True

    def _needs_switching(self, level: int | None, state: State | None, loop_s: float) -> bool:
        # One that cannot say whether it obeyed, like many a radio blind, is told once.
        send = not self.tries or (is_known(state) and not self._answering(loop_s))
        if send:
            self.tries += 1
            self.owed = self.tries < MOST_TRIES and not self._obeys(state)
            self.level, self.sent_s = level, loop_s
        if self.owed and is_known(state):
            self.look_again_s = loop_s + ANSWER_S
        return send

    def observe(self, old: State | None, new: State | None, loop_s: float) -> None:
        """Note a change of the entity's state."""
        if new is None or not is_known(new):
            return
        if old is None or not is_known(old):
            self.owed = self.owed and not new.context.user_id
            # After a power cut it may shine at any level.
            if not self._obeys(new) or not self._answering(loop_s):
                self.level = self.sent_s = None
        elif old.state != new.state:
            if self.owed:
                self.owed, self.look_again_s = False, None
            elif new.state == STATE_ON and self.on:
                self.level, self.look_again_s = None, loop_s
        elif new.state == STATE_ON and self.on:
            self._observe_dimming(old, new, loop_s)
        self._read(new)

    def _observe_dimming(self, old: State, new: State, loop_s: float) -> None:
        before, after = old.attributes.get("brightness"), new.attributes.get("brightness")
        if before is None or after is None or abs(after - before) <= BRIGHTNESS_SLACK:
            return
        if new.context.user_id:
            self.by_hand = "dimmed"
        elif self._answering(loop_s) or _shines_at(new, self.level):
            return
        elif new.context.parent_id:
            # Another automation, such as one for motion, may count on the level coming back.
            self.level, self.look_again_s = None, loop_s
        else:
            self.by_hand = "dimmed"

    def _read(self, state: State | None) -> None:
        """Draw what follows from a state, even if no one saw it change."""
        if self.tries and self._obeys(state):
            self.owed = False
        if state is None or self.owed:
            return
        if state.state == STATE_OFF and self.on:
            self.by_hand = "off"
        elif (state.state, self.by_hand) in ((STATE_ON, "off"), (STATE_OFF, "dimmed")):
            self.by_hand = None

    def _obeys(self, state: State | None) -> bool:
        return state is not None and state.state in _OBEYING[self.on]

    def _answering(self, loop_s: float) -> bool:
        return self.sent_s is not None and loop_s - self.sent_s < ANSWER_S
