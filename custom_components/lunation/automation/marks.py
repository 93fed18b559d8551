"""Once and never skipped, for a place that moves.

A move shifts a local event, so its time cannot tell whether it has happened. But each such event is a change
of state: up and down take turns. So a trigger marks the last state that it passed. If the new position is
in another state, either the marked change is still to come there, and must not fire again, or a later one
has been passed over, and fires now.
"""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from ..place import Place

STORAGE_KEY = f"{DOMAIN}.triggers"
STORAGE_VERSION = 1
# No one says that a trigger was deleted, so the one longest unheard of makes room.
MAX_STORED_MARKS = 200


class Occurrence(NamedTuple):
    """A whole second at which something happens. It has variables if the trigger wants it."""

    time: datetime
    description: str
    variables: dict[str, Any] | None
    # The course that it belongs to and the state that it begins, if a move can shift it.
    course: str = ""
    state: str = ""


class Course(NamedTuple):
    """The occurrences of one thing in time order, from `reach` before the span that was asked for."""

    occurrences: list[Occurrence]
    # The state just before that span, or an empty one if that cannot be told. None if no move shifts them.
    present: Occurrence | None = None
    # Changes to one state that are closer together than this are one event, seen from two positions.
    reach: timedelta = timedelta(0)


class Mark(NamedTuple):
    """A state, since when it holds, and whether a trigger was listening then."""

    state: str
    time: datetime
    heard: bool = True


class MarkStore:
    """The marks of all triggers, since a place can also move while Home Assistant is off."""

    def __init__(self, store: Store[dict[str, Any]], marks: dict[str, Mark]) -> None:
        self._store, self._marks = store, marks

    def get(self, key: str) -> Mark | None:
        """Return the last mark that a trigger set."""
        return self._marks.get(key)

    def set(self, key: str, mark: Mark) -> None:
        """Keep a mark, and save it at once: a power cut gives no warning."""
        if self._marks.pop(key, None) != mark:
            self._store.async_delay_save(self._stored)
        self._marks[key] = mark

    def _stored(self) -> dict[str, Any]:
        latest = list(self._marks.items())[-MAX_STORED_MARKS:]
        return {"marks": {key: [mark.state, mark.time.timestamp()] for key, mark in latest}}


@singleton(STORAGE_KEY)
async def async_get_mark_store(hass: HomeAssistant) -> MarkStore:
    """Return the store that all triggers share."""
    store, marks = Store[dict[str, Any]](hass, STORAGE_VERSION, STORAGE_KEY), {}
    try:
        if stored := await store.async_load():
            marks = {
                key: Mark(state, datetime.fromtimestamp(time_s, UTC))
                for key, (state, time_s) in stored["marks"].items()
            }
    except Exception as error:
        LOGGER.warning("The triggers' memory could not be read, and begins anew: %r", error)
    return MarkStore(store, marks)


class Marks:
    """How far one trigger has come along each of its courses."""

    def __init__(self) -> None:
        self._store: MarkStore | None = None
        self._basis = ""
        self._marks: dict[str, Mark] = {}

    def use(self, store: MarkStore, entry_id: str, place: Place) -> None:
        """Say which place the next courses are of. Another entry or another naming is no move."""
        basis = f"{entry_id} {place.model} {place.phase_naming} {place.zodiac_system}"
        if basis != self._basis:
            self._marks.clear()
        self._store, self._basis = store, basis

    def plan(self, courses: Iterable[Course], handled_until: datetime, *, catch_up: bool) -> list[Occurrence]:
        """Return what is still to fire, in order. With `catch_up`, that includes what a move passed over."""
        pending = (each for course in courses for each in self._pending(course, handled_until, catch_up))
        return sorted(pending, key=lambda each: each.time)

    def note(self, passed: Iterable[Occurrence]) -> None:
        """Mark the occurrences whose time has come."""
        for each in passed:
            if each.course and self._store:
                self._marks[each.course] = Mark(each.state, each.time)
                self._store.set(f"{self._basis} {each.course}", self._marks[each.course])

    def _pending(self, course: Course, handled_until: datetime, catch_up: bool) -> list[Occurrence]:
        past = [each for each in course.occurrences if each.time <= handled_until]
        coming = course.occurrences[len(past) :]
        if course.present is None:
            return coming
        name, latest = course.present.course, past[-1] if past else course.present
        catch_up = catch_up and name in self._marks
        mark = self._marks.get(name) or (self._store.get(f"{self._basis} {name}") if self._store else None)

        def is_marked(each: Occurrence) -> bool:
            return mark is not None and each.state == mark.state and abs(each.time - mark.time) < course.reach

        if mark and mark.state != latest.state:
            repeat = next((number for number, each in enumerate(coming, 1) if is_marked(each)), 0)
            if repeat or not latest.state:
                self._marks[name] = mark
                return coming[repeat:] if mark.heard else coming
            if catch_up:
                since = max(
                    (number for number, each in enumerate(past, 1) if each.state == mark.state), default=0
                )
                return (past[since:] or [latest]) + coming
        since_when = latest.time if past else handled_until - course.reach
        self._marks[name] = (
            mark if mark and is_marked(latest) else Mark(latest.state, since_when, heard=False)
        )
        return coming
