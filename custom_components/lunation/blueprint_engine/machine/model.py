"""What the rules are told. A level is a brightness in per cent, or how far a cover is closed."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum, auto
from math import inf
from typing import NamedTuple

type Style = tuple[tuple[str, object], ...]


class Now(NamedTuple):
    """Waits count steady seconds, which setting the clock leaves alone. What is stored has POSIX times."""

    steady_s: float
    wall_s: float


class Reading(NamedTuple):
    """What a device reports. The level is None while it reports no state."""

    available: bool
    level: float | None = None
    # False where it says only on or off, open or closed.
    exact: bool = True
    # False for a light that cannot dim.
    dims: bool = True
    # 1 while a cover says that it is closing, and -1 while it is opening.
    moving: int = 0
    # True where Home Assistant only assumes it from its own commands, and a remote may have changed it.
    assumed: bool = False


class Caller(StrEnum):
    """Who called an action."""

    OURS = auto()
    PERSON = auto()
    SENSOR = auto()


class Call(NamedTuple):
    """An action call to a device. The level is None where the call names none, as in a plain "turn on"."""

    caller: Caller
    level: float | None
    transition_s: float = 0
    sensor: str | None = None


class Event(StrEnum):
    """What a call, a report or the passing of time amounts to."""

    # The device is doing what it was told, or nothing worth noting.
    ANSWER = auto()
    # It showed a command as done, and went back within 15 s; or within a minute.
    LOST = auto()
    UNDONE = auto()
    CHANGED_WHILE_DOWN = auto()
    POWER_CUT = auto()
    # A correction has stood for a minute.
    SETTLED = auto()
    # A person chose a level; or asked for what the automation wants anyway.
    OVERRIDE = auto()
    RESUME = auto()
    HOLD_END = auto()
    BOOST = auto()
    BOOST_END = auto()


class HoldKind(StrEnum):
    """What a person chose, which can decide how long it stands."""

    OFF = auto()
    ON = auto()
    # On by day, on a lamp that has another job then.
    DAY_PROGRAMME = auto()


class Period(NamedTuple):
    """A stretch of time, such as a night, at whose end a hold ends. The start is 0 if it is long past."""

    name: str
    start_s: float


@dataclass(frozen=True, slots=True)
class Target:
    """What an automation wants of its devices."""

    # None leaves them alone.
    level: float | None
    # Why, in a word for the trace.
    reason: str
    periods: Mapping[HoldKind, Period]
    # False by day, when a new automation leaves a device as it finds it.
    takes_over: bool = True
    # A lamp that someone sets above this level now is in its day programme.
    programme_above: float = inf
    # Whether `only_while` is on, where that is known and matters. A change of it ends a hold.
    enabled: bool | None = None
    # Motion also raises a lamp that was dimmed by hand before it began.
    motion_level: float = 0
    motion_since_s: float = 0
    door_open: bool = False
    # Colour and transition, as an action's data.
    style: Style = ()

    @property
    def colour(self) -> Style:
        """The part of the style that stays to be seen."""
        return tuple(each for each in self.style if each[0] != "transition")
