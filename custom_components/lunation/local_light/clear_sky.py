"""What the skyline and the Sun leave of the moonlight."""

from ..calculator import EventKind, events
from ..calculator.local_light import clear_of_skyline, moonlit_spans
from ..snapshot import DAY, SECOND, Extra, Snapshot, within_precise_span


def behind_skyline(snapshot: Snapshot) -> Extra[bool]:
    """Tell whether a skyline hides the Moon."""
    observer, now = snapshot.place.observer, snapshot.time
    until = within_precise_span(now + DAY)
    if observer.skyline is None:
        return Extra(False, until)
    crossings = events(
        min(now + SECOND, until), until, observer, (EventKind.SKYLINE_RISE, EventKind.SKYLINE_SET)
    )
    return Extra(not clear_of_skyline(now, observer), crossings[0].time if crossings else until)


def moonlit_if_clear(snapshot: Snapshot) -> Extra[bool]:
    """Tell whether the place would be moonlit under a clear sky."""
    place, now = snapshot.place, snapshot.time
    until = within_precise_span(now + DAY)
    spans = moonlit_spans(now, until, place.observer, threshold_lux=place.moonlit_lux)
    if spans and spans[0].start <= now:
        return Extra(True, spans[0].end)
    return Extra(False, spans[0].start if spans else until)
