"""Read skyline files as programs write them and as people save them."""

import codecs
import json
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from .outline import Obstacle, Point, check_count
from .table import PVGIS_NORTH_DEG, Row, rows_of, unreadable

MOST_BYTES = 2_000_000

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("“”„", '"')
    | {"\u060c": ",", "\u066b": ".", "\u3001": ","}
    # Marks of byte order and of writing direction, a zero-width space, and DOS's end of file.
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
)


def read(content: str | bytes, typed: bool) -> tuple[list[Point], list[Obstacle]]:
    """Return the points and obstacles of a file, in its order and with azimuths from north."""
    if len(content) > MOST_BYTES:
        raise InputError("skyline_too_large", megabytes=MOST_BYTES // 1_000_000)
    text = content if isinstance(content, str) else _decode(content)
    text = re.sub(r"\r+\n?" if "\r\r\n" in text else r"\r\n?", "\n", text.translate(_LOOKALIKES)).rstrip("\0")
    if "\0" in text:
        raise InputError("skyline_empty")
    # A table that was copied from a chat or a forum comes fenced.
    text = re.sub(r"(?m)^```\w*$", "", unicodedata.normalize("NFKC", text))
    points: list[Point] = []
    obstacles: list[Obstacle] = []
    for row in _json_rows(text) if re.match(r'\s*(\{\s*"|\[\s*[\[{])', text) else rows_of(text, typed):
        *azimuths, elevation = _checked(row)
        if len(azimuths) == 1:
            points.append(Point(azimuths[0], elevation))
        else:
            obstacles.append(Obstacle(azimuths[0], azimuths[1], elevation))
        check_count(len(points), len(obstacles))
    if not points and not obstacles:
        raise InputError("skyline_empty")
    return points, obstacles


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if abs(even - odd) > len(content[:400]) / 4:
        return content.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # Only the digits matter, and those are the same in every code page.
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _checked(row: Row) -> list[float]:
    *azimuths, elevation = row.numbers
    for azimuth in azimuths:
        if not 0 <= azimuth <= 360:
            raise InputError("skyline_azimuth", line=row.line, value=f"{azimuth:g}")
    if not -90 <= elevation <= 90:
        raise InputError("skyline_elevation", line=row.line, value=f"{elevation:g}")
    return [number + 0.0 for number in row.numbers]


def _json_rows(text: str) -> Iterator[Row]:
    """Yield the rows of PVGIS's JSON, or of a list of pairs."""
    try:
        document = json.loads(text)
        entries = document if isinstance(document, list) else document["outputs"]["horizon_profile"]
    except json.JSONDecodeError as error:
        raise unreadable(
            error.lineno, text.split("\n")[error.lineno - 1][max(error.colno - 30, 0) :]
        ) from None
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError("skyline_empty") from None
    # The parser keeps no line numbers, so walk the text beside it.
    opening = re.search(r'^\s*\[|"horizon_profile"\s*:\s*\[', text)
    if not opening or not isinstance(entries, list):
        return
    line, position = 1, 0
    for entry, start in zip(entries, re.compile(r"[\[{]|$").finditer(text, opening.end()), strict=False):
        line, position = line + text.count("\n", position, start.start()), start.start()
        yield Row(line, _json_numbers(line, entry))


def _json_numbers(line: int, entry: Any) -> tuple[float, float]:
    try:
        if isinstance(entry, dict):
            return float(str(entry["A"])) + PVGIS_NORTH_DEG, float(str(entry["H_hor"]))
        azimuth, elevation = entry
        return float(str(azimuth)), float(str(elevation))
    except (KeyError, TypeError, ValueError):
        raise unreadable(line, json.dumps(entry)) from None
