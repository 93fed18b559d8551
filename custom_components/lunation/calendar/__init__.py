"""A calendar of phases, eclipses and apsides, and of what the options add."""

from datetime import datetime, timezone
from typing import override

from homeassistant.components.calendar import CalendarEntity, CalendarEntityDescription, CalendarEvent
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from ..automation.requests import answering
from ..calculator.answers import MOST_SPAN_DAYS
from ..coordinator import LunationConfigEntry, LunationCoordinator
from ..entity import LunationEntity
from ..errors import refusal
from ..faults import FaultGuard
from ..place import Place
from ..snapshot import DAY
from ..texts import Texts
from .schedule import Entry, agenda, entries_between

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LunationConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a place's calendar."""
    async_add_entities([LunationCalendar(entry.runtime_data)])


def _local(time: datetime) -> datetime:
    """Return local time at a fixed offset: within one zone, Python compares by the wall clock."""
    local = dt_util.as_local(time)
    return local.replace(tzinfo=timezone(local.replace(tzinfo=None) - time.replace(tzinfo=None)), fold=0)


class _TimedEvent(CalendarEvent):
    """An event that stays whole, and in its place, in the hour that the clocks repeat."""

    start: datetime
    end: datetime

    @override
    def __post_init__(self) -> None:
        """Skip the check, which subtracts wall clocks and so finds that 02:59 to 02:00 runs backwards."""

    @property
    @override
    def start_datetime_local(self) -> datetime:
        return self.start

    @property
    @override
    def end_datetime_local(self) -> datetime:
        return self.end


def _calendar_event(entry: Entry, place: Place, texts: Texts) -> CalendarEvent:
    start, end, event, day = entry
    if event is None:
        return _TimedEvent(
            _local(start), _local(end), texts.common("dark"), uid=f"dark-{start:%Y%m%dT%H%M%SZ}"
        )
    summary, description = texts.summary(event), texts.description(event, place.zone)
    uid = f"{event.kind}-{event.time:%Y%m%dT%H%M%SZ}"
    if day:
        return CalendarEvent(
            day, day + DAY, f"{summary} {event.time.astimezone(place.zone):%H:%M}", description, uid=uid
        )
    return _TimedEvent(_local(start), _local(end), summary, description, uid=uid)


def _calendar_events(place: Place, texts: Texts, start: datetime, end: datetime) -> list[CalendarEvent]:
    return [_calendar_event(entry, place, texts) for entry in entries_between(place, start, end)]


class LunationCalendar(LunationEntity, CalendarEntity):
    """The Moon's events."""

    _written: object = None

    def __init__(self, coordinator: LunationCoordinator) -> None:
        super().__init__(coordinator, CalendarEntityDescription(key="events", name=None), agenda)
        self._list_guard = FaultGuard("Listing the calendar")

    @property
    @override
    def event(self) -> CalendarEvent | None:
        snapshot, now = self.coordinator.data, dt_util.utcnow()
        entry = next((each for each in snapshot.extra(agenda) if each.end > now), None)
        return _calendar_event(entry, snapshot.place, self.coordinator.texts) if entry else None

    @override
    async def async_get_events(
        self, hass: HomeAssistant, start_date: datetime, end_date: datetime
    ) -> list[CalendarEvent]:
        if end_date - start_date > MOST_SPAN_DAYS * DAY:
            raise refusal("span_too_long", days=MOST_SPAN_DAYS)
        place, texts = self.coordinator.data.place, self.coordinator.texts
        with answering(self._list_guard):
            return await hass.async_add_executor_job(_calendar_events, place, texts, start_date, end_date)

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        # Each write makes every open calendar view search its span again.
        current = (self.available, self.state, self.event, self.coordinator.data.place)
        if current != self._written:
            self._written = current
            self.async_write_ha_state()
