"""One frozen view of the Moon, which entities and MQTT share so that they cannot disagree."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from .calculator import (
    Disc,
    Event,
    EventKind,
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
from .place import Place

SECOND = timedelta(seconds=1)
# Further than the longest update or publish interval.
LOOK_AHEAD = timedelta(hours=25)
# Longer than the second half of any eclipse.
STILL_UNDER_WAY = timedelta(hours=4)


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
    disc: Disc
    readings: Readings
    upcoming: Mapping[EventKind, Event]
    previous: Mapping[EventKind, Event]
    next_phase_change: datetime | None
    next_change: datetime

    @property
    def named_full_moon(self) -> Event | None:
        """The coming full moon; or the last, for as long as the phase is still called full."""
        still_full = self.moon.phase is Phase.FULL_MOON and not self.moon.waxing
        last = self.previous.get(EventKind.FULL_MOON)
        if still_full and last and self.time - last.time < timedelta(days=7):
            return last
        return self.upcoming.get(EventKind.FULL_MOON)


def take_snapshot(place: Place, now: datetime) -> Snapshot:
    """Calculate everything afresh, so that no jump of the clock can leave a stale value."""
    now = now.replace(microsecond=0)
    moon, sky = place.moon_at(now), sky_at(now, place.observer)
    upcoming = {
        kind: event
        for kind in DEFAULT_KINDS
        if (event := next_event(kind, now, place.observer, zone=place.zone))
    }

    def past(length: timedelta, *kinds: EventKind) -> list[Event]:
        return events(max(now - length, PRECISE_START), now + SECOND, place.observer, kinds, zone=place.zone)

    def states(when: datetime) -> object:
        then = place.moon_at(when)
        return then.phase, then.waxing, then.zodiac, then.constellation

    recent = past(timedelta(days=30), EventKind.NEW_MOON, EventKind.FULL_MOON)
    recent += past(STILL_UNDER_WAY, *place.calendar_kinds)
    horizon = min(now + LOOK_AHEAD, PRECISE_END)
    first_event = min([horizon, *(event.time for event in upcoming.values())])
    return Snapshot(
        time=now,
        place=place,
        moon=moon,
        sky=sky,
        disc=disc_at(now, place.observer, upright=place.upright),
        readings=Readings.of(moon, sky),
        upcoming=upcoming,
        previous={event.kind: event for event in recent},
        next_phase_change=next_change(lambda when: place.moon_at(when).phase, now, horizon),
        next_change=next_change(states, now, first_event) or first_event,
    )
