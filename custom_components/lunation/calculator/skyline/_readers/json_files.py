"""Skylines in JSON: pairs, records, a list for each angle, an object by azimuth, or heights alone."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ...errors import InputError
from .._cells import number_in
from .._lengths import names_other_unit
from .._questions import Columns
from ..outline import check_count
from ..table import PVGIS_NORTH_DEG, Row, unreadable
from .heights import MIN_HEIGHTS, evenly_spaced
from .named_columns import angle_columns
from .pairs import may_be_swapped, order_in_doubt, seems_swapped, swapped
from .source import Source

_MAX_DEPTH = 5
# The keys under which a skyline is looked for, among a program's other settings.
_WRAPPER = re.compile("horizon|skyline|point|profile|mask|height|elevation|data|outputs", re.IGNORECASE)
_BETWEEN = re.compile(r"[\s,:]*")


class _Node(NamedTuple):
    """A value, with its key and its place in the text, which the parser does not keep."""

    key: str
    value: Any
    start: int
    line: int


def pvgis(source: Source) -> Iterable[Row] | None:
    """Read the records of `horizon_profile`, which count from the south."""
    if not (entries := _entries(source)) or not isinstance(first := entries[0].value, dict):
        return None
    if "H_hor" not in first or not first.keys() & {"A", "A_hor"}:
        return None
    rows = (_record(entry, "A" if "A" in first else "A_hor", "H_hor") for entry in entries)
    return (Row(line, (azimuth + PVGIS_NORTH_DEG, elevation)) for line, (azimuth, elevation) in rows)


def mountwizzard(source: Source) -> Iterable[Row] | None:
    """Read pairs in which the elevation comes first."""
    if not (entries := _entries(source)) or not isinstance(entries[0].value, list) or entries[0].key:
        return None
    rows = [_pair(entry, entry.value) for entry in entries]
    if source.columns is Columns.ELEVATION_FIRST or (source.columns is None and seems_swapped(rows)):
        return swapped(rows)
    if source.columns is None and may_be_swapped(rows):
        raise order_in_doubt(rows)
    return None


def heights(source: Source) -> Iterable[Row] | None:
    """Read a list of numbers that stands under a key such as `horizon`."""
    entries = _entries(source)
    if len(entries) < MIN_HEIGHTS or entries[0].key or isinstance(entries[0].value, list | dict):
        return None
    return evenly_spaced([(entry.line, _pair(entry, (0, entry.value)).numbers[1]) for entry in entries])


def points(source: Source) -> Iterable[Row] | None:
    """Read any other JSON that has azimuths and elevations."""
    if source.document is None:
        return None
    if not (entries := _entries(source)):
        return []
    first = entries[0]
    nested = {entry.key: entry for entry in entries if isinstance(entry.value, list | dict)}
    if names := _angle_keys(first, list(nested)):
        across, up = (sorted(_children(source.text, nested[name]), key=_index) for name in names)
        if list(map(_index, across)) != list(map(_index, up)):
            raise InputError("skyline_count", line=first.line, expected=len(across), found=len(up))
        return (_pair(high, (wide.value, high.value)) for wide, high in zip(across, up, strict=True))
    if first.key:
        return (_pair(entry, (entry.key, entry.value)) for entry in entries)
    if isinstance(first.value, dict) and (names := _angle_keys(first, list(first.value))):
        return (_record(entry, *names) for entry in entries)
    return (_pair(entry, entry.value) for entry in entries)


def _index(node: _Node) -> tuple[int, str]:
    """Order the cells of a column that pandas has keyed by row."""
    return len(node.key), node.key


def _entries(source: Source) -> list[_Node]:
    """Return the members of the list or object that holds the skyline."""
    if source.document is None:
        return []
    start = len(source.text) - len(source.text.lstrip())
    node = _Node("", source.document, start, source.text.count("\n", 0, start) + 1)
    for _ in range(_MAX_DEPTH):
        members = _children(source.text, node)
        nested = [each for each in members if isinstance(each.value, list | dict)]
        if isinstance(node.value, list) or any(number_in(each.key) is not None for each in members):
            if names_other_unit(node.key):
                raise InputError("skyline_length", line=node.line, value=node.key[:60])
            return members
        if _angle_keys(node, [each.key for each in nested]):
            return nested
        wrappers = [each for each in nested if _WRAPPER.search(each.key)]
        wrappers = [each for each in wrappers if re.search("horizon|outputs", each.key)] or wrappers
        if len(wrappers) != 1:
            break
        node = wrappers[0]
    return []


def _children(text: str, node: _Node) -> list[_Node]:
    check_count(len(node.value))
    members = []
    for member in _walk(text, node):
        members.append(member)
        # An object can repeat a key, which makes a wall.
        check_count(len(members))
    return members


def _walk(text: str, node: _Node) -> Iterator[_Node]:
    decode = json.JSONDecoder().raw_decode

    def skip(at: int) -> int:
        return match.end() if (match := _BETWEEN.match(text, at)) else at

    line, counted, at = node.line, node.start, skip(node.start + 1)
    while text[at] not in "]}":
        key = ""
        if isinstance(node.value, dict):
            key, at = decode(text, at)
            at = skip(at)
        line, counted = line + text.count("\n", counted, at), at
        value, end = decode(text, at)
        yield _Node(key, value, at, line)
        at = skip(end)


def _angle_keys(node: _Node, keys: list[str]) -> tuple[str, str] | None:
    if not (columns := angle_columns([key[:60].lower() for key in keys])):
        return None
    azimuth, elevation = (keys[index] for index in columns)
    if names_other_unit(elevation):
        raise InputError("skyline_length", line=node.line, value=elevation[:60])
    return azimuth, elevation


def _record(entry: _Node, azimuth: str, elevation: str) -> Row:
    record = entry.value if isinstance(entry.value, dict) else {}
    return _pair(entry, (record.get(azimuth), record.get(elevation)))


def _pair(entry: _Node, pair: Any) -> Row:
    try:
        azimuth, elevation = pair if isinstance(pair, list | tuple) else ()
        return Row(entry.line, (float(str(azimuth)), float(str(elevation))))
    except ValueError:
        raise unreadable(entry.line, json.dumps(entry.value, ensure_ascii=False)) from None
