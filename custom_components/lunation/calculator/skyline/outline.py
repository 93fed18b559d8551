"""Put points in order round the horizon, and set obstacles among them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from ..errors import InputError

MOST_BYTES = 2_000_000
MOST_POINTS = 20_000
MOST_OBSTACLES = 100
# Fewer points than this often fall nearly in order when they are shuffled.
_TELLING_POINTS = 10
_SMALL_SLIP_DEG = 15


class Point(NamedTuple):
    """Degrees clockwise from north, and above the level."""

    azimuth: float
    elevation: float


class Obstacle(NamedTuple):
    """Something with a level top, clockwise from one azimuth to another."""

    start: float
    end: float
    elevation: float


def check_count(points: int, obstacles: int = 0) -> None:
    """Refuse more than a skyline can hold."""
    if points > MOST_POINTS or obstacles > MOST_OBSTACLES:
        raise InputError("skyline_too_many_points", points=MOST_POINTS, obstacles=MOST_OBSTACLES)


def _turn_deg(points: Sequence[Point]) -> float:
    return sum((right.azimuth - left.azimuth) % 360 for left, right in pairwise(points))


def _distinct(points: Iterable[Point]) -> list[Point]:
    return [point for point, _ in groupby(points)]


def _is_one_turn(points: Sequence[Point]) -> bool:
    return min(_turn_deg(points), _turn_deg(points[::-1])) <= 360.001


def clockwise(points: Iterable[Point]) -> list[Point]:
    """Sort points from north. Two at one azimuth are a wall, and come out in the order of a walk along it."""
    given = list(points)
    walk = [Point(azimuth % 360, elevation) for azimuth, elevation in given]
    if any(left.azimuth > right.azimuth for left, right in pairwise(given)):
        if not _is_one_turn(walk):
            return _join_walls(sorted(set(walk)), _walls_as_written(walk))
        walk = min(walk, walk[::-1], key=_turn_deg)
    # If all are at one azimuth, 360° is still a turn after 0°.
    closing = _closing(walk) or next((index for index, point in enumerate(given) if point.azimuth == 360), 0)
    return _distinct(sorted(walk[closing:] + walk[:closing], key=itemgetter(0)))


def _closing(walk: list[Point]) -> int:
    """Return where a walk's last points are back at the azimuth at which it began."""
    closing = len(walk)
    while closing and walk[closing - 1].azimuth == walk[0].azimuth:
        closing -= 1
    return closing


