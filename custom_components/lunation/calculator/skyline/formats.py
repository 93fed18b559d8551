"""Read skyline files as programs write them and as people save them."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from ..errors import InputError, choose
from ._cells import excerpt
from ._overhang import find_overhang
from ._questions import Columns, Zero
from ._readers import READERS
from ._readers.source import Source
from .outline import (
    MOST_BYTES,
    Obstacle,
    Point,
    _left_out,
    check_count,
    clockwise,
    on_level_ground,
    with_obstacles,
)
from .table import Row

__all__ = ["MOST_BYTES", "read"]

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


_SAYS_ZERO = r"(?<![\d.,-])0 ?°? ?(?:[=:]|is) ?{0}\b|\b{0} ?(?:[=:]|is) ?0(?![\d.])|\bfrom (?:the )?{0}\b"
_SAYS_SOUTH = re.compile(_SAYS_ZERO.format("(?:s|south|süd(?:en)?|sud|zuid|sur)"), re.IGNORECASE)
_SAYS_NORTH = re.compile(_SAYS_ZERO.format("(?:n|north|nord(?:en)?|noord|norte)"), re.IGNORECASE)


class _Reading(NamedTuple):
    """A file's points and obstacles, in its order and with azimuths from north."""

    format_name: str
    states_zero: bool
    typed: bool
    points: list[Point]
    obstacles: list[Obstacle]

    def ring(self) -> list[Point]:
        """Return the outline that they make together."""
        ring = clockwise(self.points or [Point(0.0, 0.0)])
        ground = None if self.points else (0.0, 360.0)
        if self.typed and self.points:
            if len({point.azimuth for point in self.points}) == 1:
                raise InputError("skyline_one_point")
            ground, ring = _left_out(ring), on_level_ground(ring)
        return with_obstacles(ring, self.obstacles, ground=ground) if self.obstacles else ring


def read(content: str | bytes, typed: bool) -> tuple[list[Point], list[Obstacle]]:
    """Return the points and obstacles of a file, in its order and with azimuths from north."""
    reading = _read(content, typed)
    return reading.points, reading.obstacles


def _read(content: str | bytes, typed: bool, zero: str | None = None, columns: str | None = None) -> _Reading:
    origin = None if zero is None else choose(Zero, zero)
    source = Source(_text(content), typed, None if columns is None else choose(Columns, columns))
    reader, found = next((each, own) for each in READERS if (own := each.rows(source)) is not None)
    rows: list[Row] = []
    count = 0
    for row in found:
        rows.append(row)
        count += len(row.numbers) == 2
        check_count(count, len(rows) - count)
    if not rows:
        raise InputError("skyline_empty")
    if reader.states_zero:
        origin = None
    elif origin is None:
        _check_zero(source.text, rows)
    rows = [_from_north(row, origin) for row in rows]
    pairs = [row for row in rows if len(row.numbers) == 2]
    points = [Point(*row.numbers) for row in pairs]
    if points and (index := find_overhang(points)):
        raise InputError("skyline_overhang", line=pairs[index].line)
    obstacles = [Obstacle(*row.numbers) for row in rows if len(row.numbers) == 3]
    return _Reading(reader.name, reader.states_zero, typed, points, obstacles)


def _text(content: str | bytes) -> str:
    if len(content) > MOST_BYTES:
        raise InputError("skyline_too_large", megabytes=MOST_BYTES // 1_000_000)
    text = content if isinstance(content, str) else _decode(content)
    text = re.sub(r"\r+\n?" if "\r\r\n" in text else r"\r\n?", "\n", text.translate(_LOOKALIKES)).rstrip("\0")
    if "\0" in text:
        raise InputError("skyline_empty")
    # A table that was copied from a chat or a forum comes fenced.
    return re.sub(r"(?m)^```\w*$", "", unicodedata.normalize("NFKC", text))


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


def _check_zero(text: str, rows: list[Row]) -> None:
    """Ask where 0° is, if azimuths run from −180° to 180° or the file's notes put it in the south."""
    lowest = min(rows, key=lambda row: row.numbers[0])
    if lowest.numbers[0] < 0 and all(abs(azimuth) <= 180 for row in rows for azimuth in row.numbers[:-1]):
        raise InputError("skyline_zero", line=lowest.line, value=f"{lowest.numbers[0]:g}°")
    notes = "\n".join(text[:10_000].split("\n")[: rows[0].line - 1])
    if (says := _SAYS_SOUTH.search(notes)) and not _SAYS_NORTH.search(notes):
        raise InputError("skyline_zero", line=notes.count("\n", 0, says.start()) + 1, value=excerpt(says[0]))


def _from_north(row: Row, zero: Zero | None) -> Row:
    """Check a row's ranges, and turn it to count from north. Only a known zero allows negative azimuths."""
    *azimuths, elevation = row.numbers
    for azimuth in azimuths:
        if not (-180 if zero else 0) <= azimuth <= 360:
            raise InputError("skyline_azimuth", line=row.line, value=f"{azimuth:g}")
    if not -90 <= elevation <= 90:
        raise InputError("skyline_elevation", line=row.line, value=f"{elevation:g}")
    turned = (azimuth + 180 * (zero is Zero.SOUTH) for azimuth in azimuths)
    return Row(
        row.line, (*(each + 0.0 if 0 <= each <= 360 else each % 360 for each in turned), elevation + 0.0)
    )
