"""Dates as history wrote them: Julian until 4 October 1582, Gregorian from the 15th.

Years are astronomical, so 0 is 1 BC. The day count is Schmitt's. His validation gave Julian
years the Gregorian leap rule and let the ten skipped days through; this one does neither.
"""

from .errors import InputError, check_range

_LAST_JULIAN_DATE = (1582, 10, 4)
_FIRST_GREGORIAN_DATE = (1582, 10, 15)
_UNIX_EPOCH_DAY_NUMBER = 2440588
_MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def days_since_1970(year: int, month: int, day: int) -> int:
    """Count the days to a date, refusing one that never existed."""
    check_range("year", year, -9999, 9999)
    if not 1 <= month <= 12:
        raise InputError("no_such_month", month=month)
    if _LAST_JULIAN_DATE < (year, month, day) < _FIRST_GREGORIAN_DATE:
        raise InputError("calendar_gap")
    gregorian = (year, month, day) >= _FIRST_GREGORIAN_DATE
    leap = year % 4 == 0 and not (gregorian and year % 100 == 0 and year % 400 != 0)
    if not 1 <= day <= _MONTH_DAYS[month - 1] + (leap and month == 2):
        raise InputError("no_such_day", year=year, month=month, day=day)

    # Years that start in March have their leap day last.
    march_year, months = (year, month - 3) if month >= 3 else (year - 1, month + 9)
    day_number = 1461 * (march_year + 4712) // 4 + (306 * months + 5) // 10 + day + 59
    if gregorian:
        day_number -= 3 * (march_year // 100 + 49) // 4 - 38
    return day_number - _UNIX_EPOCH_DAY_NUMBER
