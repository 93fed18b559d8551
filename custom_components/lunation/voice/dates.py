"""The day or month that a question names."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import MAXYEAR, date, timedelta
from typing import Any

# A day of the month comes round within these, 29 February too.
_MAX_MONTHS_TO_A_DATE = 8 * 12
_DAYS_IN = {"days": 1, "night": 1, "weeks": 7}


class NoSuchDateError(ValueError):
    """The calendar has no such day."""


def _weekday_of(months: int, day: int) -> int:
    """Return the weekday of a day in a month, which is counted from January of the year 0."""
    return (date(months // 12, months % 12 + 1, 1).weekday() + day - 1) % 7


@dataclass(frozen=True, slots=True)
class NamedTime:
    """What was said of the time. What is left out is the next that fits, or `backwards` the latest."""

    year: int | None = None
    month: int | None = None
    day: int | None = None
    weekday: int | None = None
    months_ahead: int | None = None
    years_ahead: int | None = None
    days_ahead: int | None = None
    night: bool = False
    backwards: bool = False
    not_current: bool = False
    in_named_week: bool = False

    @property
    def is_day(self) -> bool:
        """Tell whether one day is named."""
        return self.night or (self.day, self.weekday, self.days_ahead) != (None, None, None)

    @property
    def is_month(self) -> bool:
        """Tell whether a whole month is named."""
        return not self.is_day and (self.month, self.months_ahead) != (None, None)

    def resolve(self, today: date) -> date:
        """Return the day, or the first of the month."""
        step, day = -1 if self.backwards else 1, today
        if (self.day, self.month, self.months_ahead) != (None, None, None):
            day = self._on_the_calendar(today, step)
        elif self.weekday is not None and self.in_named_week:
            day += timedelta(days=self.weekday - today.weekday())
        elif self.weekday is not None:
            away = (self.weekday - today.weekday()) * step % 7
            day += timedelta(days=step * (away or 7 * self.not_current))
        return day + timedelta(days=self.days_ahead or 0)

    def _on_the_calendar(self, today: date, step: int) -> date:
        year = self.year if self.years_ahead is None else today.year + self.years_ahead
        if year is not None and not 0 < year <= MAXYEAR:
            raise OverflowError(year)
        start = today.year * 12 + today.month - 1
        if self.months_ahead is not None:
            months = [start + self.months_ahead]
        elif year is not None:
            months = [year * 12 + (self.month or today.month) - 1]
        else:
            is_over = self.not_current if self.day is None else (self.day - today.day) * step < 0
            months = [start + step * each for each in range(is_over, _MAX_MONTHS_TO_A_DATE + 1)]
            # In "Friday the 13th", the weekday tells the month.
            if self.month is None and self.weekday is not None and self.day is not None:
                months = [each for each in months if _weekday_of(each, self.day) == self.weekday]
        day = 1 if self.day is None else self.day
        for year, month in ((each // 12, each % 12 + 1) for each in months):
            if self.month in (None, month) and 0 < day <= monthrange(year, month)[1]:
                return date(year, month, day)
        raise NoSuchDateError


class _Reader:
    """Takes the parts of a date out of a question's meanings, which it holds as one text."""

    def __init__(self, meanings: list[str]) -> None:
        self.text = " ".join(meanings)
        self.fields: dict[str, Any] = {}

    def take(self, pattern: str) -> dict[str, str] | None:
        if (match := re.search(rf"(?<!\S)(?:{pattern})(?!\S)", self.text)) is None:
            return None
        self.text = " ".join(f"{self.text[: match.start()]} {self.text[match.end() :]}".split())
        return {name: value for name, value in match.groupdict().items() if value}

    def take_fields(self, *patterns: str) -> bool:
        """Keep the named groups of the first pattern that is found."""
        for pattern in patterns:
            if (found := self.take(pattern)) is not None:
                self.fields |= {name: int(value) for name, value in found.items()}
                return True
        return False


_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"month=(?P<month>\d+)", r"(?P<year>\d{4})"
# "The night before Christmas". German's "vor" also means "ago".
_DAYS_BEFORE_A_DATE = (
    r"((?P<count>\d+) )?(?P<unit>days|weeks|night) (until|ago)(?= (the |\d+ )*(month|weekday)=)"
)


def _take_calendar_date(reader: _Reader, month_first: bool) -> None:
    # "twenty twenty-seven" is a year.
    reader.text = re.sub(
        r"(month=\d+ (?:the )?(?:\d\d? )?)(19|20|21) (\d\d)\b(?! \d)", r"\1\2\3", reader.text
    )
    month = r"(?P<month>0?[1-9]|1[0-2])"
    in_figures = [f"{_DAY} {month}", f"{month} {_DAY}"]
    reader.take_fields(
        f"{_DAY} (the )?{_MONTH}",
        f"{_MONTH} (the )?{_DAY}",
        _MONTH,
        f"{_YEAR} {month} {_DAY}",
        *(reversed(in_figures) if month_first else in_figures),
        rf"(the |(?<=weekday=\d )){_DAY}",
    )
    if "month" in reader.fields:
        reader.take_fields(_YEAR, r"years=(?P<years_ahead>-?\d)")


def _take_offsets(reader: _Reader) -> None:
    sign = -1 if re.search(r"ago|back (\d+ )?(days|weeks)\b(?!=)", reader.text) else 1
    # Of "tonight's moonrise tomorrow", or "today ... tonight", the last counts.
    while reader.take_fields(r"days=(?P<days_ahead>-?\d+)"):
        # "Tomorrow, Sunday" names one day twice.
        if re.search("(weekday|month)=", reader.text) and "week" not in reader.text.split():
            reader.fields |= {"days_ahead": 0, "backwards": reader.fields["days_ahead"] < 0}
    reader.take_fields(r"months=(?P<months_ahead>-?\d)")
    # "Days" alone asks for a count; "a week" is one.
    for pattern, direction in (
        (_DAYS_BEFORE_A_DATE, -1),
        (r"(?P<count>\d+) (?P<unit>days|weeks)", sign),
        ("(?P<unit>weeks)", sign),
    ):
        while found := reader.take(pattern):
            days = direction * int(found.get("count", 1)) * _DAYS_IN[found["unit"]]
            reader.fields["days_ahead"] = reader.fields.get("days_ahead", 0) + days


def read_time(meanings: list[str], month_first: bool) -> tuple[NamedTime, list[str]]:
    """Return the time that a question's meanings name, and those that are left."""
    reader = _Reader(meanings)
    _take_offsets(reader)
    # "Next" is about the day only right beside it: before it, or after it as in French and Spanish.
    turn = reader.take(r"(?P<turn>next|last)(?= (weekday|month)=| \d+ month=)") or reader.take(
        r"(?:(?<=weekday=\d )|(?<=month=\d )|(?<=month=\d\d ))(?P<turn>next|last)$"
    )
    _take_calendar_date(reader, month_first)
    reader.take_fields(r"weekday=(?P<weekday>\d)")
    is_over = reader.fields.pop("backwards", False) or "past" in meanings
    named = NamedTime(
        **reader.fields,
        night="night" in meanings,
        backwards=turn["turn"] == "last" if turn else is_over,
        not_current=turn is not None,
        in_named_week="week" in meanings,
    )
    return named, [each for each in reader.text.split() if each != "night"]
