"""Clock time and Terrestrial Time. Inside the calculator, `time_s` is always POSIX seconds."""

from bisect import bisect
from datetime import UTC, datetime, timedelta

from .coefficients import delta_t
from .errors import InputError

HOUR_S = 3600
DAY_S = 86400
CENTURY_DAYS = 36525
J2000_S = 946_728_000
UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

PRECISE_START = datetime(1900, 1, 1, tzinfo=UTC)
PRECISE_END = datetime(2150, 1, 1, tzinfo=UTC)
PRECISE_START_S = int(PRECISE_START.timestamp())
PRECISE_END_S = int(PRECISE_END.timestamp())

# When TAI − UTC stepped up by a second, from 10 s in 1972 (IERS Bulletin C).
_JANUARY_STEPS = (*range(1972, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)
_JULY_STEPS = (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)
_STEPS_S = sorted(
    datetime(year, month, 1, tzinfo=UTC).timestamp()
    for month, years in ((1, _JANUARY_STEPS), (7, _JULY_STEPS))
    for year in years
)
_TT_MINUS_UTC_BEFORE_STEPS_S = 32.184 + 9
_YEARLY_DELTA_T_S = [float(value) for value in delta_t.YEARLY_S.split()]
_DELTA_T_START_S = datetime(1899, 1, 1, tzinfo=UTC).timestamp()


def tt_days(time_s: float) -> float:
    """Return days of Terrestrial Time since J2000."""
    if steps := bisect(_STEPS_S, time_s):
        return (time_s - J2000_S + _TT_MINUS_UTC_BEFORE_STEPS_S + steps) / DAY_S
    years = (time_s - _DELTA_T_START_S) / (365.25 * DAY_S)
    year = min(max(int(years), 0), len(_YEARLY_DELTA_T_S) - 2)
    before_s, after_s = _YEARLY_DELTA_T_S[year : year + 2]
    return (time_s - J2000_S + before_s + (after_s - before_s) * (years - year)) / DAY_S


def to_seconds(when: datetime) -> float:
    """Return the POSIX time of an aware datetime."""
    if when.utcoffset() is None:
        raise InputError("naive_time", value=when.isoformat())
    return when.timestamp()


def to_datetime(time_s: float) -> datetime:
    """Return a POSIX time in UTC. Unlike `fromtimestamp`, this works before 1970 on Windows."""
    return UNIX_EPOCH + timedelta(seconds=time_s)


def check_precise(time_s: float) -> float:
    """Refuse an instant that the fitted series do not cover."""
    if not PRECISE_START_S <= time_s < PRECISE_END_S:
        raise InputError("outside_precise_span")
    return time_s


def precise_seconds(when: datetime) -> float:
    """Return the POSIX time of an instant that the fitted series cover."""
    return check_precise(to_seconds(when))


def precise_span(start: datetime, end: datetime) -> tuple[float, float]:
    """Return the POSIX bounds of a span that the fitted series cover."""
    start_s, end_s = to_seconds(start), to_seconds(end)
    if end_s < start_s:
        raise InputError("reversed_span")
    if start_s < PRECISE_START_S or end_s > PRECISE_END_S:
        raise InputError("outside_precise_span")
    return start_s, end_s
