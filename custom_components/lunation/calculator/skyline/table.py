"""Find the numbers in a skyline's lines of text."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ..errors import InputError

# PVGIS counts from the south, and clockwise like everyone else.
PVGIS_NORTH_DEG = 180
_LONGEST_ROW = 1000
_LONGEST_PREAMBLE = 200

_DEGREES = r"(?: ?(?:°|deg(?:rees?)?\b))?"
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?"
_CELL = re.compile(rf"'?({_NUMBER}){_DEGREES}", re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"""[\s"'(\[,;]*[-+]?\.?\d""")
_PLAIN_PAIR = re.compile(r"(\d+(?:\.\d+)?)[ \t,;]+(-?\d+(?:\.\d+)?)")
_DECIMAL_COMMAS = re.compile(r"^ *\d+(?:,\d+°?[ \t;]+-?\d|°?[ \t;]+-?\d+,\d)", re.MULTILINE)
# A spreadsheet's #N/A or #REF! is a bad cell, and no comment.
_COMMENT = re.compile(r"#(?!(?:N/[AD]|NV|[A-Z/0]{3,9}[!?])\"?(?:[,;\t]|$))")
_ANGLE = rf"(\d+(?:[.,]\d+)?){_DEGREES}"
# Any short word may stand for "to", so that it works in every language.
_OBSTACLE = re.compile(
    rf"(?P<label>[^\d-]*){_ANGLE}(?:- ?| - | ?(?:\.{{2,3}}|~|->|→) ?| [^\W\d]{{1,5}} ){_ANGLE}"
    rf"[\s:;,=@][^\d-]*?(-?\d+(?:[.,]\d+)?){_DEGREES}(?P<note>(?:[\s,;]\D*)?)",
    re.IGNORECASE,
)
_OTHER_UNIT = re.compile(r"[\s,;]*(?:%|'|(?:c?m|met(?:er|re)s?|ft|feet|rad)\b)", re.IGNORECASE)
_AZIMUTH_NAME = re.compile(r"a$|az(?![a-z])|azim|acimut|bearing|direction|richtung|compass|heading|азимут")
# Best first: HeyWhatsThat has an altitude in degrees and an elevation in metres.
_ELEVATION_NAMES = [
    re.compile(names)
    for names in ("h_hor", "alt", "el$|elev|élév", "h$|height|h(ö|oe)he|hauteur|hori|angle|высота")
]


class Row(NamedTuple):
    """The azimuth and elevation on a line, or an obstacle's two azimuths and its elevation."""

    line: int
    numbers: tuple[float, ...]


class _Header(NamedTuple):
    azimuth: int
    elevation: int
    width: int
    pvgis: bool


_AZIMUTH_THEN_ELEVATION = _Header(0, 1, 2, pvgis=False)


def unreadable(line: int, text: str) -> InputError:
    """Return the refusal of a line."""
    shown = "".join(each if each.isprintable() else " " for each in text.strip()[:60])
    return InputError("skyline_row", line=line, value=shown)


