"""Answers for the ear. They calculate, so they run in the executor."""

from collections.abc import Callable, Iterator
from datetime import time, timedelta
from itertools import chain

from ..calculator import EclipseType, Event, EventKind, clear_of_skyline, previous_event, sky_at
from ..calculator.names import PHASES
from .asked import NIGHTS, NOON, Asked

# No eclipse lasts this long after its peak.
_ECLIPSE_HALF = timedelta(hours=4)
_PASS_PHRASES = {
    EventKind.MOONRISE: ("rises", "rose", "next_rises", "no_rise"),
    EventKind.MOONSET: ("sets", "has_set", "next_sets", "no_set"),
}


def _phase(asked: Asked) -> Iterator[str]:
    moon = asked.place.moon_at(asked.instant)
    yield asked.say(
        "phase" if asked.instant == asked.now else "phase_then",
        day=asked.say_day(),
        phase=asked.language.names["phases"][PHASES.index(moon.phase)],
        percent=round(moon.illumination * 100),
    )


def _say_quarter(asked: Asked, event: Event) -> str:
    tense = "next" if event.time > asked.now else "last"
    return asked.say(f"{tense}_{event.kind}", when=asked.say_counted(event.time))


def _is_phase(asked: Asked) -> Iterator[str]:
    nearest = asked.following(asked.subject, asked.instant - timedelta(days=15))
    on_that_day = asked.local(nearest.time).date() == asked.day_meant
    if on_that_day or asked.place.moon_at(asked.instant).phase == asked.subject:
        yield asked.say("yes")
        yield _say_quarter(asked, nearest)
    else:
        yield asked.say("no")
        yield from _phase(asked)
        yield _say_quarter(asked, asked.following(asked.subject, asked.now))


def _next_phase(asked: Asked) -> Iterator[str]:
    # On the day itself, "in 29 days" alone would make one miss tonight's full moon.
    if earlier := previous_event(asked.subject, asked.now, since=asked.at(time())):
        yield _say_quarter(asked, earlier)
    yield _say_quarter(asked, asked.following(asked.subject, asked.now))


def _last_phase(asked: Asked) -> Iterator[str]:
    if event := previous_event(asked.subject, asked.now):
        yield _say_quarter(asked, event)


def _say_pass(asked: Asked, key: str, event: Event) -> str:
    direction = asked.language.direction(event.details["azimuth"])
    return asked.say(key, when=asked.say_when(event.time), direction=direction)


def _position(asked: Asked) -> Iterator[str]:
    sky = sky_at(asked.now, asked.place.observer)
    if not sky.above_horizon:
        yield asked.say("down")
        yield _say_pass(asked, "it_rises", asked.following(EventKind.MOONRISE, asked.now))
        return
    degrees = round(sky.elevation)
    yield asked.say(
        "up" if degrees > 0 else "at_horizon",
        direction=asked.language.direction(sky.azimuth),
        degrees=asked.language.phrase("degrees", degrees),
    )
    if not clear_of_skyline(asked.now, asked.place.observer):
        yield asked.say("behind_skyline")
    yield _say_pass(asked, "it_sets", asked.following(EventKind.MOONSET, asked.now))


def _pass(asked: Asked, kind: EventKind) -> Iterator[str]:
    will, did, will_next, will_not = _PASS_PHRASES[kind]
    start = max(asked.now, asked.at(NOON if asked.day == "tomorrow_night" else time()))
    event = asked.following(kind, start)
    by_calendar = asked.day and asked.day not in NIGHTS
    earlier = None
    if asked.day_meant == asked.today:
        if by_calendar:
            earlier = previous_event(kind, asked.now, asked.place.observer, since=asked.at(time()))
        # Whoever asks for the rise of a Moon that is up would otherwise wait a day for it.
        elif kind is EventKind.MOONRISE and sky_at(asked.now, asked.place.observer).above_horizon:
            earlier = previous_event(kind, asked.now, asked.place.observer)
    if earlier:
        yield asked.say(did, when=asked.say_when(earlier.time))
    elif by_calendar and asked.local(event.time).date() != asked.day_meant:
        yield asked.say(will_not, day=asked.say_day())
    else:
        yield _say_pass(asked, will, event)
        return
    yield _say_pass(asked, will_next, event)


def _rise_and_set(asked: Asked) -> Iterator[str]:
    return chain(_pass(asked, EventKind.MOONRISE), _pass(asked, EventKind.MOONSET))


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


def _next_eclipse(asked: Asked) -> Iterator[str]:
    tellers = {EventKind.LUNAR_ECLIPSE: _lunar_eclipse}
    if asked.exposed:
        tellers[EventKind.SOLAR_ECLIPSE] = _solar_eclipse
    coming = [_coming_eclipse(asked, kind) for kind in tellers if asked.subject in (kind, "eclipse")]
    for event in sorted(coming, key=lambda event: event.time):
        yield from tellers[event.kind](asked, event)


ANSWERS: dict[str, Callable[[Asked], Iterator[str]]] = {
    "phase": _phase,
    "is_phase": _is_phase,
    "next_phase": _next_phase,
    "last_phase": _last_phase,
    "position": _position,
    "rise": lambda asked: _pass(asked, EventKind.MOONRISE),
    "set": lambda asked: _pass(asked, EventKind.MOONSET),
    "rise_and_set": _rise_and_set,
    "next_eclipse": _next_eclipse,
}
_OF_A_PLACE = ("position", "rise", "set", "rise_and_set", EventKind.SOLAR_ECLIPSE)


def answer(question: str, asked: Asked) -> str:
    """Return what to say."""
    if not asked.exposed and (asked.place_name or question in _OF_A_PLACE or asked.subject in _OF_A_PLACE):
        return asked.say("not_exposed")
    said = " ".join(ANSWERS[question](asked))
    # `now` comes in Home Assistant's own zone.
    if question != "phase" and asked.local(asked.now).utcoffset() != asked.now.utcoffset():
        said = f"{said} {asked.say('local_time')}"
    return asked.say("at_place", place=asked.place_name, answer=said) if asked.place_name else said
