"""Tables in which a program's own header names the columns."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError
from .._cells import MAX_ROW_CHARACTERS, Line, delimiter_of, excerpt, lines_of, number_in, split
from .._lengths import has_length, names_other_unit
from ..table import _AZIMUTH_NAME, _ELEVATION_NAMES, Row, _header, _numbers
from .source import Source

_UNITS = re.compile(r"(?:[-\s,;°\"()\[\]]|deg(?:rees)?){1,200}", re.IGNORECASE)
_QUALIFIER = re.compile(r"[^\W\d_]+[_.-]|(?:horizon|skyline|terrain|obstacle|true|min(?:imum)?) ?")


class _Table(NamedTuple):
    header: Line
    delimiter: str
    names: list[str]
    azimuth: int
    elevation: int

    def cells(self, line: Line) -> list[str]:
        """Return a cell for each name. All are empty if the line does not fit."""
        cells = _split(line.text, self.delimiter) if len(line.text) <= MAX_ROW_CHARACTERS else []
        cells = cells if len(cells) <= len(self.names) else []
        return cells + [""] * (len(self.names) - len(cells))

    def entries(self, line: Line) -> list[tuple[float, ...]]:
        """Return what a line holds, or nothing if it cannot be read."""
        if (self.azimuth, self.elevation, len(self.names)) == (0, 1, 2):
            # In the usual layout, a row may also have a label or be an obstacle.
            return _numbers(line.text, None, typed=False)
        cells = self.cells(line)
        azimuth, elevation = number_in(cells[self.azimuth]), number_in(cells[self.elevation])
        return [] if azimuth is None or elevation is None else [(azimuth, elevation)]

    def fits(self, source: Source) -> bool:
        """Return whether rows follow that have these columns. A sentence can name both angles, too."""
        return any(self.entries(line) for line in source.head if line > self.header)

    def rows(
        self, source: Source, check: Callable[[Line, dict[str, str]], None] | None = None
    ) -> Iterator[Row]:
        for line in lines_of(source.text):
            if line <= self.header or line.text == self.header.text or _UNITS.fullmatch(line.text):
                continue
            if not (entries := self.entries(line)):
                key = "skyline_length" if has_length(self.cells(line)[self.elevation]) else "skyline_row"
                raise InputError(key, line=line.number, value=excerpt(line.text))
            if check:
                names = (name.replace(" ", "_") for name in self.names)
                check(line, dict(zip(names, self.cells(line), strict=True)))
            yield from (Row(line.number, entry) for entry in entries)


def _split(line: str, delimiter: str) -> list[str]:
    cells = split(line, delimiter)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _headers(source: Source) -> Iterator[tuple[Line, str, list[str]]]:
    """Yield each line before the first row of numbers, with its delimiter and its cells as names."""
    for line in source.head:
        text = re.sub(r"\([^()]*\)", lambda note: re.sub("[;,]", " ", note[0]), line.text.lower())
        names = _split(text, delimiter := delimiter_of(text))
        if sum(number_in(name) is not None for name in names[:2]) == 2:
            return
        yield line, delimiter, names


def _find(source: Source, azimuth: str, *elevations: str) -> _Table | None:
    """Return the table whose header matches these patterns. The first elevation to match counts."""
    for line, delimiter, names in _headers(source):
        across = [index for index, name in enumerate(names) if re.match(azimuth, name)]
        up = [index for each in elevations for index, name in enumerate(names) if re.match(each, name)]
        if across and up:
            return _Table(line, delimiter, names, across[0], up[0])
    return None


def suneye(source: Source) -> Iterable[Row] | None:
    """Read Solmetric's obstruction elevations. Of several views from one site, the highest counts."""
    table = _find(source, r"compass heading \(0", r"maximum elevation \(", r"(average )?elevation \(")
    return table and table.rows(source)


def theodolite(source: Source) -> Iterable[Row] | None:
    """Read the app's log, in which `ALT` is the height of the site."""

    def check(line: Line, cells: dict[str, str]) -> None:
        if cells.get("hdg_type", "").upper().startswith("MAG"):
            raise InputError("skyline_magnetic", line=line.number)
        if (unit := cells.get("vh_units")) and not unit.upper().startswith("DEG"):
            raise InputError("skyline_length", line=line.number, value=excerpt(f"{cells['vert']} {unit}"))

    table = _find(source, "hdg[_ ]deg$", "vert$")
    return table and table.rows(source, check)


def astroplanner(source: Source) -> Iterable[Row] | None:
    """Read the lower limit. A dome of city light hides no Moon, but an upper limit does."""

    def check(line: Line, cells: dict[str, str]) -> None:
        if number_in(cells.get("upper", "")) not in (None, 0, 90):
            raise InputError("skyline_overhang", line=line.number)

    table = _find(source, "azimuth$", "lower$")
    return table.rows(source, check) if table and table.fits(source) else None


def qualified(source: Source) -> Iterable[Row] | None:
    """Read a header with more to its names, such as pvlib's `horizon_azimuth` or `Azimuth (0-360)`."""
    if any(_header(line.text) for line in source.head):
        return None
    for line, delimiter, names in _headers(source):
        if (columns := angle_columns(names)) and (table := _Table(line, delimiter, names, *columns)).fits(
            source
        ):
            if names_other_unit(names[table.elevation]):
                raise InputError("skyline_length", line=line.number, value=excerpt(line.text))
            return table.rows(source)
    return None


def angle_columns(names: list[str]) -> tuple[int, int] | None:
    """Return which of some names in lower case are the azimuth and the elevation."""
    spellings = []
    for name in names:
        bare = re.sub(r" ?[(\[].*", "", name)
        qualifier = _QUALIFIER.match(bare)
        spellings.append((bare, bare[qualifier.end() :] if qualifier else bare))
    across = [index for index, each in enumerate(spellings) if any(map(_AZIMUTH_NAME.match, each))]
    up = [
        index
        for kind in _ELEVATION_NAMES
        for index, each in enumerate(spellings)
        if index not in across and any(map(kind.match, each))
    ]
    return (across[0], min(up, key=lambda index: names_other_unit(names[index]))) if across and up else None
