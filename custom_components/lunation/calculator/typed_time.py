"""Dates and times as people type them."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from .civil import days_since_1970
from .errors import InputError
from .names import Model
from .timescale import DAY_S, HOUR_S, PRECISE_END, to_datetime

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_MONTH_NAME = r"(?P<month>[a-z]{3,9})\.?"
_YEAR_AND_ERA = r"(?P<year>\d{3,4}|\d\d?(?= ?(?:bc|ad|ce)))(?: ?(?P<era>bce?|ad|ce))?"
_DATES = (
    r"(?P<year>-\d{1,4}|\d{3,4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)(?: ?(?P<era>bce?|ad|ce))?",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR_AND_ERA}",
    rf"(?P<either>\d\d?)[-/](?P<other>\d\d?)[-/]{_YEAR_AND_ERA}",
    rf"{_WEEKDAY}{_DAY}[ -]{_MONTH_NAME},?[ -]{_YEAR_AND_ERA}",
    rf"{_WEEKDAY}{_MONTH_NAME} {_DAY},? {_YEAR_AND_ERA}",
)
_CLOCK = (
    r"(?:(?:t|,? (?:at )?)(?P<clock>(?P<hour>\d\d?)"
    r"(?:[:.](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d{1,9})?))?"
    r"|(?= ?[ap]\.?m)) ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<utc>z|utc|gmt)?(?:(?P<sign>[-+])(?P<offset_h>\d\d?)(?::?(?P<offset_min>\d\d))?)?))?"
)
_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_DASHES = str.maketrans("−–—\N{HYPHEN}", "----")
_QUOTED_LENGTH = 60


def tidy(text: str) -> str:
    """Undo what keyboards and copying add: odd spaces and dashes, wide digits, invisible marks."""
    visible = "".join(char for char in text if unicodedata.category(char) != "Cf")
    # Normalising would turn this stand-in for a degree sign into a letter.
    plain = unicodedata.normalize("NFKC", visible.replace("º", "°")).translate(_DASHES)
    return " ".join(plain.split())


def quoted(text: str) -> str:
    """Shorten input to what a one-line message can repeat."""
    shown = "".join(char if char.isprintable() else "?" for char in tidy(text))
    return shown if len(shown) <= _QUOTED_LENGTH else f"{shown[:_QUOTED_LENGTH]}…"


def _local_s(wall_s: float, zone: tzinfo | None) -> float:
    """Return the POSIX time of a wall-clock reading: the first, if clocks go back over it."""
    # Years that a datetime cannot hold borrow the offset of the nearest that it can.
    wall = to_datetime(min(max(wall_s, -719_000 * DAY_S), 2_932_000 * DAY_S)).replace(tzinfo=zone)
    return wall_s - (wall.replace(tzinfo=UTC).timestamp() - wall.timestamp())


@dataclass(frozen=True, slots=True)
class TypedTime:
    """A date, perhaps with a time of day, perhaps with an offset.

    In the methods, a `zone` of None is the system's.
    """

    date: tuple[int, int, int]
    clock_s: float | None = None
    offset_s: int | None = None

    def instant_s(self, zone: tzinfo | None, model: Model | str = Model.PRECISE) -> float:
        """Return the POSIX time. A bare date is local noon, or 12:00 UTC for the classic model."""
        midnight_s = days_since_1970(*self.date) * DAY_S
        if self.clock_s is None:
            return _local_s(midnight_s + 12 * HOUR_S, UTC if model == Model.CLASSIC else zone)
        wall_s = midnight_s + self.clock_s
        if self.offset_s is not None:
            return wall_s - self.offset_s
        time_s = _local_s(wall_s, zone)
        if 1900 <= self.date[0] < 9999:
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


def _spelled_out(plain: str, zone: tzinfo | None) -> str:
    """Replace a word such as "tomorrow" by its date in a zone."""
    now = datetime.now(UTC)
    if plain == "now":
        return f"{now:%Y-%m-%d %H:%M:%S}z"
    word, space, clock = plain.partition(" ")
    if word not in _DAYS_FROM_TODAY:
        return plain
    return f"{now.astimezone(zone).date() + timedelta(days=_DAYS_FROM_TODAY[word])}{space}{clock}"


def parse_time(text: str, zone: tzinfo | None = UTC) -> TypedTime:
    """Read a date with an optional time of day and offset. `zone` says which day is today."""
    plain = _spelled_out(tidy(text).lower(), zone)
    for date_pattern in _DATES:
        if match := re.fullmatch(date_pattern + _CLOCK, plain, re.ASCII):
            parts = match.groupdict()
            date = _date(parts, text)
            days_since_1970(*date)
            return TypedTime(date, *_clock_and_offset_s(parts)) if parts["clock"] else TypedTime(date)
    raise InputError("unreadable_date", value=quoted(text))


def parse_span(
    start_text: str, end_text: str | None, zone: tzinfo | None, default_length: timedelta
) -> tuple[datetime, datetime]:
    """Read a span's bounds. A default end stops where the precise model does."""
    start = parse_time(start_text, zone).bound(zone)
    if end_text is None:
        return start, max(start, min(start + default_length, PRECISE_END))
    return start, parse_time(end_text, zone).bound(zone, end=True)


