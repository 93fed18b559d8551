"""When new moons, quarters, full moons and supermoons fall."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from operator import attrgetter

from ...calculator import Event, EventKind, Zodiac, events, previous_event
from ...calculator.names import QUARTER_KINDS
from ..asked import Asked
from .values import phase

_KINDS = {
    "half_moon": (EventKind.FIRST_QUARTER, EventKind.LAST_QUARTER),
    "supermoon": (EventKind.FULL_MOON,),
    "": QUARTER_KINDS,
}
_TIME = attrgetter("time")
_SECOND = timedelta(seconds=1)


def _kinds(asked: Asked) -> tuple[EventKind, ...]:
    return _KINDS.get(asked.subject) or (EventKind(asked.subject),)


def _counts(asked: Asked, event: Event) -> bool:
    return asked.subject != "supermoon" or bool(event.details["supermoon"])


def _after(asked: Asked, instant: datetime) -> Event:
    while not _counts(
        asked, event := min((asked.following(kind, instant) for kind in _kinds(asked)), key=_TIME)
    ):
        instant = event.time
    return event


def _before(asked: Asked, instant: datetime) -> Event:
    while found := [event for kind in _kinds(asked) if (event := previous_event(kind, instant))]:
        if _counts(asked, event := max(found, key=_TIME)):
            return event
        instant = event.time - _SECOND
    raise OverflowError(f"No {asked.subject} is known before 1900")


def _name(asked: Asked, event: Event) -> str:
    return "supermoon" if asked.subject == "supermoon" else event.kind


def _names(asked: Asked, name: str) -> dict[str, str]:
    return dict(zip(("event", "the_event"), asked.language.names["events"][name], strict=True))


def _say_dated(asked: Asked, event: Event, when: str) -> str:
    key = "event_is" if event.time > asked.now else "event_was"
    return asked.say(key, when=when, **_names(asked, _name(asked, event)))


def _say_event(asked: Asked, event: Event) -> str:
    """Call it the next or the last only if it is."""
    when = asked.say_counted(event.time)
    tense, search = ("next", _after) if event.time > asked.now else ("last", _before)
    if search(asked, asked.now).time != event.time:
        return _say_dated(asked, event, when)
    return asked.say(f"{tense}_{_name(asked, event)}", when=when)


def _nearest(asked: Asked) -> Event:
    around = _before(asked, asked.instant), _after(asked, asked.instant)
    return min(around, key=lambda event: abs(event.time - asked.instant))


def nearest_phase(asked: Asked) -> Iterator[str]:
    """Tell of the one that is nearest to a day."""
    yield _say_event(asked, _nearest(asked))


def is_phase(asked: Asked) -> Iterator[str]:
    """Say yes on its calendar day, and for as long as the phase sensor has its name."""
    nearest = _nearest(asked)
    # Without the week, any later full moon would pass for the last supermoon.
    by_name = asked.place.moon_at(asked.instant).phase.value == nearest.kind.value
    by_name = by_name and abs(nearest.time - asked.instant) < timedelta(weeks=1)
    if by_name or asked.local(nearest.time).date() == asked.local(asked.instant).date():
        yield asked.say("yes")
        yield _say_event(asked, nearest)
    else:
        yield asked.say("no")
        yield from phase(asked)
        soon = timedelta(0) <= asked.day_meant - asked.present < timedelta(weeks=1)
        yield _say_event(asked, _after(asked, asked.now) if soon else nearest)


def next_phase(asked: Asked) -> Iterator[str]:
    """Tell of the next one."""
    # On the day itself, "in 29 days" alone would make one miss tonight's full moon.
    if (earlier := _before(asked, asked.now)).time >= asked.at(time()):
        yield _say_event(asked, earlier)
    yield _say_event(asked, _after(asked, asked.now))


def last_phase(asked: Asked) -> Iterator[str]:
    """Tell of the latest one."""
    yield _say_event(asked, _before(asked, asked.now))


def next_quarter(asked: Asked) -> Iterator[str]:
    """Tell which of the four main phases comes next."""
    event = _after(asked, asked.now)
    yield asked.say("next_quarter", when=asked.say_counted(event.time), **_names(asked, event.kind))


def sign_of_phase(asked: Asked) -> Iterator[str]:
    """Tell in which sign the next one falls."""
    event = _after(asked, asked.now)
    sign = asked.language.names["signs"][list(Zodiac).index(asked.place.moon_at(event.time).zodiac)]
    yield _say_event(asked, event)
    yield asked.say(
        "zodiac_then", day=asked.language.day(asked.local(event.time).date(), asked.today), sign=sign
    )


def in_month(asked: Asked) -> Iterator[str]:
    """Tell of all in a month of the place's calendar, which may have none or two."""
    start = asked.at(time())
    end = (start + timedelta(days=31)).replace(day=1)
    found = [event for event in events(start, end, kinds=_kinds(asked)) if _counts(asked, event)]
    parts = {"month": asked.language.month(asked.day_meant, asked.today), **_names(asked, asked.subject)}
    if not found:
        yield asked.say("none_in_month", **parts)
        if (later := _after(asked, end - _SECOND)).time > asked.now:
            yield asked.say("after_that", when=asked.say_when(later.time), **parts)
    elif len(found) == 2 and found[0].kind is found[1].kind:
        yield asked.say("twice_in_month", **parts)
    for event in found:
        yield _say_dated(asked, event, asked.say_when(event.time))
