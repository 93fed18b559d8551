"""One frozen view of the Moon, which entities and MQTT share so that they cannot disagree."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import partial
from typing import Any, NamedTuple, cast

from .calculator import (
    Disc,
    Event,
    EventKind,
    InputError,
    Moon,
    Phase,
    Sky,
    disc_at,
    events,
    next_change,
    next_event,
    sky_at,
)
from .calculator.names import DEFAULT_KINDS
from .calculator.timescale import PRECISE_END, PRECISE_START
from .faults import FaultGuard, ValueMissingError
from .place import Place

SECOND = timedelta(seconds=1)
DAY = timedelta(days=1)
# Further than the longest update or publish interval.
LOOK_AHEAD = timedelta(hours=25)
PREVIOUS_KINDS = (EventKind.NEW_MOON, EventKind.FULL_MOON)


def within_precise_span(when: datetime) -> datetime:
    """Return the nearest instant, in UTC, that can bound a search."""
    return min(max(when, PRECISE_START), PRECISE_END).astimezone(UTC)


def next_midnight(now: datetime, zone: tzinfo) -> datetime:
    """Return the end of a zone's calendar day, in UTC."""
    tomorrow = now.astimezone(zone).date() + DAY
    # Where the clocks go back over midnight, the first of the two can lie in the past.
    midnights = (datetime.combine(tomorrow, time(fold=fold), zone).astimezone(UTC) for fold in (0, 1))
    return next(midnight for midnight in midnights if midnight > now)


class Extra[T](NamedTuple):
    """A value that few need, and the instant up to which it holds. With none, it holds for one update."""

    value: T
    until: datetime | None = None


type Calculation[T] = Callable[[Snapshot], Extra[T]]


class Guards(dict[object, FaultGuard]):
    """A guard for each value that a snapshot can do without, kept from one snapshot to the next."""

    def __missing__(self, value: object) -> FaultGuard:
        guard = self[value] = FaultGuard(f"Calculating {getattr(value, '__name__', value)}")
        return guard

    def result[T](self, value: object, calculate: Callable[[], T]) -> T | None:
        """Return what a calculation gives, or None if it fails."""
        with self[value].attempt():
            return calculate()
        return None


@dataclass(frozen=True, slots=True)
class Readings:
    """Values as users see them. Each digit more would be written to the recorder at every update."""

    illumination_percent: float
    age_days: float
    distance_km: int
    moonlight_lux: float

    @classmethod
    def of(cls, moon: Moon, sky: Sky) -> Readings:
        """Round the calculator's results."""
        return cls(
            round(moon.illumination * 100, 1),
            round(moon.age_days, 2),
            round(moon.distance_km / 100) * 100,
            round(sky.moonlight_lux, 3),
        )


@dataclass(frozen=True, slots=True)
class Snapshot:
    """The Moon at one place and whole second."""

    time: datetime
    place: Place
    moon: Moon
    sky: Sky
    _disc: Disc | None
    readings: Readings
    upcoming: Mapping[EventKind, Event]
    previous: Mapping[EventKind, Event]
    next_phase_change: datetime | None
    next_change: datetime
    # None stands for an extra whose calculation failed.
    extras: Mapping[Calculation[Any], Extra[Any] | None] = field(default_factory=dict)
    # The clock less elapsed time. It changes when the clock is set.
    clock_offset_s: float = 0.0

    def extra[T](self, calculation: Calculation[T]) -> T:
        """Return the value of a calculation that was asked for."""
        if (extra := self.extras[calculation]) is None:
            raise ValueMissingError(calculation)
        return cast(T, extra.value)

    @property
    def disc(self) -> Disc:
        """The Moon's face, for pictures."""
        if self._disc is None:
            raise ValueMissingError("disc")
        return self._disc

    @property
    def named_full_moon(self) -> Event | None:
        """The coming full moon; or the last, for as long as the phase is still called full."""
        still_full = self.moon.phase is Phase.FULL_MOON and not self.moon.waxing
        last = self.previous.get(EventKind.FULL_MOON)
        if still_full and last and self.time - last.time < timedelta(days=7):
            return last
        return self.upcoming.get(EventKind.FULL_MOON)


def take_snapshot(
    place: Place, now: datetime, *, publishing: bool = True, guards: Guards | None = None
) -> Snapshot:
    """Calculate everything afresh, so that no jump of the clock can leave a stale value."""
    now, optional = now.replace(microsecond=0), (Guards() if guards is None else guards).result
    moon, sky = place.moon_at(now), sky_at(now, place.observer)
    upcoming = {
        kind: event
        for kind in DEFAULT_KINDS
        if (event := optional(kind, partial(next_event, kind, now, place.observer, zone=place.zone)))
    }

    def states(when: datetime) -> object:
        then = place.moon_at(when)
        return then.phase, then.waxing, then.zodiac, then.constellation

    month = within_precise_span(now - 30 * DAY), now + SECOND
    recent = optional("past events", lambda: events(*month, place.observer, PREVIOUS_KINDS, zone=place.zone))
    horizon = within_precise_span(now + LOOK_AHEAD)
    first_event = min(horizon, next_midnight(now, place.zone), *(event.time for event in upcoming.values()))
    return Snapshot(
        time=now,
        place=place,
        moon=moon,
        sky=sky,
        _disc=optional("the disc", lambda: disc_at(now, place.observer, upright=place.upright)),
        readings=Readings.of(moon, sky),
        upcoming=upcoming,
        previous={event.kind: event for event in recent or ()},
        next_phase_change=next_change(lambda when: place.moon_at(when).phase, now, horizon)
        if publishing
        else None,
        next_change=next_change(states, now, first_event) or first_event,
    )


def _calculated(calculation: Calculation[Any], snapshot: Snapshot) -> Extra[Any]:
    try:
        return calculation(snapshot)
    except InputError as error:
        # A skyline's sensors stay while the place is away from it, and have nothing to tell.
        if error.key == "skyline_needed":
            return Extra(None)
        raise


def with_extras(
    snapshot: Snapshot, wanted: Iterable[Calculation[Any]], earlier: Snapshot | None, guards: Guards
) -> Snapshot:
    """Add extras, taking over those of an earlier snapshot that still hold."""
    known = (
        earlier.extras
        if earlier and earlier.place == snapshot.place and earlier.time <= snapshot.time
        else {}
    )
    extras = dict(snapshot.extras)
    for calculation in wanted:
        extra = known.get(calculation)
        if not (extra and extra.until and snapshot.time < extra.until):
            extra = guards.result(calculation, partial(_calculated, calculation, snapshot))
        extras[calculation] = extra
    changes = [extra.until for extra in extras.values() if extra and extra.until]
    return replace(snapshot, extras=extras, next_change=min([snapshot.next_change, *changes]))
