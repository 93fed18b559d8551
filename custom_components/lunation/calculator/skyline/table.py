"""Read rows of an azimuth and an elevation, and obstacles: the layout that most programs and people use."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ..errors import InputError
from ._cells import (
    DEGREES,
    MAX_PREAMBLE_LINES,
    MAX_ROW_CHARACTERS,
    STARTS_AS_NUMBER,
    Line,
    cells_of,
    excerpt,
    lines_of,
    number_in,
)
from ._lengths import LENGTH, has_length, names_other_unit

# PVGIS counts from the south, and clockwise like everyone else.
PVGIS_NORTH_DEG = 180

_PLAIN_PAIR = re.compile(r"(\d+(?:\.\d+)?)[ \t,;]+(-?\d+(?:\.\d+)?)")
_DECIMAL_COMMAS = re.compile(r"^ *\d+(?:,\d+°?[ \t;]+-?\d|°?[ \t;]+-?\d+,\d)", re.MULTILINE)
_ANGLE = rf"(\d+(?:[.,]\d+)?){DEGREES}"
# Any short word may stand for "to", so that it works in every language.
_OBSTACLE = re.compile(
    rf"(?P<label>[^\d-]*){_ANGLE}(?:- ?| - | ?(?:\.{{2,3}}|~|->|→) ?| [^\W\d]{{1,5}} ){_ANGLE}"
    rf"[\s:;,=@][^\d-]*?(-?\d+(?:[.,]\d+)?){DEGREES}(?P<note>(?:[\s,;]\D*)?)",
    re.IGNORECASE,
)
_OTHER_UNIT = re.compile(rf"[\s,;]*(?:%|'|rad\b|[(\[]?{LENGTH})", re.IGNORECASE)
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
    in_other_unit: bool = False


_AZIMUTH_THEN_ELEVATION = _Header(0, 1, 2, pvgis=False)


def unreadable(line: int, text: str) -> InputError:
    """Return the refusal of a line."""
    if has_length(text[:MAX_ROW_CHARACTERS]):
        return InputError("skyline_length", line=line, value=excerpt(text))
    return InputError("skyline_row", line=line, value=excerpt(text))


def rows_of(text: str, typed: bool) -> Iterator[Row]:
    """Yield the rows of a table, past its title, header, comments and legend."""
    lines = lines_of(text)
    preamble: list[Line] = []
    header = None
    for number, line in lines:
        preamble.append(Line(number, line))
        if found := _header(line):
            header, preamble = found, []
            if header.in_other_unit:
                raise InputError("skyline_length", line=number, value=excerpt(line))
        elif _numbers(line, header, typed) or len(preamble) > MAX_PREAMBLE_LINES:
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


def _is_title(line: str, header: _Header | None, typed: bool) -> bool:
    if not re.search(r"\d", line):
        return True
    if header or typed or re.match(r"\W*(#|(nan|inf|null|none)\b)", line[:MAX_ROW_CHARACTERS], re.IGNORECASE):
        return False
    words = re.findall(r"[^\W\d]{3,}", line[:MAX_ROW_CHARACTERS])
    return len(words) >= 2 if STARTS_AS_NUMBER.match(line) else bool(words)


def _is_legend(line: str, header: _Header) -> bool:
    if header.pvgis and re.match(r'[\s"]*PVGIS', line):
        return True
    return not STARTS_AS_NUMBER.match(line) and (_header(line) == header or (header.pvgis and ":" in line))


def _header(line: str) -> _Header | None:
    if len(line) > MAX_ROW_CHARACTERS or re.search(r"\d", line):
        return None
    names = cells_of(re.sub(r" ?[(\[](?:°|deg\w*)[)\]]", "", line.lower()) or "-")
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
    elevation = min(elevations, key=lambda index: names_other_unit(names[index]))
    azimuth = names.index("a") if pvgis else azimuths[0]
    return _Header(azimuth, elevation, len(names), pvgis, names_other_unit(names[elevation]))


def _pair(line: str, header: _Header | None) -> tuple[float, ...] | None:
    if header in (None, _AZIMUTH_THEN_ELEVATION) and (plain := _PLAIN_PAIR.fullmatch(line)):
        return float(plain[1]), float(plain[2])
    cells = cells_of(re.sub(r"^[(\[](.*)[)\]],?$", r"\1", line.strip(" ")))
    if header and header.width > 2:
        if len(cells) <= max(header.azimuth, header.elevation) or any(cells[header.width :]):
            return None
        azimuth, elevation = number_in(cells[header.azimuth]), number_in(cells[header.elevation])
    else:
        while cells and not cells[0]:
            del cells[0]
        # Words may follow, but with a third number nobody can tell which two are meant.
        note = " ".join(cells[2:])
        if len(cells) < 2 or STARTS_AS_NUMBER.match(note) or _OTHER_UNIT.match(note):
            return None
        azimuth, elevation = map(number_in, cells[1::-1] if header and header.azimuth else cells[:2])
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
    if len(line) > MAX_ROW_CHARACTERS:
        return []
    if entry := _entry(line, header, typed):
        return [entry]
    for separator in (r"(?<=[)\]])[,; ]+", ";", ", ", ","):
        entries = [_entry(part, header, typed) for part in re.split(separator, line) if part.strip()]
        if len(entries) > 1 and all(entries) and not header:
            return [entry for entry in entries if entry]
    return []
