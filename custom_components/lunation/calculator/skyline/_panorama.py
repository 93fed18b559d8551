"""Draw a skyline from north round to north, before the band of sky that the Moon can reach.

Home Assistant's Markdown keeps only `<svg width height>` and `<path d stroke transform>`. So the size is
fixed, to fit a phone. The one fill is the default black, which suits the ground. All else is strokes, which
must be straight so as to enclose nothing, and the figures are strokes too.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from html import escape
from itertools import groupby, pairwise
from math import ceil, cos, radians, sin
from operator import itemgetter
from typing import NamedTuple

from .profile import Skyline

_PLOT_WIDTH_PX = 248
# So that five equal cells below it are centred on the compass points.
_MARGIN_PX = _PLOT_WIDTH_PX // 8
WIDTH_PX = _PLOT_WIDTH_PX + 2 * _MARGIN_PX
_PLOT_HEIGHT_PX = 140
_TOP_PX = 6
_TICK_PX = 5
_HEIGHT_PX = _TOP_PX + _PLOT_HEIGHT_PX + _TICK_PX

SKY, BAND, HIDDEN_BAND = "#4f74ad", "#ffe38f", "#6b5a26"
_GRID, _OUTLINE = "#8886", "#dde3ea"

# The furthest that the Moon gets from the equator in its 18.6-year cycle, and its mean parallax.
_MAX_DECLINATION_DEG = 28.8
_PARALLAX_DEG = 0.95

_Xy = tuple[float, float]
# Corners on a grid of 4 by 8 pixels.
_GLYPHS = {
    "0": "10 30 41 47 38 18 07 01 10",
    "3": "01 10 30 41 43 34 14 34 45 47 38 18 07",
    "6": "41 30 10 01 07 18 38 47 45 34 04",
    "9": "07 18 38 47 41 30 10 01 03 14 44",
    "°": "00 20 22 02 00",
}


class _Scale(NamedTuple):
    bottom_deg: float
    top_deg: float

    def y(self, elevation: float) -> float:
        return _TOP_PX + _PLOT_HEIGHT_PX * (self.top_deg - elevation) / (self.top_deg - self.bottom_deg)


def _x(azimuth: float) -> float:
    return _MARGIN_PX + azimuth / 360 * _PLOT_WIDTH_PX


def moon_can_reach(latitude: float, azimuth: float, elevation: float) -> bool:
    """Return whether the Moon passes through a direction in any year."""
    place, height = radians(latitude), radians(elevation + _PARALLAX_DEG * cos(radians(elevation)))
    sin_declination = sin(place) * sin(height) + cos(place) * cos(height) * cos(radians(azimuth))
    return abs(sin_declination) <= sin(radians(_MAX_DECLINATION_DEG))


def _band(latitude: float, bottom_deg: float) -> Iterator[tuple[float, float, float]]:
    """Yield the azimuth of each column of pixels, with each stretch of it that the Moon can reach."""
    elevations = [quarter / 4 for quarter in range(ceil(bottom_deg * 4), 90 * 4 + 1)]
    for column in range(_PLOT_WIDTH_PX):
        azimuth = (column + 0.5) * 360 / _PLOT_WIDTH_PX
        for reached, run in groupby(elevations, partial(moon_can_reach, latitude, azimuth)):
            if reached:
                stretch = list(run)
                yield azimuth, stretch[0], stretch[-1]


def _outline(skyline: Skyline, scale: _Scale) -> list[_Xy]:
    """Return the skyline's corners. Four to a pixel are enough to keep every peak and gap."""
    first = skyline.points[0]
    north = first.elevation if first.azimuth == 0 else skyline.elevation_at(0)
    points = [(0.0, north), *skyline.points, (360.0, north)]
    corners = [(_x(azimuth), scale.y(elevation)) for azimuth, elevation in points]
    kept: list[_Xy] = []
    for _, run in groupby(corners, lambda corner: int(corner[0])):
        column = list(run)
        if len(column) > 4:
            column = [column[0], *sorted(pick(column, key=itemgetter(1)) for pick in (min, max)), column[-1]]
        kept += column
    return kept


def _pair(point: _Xy) -> str:
    return f"{round(point[0], 1):g} {round(point[1], 1):g}"


