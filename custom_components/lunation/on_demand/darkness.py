"""Dark nights: the Sun far down, and no Moon."""

from datetime import datetime, timedelta

from ..calculator import Observer, Span, dark_spans, night_spans
from ..calculator._nights import night_end, solar_noon_before
from ..calculator.spans import ASTRONOMICAL_DUSK_DEG
from ..snapshot import DAY, SECOND, Extra, Snapshot, within_precise_span

HOUR = timedelta(hours=1)
# At a pole the Moon stays down for up to 15 days.
LONGEST_SPAN = timedelta(days=16)
# Even a pole has darkness every year. The lengths grow, since the next span is usually tonight's.
SEARCH_STEPS = tuple(timedelta(days=days) for days in (2, 14, 50, 100, 100, 100))


def whole_dark_spans(start: datetime, end: datetime, observer: Observer) -> list[Span]:
    """Return the dark spans that reach into a period, with their true edges."""

    def between(first: datetime, last: datetime) -> list[Span]:
        return dark_spans(within_precise_span(first), within_precise_span(last), observer)

    for reach in (DAY, LONGEST_SPAN):
        spans = [
            span for span in between(start - reach, end + reach) if span.start < end and span.end > start
        ]
        if not spans or (start - reach < spans[0].start and spans[-1].end < end + reach - SECOND):
            break
    return spans


def next_dark_span(snapshot: Snapshot) -> Extra[Span | None]:
    """Return the next span to begin."""
    start = snapshot.time
    for step in SEARCH_STEPS:
        for span in whole_dark_spans(start, start + step, snapshot.place.observer):
            if span.start > snapshot.time:
                return Extra(span, span.start)
        start += step
    return Extra(None, snapshot.time + DAY)


def dark_now(snapshot: Snapshot) -> Extra[Span | None]:
    """Return the span that is under way."""
    spans = whole_dark_spans(snapshot.time, snapshot.time + DAY, snapshot.place.observer)
    if spans and spans[0].start <= snapshot.time:
        return Extra(spans[0], spans[0].end)
    return Extra(None, spans[0].start if spans else snapshot.time + DAY)


def _from_noon(noon: datetime) -> Span:
    return Span(within_precise_span(noon), within_precise_span(noon + DAY))


def tonight(now: datetime, observer: Observer) -> tuple[Span, datetime]:
    """Return the night under way, or from dawn the coming one, from noon to noon; and when to ask again."""
    noon = solar_noon_before(now, observer)
    nights = night_spans(*_from_noon(noon), observer, ASTRONOMICAL_DUSK_DEG)
    until = night_end(Span(noon, noon + DAY), nights)
    return (_from_noon(noon), until) if now < until else (_from_noon(noon + DAY), noon + DAY)


def dark_hours_tonight(snapshot: Snapshot) -> Extra[float]:
    """Return the dark hours of the night under way, and from dawn of the coming one."""
    night, until = tonight(snapshot.time, snapshot.place.observer)
    return Extra(
        sum((end - start) / HOUR for start, end in dark_spans(*night, snapshot.place.observer)), until
    )
