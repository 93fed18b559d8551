"""Which events a notice is due for, and its words."""

from datetime import UTC, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from ..calculator import Event, EventKind, events
from ..place import Place
from ..texts import Texts
from .inputs import SUPERMOON, Inputs

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
# How late a notice may still come, if its event is over by then.
GRACE = timedelta(minutes=1)
# A notice with a time of day that is this late, as after an outage, waits out the night.
LATE, BEDTIME, MORNING = 2 * HOUR, time(22), time(7)
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class Notice(NamedTuple):
    """An event to tell of, from `due` until `over`."""

    event: Event
    due: datetime
    over: datetime
    as_supermoon: bool

    @property
    def keys(self) -> list[str]:
        """Its key, and any other that it may have had: a solar eclipse's time depends on the place."""
        shifts = (0, -1, 1) if self.event.kind is EventKind.SOLAR_ECLIPSE else (0,)
        return [f"{self.event.kind} {self.event.time + shift * HOUR:%F %H}" for shift in shifts]


class Notices(NamedTuple):
    """Those that are due, and when the next is."""

    due: tuple[Notice, ...]
    zone: tzinfo
    until: datetime


def _last_such_time(latest: datetime, clock: time, zone: tzinfo) -> datetime:
    today = latest.astimezone(zone).date()
    times = (datetime.combine(today - back * DAY, clock, zone).astimezone(UTC) for back in range(3))
    return next(each for each in times if each <= latest)


def _after_the_night(now: datetime, zone: tzinfo) -> datetime:
    is_awake = MORNING <= now.astimezone(zone).time() < BEDTIME
    return now if is_awake else _last_such_time(now + DAY / 2, MORNING, zone)


def find_notices(place: Place, now: datetime, inputs: Inputs) -> Notices:
    """Return the notices that are due and not over. This blocks."""
    offset, chosen, until, found = inputs["offset"], inputs["kinds"], now + DAY, []
    kinds = dict.fromkeys(EventKind.FULL_MOON if kind == SUPERMOON else kind for kind in chosen)
    start, end = now - max(offset, timedelta(0)) - DAY, until - offset + 2 * DAY
    for event in events(start, end, place.observer, list(kinds), zone=place.zone):
        as_supermoon = SUPERMOON in chosen and bool(event.details.get("supermoon"))
        if event.details.get("visible") is False or not (as_supermoon or event.kind in chosen):
            continue
        due = event.time + offset
        over = max(event.time, event.details.get("visible_end", due), due + GRACE)
        tell_at = due
        if inputs["time_of_day"] is not None:
            tell_at = due = _last_such_time(due, inputs["time_of_day"], place.zone)
            if now - due > LATE and (morning := _after_the_night(now, place.zone)) < over:
                tell_at = morning
        if tell_at > now:
            until = min(until, tell_at)
        elif now < over:
            found.append(Notice(event, due, over, as_supermoon))
    return Notices(tuple(found), place.zone, until)


def message(notice: Notice, zone: tzinfo, texts: Texts) -> str:
    """Return a notice's text."""
    event, details = notice.event, notice.event.details
    start, end = (details.get(edge, event.time).astimezone(zone) for edge in ("visible_start", "visible_end"))
    key = "notice_visible" if "visible_start" in details else "notice_at"
    if event.kind is EventKind.LUNAR_ECLIPSE:
        stage = "partial" if "partial_start" in details else "penumbral"
        key += "_rising" * (start > details[f"{stage}_start"]) + "_setting" * (end < details[f"{stage}_end"])
    return texts.common(key).format(
        event=texts.common("supermoon") if notice.as_supermoon else texts.summary(event),
        day=texts.common(f"on_{WEEKDAYS[start.weekday()]}"),
        start=f"{start:%H:%M}",
        end=f"{end:%H:%M}",
    )