def _strokes(colour: str, segments: Iterable[tuple[_Xy, _Xy]]) -> str:
    steps = "".join(f"M{_pair(start)}L{_pair(end)}" for start, end in segments)
    return f'<path stroke="{colour}" d="{steps}"/>' if steps else ""


def _area(colour: str, scale: _Scale, columns: Iterable[tuple[float, float, float]]) -> str:
    """Paint columns of pixels. Each stroke overlaps the next, or a zoomed page would show seams."""
    steps = "".join(
        f"M{_pair((_x(azimuth) / 1.5, scale.y(low)))}V{round(scale.y(high), 1):g}"
        for azimuth, low, high in columns
        if low < high
    )
    return f'<path stroke="{colour}" transform="scale(1.5 1)" d="{steps}"/>' if steps else ""


def _figures(text: str, right_px: float, middle_px: float) -> Iterator[tuple[_Xy, _Xy]]:
    for index, character in enumerate(text):
        left_px = right_px - 6 * (len(text) - index) + 2.5
        corners = (tuple(map(int, corner)) for corner in _GLYPHS[character].split())
        yield from pairwise((left_px + x, middle_px - 4 + y) for x, y in corners)


def _paths(skyline: Skyline, latitude: float | None) -> str:
    lowest = min(skyline.lowest.elevation, 0)
    band = [] if latitude is None else list(_band(latitude, lowest))
    top = max(30, 30 * ceil(max([skyline.highest.elevation, *map(itemgetter(2), band)]) / 30))
    scale = _Scale(lowest - (top - lowest) / 20, top)
    left, right, bottom = _x(0), _x(360), scale.y(scale.bottom_deg)
    outline = _outline(skyline, scale)
    levels = {level: round(scale.y(level) - 0.5) + 0.5 for level in range(0, top + 1, 30)}
    hidden = ((azimuth, max(low, 0), min(high, skyline.elevation_at(azimuth))) for azimuth, low, high in band)
    grid = [((left, y), (right, y)) for y in levels.values()]
    grid += [((_x(azimuth), _TOP_PX), (_x(azimuth), bottom)) for azimuth in (90, 180, 270)]
    marks: list[tuple[_Xy, _Xy]] = [
        ((_x(azimuth), bottom), (_x(azimuth), _HEIGHT_PX)) for azimuth in range(0, 361, 90)
    ]
    marks += [stroke for level, y in levels.items() for stroke in _figures(f"{level}°", left - 2, y)]
    return "".join(
        (
            f'<path stroke="{SKY}" transform="translate(0 {_TOP_PX}) scale(1 {_PLOT_HEIGHT_PX})" '
            f'd="M{left:g} .5H{right:g}"/>',
            _area(BAND, scale, band),
            f'<path d="M{"L".join(map(_pair, [*outline, (right, bottom), (left, bottom)]))}Z"/>',
            _area(HIDDEN_BAND, scale, hidden),
            _strokes(_GRID, grid),
            _strokes(_OUTLINE, pairwise(outline)),
            _strokes("currentColor", marks),
        )
    )


def inline_svg(skyline: Skyline, latitude: float) -> str:
    """Return the picture for Markdown, which has to name the five compass points below it."""
    return f'<svg width="{WIDTH_PX}" height="{_HEIGHT_PX}">{_paths(skyline, latitude)}</svg>'


def svg_document(skyline: Skyline, latitude: float | None, captions: Sequence[str]) -> str:
    """Return the picture as a file, with compass points and captions. The band needs a latitude."""
    height_px = _HEIGHT_PX + 22 + 13 * len(captions)
    texts = [(_x(90 * index), _HEIGHT_PX + 11, name) for index, name in enumerate("NESWN")]
    texts += [(WIDTH_PX / 2, _HEIGHT_PX + 28 + 13 * index, line) for index, line in enumerate(captions)]
    document = "\n".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{3 * WIDTH_PX}" height="{3 * height_px}" '
            f'viewBox="0 0 {WIDTH_PX} {height_px}" color="#222" font-family="sans-serif" font-size="10" '
            'text-anchor="middle">',
            '<rect width="100%" height="100%" fill="#fff"/>',
            _paths(skyline, latitude),
            *(f'<text x="{x:g}" y="{y}">{escape(text, quote=False)}</text>' for x, y, text in texts),
            "</svg>",
        )
    )
    # Whatever encoding the console writes in, ASCII is right.
    return document.encode("ascii", "xmlcharrefreplace").decode()