def _is_nearly_in_order(walk: list[Point]) -> bool:
    """Return whether a walk runs clockwise but for some slips, and too well for that to be chance."""
    azimuths = [point.azimuth for point in walk[: _closing(walk)]]
    drops = sorted(left - right for left, right in pairwise(azimuths) if left > right)
    # A walk that begins elsewhere passes north once.
    slips = drops[:-1] if azimuths[-1] < azimuths[0] and drops[-1] > 180 else drops
    if len(slips) > max(1, len(walk) // 5):
        return False
    if len(walk) >= _TELLING_POINTS or max(slips, default=0) <= _SMALL_SLIP_DEG:
        return True
    shortened = (azimuths[:index] + azimuths[index + 1 :] for index in range(len(azimuths)))
    return any(rest == sorted(rest) for rest in shortened)


def _walls_as_written(given: list[Point]) -> dict[float, list[Point]]:
    """Return the walls whose rows stand together in a list that is not shuffled."""
    if not (walk := next(filter(_is_nearly_in_order, (given, given[::-1])), None)):
        return {}
    closing = _closing(walk)
    runs = [
        (azimuth, _distinct(run)) for azimuth, run in groupby(walk[closing:] + walk[:closing], itemgetter(0))
    ]
    counts = Counter(azimuth for azimuth, _ in runs)
    return {azimuth: run for azimuth, run in runs if counts[azimuth] == 1}


def _join_walls(points: list[Point], written: Mapping[float, list[Point]]) -> list[Point]:
    """Turn each wall whose order is not known so that its ends are nearest to their neighbours."""
    columns = [written.get(azimuth) or list(column) for azimuth, column in groupby(points, itemgetter(0))]
    first = next((index for index, column in enumerate(columns) if len(column) == 1), 0)
    for index in range(first + 1 - len(columns), first):
        before, column, after = columns[index - 1][-1].elevation, columns[index], columns[index + 1]
        if column[0].azimuth in written:
            continue
        low, high = column[0].elevation, column[-1].elevation
        falling = abs(before - high) + min(abs(low - point.elevation) for point in after)
        if falling < abs(before - low) + min(abs(high - point.elevation) for point in after):
            column.reverse()
    return [point for column in columns for point in column]


def _left_out(ring: list[Point]) -> tuple[float, float] | None:
    """Return the azimuths between which points leave more than half of the horizon out."""
    gaps = ((left.azimuth, right.azimuth) for left, right in pairwise(ring[-1:] + ring))
    return next(((start, end) for start, end in gaps if (end - start) % 360 > 180), None)


def on_level_ground(ring: list[Point]) -> list[Point]:
    """Where points leave more than half of the horizon out, make that part level."""
    if not (gap := _left_out(ring)):
        return ring
    return _distinct(sorted([Point(gap[1], 0.0), *ring, Point(gap[0], 0.0)], key=itemgetter(0)))


def _parts(start: float, end: float) -> list[tuple[float, float]]:
    """Cut a stretch of the horizon at north."""
    return [(start, end)] if start < end else [(start, 360.0), (0.0, end)]


def with_obstacles(
    ring: list[Point], obstacles: Iterable[Obstacle], *, ground: tuple[float, float] | None = (0.0, 360.0)
) -> list[Point]:
    """Raise a skyline to each obstacle. One below 0° is a view downhill, and takes the place of `ground`."""
    last, first = ring[-1], ring[0]
    north = _between(Point(last.azimuth - 360, last.elevation), first, 0.0).elevation
    line = [Point(0.0, north), *ring, Point(360.0, north)]
    parts = [
        Obstacle(*part, elevation)
        for start, end, elevation in sorted(obstacles, key=itemgetter(2))
        for part in _parts(start, end)
    ]
    for start, end, elevation in parts:
        for left, right in _parts(*ground) if ground and elevation < 0 else ():
            if max(start, left) < min(end, right):
                line = _overlay(line, Obstacle(max(start, left), min(end, right), -90.0), min)
    for part in parts:
        line = _overlay(line, part, max)
    ring = clockwise(line)
    # Points in the middle of a level stretch or of a wall say nothing.
    return [
        point
        for before, point, after in zip(ring[-1:] + ring[:-1], ring, ring[1:] + ring[:1], strict=True)
        if not (before.elevation == point.elevation == after.elevation or before[0] == point[0] == after[0])
    ] or ring[:1]


def _between(left: Point, right: Point, azimuth: float) -> Point:
    share = (azimuth - left.azimuth) / (right.azimuth - left.azimuth)
    return Point(azimuth, left.elevation + (right.elevation - left.elevation) * share)


def _overlay(line: list[Point], obstacle: Obstacle, pick: Callable[[float, float], float]) -> list[Point]:
    """Return a line from 0° to 360° with an obstacle that does not pass north."""
    start, end, level = obstacle
    joined = []
    for left, right in pairwise(line):
        if left.azimuth == right.azimuth:
            continue
        if right.azimuth <= start or left.azimuth >= end:
            joined += [left, right]
            continue
        enter = left if left.azimuth >= start else _between(left, right, start)
        leave = right if right.azimuth <= end else _between(left, right, end)
        covered = [Point(azimuth, pick(elevation, level)) for azimuth, elevation in (enter, leave)]
        if (enter.elevation - level) * (leave.elevation - level) < 0:
            share = (level - enter.elevation) / (leave.elevation - enter.elevation)
            covered.insert(1, Point(enter.azimuth + (leave.azimuth - enter.azimuth) * share, level))
        joined += [left, enter] * (enter is not left) + covered + [leave, right] * (leave is not right)
    return _distinct(joined)
