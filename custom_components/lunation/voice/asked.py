"""What is asked about: which day and place, in which language."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from ..calculator import Event, EventKind, next_event
from ..place import Place
from .language import Language

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
NIGHTS = ("tonight", "tomorrow_night")
NOON, _NIGHT, _MORNING = time(12), time(22), time(5)


@dataclass(frozen=True, slots=True)
class Asked:
    """A question's circumstances. Unless the place is `exposed`, nothing may tell of its observer."""

    language: Language
    place: Place
    now: datetime
    exposed: bool
    subject: str = ""
    day: str | None = None
    place_name: str | None = None

    @property
    def today(self) -> date:
        """Return the place's date."""
        return self.local(self.now).date()

    @property
    def day_meant(self) -> date:
        """Return the day that is asked about."""
        if self.day in _WEEKDAYS:
            return self.today + timedelta(days=(_WEEKDAYS.index(self.day) - self.today.weekday()) % 7)
        return self.today + timedelta(days=self.day in ("tomorrow", "tomorrow_night"))

    @property
    def instant(self) -> datetime:
        """Return the instant that stands for the day."""
        if self.day == "tomorrow_night" or (self.day == "tonight" and self.local(self.now).time() > _MORNING):
            return max(self.at(_NIGHT), self.now)
        return self.now if self.day_meant == self.today else self.at(NOON)

    def at(self, clock: time) -> datetime:
        """Return a time of the day that is asked about."""
        return datetime.combine(self.day_meant, clock, self.place.zone)

    def local(self, instant: datetime) -> datetime:
        """Return an instant on the place's clock."""
        return instant.astimezone(self.place.zone)

    def following(self, kind: EventKind | str, after: datetime) -> Event:
        """Return the next event of a kind."""
        if event := next_event(kind, after, self.place.observer if self.exposed else None):
            return event
        raise LookupError(f"No {kind} is left before 2150")

    def say(self, key: str, **parts: object) -> str:
        """Fill in a sentence."""
        here = self.language.phrase("from_there" if self.place_name else "from_here")
        sentence = self.language.phrase(key, 0, from_here=here, **parts)
        return sentence[0].upper() + sentence[1:]

    def say_day(self) -> str:
        """Say the day that is asked about."""
        if self.day in NIGHTS:
            return self.language.phrase(self.day)
        return self.language.day(self.day_meant, self.today)

    def say_when(self, instant: datetime) -> str:
        """Say a day and time."""
        return self.language.when(self.local(instant), self.today)

    def say_counted(self, instant: datetime) -> str:
        """Say a day and time, with the days to go."""
        return self.language.counted(self.local(instant), self.today)
