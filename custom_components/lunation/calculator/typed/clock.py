"""Read a time of day, with its offset or the abbreviation of its zone."""

import re
from typing import NamedTuple

from ..errors import InputError
from ..timescale import DAY_S, HOUR_S
from .text import quoted
from .zone import OFFSET, UTC_NAMES, offset_seconds

_WORDS_S = {"noon": 12 * HOUR_S, "midday": 12 * HOUR_S, "midnight": DAY_S}
_SECOND = r"(?P<second>\d\d(?:[.,]\d{1,9})?)"
_HALF = r"(?: ?(?P<half>[ap])\.?m\.?)"
_ZONE = rf"(?: ?(?P<zone>z|[a-z]{{2,5}}))?(?P<offset> ?{OFFSET}(?: [a-z]{{3,5}}| \([^()]+\))?)?"
_CLOCKS = (
    rf"(?P<hour>\d\d?)[:.h](?P<minute>\d\d)(?::{_SECOND})?(?:{_HALF}| ?h| uhr)?",
    rf"(?P<hour>\d\d?)(?:{_HALF}|h| uhr)",
    r"(?P<hour>\d\d?)[時时点시](?: ?(?P<minute>\d\d?)[分분])?",
    rf"t(?P<hour>\d\d)(?P<minute>\d\d){_SECOND}?",
    r"(?:12 )?(?P<word>noon|midday|midnight)",
)
_ONE_END = r"(?:\d\d?(?:[:.h]\d\d){0,2}(?: ?[ap]\.?m\.?|h)?|noon|midnight)"
_RANGE = rf"(?:from )?(?P<first>{_ONE_END}) ?(?:-|to|until|till) ?{_ONE_END}"
# As ISO 8601 writes an offset west of Greenwich; or set apart, as mail and many programs do.
_WESTERN_OFFSET = r"\d\d:\d\d(?::\d\d)?-\d\d?(?::\d\d(?::(?!00)\d\d)?)?|.*m\.?-0\d(?::\d\d)?|.* -\d[\d:]*"


class Clock(NamedTuple):
    """A time of day. One that is `either_half` could be before or after noon, as 9:30 could."""

    time_s: float
    offset_s: int | None = None
    abbreviation: str | None = None
    either_half: bool = False


def _is_range(plain: str, dated: bool) -> bool:
    """Tell 21:00-23:00 from a time with an offset, which only a full date or seconds make likely."""
    match = re.fullmatch(_RANGE, plain)
    if not match or plain.replace("-", "").isdigit():
        return False
    likely = dated or match["first"].count(":") == 2 or " -" in plain
    return not (likely and re.fullmatch(_WESTERN_OFFSET, plain))


def _time_s(parts: dict[str, str], plain: str) -> float:
    if word := parts.get("word"):
        return _WORDS_S[word]
    hour, minute = int(parts["hour"]), int(parts.get("minute") or 0)
    second = float((parts.get("second") or "0").replace(",", "."))
    half = parts.get("half")
    time_s = (hour % 12 + 12 * (half == "p") if half else hour) * HOUR_S + minute * 60 + second
    if (half and not 1 <= hour <= 12) or minute > 59 or second >= 60 or time_s > DAY_S:
        raise InputError("no_such_time", value=quoted(plain))
    return time_s


def _offset_s(parts: dict[str, str], plain: str, year: int | None) -> int:
    # Before the date line settled, Manila's and Alaska's local mean times lay nearly 16 hours out.
    historic = year is not None and year < 1900 and bool(parts["offset_s"])
    if (ahead_s := offset_seconds(parts, historic=historic)) is not None:
        return ahead_s
    if re.fullmatch(_RANGE, plain):
        raise InputError("time_range", value=quoted(plain))
    raise InputError("no_such_offset", value=quoted(parts["offset"]))


def read_clock(plain: str, year: int | None) -> Clock | None:
    """Read tidied text, which stood beside a date in `year` if any. None if it is not a time at all."""
    marked_iso = plain.startswith("t")
    plain = re.sub(r"^(?:at |t(?=\d\d?[:.ap ]))", "", plain)
    if not marked_iso and _is_range(plain, dated=year is not None):
        raise InputError("time_range", value=quoted(plain))
    match = next(filter(None, (re.fullmatch(pattern + _ZONE, plain) for pattern in _CLOCKS)), None)
    if match is None:
        return None
    parts = match.groupdict()
    time_s, abbreviation = _time_s(parts, plain), parts["zone"]
    if abbreviation and abbreviation not in UTC_NAMES:
        return None if parts["offset"] else Clock(time_s, abbreviation=abbreviation)
    offset_s = _offset_s(parts, plain, year) if parts["offset"] else 0 if abbreviation else None
    return Clock(time_s, offset_s, either_half=bool(re.fullmatch(r"(?:[1-9]|1[0-2])[:.]\d\d", plain)))
