"""Whether a night is dark: the Sun far down, and no Moon."""

from collections.abc import Iterator
from datetime import timedelta

from ...calculator import Span, dark_spans, night_spans
from ...calculator._nights import nearest_solar_noon
from ...calculator.spans import ASTRONOMICAL_DUSK_DEG
from ...on_demand.darkness import next_dark_span, tonight
from ...snapshot import DAY, take_snapshot
from ..asked import NOON, Asked

# Less than this of Moon or darkness is not worth a word.
_SHORTEST = timedelta(minutes=1)


def _noon_to_noon(asked: Asked) -> Span:
    """Return the span around the night. Tonight is the sensor's, and goes by the Sun."""
    if asked.day_meant == asked.present:
        return tonight(asked.now, asked.place.observer)[0]
    noon = nearest_solar_noon(asked.at(NOON), asked.place.observer)
    return Span(noon, noon + DAY)


def _length(spans: list[Span]) -> timedelta:
    return sum((end - start for start, end in spans), timedelta())


def _say_spans(asked: Asked, spans: list[Span]) -> str:
    language = asked.language
    return f" {language.phrase('and')} ".join(
        language.phrase("span", start=language.time(asked.local(start)), end=language.time(asked.local(end)))
        for start, end in spans
    )


def dark(asked: Asked) -> Iterator[str]:
    """Tell when a night is dark; or why it is not, and when it next is."""
    whole_day, observer = _noon_to_noon(asked), asked.place.observer
    midnight = whole_day.start + DAY / 2
    nights = night_spans(*whole_day, observer, ASTRONOMICAL_DUSK_DEG)
    spans = [span for span in dark_spans(*whole_day, observer) if span.end - span.start >= _SHORTEST]
    parts = {
        "day": asked.say_day(),
        "percent": round(asked.place.moon_at(midnight).illumination * 100),
    }
    if _length(spans) == DAY:
        yield asked.say("dark_all_day", **parts)
    elif spans:
        yield asked.say(
            "dark" if spans[-1].end > asked.now else "was_dark", spans=_say_spans(asked, spans), **parts
        )
        if _length(nights) - _length(spans) >= _SHORTEST:
            yield asked.say("moon_otherwise", **parts)
    else:
        cause = "moon" if nights else "twilight" if night_spans(*whole_day, observer) else "sun"
        yield asked.say(f"{cause}_all_night", **parts)
        after = take_snapshot(asked.place, max(midnight, asked.now), publishing=False)
        if coming := next_dark_span(after).value:
            yield asked.say("next_dark", when=asked.say_counted(coming.start))
