"""What is asked about: which day and place, in which language."""

from dataclasses import dataclass
from datetime import date, datetime, time

from ..calculator import Event, EventKind, next_event
from ..calculator._nights import tonights_date
from ..place import Place
from .language import Language

NOON, _NIGHT = time(12), time(22)
_NEAR_NIGHTS = {-1: "last_night", 0: "tonight", 1: "tomorrow_night"}


@dataclass(frozen=True, slots=True)
class Asked:
    """A question's circumstances. `day` is the day that was named, or the first of the month."""

    language: Language
    place: Place
    now: datetime
    exposed: bool
    subject: str = ""
    day: date | None = None
    night: bool = False
    in_miles: bool = False
    place_name: str | None = None

    @property
    def today(self) -> date:
        """Return the place's date."""
        return self.local(self.now).date()

    @property
    def present(self) -> date:
        """Return the date from which the question counts. In the small hours, nights count from yesterday."""
        return tonights_date(self.local(self.now)) if self.night else self.today

    @property
    def day_meant(self) -> date:
        """Return the day that is asked about."""
        return self.day or self.present

    @property
    def instant(self) -> datetime:
        """Return the instant that stands for the day."""
        if self.day_meant != self.present:
            return self.at(_NIGHT if self.night else NOON)
        return max(self.at(_NIGHT), self.now) if self.night else self.now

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
        raise OverflowError(f"No {kind} is left before 2150")

    def say(self, key: str, **parts: object) -> str:
        """Fill in a sentence."""
        here = self.language.phrase("from_there" if self.place_name else "from_here")
        sentence = self.language.phrase(key, 0, from_here=here, **parts)
        return sentence[0].upper() + sentence[1:]

    def say_day(self) -> str:
        """Say the day that is asked about."""
        if self.night and (near := _NEAR_NIGHTS.get((self.day_meant - self.present).days)):
            return self.language.phrase(near)
        day = self.language.day(self.day_meant, self.present)
        return self.language.phrase("night_of", day=day) if self.night else day

    def say_when(self, instant: datetime) -> str:
        """Say a day and time."""
        return self.language.when(self.local(instant), self.today)

    def say_counted(self, instant: datetime) -> str:
        """Say a day and time, with the days to go."""
        return self.language.counted(self.local(instant), self.today)
