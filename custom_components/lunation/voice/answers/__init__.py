"""Answers for the ear. They calculate, so they run in the executor."""

from collections.abc import Callable, Iterator

from ...calculator import EventKind
from ..asked import Asked
from . import darkness, eclipses, quarters, sky, values

ANSWERS: dict[str, Callable[[Asked], Iterator[str]]] = {
    "phase": values.phase,
    "age": values.age,
    "distance": values.distance,
    "zodiac": values.zodiac,
    "constellation": values.constellation,
    "is_phase": quarters.is_phase,
    "next_phase": quarters.next_phase,
    "last_phase": quarters.last_phase,
    "nearest_phase": quarters.nearest_phase,
    "next_quarter": quarters.next_quarter,
    "sign_of_phase": quarters.sign_of_phase,
    "in_month": quarters.in_month,
    "position": sky.position,
    "rise": lambda asked: sky.horizon_pass(asked, EventKind.MOONRISE),
    "set": lambda asked: sky.horizon_pass(asked, EventKind.MOONSET),
    "rise_and_set": sky.rise_and_set,
    "dark": darkness.dark,
    "next_eclipse": eclipses.next_eclipse,
}
_OF_A_PLACE = ("position", "rise", "set", "rise_and_set", "dark", EventKind.SOLAR_ECLIPSE)
_WITHOUT_TIMES = ("phase", "age", "distance", "zodiac", "constellation")


def answer(question: str, asked: Asked) -> str:
    """Return what to say."""
    if not asked.exposed and (asked.place_name or question in _OF_A_PLACE or asked.subject in _OF_A_PLACE):
        return asked.say("not_exposed")
    said = " ".join(ANSWERS[question](asked))
    # `now` comes in Home Assistant's own zone.
    if question not in _WITHOUT_TIMES and asked.local(asked.now).utcoffset() != asked.now.utcoffset():
        said = f"{said} {asked.say('local_time')}"
    return asked.say("at_place", place=asked.place_name, answer=said) if asked.place_name else said
