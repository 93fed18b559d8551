"""What the Moon is like at an instant, in the figures that the sensors show."""

from collections.abc import Iterator

from homeassistant.const import UnitOfLength
from homeassistant.util.unit_conversion import DistanceConverter

from ...calculator import Constellation, Zodiac
from ...calculator.names import PHASES
from ..asked import Asked


def _say_in_tense(asked: Asked, key: str, **parts: object) -> str:
    if asked.instant != asked.now:
        key += "_then" if asked.instant > asked.now else "_past"
    return asked.say(key, day=asked.say_day(), **parts)


def phase(asked: Asked) -> Iterator[str]:
    """Tell the phase and the illumination."""
    moon = asked.place.moon_at(asked.instant)
    name = asked.language.names["phases"][PHASES.index(moon.phase)]
    yield _say_in_tense(asked, "phase", phase=name, percent=round(moon.illumination * 100))


def age(asked: Asked) -> Iterator[str]:
    """Tell the days since new moon."""
    yield _say_in_tense(
        asked, "age", days=asked.language.number(asked.place.moon_at(asked.instant).age_days, 1)
    )


def distance(asked: Asked) -> Iterator[str]:
    """Tell the distance, to the nearest hundred kilometres or miles."""
    length = asked.place.moon_at(asked.instant).distance_km
    if asked.in_miles:
        length = DistanceConverter.convert(length, UnitOfLength.KILOMETERS, UnitOfLength.MILES)
    number = asked.language.number(round(length, -2))
    said = asked.language.phrase("miles" if asked.in_miles else "kilometers", distance=number)
    yield _say_in_tense(asked, "distance", distance=said)


def zodiac(asked: Asked) -> Iterator[str]:
    """Tell the sign, in the place's zodiac system."""
    index = list(Zodiac).index(asked.place.moon_at(asked.instant).zodiac)
    yield _say_in_tense(asked, "zodiac", sign=asked.language.names["signs"][index])


def constellation(asked: Asked) -> Iterator[str]:
    """Tell the real constellation, which need not be one of the zodiac."""
    index = list(Constellation).index(asked.place.moon_at(asked.instant).constellation)
    yield _say_in_tense(asked, "zodiac", sign=asked.language.names["signs"][index])
