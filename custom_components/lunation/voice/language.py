"""A file of languages/, and how it says days and times."""

import re
import tomllib
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).with_name("languages")
_NEAR_DAYS = {-1: "yesterday", 0: "today", 1: "tomorrow"}
# Any nearer, a date needs no year, even across New Year.
_YEAR_BEYOND_DAYS = 60


def _form(forms: str | list[str] | dict[str, str], number: int) -> str:
    """Pick a number's form: from a list by position, or from a table by the first pattern that fits."""
    if isinstance(forms, dict):
        return next(form for pattern, form in forms.items() if re.fullmatch(pattern, str(number)))
    return forms if isinstance(forms, str) else forms[number]


@dataclass(frozen=True, slots=True)
class Language:
    """The phrases and names that a language's answers are made of."""

    say: dict[str, Any]
    names: dict[str, Any]

    def phrase(self, key: str, number: int = 0, **parts: object) -> str:
        """Fill in a phrase, in the form that goes with its number."""
        return _form(self.say[key], number).format(number=number, **parts)

    def number(self, value: float, decimals: int = 0) -> str:
        """Write a number so that a voice reads it as one."""
        marks = {ord(","): self.say["thousands_mark"], ord("."): self.say["decimal_mark"]}
        return f"{value:,.{decimals}f}".translate(marks)

    def month(self, first: date, today: date) -> str:
        """Say a month, with its year unless that is this one."""
        name: str = self.names["months"][first.month - 1]
        return (
            name if first.year == today.year else self.phrase("month_with_year", month=name, year=first.year)
        )

    def direction(self, azimuth: float) -> str:
        """Say the nearest of eight points of the compass."""
        return _form(self.names["directions"], round(azimuth / 45) % 8)

    def time(self, local: datetime) -> str:
        """Say what a clock shows."""
        minutes = self.phrase("minutes", local.minute)
        return _form(self.names["hours"], local.hour).format(number=local.hour, minutes=minutes)

    def day(self, day: date, today: date) -> str:
        """Say a day in the shortest way that leaves no doubt."""
        days = (day - today).days
        if days in _NEAR_DAYS:
            return self.phrase(_NEAR_DAYS[days])
        weekday = self.names["weekdays"][day.weekday()]
        if 0 < days < 7:
            return self.phrase("on_weekday", weekday=weekday)
        said = self.phrase("on_date", day.day, weekday=weekday, month=self.names["months"][day.month - 1])
        if day.year != today.year and abs(days) > _YEAR_BEYOND_DAYS:
            return self.phrase("with_year", date=said, year=day.year)
        return said

    def when(self, local: datetime, today: date) -> str:
        """Say a day and time."""
        return self.phrase("when", day=self.day(local.date(), today), time=self.time(local))

    def counted(self, local: datetime, today: date) -> str:
        """Say a day and time, and how many calendar days off that is."""
        days, when = (local.date() - today).days, self.when(local, today)
        if days in _NEAR_DAYS:
            return when
        return self.phrase("in_days" if days > 0 else "days_ago", abs(days), when=when)


@cache
def load_language(code: str) -> Language:
    """Read a language in which an answer is needed, and keep it. This blocks."""
    return Language(**tomllib.loads((FOLDER / f"{code}.toml").read_text("utf-8")))
