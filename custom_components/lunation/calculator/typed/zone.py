"""Time zones as people type them."""

import re
import unicodedata
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from ..errors import InputError
from ..timescale import HOUR_S
from .text import quoted, readable

UTC_NAMES = ("z", "utc", "gmt", "ut")
# Seconds, because some zones kept local mean time until 1972.
OFFSET = r"(?P<sign>[-+]) ?(?P<offset_h>\d\d?)(?::?(?P<offset_min>\d\d)(?::?(?P<offset_s>\d\d))?)?"

_AREAS = (
    "Africa/", "America/", "Antarctica/", "Arctic/", "Asia/",
    "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/",
)  # fmt: skip
_NOT_CITIES = ("North", "South", "West")


def offset_seconds(parts: dict[str, str], *, historic: bool = False) -> int | None:
    """Return how far a match of `OFFSET` is ahead of UTC, or None if no clock on Earth is."""
    hours, minutes, seconds = (int(parts[name] or 0) for name in ("offset_h", "offset_min", "offset_s"))
    ahead_s = (-1 if parts["sign"] == "-" else 1) * (hours * HOUR_S + minutes * 60 + seconds)
    real = hours < 16 if historic else -12 * HOUR_S <= ahead_s <= 14 * HOUR_S
    return ahead_s if real and minutes < 60 and seconds < 60 else None


def _key(name: str) -> str:
    """Drop what people write in different ways: São Paulo, Sao_Paulo, St. John's, Port-au-Prince."""
    letters = unicodedata.normalize("NFD", name.lower())
    return re.sub(r"[\u0300-\u036f _.'\u2019]|-(?!\d)", "", letters)


@cache
def _names() -> dict[str, str]:
    """Return the database's names, by themselves and by their cities."""
    names = sorted(available_timezones())
    # Where two names end in the same city, one is a link to the other.
    cities = {name.rpartition("/")[2]: name for name in names if name.startswith(_AREAS)}
    return {
        **{_key(city): name for city, name in cities.items() if city not in _NOT_CITIES},
        **{_key(name): name for name in names},
    }


def parse_zone(text: str) -> tzinfo:
    """Read a zone's name or city, or an offset: UTC+1 is ahead of UTC. `str` of the result reads back.

    This blocks: it reads the zone database from disk. In Home Assistant, call it in the executor.
    """
    plain = readable(text)
    if plain in UTC_NAMES:
        return UTC
    if match := re.fullmatch(rf"(?:utc?|gmt)? ?{OFFSET}", plain, re.ASCII):
        if (ahead_s := offset_seconds(match.groupdict())) is None:
            raise InputError("no_such_offset", value=quoted(text))
        return timezone(timedelta(seconds=ahead_s))
    if name := _names().get(_key(plain)):
        return ZoneInfo(name)
    raise InputError("unknown_zone", value=quoted(text))
