"""The next eclipse, and what can be seen of it."""

from collections.abc import Iterator
from datetime import timedelta

from ...calculator import EclipseType, Event, EventKind
from ..asked import Asked

# No eclipse lasts this long after its peak.
_ECLIPSE_HALF = timedelta(hours=4)


def _coming_eclipse(asked: Asked, kind: EventKind) -> Event:
    """Return the eclipse that is under way, or else the next."""
    event = asked.following(kind, asked.now - _ECLIPSE_HALF)
    end = event.details.get("partial_end") or event.details["penumbral_end"]
    return event if end > asked.now else asked.following(kind, event.time)


def _say_visible(asked: Asked, event: Event) -> str:
    start, end = (asked.local(event.details[f"visible_{edge}"]) for edge in ("start", "end"))
    return asked.say("visible", start=asked.language.time(start), end=asked.language.time(end))


def _lunar_eclipse(asked: Asked, event: Event) -> Iterator[str]:
    types = asked.language.names["eclipses"]
    yield asked.say("lunar_eclipse", type=types[event.details["type"]], when=asked.say_counted(event.time))
    if not asked.exposed:
        yield asked.say("expose_for_more")
    elif event.details["visible"]:
        yield _say_visible(asked, event)
    else:
        yield asked.say("not_visible")
        while not event.details["visible"]:
            event = asked.following(event.kind, event.time)
        when = asked.say_when(event.details["visible_start"])
        yield asked.say("next_visible", type=types[event.details["type"]], when=when)


def _solar_eclipse(asked: Asked, event: Event) -> Iterator[str]:
    details = event.details
    # Tell what can be seen, which at sunrise or sunset is less than what happens.
    central = details.get("sun_up_at_central_start") or details.get("sun_up_at_central_end")
    peak = min(max(event.time, details["visible_start"]), details["visible_end"])
    seen = asked.language.names["eclipses"][details["type"] if central else EclipseType.PARTIAL]
    yield asked.say("solar_eclipse", type=seen, when=asked.say_counted(peak))
    yield _say_visible(asked, event)
    # Rounded down, since the last per cent makes all the difference.
    yield asked.say("covered", percent=max(int(details["visible_obscuration"] * 100), 1))


def next_eclipse(asked: Asked) -> Iterator[str]:
    """Tell of the next lunar eclipse, the next solar one, or both."""
    tellers = {EventKind.LUNAR_ECLIPSE: _lunar_eclipse}
    if asked.exposed:
        tellers[EventKind.SOLAR_ECLIPSE] = _solar_eclipse
    coming = [_coming_eclipse(asked, kind) for kind in tellers if asked.subject in (kind, "eclipse")]
    for event in sorted(coming, key=lambda event: event.time):
        yield from tellers[event.kind](asked, event)
