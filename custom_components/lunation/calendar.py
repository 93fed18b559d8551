"""A calendar of phases, eclipses and apsides, and optionally of rises and sets."""

from datetime import datetime, timedelta
from typing import override

from homeassistant.components.calendar import CalendarEntity, CalendarEntityDescription, CalendarEvent
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .calculator import Event, EventKind, events
from .calculator.timescale import PRECISE_END, PRECISE_START
from .coordinator import LunationConfigEntry
from .entity import LunationEntity
from .place import Place
from .snapshot import STILL_UNDER_WAY
from .texts import Texts

PARALLEL_UPDATES = 0
# An event without length would never turn the calendar on.
INSTANT_LENGTH = timedelta(minutes=1)


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's calendar."""
    async_add_entities(
        [LunationCalendar(entry.runtime_data, CalendarEntityDescription(key="events", name=None))]
    )


def _bounds(event: Event) -> tuple[datetime, datetime]:
    if event.kind is EventKind.LUNAR_ECLIPSE:
        return event.details["penumbral_start"], event.details["penumbral_end"]
    return event.time, event.time + INSTANT_LENGTH


def _calendar_event(event: Event, texts: Texts) -> CalendarEvent:
    start, end = _bounds(event)
    return CalendarEvent(
        start=start,
        end=end,
        summary=texts.summary(event),
        description=texts.description(event),
        uid=f"{event.kind}-{event.time:%Y%m%dT%H%M%SZ}",
    )


def _overlapping(place: Place, texts: Texts, start: datetime, end: datetime) -> list[CalendarEvent]:
    start, end = max(start, PRECISE_START), min(end, PRECISE_END)
    if start > end:
        return []
    # An eclipse can reach into the span from a peak outside it.
    first = max(dt_util.as_utc(start) - STILL_UNDER_WAY, PRECISE_START)
    last = min(dt_util.as_utc(end) + STILL_UNDER_WAY, PRECISE_END)
    found = sorted(events(first, last, place.observer, place.calendar_kinds, zone=place.zone), key=_bounds)
    return [
        _calendar_event(event, texts)
        for event in found
        if _bounds(event)[0] < end and _bounds(event)[1] > start
    ]


class LunationCalendar(LunationEntity, CalendarEntity):
    """The Moon's events."""

    _written: object = None

    @property
    @override
    def event(self) -> CalendarEvent | None:
        snapshot, now = self.coordinator.data, dt_util.utcnow()
        unfinished = [
            event
            for event in (*snapshot.previous.values(), *snapshot.upcoming.values())
            if event.kind in snapshot.place.calendar_kinds and _bounds(event)[1] > now
        ]
        return _calendar_event(min(unfinished, key=_bounds), self.coordinator.texts) if unfinished else None

    @override
    async def async_get_events(
        self, hass: HomeAssistant, start_date: datetime, end_date: datetime
    ) -> list[CalendarEvent]:
        place, texts = self.coordinator.data.place, self.coordinator.texts
        return await hass.async_add_executor_job(_overlapping, place, texts, start_date, end_date)

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        # Each write makes every open calendar view search its span again.
        current = (self.available, self.state, self.event, self.coordinator.data.place)
        if current != self._written:
            self._written = current
            self.async_write_ha_state()