def iso_time(time_s: float, typed: TypedTime | None, zone: tzinfo | None) -> str:
    """Write an instant in a zone; or as it was typed, where a datetime would change its calendar."""
    if typed is None or (1582, 10, 15) < typed.date < (9999, 12, 1):
        return to_datetime(time_s).astimezone(zone).isoformat(timespec="seconds")
    year, month, day = typed.date
    clock_s = 12 * HOUR_S if typed.clock_s is None else typed.clock_s
    offset = timedelta(seconds=round(days_since_1970(year, month, day) * DAY_S + clock_s - time_s))
    clock = to_datetime(clock_s).timetz().replace(tzinfo=timezone(offset))
    return f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}T{clock.isoformat('seconds')}"


def _date(parts: dict[str, str], text: str) -> tuple[int, int, int]:
    year = int(parts["year"])
    if era := parts.get("era"):
        if year < 1:
            raise InputError("no_such_year", year=f"{year} {era.upper()}")
        year = 1 - year if era.startswith("bc") else year
    if "either" in parts:
        low, high = sorted((int(parts["either"]), int(parts["other"])))
        if 0 < low < high <= 12:
            first, second = parts["either"].zfill(2), parts["other"].zfill(2)
            raise InputError(
                "ambiguous_date",
                value=quoted(text),
                day_first=f"{year:04}-{second}-{first}",
                month_first=f"{year:04}-{first}-{second}",
            )
        return year, low, high
    if parts["month"].isdigit():
        return year, int(parts["month"]), int(parts["day"])
    for month, name in enumerate(_MONTHS, 1):
        if name.startswith(parts["month"]):
            return year, month, int(parts["day"])
    raise InputError("no_such_month", month=f"“{parts['month']}”")


def _clock_and_offset_s(parts: dict[str, str]) -> tuple[float, int | None]:
    hour, minute, offset_h, offset_min = (
        int(parts[name] or 0) for name in ("hour", "minute", "offset_h", "offset_min")
    )
    second = float((parts["second"] or "0").replace(",", "."))
    hours = range(1, 13) if parts["half"] else range(24)
    if hour not in hours or minute > 59 or second >= 60 or offset_h > 23 or offset_min > 59:
        raise InputError("no_such_time", value=parts["clock"])
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    offset_s = (-1 if parts["sign"] == "-" else 1) * (offset_h * HOUR_S + offset_min * 60)
    return hour * HOUR_S + minute * 60 + second, offset_s if parts["utc"] or parts["sign"] else None
