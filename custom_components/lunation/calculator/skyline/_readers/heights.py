"""Heights alone, at equal steps clockwise: Forecast.Solar's list, what PVGIS takes, and TheSkyX's file."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, islice, pairwise
from typing import NamedTuple

from ...errors import InputError
from .._cells import (
    MAX_PREAMBLE_LINES,
    MAX_ROW_CHARACTERS,
    STARTS_AS_NUMBER,
    Line,
    excerpt,
    lines_of,
    number_in,
)
from .._lengths import names_other_unit
from .._questions import Columns
from ..outline import MOST_POINTS, check_count
from ..table import _OBSTACLE, Row, _header, _is_title, rows_of, unreadable
from .source import Source

# Fewer numbers are a pair, or an obstacle that lacks its dash.
MIN_HEIGHTS = 4
# Anything lower is more likely an azimuth from the south.
_STEEPEST_VIEW_DEG = -20
# What stands before a list in an address, in YAML or in a spreadsheet's row.
_LABEL = re.compile(r"\S{0,200}horizon=|[^\W\d][^\d\[,;\t:=]{1,60}(?:[:=]|(?<=\w{3})[,;\t]) *(?=[\"'\[\d-])")
_NO_VALUE = re.compile(r"\W*$|#|(?:o|n/?a|nan|inf|null|none)(?:$|[,;\t])", re.IGNORECASE)
_TWO_NAMES = re.compile(r"^[^,]+,[^ ,][^,]*$|\baz\b", re.IGNORECASE)
_COMMA_NUMBER = re.compile(r"(-?\d+),(\d+)")
_WHOLE_OR_COMMA_NUMBER = re.compile(r"-?\d+(?:,\d+)?")
# No real skyline is above and below 10° in turn so many times running.
_ZIGZAGS = 4


class _List(NamedTuple):
    titles: list[Line]
    # Each with the number of its line.
    cells: list[Line]
    # Some of its commas part heights, and others may be decimal.
    mixed_commas: bool = False


def evenly_spaced(heights: Sequence[tuple[int, float]]) -> list[Row]:
    """Return rows for heights, each of which comes with its line."""
    check_count(len(heights))
    return [Row(line, (index * 360 / len(heights), height)) for index, (line, height) in enumerate(heights)]


def counted(source: Source) -> Iterable[Row] | None:
    """Read a count, which is too large for a height, and then so many heights."""
    found = _list(source)
    if not found or not re.fullmatch(r"\d{3,5}", (first := found.cells[0]).text):
        return None
    cells = found.cells[1:]
    if int(first.text) <= 90 or sum((number_in(cell.text) or 0) > 90 for cell in cells) > len(cells) / 8:
        return None
    rows = _rows(cells)
    if int(first.text) != len(rows):
        raise InputError("skyline_count", line=first.number, expected=int(first.text), found=len(rows))
    return rows


def listed(source: Source) -> Iterable[Row] | None:
    """Read heights in a line or in a column."""
    found = _list(source)
    if not found or source.columns not in (None, Columns.HEIGHTS):
        return None
    if joined := _joined_tenths(found.cells):
        if source.columns is None:
            raise _commas_in_doubt(joined)
        return _rows(joined)
    if source.columns is None and not _are_heights(found):
        return None
    if found.titles:
        _check_title(found.titles[-1], found.cells)
    return _rows(found.cells)


def cut_at_commas(source: Source) -> Iterable[Row] | None:
    """Read heights such as 35,6 that a spreadsheet has put in two columns, if their owner confirms it."""
    if source.columns not in (None, Columns.HEIGHTS):
        return None
    rows = []
    for row in islice(rows_of(source.text, source.typed), MOST_POINTS + 1):
        whole, fraction, *rest = row.numbers
        if rest or not (0 <= whole < 90 and 0 <= fraction < 100) or whole % 1 or fraction % 1:
            return None
        rows.append(row)
    steps = [right.numbers[0] - left.numbers[0] for left, right in pairwise(rows)]
    # One step back is a slip among azimuths, unless every height could be a tenth.
    like_tenths = len(rows) >= MIN_HEIGHTS and all(row.numbers[1] < 10 for row in rows)
    if min(sum(step > 0 for step in steps), sum(step < 0 for step in steps)) < (1 if like_tenths else 2):
        return None
    if source.columns is None:
        if any(_header(line.text) for line in source.head):
            return None
        row = max(rows, key=lambda row: row.numbers)
        raise InputError("skyline_commas", line=row.line, value="{:g},{:g}".format(*row.numbers))
    return evenly_spaced([(row.line, float("{:g}.{:g}".format(*row.numbers))) for row in rows])


def _joined_tenths(cells: list[Line]) -> list[Line]:
    """Return 35,6 and 20,3 for a line such as 35,6,20,3, if it looks like heights cut at decimal commas."""
    wholes, tenths = cells[::2], cells[1::2]
    if len(wholes) != len(tenths) or cells[0].number != cells[-1].number:
        return []
    joined = [
        Line(whole.number, f"{whole.text},{tenth.text}") for whole, tenth in zip(wholes, tenths, strict=True)
    ]
    if not all(re.fullmatch(r"-?\d\d?,\d", cell.text) for cell in joined):
        return []
    runs = (list(run) for high, run in groupby(wholes, lambda cell: int(cell.text) >= 10) if high)
    return joined if any(len(run) >= _ZIGZAGS for run in runs) else []


def _commas_in_doubt(cells: list[Line]) -> InputError:
    example = max(cells, key=lambda cell: len(cell.text.strip("0,")))
    return InputError("skyline_commas", line=example.number, value=excerpt(example.text))


def _rows(cells: list[Line]) -> list[Row]:
    check_count(len(cells))
    heights = []
    for cell in cells:
        if (height := number_in(cell.text)) is None:
            raise unreadable(*cell)
        heights.append((cell.number, height))
    return evenly_spaced(heights)


def _list(source: Source) -> _List | None:
    """Return the cells of a text that is mostly single numbers."""
    lines = list(islice(lines_of(source.text), MOST_POINTS + MAX_PREAMBLE_LINES))
    titles = []
    for line in lines[:MAX_PREAMBLE_LINES]:
        text = line.text[:MAX_ROW_CHARACTERS]
        if _header(text):
            return None
        if sum(number_in(cell) is not None for cell in _split(text)) >= MIN_HEIGHTS:
            break
        if "[" in text[-1:] or not _is_title(text, None, typed=False):
            break
        titles.append(line)
    body = lines[len(titles) :]
    if len(body) > 1 and _is_wrapped(body):
        cells = [Line(line.number, cell) for line in body for cell in _split(line.text, ",")]
    elif len(body) == 1 or (len(body) == 2 and re.fullmatch(r"\d{3,5}\|?", body[0].text)):
        cells = [Line(line.number, cell) for line in body for cell in _split(line.text)]
    else:
        cells = [Line(number, text.removeprefix("- ").strip(' \t,;|"')) for number, text in body]
    if any(_OBSTACLE.fullmatch(cell.text[:MAX_ROW_CHARACTERS]) for cell in cells):
        return None
    numbers = sum(number_in(cell.text) is not None for cell in cells)
    if len(cells) < MIN_HEIGHTS or numbers <= len(cells) * 2 / 3:
        return None
    mixed_commas = ", " in body[0].text and not all(_COMMA_NUMBER.fullmatch(cell.text) for cell in cells)
    return _List(titles, cells, mixed_commas)


def _is_wrapped(body: list[Line]) -> bool:
    """Return whether lines are one list in brackets, as in JSON."""
    text = "".join(line.text for line in body)
    return text.count("[") == 1 and "[" in body[0].text and text.endswith("]")


def _split(line: str, delimiter: str | None = None) -> list[str]:
    """Split a list. An empty cell within it stays, since leaving it out would move all that follow."""
    if (label := _LABEL.match(line)) and not _NO_VALUE.match(line):
        line = line[label.end() :].split("&")[0]
    bracketed = "[" in line
    line = line.strip(" \t,;|[](){}'")
    if delimiter is None:
        cells = [cell.strip() for cell in line.split(", ")]
        # In brackets, as in JSON, a comma without its space is more likely a slip.
        fits = _COMMA_NUMBER if bracketed else _WHOLE_OR_COMMA_NUMBER
        decimal = len(cells) > 1 and all(map(fits.fullmatch, cells))
        spaced = r"(?<!deg) +(?![°a-z])" if ", " not in line and re.search(r"[\d°] +[-+.]?\d", line) else ","
        delimiter = next((rf" *[{each}] *" for each in ";\t|" if each in line), ", " if decimal else spaced)
        if re.search(r'"-?\d+,\d+"', line) and delimiter == ",":
            line, delimiter = re.sub(r'"(-?\d+),(\d+)"', r"\1.\2", line), ","
    return [cell.strip(' "') for cell in re.split(delimiter, line, maxsplit=MOST_POINTS + 2)] if line else []


def _are_heights(found: _List) -> bool:
    """Tell the height 35,6 from the azimuth 35 and the height 6, or ask."""
    doubtful = [cell for cell in found.cells if _COMMA_NUMBER.fullmatch(cell.text)]
    if not doubtful:
        return True
    numbers = [number for cell in found.cells if (number := number_in(cell.text)) is not None]
    steps = [right - left for left, right in pairwise(number // 1 for number in numbers) if left != right]
    turns = sum(before * after < 0 for before, after in pairwise(steps))
    beyond = sum(abs(number) > 90 for number in numbers)
    title = found.titles[-1].text if found.titles else ""
    # A spreadsheet gives all numbers as many decimals, or ends none in 0.
    fractions = [cell.text.partition(",")[2] for cell in doubtful]
    like_decimals = len(set(map(len, fractions))) == 1 or not any(each.endswith("0") for each in fractions)
    small_and_turning = turns and not beyond
    if (
        small_and_turning
        and like_decimals
        and not found.mixed_commas
        and min(numbers) > _STEEPEST_VIEW_DEG
        and not _TWO_NAMES.search(title)
    ):
        return True
    # One height far too large is more likely a slip than the only azimuth past east.
    if small_and_turning or (like_decimals and (not beyond or (turns > 2 and beyond <= len(numbers) / 8))):
        raise _commas_in_doubt(doubtful)
    return False


def _check_title(title: Line, cells: list[Line]) -> None:
    """Refuse a header of lengths, and a column's first height with a slip: all the rest would move."""
    numbers = re.findall(r"\d+(?:[.,]\d+)?", title.text)
    if not numbers and names_other_unit(title.text):
        raise InputError("skyline_length", line=title.number, value=excerpt(title.text))
    if title.number + 1 != cells[0].number or cells[0].number == cells[1].number:
        return
    few_words = len(title.text.split()) <= 3 and not STARTS_AS_NUMBER.match(title.text)
    like_height = few_words and len(numbers) == 1 and (number_in(numbers[0]) or 0) <= 90
    if like_height or _NO_VALUE.match(title.text):
        raise unreadable(*title)
