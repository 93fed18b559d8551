"""Put points in order round the horizon, and set obstacles among them."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from ..errors import InputError

MOST_POINTS = 20_000
MOST_OBSTACLES = 100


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


def clockwise(points: Iterable[Point]) -> list[Point]:
    """Sort points from north. Two at one azimuth are a wall, and come out in the order of a walk along it."""
    given = list(points)
    walk = [Point(azimuth % 360, elevation) for azimuth, elevation in given]
    if any(left.azimuth > right.azimuth for left, right in pairwise(given)):
        walk = min(walk, walk[::-1], key=_turn_deg)
        if _turn_deg(walk) > 360.001:
            return _join_walls(sorted(set(walk)))
    # A walk that ends where it began reaches that azimuth with its last points.
    closing = len(walk)
    while closing and walk[closing - 1].azimuth == walk[0].azimuth:
        closing -= 1
    if not closing:
        # All are at one azimuth, but 360° is still a turn after 0°.
        closing = next((index for index, point in enumerate(given) if point.azimuth == 360), 0)
    return _distinct(sorted(walk[closing:] + walk[:closing], key=itemgetter(0)))


def _join_walls(points: list[Point]) -> list[Point]:
    """Turn each wall of a shuffled list so that its ends are nearest to their neighbours."""
    columns = [list(column) for _, column in groupby(points, itemgetter(0))]
    first = next((index for index, column in enumerate(columns) if len(column) == 1), 0)
    for index in range(first + 1 - len(columns), first):
        before, column, after = columns[index - 1][-1].elevation, columns[index], columns[index + 1]
        low, high = column[0].elevation, column[-1].elevation
        falling = abs(before - high) + min(abs(low - point.elevation) for point in after)
        if falling < abs(before - low) + min(abs(high - point.elevation) for point in after):
            column.reverse()
    return [point for column in columns for point in column]


def on_level_ground(ring: list[Point]) -> list[Point]:
    """Where points leave more than half of the horizon out, make that part level."""
    for index, right in enumerate(ring):
        left = ring[index - 1]
        if (right.azimuth - left.azimuth) % 360 > 180:
            walk = [Point(right.azimuth, 0.0), *ring[index:], *ring[:index], Point(left.azimuth, 0.0)]
            return _distinct(sorted(walk, key=itemgetter(0)))
    return ring


def with_obstacles(ring: list[Point], obstacles: Iterable[Obstacle]) -> list[Point]:
    """Raise a skyline to each obstacle. One below 0° is a view downhill, and lowers it."""
    last, first = ring[-1], ring[0]
    north = _between(Point(last.azimuth - 360, last.elevation), first, 0.0).elevation
    line = [Point(0.0, north), *ring, Point(360.0, north)]
    for start, end, elevation in sorted(obstacles, key=itemgetter(2)):
        for part in [(start, end)] if start < end else [(start, 360.0), (0.0, end)]:
            line = _overlay(line, Obstacle(*part, elevation))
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


def _overlay(line: list[Point], obstacle: Obstacle) -> list[Point]:
    """Return a line from 0° to 360° with an obstacle that does not pass north."""
    start, end, level = obstacle
    pick = max if level >= 0 else min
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
