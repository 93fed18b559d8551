"""Read a day: a date, with or without its year, a weekday, or a word such as "tomorrow"."""

import re
from typing import NamedTuple

from ..errors import InputError
from .text import quoted

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_NIGHTS_FROM_TODAY = {"last night": -1, "tonight": 0, "tomorrow night": 1}

_WEEKDAY = r"(?:(?P<weekday>mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(?:the )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_MONTH_NAME = rf"(?P<month>(?:{'|'.join(name[:3] for name in _MONTHS)})[a-z]*)\.?"
_ERA = r"(?: ?(?P<era>bce?|ad|ce))?"
_YEAR = rf"['\u2019]?(?P<year>\d{{2,4}}|\d(?= ?(?:bc|ad|ce))){_ERA}"
_DATES = (
    rf"(?P<year>-\d{{1,4}}|\d{{3,4}})(?:[-/]|\. ?)(?P<month>\d\d?)(?:[-/]|\. ?)(?P<day>\d\d?)\.?{_ERA}",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\.(?: ?{_YEAR})?",
    rf"(?P<either>\d\d?)(?P<mark>[-/])(?P<other>\d\d?)[-/]{_YEAR}",
    r"(?P<either>\d\d?)(?P<mark>/)(?P<other>\d\d?)",
    rf"{_DAY}(?: of |[-/ ]?){_MONTH_NAME}(?:,?[-/ ]?{_YEAR})?",
    rf"{_MONTH_NAME}(?: the |[-/ ]?){_DAY}(?:(?:, ?|[-/ ]){_YEAR})?",
    rf"(?P<year>\d{{4}})[-/ ]{_MONTH_NAME}[-/ ]{_DAY}",
    r"(?:(?P<year>\d{4}|\d\d) ?[年년] ?)?(?P<month>\d\d?) ?[月월] ?(?P<day>\d\d?) ?[日号일]",
)
_WORD = r"(?P<word>[^\W\d_]{3,})\.?"
_WORD_FOR_A_MONTH = (
    rf"(?:\D+ )?\d\d?(?:st|nd|rd|th|er|\.)?[- ](?:de |of )?{_WORD}(?:,?[- ](?:de )?\d\d.*)?",
    rf"(?:\D+ )?{_WORD} \d\d?,? \d{{4}}.*",
)
# "In 3 days" has no month in any language.
_UNITS = r"(?:sec|second|min|minute|hour|day|night|week|month|year)s?"


class Day(NamedTuple):
    """As much of a day as was written. Monday is weekday 0."""

    year: int | None = None
    month_and_day: tuple[int, int] | None = None
    weekday: int | None = None
    from_today: int | None = None
    night: bool = False


def _year(parts: dict[str, str]) -> int | None:
    if not parts.get("year"):
        return None
    year = int(parts["year"])
    if era := parts.get("era"):
        if year < 1:
            raise InputError("no_such_year", year=f"{year} {era.upper()}")
        return 1 - year if era.startswith("bc") else year
    return 2000 + year if len(parts["year"]) == 2 and parts["year"].isdigit() else year


def _in_either_order(parts: dict[str, str], year: int | None, plain: str) -> tuple[int, int]:
    """Return the month and day of 3/24/2026 or 24-3-2026."""
    first, second = int(parts["either"]), int(parts["other"])
    low, high = sorted((first, second))

    def written(month: int, day: int) -> str:
        return f"{day} {_MONTHS[month - 1].title()}" if year is None else f"{year:04}-{month:02}-{day:02}"

    if 0 < low < high <= 12:
        rivals = written(second, first), written(first, second)
    # With dashes, 26-12-24 is as likely to start with its year.
    elif (
        parts["mark"] == "-"
        and year in range(2001, 2032)
        and len(parts["year"]) == 2
        and 0 < second <= 12
        and first != int(parts["year"])
    ):
        rivals = written(second, first), f"{2000 + first}-{second:02}-{parts['year']}"
    else:
        return low, high
    raise InputError("ambiguous_date", value=quoted(plain), day_first=rivals[0], month_first=rivals[1])


def _month(name: str) -> int | None:
    return next((number for number, month in enumerate(_MONTHS, 1) if month.startswith(name)), None)


def match_day(plain: str) -> Day | re.Match[str] | None:
    """Tell whether tidied text has the form of a day. `read_day` makes sense of the result."""
    plain = plain.removeprefix("on ")
    if plain in _DAYS_FROM_TODAY:
        return Day(from_today=_DAYS_FROM_TODAY[plain])
    if plain in _NIGHTS_FROM_TODAY:
        return Day(from_today=_NIGHTS_FROM_TODAY[plain], night=True)
    name = plain.removesuffix(" night")
    for weekday, whole_name in enumerate(_WEEKDAYS):
        if len(name) >= 3 and whole_name.startswith(name):
            return Day(weekday=weekday, night=name != plain)
    return next(filter(None, (re.fullmatch(_WEEKDAY + pattern, plain) for pattern in _DATES)), None)


def read_day(match: Day | re.Match[str]) -> Day:
    """Return the day that `match_day` found, or refuse it."""
    if isinstance(match, Day):
        return match
    parts = match.groupdict()
    year = _year(parts)
    weekday = [name[:3] for name in _WEEKDAYS].index(parts["weekday"]) if parts["weekday"] else None
    if "either" in parts:
        return Day(year, _in_either_order(parts, year, match[0]), weekday)
    month = int(parts["month"]) if parts["month"].isdigit() else _month(parts["month"])
    if month is None:
        raise InputError("unknown_month", value=quoted(parts["month"]))
    return Day(year, (month, int(parts["day"])), weekday)


def check_month_is_english(plain: str) -> None:
    """Name the cause if text that is no date has some other word where a month would stand."""
    for pattern in _WORD_FOR_A_MONTH:
        match = re.fullmatch(pattern, plain)
        if match and not _month(match["word"]) and not re.fullmatch(_UNITS, match["word"]):
            raise InputError("unknown_month", value=quoted(match["word"]))
