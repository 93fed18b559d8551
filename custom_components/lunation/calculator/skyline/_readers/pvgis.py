"""PVGIS's tables, which count from the south."""

import re
from collections.abc import Iterable

from .._cells import STARTS_AS_NUMBER, cells_of, lines_of, number_in
from ..table import PVGIS_NORTH_DEG, Row, _header, rows_of, unreadable
from .source import Source

_LONG_AZIMUTH_NAME = re.compile(r"\bA_hor\b", re.IGNORECASE)


def with_header(source: Source) -> Iterable[Row] | None:
    """Read the columns `A` or `A_hor`, and `H_hor`."""
    headers = (_header(_LONG_AZIMUTH_NAME.sub("A", line.text)) for line in source.head)
    if not any(header and header.pvgis for header in headers):
        return None
    return rows_of(_LONG_AZIMUTH_NAME.sub("A", source.text), source.typed)


def basic(source: Source) -> Iterable[Row] | None:
    """Read six columns without a header: the horizon, then the Sun's paths in winter and summer."""
    first = next((line for line in source.head if STARTS_AS_NUMBER.match(line.text)), None)
    numbers = first and _six_numbers(first.text)
    if not first or not numbers or numbers[0] > -90:
        return None
    # A line of numbers before it is a row with a slip.
    titles = {line for line in source.head if line < first and len(re.findall(r"\d+", line.text)) < 6}
    return (_row(*line) for line in lines_of(source.text) if line not in titles)


def _six_numbers(line: str) -> list[float] | None:
    spaced = re.fullmatch(r"[-\d, ]+ [-\d,]+", line[:200]) and ", " not in line
    # PVGIS puts two tabs between columns, which a spreadsheet takes for an empty cell.
    cells = line.split() if spaced else [cell for cell in cells_of(line[:200]) if cell]
    numbers = [number for cell in cells if (number := number_in(cell)) is not None]
    return numbers if len(numbers) == len(cells) == 6 else None


def _row(number: int, line: str) -> Row:
    if not (numbers := _six_numbers(line)):
        raise unreadable(number, line)
    return Row(number, (numbers[0] + PVGIS_NORTH_DEG, numbers[1]))