def rows_of(text: str, typed: bool) -> Iterator[Row]:
    """Yield the rows of a table, past its title, header, comments and legend."""
    lines = _lines(text)
    preamble: list[tuple[int, str]] = []
    header = None
    for number, line in lines:
        preamble.append((number, line))
        if found := _header(line):
            header, preamble = found, []
        elif _numbers(line, header, typed) or len(preamble) > _LONGEST_PREAMBLE:
            break
    # A first row with a slip in it must not pass for a title.
    first = [
        each for each in preamble if _numbers(each[1], header, typed) or not _is_title(each[1], header, typed)
    ]
    decimal_commas = not typed and _DECIMAL_COMMAS.search(text)
    for number, line in chain(first, lines):
        entries = _numbers(line, header, typed)
        # Among decimal commas, 90,5 is an azimuth that lacks its elevation.
        if decimal_commas and re.fullmatch(r"\s*\d+,\d+", line):
            entries = []
        if not entries and not (header and _is_legend(line, header)):
            raise unreadable(number, line)
        yield from (Row(number, entry) for entry in entries)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that say something, without their comments."""
    for number, whole in enumerate(text.split("\n"), 1):
        # A spreadsheet that took a whole row for one cell saves it in quotes.
        line = match[1] if (match := re.fullmatch(r'"([^"]*)"[,;\s]*', whole)) else whole
        line = _COMMENT.split(line, maxsplit=1)[0].rstrip().lstrip(" ")
        if line.strip(' \t,;"'):
            yield number, line


def _is_title(line: str, header: _Header | None, typed: bool) -> bool:
    if not re.search(r"\d", line):
        return True
    if header or typed or re.match(r"\W*(#|(nan|inf|null|none)\b)", line[:_LONGEST_ROW], re.IGNORECASE):
        return False
    words = re.findall(r"[^\W\d]{3,}", line[:_LONGEST_ROW])
    return len(words) >= 2 if _STARTS_AS_NUMBER.match(line) else bool(words)


def _is_legend(line: str, header: _Header) -> bool:
    if header.pvgis and re.match(r'[\s"]*PVGIS', line):
        return True
    return not _STARTS_AS_NUMBER.match(line) and (_header(line) == header or (header.pvgis and ":" in line))


def _cells(line: str) -> list[str]:
    """Split a line. Commas part its cells only where nothing else does."""
    bare = re.sub(r'"[^"]*"', "x", line)
    delimiter = next((each for each in ";\t|" if each in bare.strip()), None)
    if delimiter is None:
        line = re.sub(rf"(?<=\d){_DEGREES}", "", line)
        spaced = "," not in bare or re.fullmatch(r"[-+]?\d+(,\d+)? +[-+]?\d+(,\d+)?( [^,]*)?", line.strip())
        delimiter = " " if spaced else ","
        line = re.sub(r"(?<=\d) ?[:=] ?", delimiter, line)
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    # Tabs and spaces line columns up, so several count as one.
    return [cell for cell in cells if cell] if delimiter in " \t" else cells


def _header(line: str) -> _Header | None:
    if len(line) > _LONGEST_ROW or re.search(r"\d", line):
        return None
    names = _cells(re.sub(r" ?[(\[](?:°|deg\w*)[)\]]", "", line.lower()) or "-")
    while names and not names[-1]:
        names.pop()
    pvgis = "a" in names and "h_hor" in names
    azimuths = [index for index, name in enumerate(names) if _AZIMUTH_NAME.match(name)]
    elevations = [index for kind in _ELEVATION_NAMES for index, name in enumerate(names) if kind.match(name)]
    if not azimuths or not elevations:
        return None
    # A sentence can name both, too. Columns have separators, or are just these two.
    if not pvgis and len(names) > 2 and not re.search(r"[,;\t|]", line):
        return None
    return _Header(names.index("a") if pvgis else azimuths[0], elevations[0], len(names), pvgis)


def _number(cell: str) -> float | None:
    match = _CELL.fullmatch(cell)
    return float(match[1].replace(",", ".")) if match else None


def _pair(line: str, header: _Header | None) -> tuple[float, ...] | None:
    if header in (None, _AZIMUTH_THEN_ELEVATION) and (plain := _PLAIN_PAIR.fullmatch(line)):
        return float(plain[1]), float(plain[2])
    cells = _cells(re.sub(r"^[(\[](.*)[)\]],?$", r"\1", line.strip(" ")))
    if header and header.width > 2:
        if len(cells) <= max(header.azimuth, header.elevation) or any(cells[header.width :]):
            return None
        azimuth, elevation = _number(cells[header.azimuth]), _number(cells[header.elevation])
    else:
        while cells and not cells[0]:
            del cells[0]
        # Words may follow, but with a third number nobody can tell which two are meant.
        note = " ".join(cells[2:])
        if len(cells) < 2 or _STARTS_AS_NUMBER.match(note) or _OTHER_UNIT.match(note):
            return None
        azimuth, elevation = map(_number, cells[1::-1] if header and header.azimuth else cells[:2])
    if azimuth is None or elevation is None:
        return None
    return azimuth + (PVGIS_NORTH_DEG if header and header.pvgis else 0), elevation


def _entry(line: str, header: _Header | None, typed: bool) -> tuple[float, ...] | None:
    if pair := _pair(line, header):
        return pair
    match = _OBSTACLE.fullmatch(re.sub(" +", " ", line.strip()))
    if not match or (match["label"] and not typed) or _OTHER_UNIT.match(match["note"]):
        return None
    start, end, elevation = (float(match[group].replace(",", ".")) for group in (2, 3, 4))
    return None if start == end or (start, end) == (360, 0) else (start, end, elevation)


def _numbers(line: str, header: _Header | None, typed: bool) -> list[tuple[float, ...]]:
    """Return what a line holds, which may be several entries, or nothing if it cannot be read."""
    if len(line) > _LONGEST_ROW:
        return []
    if entry := _entry(line, header, typed):
        return [entry]
    for separator in (r"(?<=[)\]])[,; ]+", ";", ", ", ","):
        entries = [_entry(part, header, typed) for part in re.split(separator, line) if part.strip()]
        if len(entries) > 1 and all(entries) and not header:
            return [entry for entry in entries if entry]
    return []
