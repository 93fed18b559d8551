"""Dates and times as people type them: what the text that `typed.reading` read means now, in a zone."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from itertools import count

from ._nights import tonights_date
from .civil import days_since_1970
from .errors import InputError
from .names import Model
from .timescale import DAY_S, HOUR_S, PRECISE_END, to_datetime
from .typed.clock import Clock
from .typed.day import Day
from .typed.reading import instant, read_time
from .typed.text import quoted, readable, tidy

__all__ = ["TypedTime", "iso_time", "parse_span", "parse_time", "quoted", "tidy"]

_NIGHT = Clock(22 * HOUR_S)
_WEEKDAY_OF_1970 = 3


def _wall(wall_s: float, zone: tzinfo | None, fold: int = 0) -> datetime:
    """Return a wall-clock reading. Years that a datetime cannot hold borrow the nearest that it can."""
    return to_datetime(min(max(wall_s, -719_000 * DAY_S), 2_932_000 * DAY_S)).replace(tzinfo=zone, fold=fold)


def _local_s(wall_s: float, zone: tzinfo | None, fold: int = 0) -> float:
    """Return the POSIX time of a wall-clock reading: by default the first, if clocks go back over it."""
    wall = _wall(wall_s, zone, fold)
    return wall_s - round(wall.replace(tzinfo=UTC).timestamp() - wall.timestamp())


def _abbreviated_s(wall_s: float, abbreviation: str, zone: tzinfo | None) -> float:
    """Return the POSIX time of a reading such as 21:00 CET. The same letters mean other things elsewhere."""
    names = [_wall(wall_s, zone, fold).astimezone(zone).tzname() or "" for fold in (0, 1)]
    for fold, name in enumerate(names):
        if name.lower() == abbreviation:
            return _local_s(wall_s, zone, fold)
    raise InputError("foreign_abbreviation", value=abbreviation.upper(), own=names[0])


@dataclass(frozen=True, slots=True)
class TypedTime:
    """A date, perhaps with a time of day, perhaps with an offset or a zone's abbreviation.

    In the methods, a `zone` of None is the system's.
    """

    date: tuple[int, int, int]
    clock_s: float | None = None
    offset_s: int | None = None
    abbreviation: str | None = None

    def instant_s(self, zone: tzinfo | None, model: Model | str = Model.PRECISE) -> float:
        """Return the POSIX time. A bare date is local noon, or 12:00 UTC for the classic model."""
        midnight_s = days_since_1970(*self.date) * DAY_S
        if self.clock_s is None:
            return _local_s(midnight_s + 12 * HOUR_S, UTC if model == Model.CLASSIC else zone)
        wall_s = midnight_s + self.clock_s
        if self.offset_s is not None:
            return wall_s - self.offset_s
        if self.abbreviation:
            return _abbreviated_s(wall_s, self.abbreviation, zone)
        time_s = _local_s(wall_s, zone)
        # A day has an end even where the clocks skip midnight.
        if 1900 <= self.date[0] < 9999 and self.clock_s < DAY_S:
            shown = to_datetime(time_s).astimezone(zone).replace(tzinfo=UTC)
            if abs(shown - to_datetime(wall_s)) > timedelta(seconds=1):
                raise InputError("skipped_time", value=f"{to_datetime(wall_s):%H:%M}")
        return time_s

    def bound(self, zone: tzinfo | None, *, end: bool = False) -> datetime:
        """Return the start or end of a span. A bare date includes its whole day."""
        if not 1 < self.date[0] < 9999:
            raise InputError("outside_precise_span")
        if self.clock_s is None:
            return to_datetime(_local_s((days_since_1970(*self.date) + end) * DAY_S, zone))
        return to_datetime(self.instant_s(zone))


def _read(text: str) -> tuple[Day | None, Clock | None]:
    if readable(text) == "now":
        return instant(datetime.now(UTC).replace(microsecond=0))
    return read_time(text)


def _in_the_night(clock: Clock) -> tuple[int, Clock]:
    """Return how many days after its evening a time of the night falls: 1 for "tonight at 2am"."""
    if clock.either_half and clock.time_s >= 5 * HOUR_S:
        clock = clock._replace(time_s=(clock.time_s + 12 * HOUR_S) % DAY_S)
    return int(clock.time_s < 12 * HOUR_S), clock


def _resolve(day: Day, clock: Clock | None, today: date, text: str) -> TypedTime:
    """Fill in from `today` what was left out."""
    if day.month_and_day:
        whole = (today.year if day.year is None else day.year, *day.month_and_day)
        weekday = (days_since_1970(*whole) + _WEEKDAY_OF_1970) % 7
        if day.weekday not in (None, weekday):
            raise InputError("wrong_weekday", value=quoted(text))
    else:
        days_on = (day.from_today or 0) if day.weekday is None else (day.weekday - today.weekday()) % 7
        if day.night:
            past_midnight, clock = _in_the_night(clock or _NIGHT)
            days_on += past_midnight
        whole = (today + timedelta(days=days_on)).timetuple()[:3]
    return TypedTime(whole, clock.time_s, clock.offset_s, clock.abbreviation) if clock else TypedTime(whole)


def parse_time(text: str, zone: tzinfo | None = UTC) -> TypedTime:
    """Read a date, a time of day or both. `zone` says which day is today."""
    day, clock = _read(text)
    day, now = day or Day(), datetime.now(UTC).astimezone(zone)
    evening = tonights_date(now)
    if not day.night or evening == now.date():
        return _resolve(day, clock, now.date(), text)
    if clock is None and (day.from_today == 0 or day.weekday == evening.weekday()):
        return parse_time("now", zone)
    return _resolve(day, clock, evening, text)


def _recurrences(day: Day, clock: Clock | None, earliest: date) -> Iterator[TypedTime]:
    """Yield, in order, what a time without its day, week or year can mean."""
    for step in count():
        if not day.month_and_day:
            yield _resolve(
                day, clock, earliest + timedelta(days=step if day.weekday is None else 7 * step), ""
            )
        elif day.month_and_day != (2, 29) or _is_leap(earliest.year + step):
            yield _resolve(Day(earliest.year + step, day.month_and_day), clock, earliest, "")


def _is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def _readings_s(typed: TypedTime, zone: tzinfo | None) -> list[float]:
    """Return the first and last instant of an end, which differ where clocks go back. Nothing is refused."""
    wall_s = days_since_1970(*typed.date) * DAY_S + (DAY_S if typed.clock_s is None else typed.clock_s)
    return [
        _local_s(wall_s, zone, fold) if typed.offset_s is None else wall_s - typed.offset_s for fold in (0, 1)
    ]


def _end(text: str, start: datetime, zone: tzinfo | None) -> datetime:
    """Read a span's end. One that leaves out its day, week or year is the next such after the start."""
    day, clock = _read(text)
    day = day or Day()
    if day.year is not None or day.from_today is not None:
        return parse_time(text, zone).bound(zone, end=True)
    # A night runs into the next day, and an offset can be a day behind.
    earliest = start.astimezone(zone).date() - timedelta(days=2)
    start_s = start.timestamp()
    typed = next(
        each for each in _recurrences(day, clock, earliest) if max(_readings_s(each, zone)) > start_s
    )
    if day.month_and_day:
        # Only now can a weekday beside the date be checked.
        typed = _resolve(day._replace(year=typed.date[0]), clock, earliest, text)
    first_s, last_s = _readings_s(typed, zone)
    return typed.bound(zone, end=True) if first_s > start_s else to_datetime(last_s)


def parse_span(
    start_text: str, end_text: str | None, zone: tzinfo | None, default_length: timedelta
) -> tuple[datetime, datetime]:
    """Read a span's bounds. A default end stops where the precise model does."""
    start = parse_time(start_text, zone).bound(zone)
    if end_text is None:
        return start, max(start, min(start + default_length, PRECISE_END))
    return start, _end(end_text, start, zone)


def iso_time(time_s: float, typed: TypedTime | None, zone: tzinfo | None) -> str:
    """Write an instant in a zone; or as it was typed, where a datetime would change its calendar."""
    if typed is None or (1582, 10, 15) < typed.date < (9999, 12, 1):
        return to_datetime(time_s).astimezone(zone).isoformat(timespec="seconds")
    year, month, day = typed.date
    clock_s = 12 * HOUR_S if typed.clock_s is None else typed.clock_s
    offset = timedelta(seconds=round(days_since_1970(year, month, day) * DAY_S + clock_s - time_s))
    clock = to_datetime(clock_s).timetz().replace(tzinfo=timezone(offset))
    written = f"{int(clock_s // HOUR_S):02}{clock.isoformat('seconds')[2:]}"
    return f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}T{written}"
