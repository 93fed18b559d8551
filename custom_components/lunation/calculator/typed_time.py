"""Dates and times as people type them: what the text that `typed.reading` read means now, in a zone."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo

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


def _today(zone: tzinfo | None) -> date:
    return datetime.now(UTC).astimezone(zone).date()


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
    return _resolve(day or Day(), clock, _today(zone), text)


def _next_time(clock: Clock, start: datetime, zone: tzinfo | None) -> datetime:
    """Return the first instant after `start` at which the clock shows a time."""
    shown_in = zone if clock.offset_s is None else timezone(timedelta(seconds=clock.offset_s))
    day = start.astimezone(shown_in).date()
    wall_s = days_since_1970(day.year, day.month, day.day) * DAY_S + clock.time_s
    first_s, second_s = (_local_s(wall_s, shown_in, fold) for fold in (0, 1))
    if first_s <= start.timestamp() < second_s:
        return to_datetime(second_s)
    return _resolve(Day(from_today=int(first_s <= start.timestamp())), clock, day, "").bound(zone)


def _end(text: str, start: datetime, zone: tzinfo | None) -> datetime:
    """Read a span's end. One that leaves out its day, week or year is the next such after the start."""
    day, clock = _read(text)
    if day is None and clock:
        return _next_time(clock, start, zone)
    day, first_day = day or Day(), start.astimezone(zone).date()
    if day.year is not None or day.from_today is not None:
        return _resolve(day, clock, _today(zone), text).bound(zone, end=True)
    if day.month_and_day:
        passed = day.month_and_day < (first_day.month, first_day.day)
        day = day._replace(year=first_day.year + passed)
    return _resolve(day, clock, first_day, text).bound(zone, end=True)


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
