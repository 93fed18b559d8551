"""Coordinates as people type them."""

import re

from .errors import InputError, check_range
from .typed_time import quoted, tidy

_NUMBER = r"\d{1,3}(?:[.,]\d{1,20})?"
# Normalised, a double prime is two single ones.
_COORDINATE = (
    rf"(?P<before>[-+nsew])? ?(?P<degrees>{_NUMBER}) ?"
    rf"(?:° ?(?:(?P<minutes>{_NUMBER}) ?['′] ?(?:(?P<seconds>{_NUMBER}) ?(?:\"|''|′′))?)?)?"
    r" ?(?P<after>[nsew])?"
)


def _parse(text: str, name: str, sides: str, limit: int) -> float:
    if match := re.fullmatch(_COORDINATE, tidy(text).lower(), re.ASCII):
        marks = (match["before"] or "") + (match["after"] or "")
        degrees, minutes, seconds = (
            float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
        )
        # Two marks, as in -33.87S, could mean either side.
        if marks in ("", "+", "-", *sides) and minutes < 60 and seconds < 60:
            value = (degrees + minutes / 60 + seconds / 3600) * (-1 if marks in ("-", sides[1]) else 1)
            check_range(name, value, -limit, limit)
            return value
    raise InputError(
        "unreadable_coordinate", value=quoted(text), name=name, example=f"33.87{sides[1].upper()}"
    )


def parse_latitude(text: str) -> float:
    """Read a latitude, in degrees north."""
    return _parse(text, "latitude", "ns", 90)


def parse_longitude(text: str) -> float:
    """Read a longitude, in degrees east."""
    return _parse(text, "longitude", "ew", 180)
