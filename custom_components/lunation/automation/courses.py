"""What each trigger waits for, as courses. These calculate, and so run in the executor."""

from collections.abc import Callable, Collection
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from ..calculator import Event, EventKind, Sky, elevation_crossings, events, next_change, sky_at
from ..calculator.names import SKYLINE_KINDS
from ..calculator.records import event_record
from ..place import Place
from ..snapshot import SECOND
from .marks import Course, Occurrence

# Just over half of the Moon's day. A rise that is further off than this is nearer to the next one.
DAILY_REACH = timedelta(hours=13)
# A phase that is named by the calendar day shifts with the time zone, by up to 26 hours.
NAME_REACH = timedelta(days=2)
# One who arrives later than this after the peak has missed the eclipse.
ECLIPSE_REACH = timedelta(hours=1)
_A_NEW_MOON = datetime(2000, 1, 6, 18, tzinfo=UTC)
_LUNATION = timedelta(days=29.530589)


class _Pair(NamedTuple):
    """Two kinds of event that take turns, and how to tell that the first was the latest."""

    first: EventKind
    second: EventKind
    first_was_latest: Callable[[Sky], bool]


_PAIRS = (
    _Pair(EventKind.MOONRISE, EventKind.MOONSET, lambda sky: sky.above_horizon),
    _Pair(EventKind.TRANSIT, EventKind.UNDERFOOT, lambda sky: sky.azimuth >= 180),
)


def of_events(
    place: Place, start: datetime, end: datetime, kinds: Collection[EventKind], offset: timedelta
) -> list[Course]:
    """Return the events of some kinds, each at an offset from its time."""
    before = start - SECOND - offset

    def occurrence(event: Event, course: EventKind | None) -> Occurrence:
        variables = event_record(event, place.zone) if event.kind in kinds else None
        name = f"{course} {offset.total_seconds():+.0f}" if course else ""
        return Occurrence(event.time + offset, event.kind.value, variables, name, event.kind.value)

    def find(wanted: Collection[EventKind], reach: timedelta, course: EventKind | None) -> list[Occurrence]:
        found = events(start - offset - reach, end - offset, place.observer, wanted, zone=place.zone)
        return [occurrence(event, course) for event in found]

    # A skyline's events do not shift either, since it applies at one position only.
    courses, fixed = [], set(kinds) - (set() if place.observer.skyline else set(SKYLINE_KINDS))
    for first, second, first_was_latest in _PAIRS:
        if fixed & {first, second}:
            fixed -= {first, second}
            sky = sky_at(before, place.observer)
            present = Event(first if first_was_latest(sky) else second, before, {"azimuth": sky.azimuth})
            courses.append(
                Course(find((first, second), DAILY_REACH, first), occurrence(present, first), DAILY_REACH)
            )
    if (eclipse := EventKind.SOLAR_ECLIPSE) in fixed:
        fixed.remove(eclipse)
        # Eclipses do not take turns with anything, so each is a state of its own.
        found = [
            each._replace(state=str(round((each.time - offset - _A_NEW_MOON) / _LUNATION)))
            for each in find([eclipse], ECLIPSE_REACH, eclipse)
        ]
        unknown = occurrence(Event(eclipse, before, {}), eclipse)._replace(state="")
        courses.append(Course(found, unknown, DAILY_REACH))
    return [*courses, Course(find(fixed, timedelta(0), None))]


def of_names(
    place: Place, start: datetime, end: datetime, attribute: str, wanted: Collection[str] | None
) -> Course:
    """Return the changes of one of the Moon's names, such as its phase."""

    def name_at(when: datetime) -> str:
        return str(getattr(place.moon_at(when), attribute))

    description, found, time = f"{attribute} changed", [], start - NAME_REACH
    while change := next_change(name_at, time, max(end, start + NAME_REACH)):
        name = name_at(change)
        variables = {attribute: name, f"previous_{attribute}": name_at(time)}
        found.append(
            Occurrence(
                change, description, variables if not wanted or name in wanted else None, attribute, name
            )
        )
        time = change
    before = start - SECOND
    return Course(found, Occurrence(before, description, None, attribute, name_at(before)), NAME_REACH)


def of_elevation(place: Place, start: datetime, end: datetime, elevation: float, wanted: str) -> Course:
    """Return the crossings of an elevation. `wanted` is a direction, or "either"."""

    def occurrence(time: datetime, rising: bool) -> Occurrence:
        direction = "rising" if rising else "setting"
        variables = (
            {"elevation": elevation, "direction": direction} if wanted in ("either", direction) else None
        )
        return Occurrence(time, "elevation crossed", variables, f"elevation {elevation}", direction)

    found = elevation_crossings(start - DAILY_REACH, end, place.observer, elevation)
    before = start - SECOND
    present = occurrence(before, sky_at(before, place.observer).elevation >= elevation)
    return Course([occurrence(*each) for each in found], present, DAILY_REACH)
