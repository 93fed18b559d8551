"""Split typed text into a day and a time of day. What they mean now, in a zone, is `typed_time`'s job."""

import re
from collections.abc import Iterator
from datetime import datetime

from ..errors import InputError
from ..timescale import DAY_S, to_datetime
from .clock import Clock, read_clock
from .day import Day, check_month_is_english, match_day, read_day
from .text import quoted, readable

# Shorter numbers are far more often a year, a date or a slip than an instant around 1970.
_UNIX_SECONDS = r"-?\d{9,10}(?:[.,]\d+)?"
_UNIX_MILLISECONDS = r"-?\d{12,13}(?:[.,]\d+)?"
_RUN_TOGETHER = r"((?:19|20|21)\d\d)(0[1-9]|1[0-2])([0-3]\d)([0-2]\d)([0-5]\d)([0-5]\d)?"
# The `date` command puts the year last.
_YEAR_LAST = r"(?P<day>.*[a-z].*?) (?P<clock>\d\d?:\d\d(?::\d\d)?(?: [ap]m)?(?: \S+)?) (?P<year>\d{4})"
_BETWEEN = r",? |(?<=[\dcde])(?=t\d)|(?<=\d)_|(?<=[日号])"


def instant(when: datetime) -> tuple[Day, Clock]:
    """Return a time in UTC as if it had been typed."""
    clock_s = (when - when.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds()
    return Day(when.year, (when.month, when.day)), Clock(clock_s, 0)


def _ambiguous(plain: str, one: object, other: object) -> InputError:
    return InputError("ambiguous_date", value=quoted(plain), day_first=one, month_first=other)


def _number(plain: str) -> tuple[Day | None, Clock | None] | None:
    """Read the forms that are one bare number."""
    if match := re.fullmatch(_RUN_TOGETHER, plain):
        year, month, day, hour, minute, second = match.groups()
        spaced = f"{year}-{month}-{day} {hour}:{minute}"
        if second is None:
            raise _ambiguous(plain, spaced, f"{plain[:-3]}.{plain[-3:]}")
        return read_time(f"{spaced}:{second}")
    for pattern, per_second in ((_UNIX_SECONDS, 1), (_UNIX_MILLISECONDS, 1000)):
        if re.fullmatch(pattern, plain):
            return instant(to_datetime(float(plain.replace(",", ".")) / per_second))
    if match := re.fullmatch(r"(\d\d?)\.(\d\d)", plain):
        first, last = map(int, match.groups())
        if 1 <= last <= 12 and first > 23:
            return Day(month_and_day=(last, first)), None
        if 1 <= last <= 12 and first > 0:
            raise _ambiguous(plain, f"{first}:{last:02}", f"{first}.{last}.")
    if re.fullmatch(r"\d{2,5}", plain) and 60 <= int(plain) < DAY_S:
        raise InputError("unquoted_time", value=plain)
    return None


def _halves(plain: str) -> Iterator[tuple[str, str]]:
    """Yield each way to cut text into a day and a time of day, in either order."""
    if match := re.fullmatch(_YEAR_LAST, plain):
        yield f"{match['day']} {match['year']}", match["clock"]
    cuts = [(plain[: cut.start()], plain[cut.end() :]) for cut in re.finditer(_BETWEEN, plain)]
    yield from cuts
    yield from ((after, before) for before, after in cuts)


def read_time(text: str) -> tuple[Day | None, Clock | None]:
    """Return the day and the time of day that text names. At least one is there."""
    plain = readable(text).strip("\"“”'\u2018\u2019,; ")
    # Tidied, the dash that editors put into a range would pass for the sign of an offset.
    if dashed := re.search(r"(?<![\d:Tt])\d\d:\d\d[–—]\d\d:\d\d", text):
        raise InputError("time_range", value=dashed[0])
    if number := _number(plain):
        return number
    if match := match_day(plain):
        return read_day(match), None
    for day_text, clock_text in _halves(plain):
        if match := match_day(day_text):
            day = read_day(match)
            if clock := read_clock(clock_text, day.year):
                return day, clock
    if clock := read_clock(plain, None):
        return None, clock
    check_month_is_english(plain)
    raise InputError("unreadable_date", value=quoted(text))
