"""What a light can do, as learned from its answers: how fine its steps are, and how far it goes."""

from dataclasses import dataclass
from math import inf

NEAR = 10
# Many lights have 99 or 100 steps, and round a brightness of 0 to 255 to them.
ROUNDING = 1.2
# The error of a light with ten steps. A larger one is more likely a limit.
COARSE = (NEAR + ROUNDING) / 2
# A light that never moved is more likely deaf than limited, if its level is beyond these.
MAX_FLOOR, MIN_CEILING = 40, 50


@dataclass(slots=True)
class Abilities:
    """Lost commands can teach these wrongly, so whatever the light later does better is taken back."""

    precision: float = ROUNDING
    floor: float = 0
    ceiling: float = 100
    # Until a limit is proved, it excuses only a level that is near.
    is_proved: bool = False
    _finest_error: float = inf

    def satisfy(self, asked: float, shown: float) -> bool:
        """Return whether a lit level is as near to another as the light can come."""
        if self.is_proved or abs(asked - shown) <= NEAR:
            asked = min(max(asked, self.floor), self.ceiling)
        return abs(shown - asked) <= self.precision

    def note_level(self, shown: float) -> None:
        """Note a lit level that it has shown."""
        self.floor = 0 if shown < self.floor - ROUNDING else self.floor
        self.ceiling = 100 if shown > self.ceiling + ROUNDING else self.ceiling

    def note_step(self, step: float) -> None:
        """Note a change from one level at rest to another."""
        self._finest_error = min(self._finest_error, max((step + ROUNDING) / 2, ROUNDING))
        self.precision = min(self.precision, self._finest_error)

    def learn(self, asked: float, shown: float, *, has_moved: bool) -> bool:
        """Note that it shows one level after two commands, and return whether that is its best."""
        error = abs(asked - shown)
        # Stopping at the same limit a second time proves as much as moving toward the level.
        has_moved |= shown == (self.floor if shown > asked else self.ceiling)
        may_be_limit = shown <= MAX_FLOOR if shown > asked else shown >= MIN_CEILING
        # A very coarse light is excused the near levels, so its limit first shows beyond them.
        has_moved |= may_be_limit and self.precision > COARSE and NEAR < error <= NEAR + self.precision
        if error > NEAR and not has_moved:
            return False
        if error <= (rounding := min(self._finest_error, COARSE)):
            self.precision = max(self.precision, rounding)
        elif error <= min(self._finest_error, NEAR) and not may_be_limit:
            self.precision = min(self._finest_error, NEAR)
        elif shown > asked and (has_moved or may_be_limit):
            self.floor, self.is_proved = shown, has_moved
        elif has_moved or may_be_limit:
            self.ceiling, self.is_proved = shown, has_moved
        return True
