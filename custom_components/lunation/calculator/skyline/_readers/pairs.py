"""Rows of two numbers: N.I.N.A., Stellarium, a spreadsheet, or a few typed lines."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from math import copysign
from statistics import median

from ...errors import InputError
from .._cells import NUMBER, Line, cells_of, delimiter_of, excerpt, number_in
from .._lengths import names_other_unit
from .._questions import Columns
from ..outline import MOST_OBSTACLES, MOST_POINTS
from ..table import Row, _header, rows_of, unreadable
from .source import Source

_NORTH = re.compile(r"\W*(?:north|nord\w*|noord\w*|nor[rt]e?|zero|север)\b", re.IGNORECASE)
_COORDINATES = re.compile(r"\b(?:lat|lon)|\d ?°? ?[NS]\b|: *-?\d+\.\d\d", re.IGNORECASE)
_LABELLED_OBSTACLE = re.compile(r"\D+\d{1,3}°? ?- ?\d{1,3}°?[ :,;\t]+\d\d?°?")


def heywhatsthat(source: Source) -> Iterable[Row] | None:
    """Read a panorama's `azimuth` and `altitude`."""
    if any("bin bottom" in line.text and _header(line.text) for line in source.head):
        return rows_of(source.text, source.typed)
    return None


def plain(source: Source) -> Iterable[Row]:
    """Read whatever no other reader has claimed."""
    # One more than is allowed is enough for the refusal.
    rows = list(islice(rows_of(source.text, source.typed), MOST_POINTS + MOST_OBSTACLES + 1))
    before = [line for line in source.head if rows and line.number < rows[0].line]
    if any(_header(line.text) for line in before) or not rows:
        return rows
    if before:
        _check_title(source, before[-1], rows)
    if source.columns is None and (seems_swapped(rows) or may_be_swapped(rows)):
        raise order_in_doubt(rows)
    return swapped(rows) if source.columns is Columns.ELEVATION_FIRST else rows


def _check_title(source: Source, title: Line, rows: list[Row]) -> None:
    """Refuse a last title that is a header of lengths, or the first row with a slip in it."""
    numbers = re.findall(NUMBER, title.text)
    cells = cells_of(title.text)
    if not numbers and len(cells) == 2 and names_other_unit(cells[1]):
        raise InputError("skyline_length", line=title.number, value=excerpt(title.text))
    first = next((line for line in source.head if line > title), title)
    if numbers and first.number == title.number + 1 and _is_slip(title.text, first.text, rows):
        raise unreadable(*title)


def _is_slip(line: str, next_line: str, rows: list[Row]) -> bool:
    """Return whether a title has the form of a row, and would fill the gap before the first."""
    delimiter = delimiter_of(next_line)
    if _LABELLED_OBSTACLE.fullmatch(line):
        return True
    if delimiter not in line or _COORDINATES.search(line) or len(re.findall(r"[^\W\d]+", line)) > 3:
        return False
    azimuths = [row.numbers[0] for row in rows]
    step = median([right - left for left, right in pairwise(azimuths) if left != right] or [1])
    # Degrees back from the first row: to the last, and to north.
    gap, to_north = (copysign(1, step) * (azimuths[0] - each) % 360 for each in (azimuths[-1], 0))
    pattern = r"(?<!\d)-?\d+(?:\.\d+)?" if delimiter == "," else r"(?<!\d)-?\d+(?:[.,]\d+)?"
    match [float(each.replace(",", ".")) for each in re.findall(pattern, line)]:
        case [azimuth, elevation] if abs(azimuth) <= 360 and abs(elevation) <= 90:
            back = copysign(1, step) * (azimuths[0] - azimuth) % 360
            return back <= ((gap or 360) if to_north else 0)
        case [number] if abs(number) <= 360 and to_north and ":" not in line:
            # The other number is spelt out, and a step is missing.
            like_row = sorted(number_in(cell) is None for cell in cells_of(line)) == [False, True]
            return bool(_NORTH.match(line)) or (delimiter != " " and like_row and gap > 1.5 * abs(step))
    return False


def seems_swapped(rows: Sequence[Row]) -> bool:
    """Return whether only the second column can be the azimuths, and not through one slip."""
    if any(len(row.numbers) != 2 or abs(row.numbers[0]) > 90 or abs(row.numbers[1]) > 360 for row in rows):
        return False
    seconds = [row.numbers[1] for row in rows]
    beyond = sum(abs(second) > 90 for second in seconds)
    in_order = seconds == sorted(seconds)
    return beyond > 1 or (
        beyond == 1 and in_order and seconds[-1] >= 180 and (len(rows) > 2 or not seconds[0])
    )


def may_be_swapped(rows: Sequence[Row]) -> bool:
    """Return whether both columns are small, and it is the second that runs in order."""
    if len(rows) < 4 or any(len(row.numbers) != 2 or max(map(abs, row.numbers)) > 90 for row in rows):
        return False
    firsts = [row.numbers[0] for row in rows]
    rising = all(left.numbers[1] < right.numbers[1] for left, right in pairwise(rows))
    return rising and firsts not in (sorted(firsts), sorted(firsts, reverse=True))


def order_in_doubt(rows: Sequence[Row]) -> InputError:
    """Return the question of which column comes first, with the row that shows it best."""
    row = max(rows, key=lambda row: row.numbers[1])
    return InputError("skyline_order", line=row.line, value="{:g} {:g}".format(*row.numbers))


def swapped(rows: Iterable[Row]) -> list[Row]:
    """Turn pairs round, and leave obstacles."""
    return [Row(row.line, row.numbers[::-1]) if len(row.numbers) == 2 else row for row in rows]
