"""Which night is "tonight": the one under way until it is over, and then the coming one."""

from datetime import UTC, date, datetime, timedelta

from .observer import Observer
from .spans import Span

_DAY = timedelta(days=1)
# Stands in for dawn where there is no place, or it must not be given away.
_DAWN_HOUR = 5


def tonights_date(local: datetime) -> date:
    """Return the date on which tonight begins or began, by the clock alone."""
    return local.date() - _DAY if local.hour < _DAWN_HOUR else local.date()


def solar_noon_before(when: datetime, observer: Observer) -> datetime:
    """Return the latest noon by the mean Sun. No time zone can make that cut a night in two."""
    noon = datetime(2000, 1, 1, 12, tzinfo=UTC) - timedelta(seconds=round(observer.longitude * 240))
    return noon + (when - noon) // _DAY * _DAY


def nearest_solar_noon(when: datetime, observer: Observer) -> datetime:
    """Return the noon by the mean Sun that is nearest to an instant."""
    return solar_noon_before(when.astimezone(UTC) + _DAY / 2, observer)


def night_end(noon_to_noon: Span, nights: list[Span]) -> datetime:
    """Return when a night is over: at its dawn, or halfway if it never gets so dark."""
    start, end = noon_to_noon
    return max([start + (end - start) / 2, *(night.end for night in nights)])
