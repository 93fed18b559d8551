"""A person's choice, and how long it stands."""

from dataclasses import dataclass
from enum import StrEnum, auto

from .model import HoldKind, Period, Target

# A place that moves shifts the start of a period by less than this, without making it a new one.
SAME_PERIOD_S = 2 * 3600
# The same, where only the start of the hold's period is known.
SAME_START_S = 600


class Cause(StrEnum):
    """How a choice came to light."""

    CALL = auto()
    WALL = auto()
    FOUND = auto()


@dataclass(slots=True)
class Hold:
    """The level is None until the device has reported it."""

    level: float | None
    since_s: float
    cause: Cause
    kind: HoldKind | None = None
    period: Period | None = None
    enabled: bool | None = None

    def _is_programme(self, target: Target) -> bool:
        return (100 if self.level is None else self.level) > target.programme_above

    def note_level(self, level: float, target: Target | None) -> None:
        """Note what the choice has come to, as at the end of a ramp."""
        self.level = level
        if target and self.kind is HoldKind.ON and self._is_programme(target):
            self.place_in(target)

    def place_in(self, target: Target) -> None:
        """Note in which period the choice was made."""
        if self.level == 0:
            self.kind = HoldKind.OFF
        elif self.kind is not HoldKind.DAY_PROGRAMME:
            self.kind = HoldKind.DAY_PROGRAMME if self._is_programme(target) else HoldKind.ON
        self.period, self.enabled = target.periods[self.kind], target.enabled

    def outlasts(self, target: Target, wall_s: float) -> bool:
        """Return whether the hold still stands. One that has no period yet is given its own."""
        if self.kind is None or self.period is None:
            is_programme = self._is_programme(target) and self.cause is Cause.FOUND
            if target.periods[HoldKind.OFF].start_s > self.since_s + SAME_START_S and not is_programme:
                return False
            self.place_in(target)
            self.since_s = max(self.since_s, *(period.start_s for period in target.periods.values()))
            return True
        if self.since_s > wall_s:
            # The clock has been set back.
            self.since_s = wall_s
            self.place_in(target)
        if None not in (self.enabled, target.enabled) and self.enabled != target.enabled:
            return False
        name, start_s = target.periods[self.kind]
        is_another = name != self.period.name or start_s > self.period.start_s + SAME_PERIOD_S
        return not (is_another and start_s > self.since_s)
