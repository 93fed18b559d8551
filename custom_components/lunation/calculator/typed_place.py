"""Coordinates as people type them."""

import re

from .errors import InputError, check_range
from .typed.text import quoted, readable

_NUMBER = r"(?:\d{1,3}(?:[.,]\d{1,20})?|\.\d{1,20})"
_SIDE = r"n(?:orth)?|s(?:outh)?|e(?:ast)?|w(?:est)?"
_COORDINATE = (
    rf"(?P<before>[-+]|{_SIDE})? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?° ?|[ :])(?P<minutes>{_NUMBER})(?:(?: ?' ?|[ :])(?P<seconds>{_NUMBER})(?: ?\")?| ?')?| ?°)?"
    rf" ?(?P<after>{_SIDE})?"
)
# Phones and word processors curl what is typed straight. Normalised, a double prime is two single ones.
_MARKS = str.maketrans("′\u2019\u2018`\u02bc\u02b9“”\u02ba", "''''''\"\"\"")


def _plain(text: str) -> str:
    marked = readable(text).translate(_MARKS).replace("''", '"')
    return re.sub(r" ?deg(?:rees)?", "°", marked).rstrip(",;. ")


def _degrees(plain: str, sides: str) -> float | None:
    if not (match := re.fullmatch(_COORDINATE, plain)):
        return None
    marks = (match["before"] or "")[:1] + (match["after"] or "")[:1]
    parts = [float(part.replace(",", ".")) for part in match.group("degrees", "minutes", "seconds") if part]
    # Two marks, as in -33.87S, could mean either side; and 52.37 4.90 is no degrees and minutes.
    if marks not in ("", "+", "-", *sides) or any(part % 1 for part in parts[:-1]):
        return None
    if any(part >= 60 for part in parts[1:]):
        return None
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if marks in ("-", sides[1]) else float(size)


def _parse(text: str, name: str, sides: str, limit: int) -> float:
    if (value := _degrees(_plain(text), sides)) is None:
        raise InputError(
            "unreadable_coordinate", value=quoted(text), name=name, example=f"33.87{sides[1].upper()}"
        )
    check_range(name, value, -limit, limit)
    return value


def parse_latitude(text: str) -> float:
    """Read a latitude, in degrees north."""
    return _parse(text, "latitude", "ns", 90)


def parse_longitude(text: str) -> float:
    """Read a longitude, in degrees east."""
    return _parse(text, "longitude", "ew", 180)


def find_coordinates(text: str) -> tuple[float, float] | None:
    """Return a latitude and longitude pasted from a map, or None unless text is plainly such a pair."""
    plain = _plain(text).strip("()[]@ ")
    # 52,37 is one number.
    if _degrees(plain, "ns") is not None:
        return None
    pairs = set()
    for cut in re.finditer(r" ?[,;/] ?| ", plain):
        first, second = plain[: cut.start()], plain[cut.end() :]
        # The longitude can come first only if it says so.
        if re.search("[ew]", first) and re.search("[ns]", second):
            first, second = second, first
        latitude, longitude = _degrees(first, "ns"), _degrees(second, "ew")
        if latitude is not None and longitude is not None:
            pairs.add((latitude, longitude))
    return pairs.pop() if len(pairs) == 1 else None
