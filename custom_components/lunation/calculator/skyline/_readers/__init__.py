"""The formats. Each reader returns rows if the content is its own, and None if it is not."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from .._format_names import HEIGHTS, PAIRS
from ..table import Row
from . import heights, json_files, named_columns, pairs, pvgis
from .source import Source


class Reader(NamedTuple):
    """A format. One that says where its 0° is gives azimuths from north, whatever the user says."""

    name: str
    rows: Callable[[Source], Iterable[Row] | None]
    states_zero: bool = False


# The first to recognise the content reads it, so the particular come before the general.
READERS = (
    Reader("PVGIS", json_files.pvgis, states_zero=True),
    Reader("MountWizzard", json_files.mountwizzard),
    Reader(HEIGHTS, json_files.heights),
    Reader("JSON", json_files.points),
    Reader("PVGIS", pvgis.with_header, states_zero=True),
    Reader("PVGIS", pvgis.basic, states_zero=True),
    Reader("SunEye", named_columns.suneye, states_zero=True),
    Reader("Theodolite", named_columns.theodolite, states_zero=True),
    Reader("AstroPlanner", named_columns.astroplanner),
    Reader("HeyWhatsThat", pairs.heywhatsthat, states_zero=True),
    Reader(PAIRS, named_columns.qualified),
    Reader("TheSkyX", heights.counted),
    Reader(HEIGHTS, heights.listed),
    Reader(HEIGHTS, heights.cut_at_commas),
    Reader(PAIRS, pairs.plain),
)
