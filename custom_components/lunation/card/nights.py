"""A night as the card shows it: from one noon to the next, and known by the date of its evening."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo

from ..calculator import Observer, Span, night_spans
from ..calculator._nights import nearest_solar_noon, night_end
from ..calculator.timescale import PRECISE_END
from ..snapshot import DAY, SECOND, within_precise_span

# Further than any country's clock is from the Sun. It takes a viewer in another part of the world.
MAX_NOON_OFFSET_H = 4


def within_range(when: datetime) -> datetime:
    """Return the nearest instant that can be calculated. A day at either end sticks out."""
    return within_precise_span(min(when, PRECISE_END - SECOND))


def _noon(day: date, zone: tzinfo, observer: Observer) -> datetime:
    """Return noon by the clock; or the hour nearest the Sun's noon, where the clock's could cut the night."""
    noon = datetime.combine(day, time(12), zone).astimezone(UTC)
    offset_h = (nearest_solar_noon(noon, observer) - noon) / timedelta(hours=1)
    return within_range(noon + timedelta(hours=round(offset_h) if abs(offset_h) > MAX_NOON_OFFSET_H else 0))


def noon_to_noon(evening: date, zone: tzinfo, observer: Observer) -> Span:
    """Return the span around the night that begins on a date."""
    start = _noon(evening, zone, observer)
    # From its own start, so that the two ends cannot be shifted in opposite ways.
    next_noon = start.astimezone(zone) + DAY
    return Span(start, within_range(next_noon))


def night_at(when: datetime, zone: tzinfo, observer: Observer) -> tuple[date, datetime]:
    """Return the night under way, or by day the coming one, and when it is over."""
    today = when.astimezone(zone).date()
    for evening in (today + days * DAY for days in range(-2, 3)):
        span = noon_to_noon(evening, zone, observer)
        # The card draws twilight too, so its night lasts until sunrise.
        if span.end > when and (over := night_end(span, night_spans(*span, observer))) > when:
            return evening, over
    # The last night that can be calculated is over.
    return today, when
