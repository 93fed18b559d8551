"""Where the Moon is in a place's sky, and when it rises and sets."""

from collections.abc import Iterator
from datetime import time
from itertools import chain

from ...calculator import Event, EventKind, clear_of_skyline, previous_event, sky_at
from ..asked import NOON, Asked

_PASS_PHRASES = {
    EventKind.MOONRISE: ("rises", "rose", "next_rises", "no_rise"),
    EventKind.MOONSET: ("sets", "has_set", "next_sets", "no_set"),
}


def _say_pass(asked: Asked, key: str, event: Event) -> str:
    direction = asked.language.direction(event.details["azimuth"])
    return asked.say(key, when=asked.say_when(event.time), direction=direction)


def position(asked: Asked) -> Iterator[str]:
    """Tell where the Moon is now, and when it next crosses the horizon."""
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


def _past_pass(asked: Asked, kind: EventKind) -> str:
    _, did, _, did_not = _PASS_PHRASES[kind]
    event = asked.following(kind, asked.at(NOON if asked.night else time()))
    if asked.night or asked.local(event.time).date() == asked.day_meant:
        return asked.say(did, when=asked.say_when(event.time)) if event.time <= asked.now else ""
    return asked.say(did_not, day=asked.say_day())


def horizon_pass(asked: Asked, kind: EventKind) -> Iterator[str]:
    """Tell when the Moon rises, or when it sets."""
    if asked.day_meant < asked.present and (said := _past_pass(asked, kind)):
        yield said
        return
    will, did, will_next, will_not = _PASS_PHRASES[kind]
    start = max(asked.now, asked.at(NOON if asked.night and asked.day_meant > asked.present else time()))
    event = asked.following(kind, start)
    by_calendar = asked.day and not asked.night
    earlier = None
    if asked.day_meant == asked.present:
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


def rise_and_set(asked: Asked) -> Iterator[str]:
    """Tell both."""
    return chain(horizon_pass(asked, EventKind.MOONRISE), horizon_pass(asked, EventKind.MOONSET))
