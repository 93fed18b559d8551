"""Split a skyline's text into lines, cells and numbers."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

MAX_ROW_CHARACTERS = 1000
MAX_PREAMBLE_LINES = 200

DEGREES = r"(?: ?(?:°|deg(?:rees?)?\b))?"
NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?"
STARTS_AS_NUMBER = re.compile(r"""[\s"'(\[,;]*[-+]?\.?\d""")
_CELL = re.compile(rf"'?({NUMBER}){DEGREES}", re.IGNORECASE)
# A spreadsheet's #N/A or #REF! is a bad cell, and no comment.
_COMMENT = re.compile(r"#(?!(?:N/[AD]|NV|[A-Z/0]{3,9}[!?])\"?(?:[,;\t]|$))")


class Line(NamedTuple):
    """A line without its comment, and its number from 1."""

    number: int
    text: str


def lines_of(text: str) -> Iterator[Line]:
    """Yield the lines that say something."""
    for number, whole in enumerate(text.split("\n"), 1):
        if whole[:2] in ("", "#", "# "):
            continue
        # A spreadsheet that took a whole row for one cell saves it in quotes.
        line = match[1] if (match := re.fullmatch(r'"([^"]*)"[,;\s]*', whole)) else whole
        line = _COMMENT.split(line, maxsplit=1)[0].rstrip().lstrip(" ")
        if line.strip(' \t,;"'):
            yield Line(number, line)


def split(line: str, delimiter: str) -> list[str]:
    """Split a line at a known delimiter."""
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    return [cell for cell in cells if cell] if delimiter == " " else cells


def delimiter_of(line: str) -> str:
    """Return what parts a line's cells. Commas do only where nothing else does."""
    bare = re.sub(r'"[^"]*"', "x", line).strip()
    return next((each for each in ";\t|," if each in bare), " ")


def cells_of(line: str) -> list[str]:
    """Split a line whose delimiter is not known."""
    delimiter = delimiter_of(line)
    if delimiter in ", ":
        line = re.sub(rf"(?<=\d){DEGREES}", "", line)
        if re.fullmatch(r"[-+]?\d+(,\d+)? +[-+]?\d+(,\d+)?( [^,]*)?", line.strip()):
            delimiter = " "
        line = re.sub(r"(?<=\d) ?[:=] ?", delimiter, line)
    # Tabs line columns up, so several count as one.
    return [cell for cell in split(line, delimiter) if cell or delimiter != "\t"]


def number_in(cell: str) -> float | None:
    """Return a cell's number, which may have a decimal comma and a degree sign."""
    match = _CELL.fullmatch(cell)
    return float(match[1].replace(",", ".")) if match else None


def excerpt(text: str) -> str:
    """Return as much of a line as a message can quote."""
    return "".join(each if each.isprintable() else " " for each in text.strip()[:60])
