"""Notice points that trace a floor and a ceiling, which one height for each direction cannot describe."""

from bisect import bisect
from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import median

from .outline import Point, _is_one_turn

# Anything narrower or closer is a slip, or the same skyline measured twice.
_MIN_WIDTH_DEG = 30
_MIN_GAP_DEG = 15
_MIN_POINTS = 6
_SAMPLE_STEP_DEG = 2


def find_overhang(points: Sequence[Point]) -> int | None:
    """Return the index of a point at which a second outline begins, above or below the first."""
    if _alternates(points):
        return 1
    if len(points) < _MIN_POINTS or _is_one_turn(points):
        return None
    passes = _passes(points)
    # A shuffled list turns at most of its points.
    if len(passes) > max(2, len(points) // 4):
        return None
    longest = sorted(sorted(passes, key=lambda each: len(each[1]))[-4:])
    for (_, one), (index, other) in combinations(longest, 2):
        if _are_apart(sorted(one, key=lambda point: point[0]), sorted(other, key=lambda point: point[0])):
            return index
    return None


def _alternates(points: Sequence[Point]) -> bool:
    """Return whether each azimuth comes twice in a row, once for each outline."""
    ones, others = points[::2], points[1::2]
    if len(others) < 3 or [point.azimuth for point in ones] != [point.azimuth for point in others]:
        return False
    floor, ceiling = sorted(sorted(point.elevation for point in each) for each in (ones, others))
    return ceiling[0] - floor[-1] >= _MIN_GAP_DEG


def _passes(points: Sequence[Point]) -> list[tuple[int, list[Point]]]:
    """Cut a walk where it turns back or has gone once round. Azimuths run on past north."""
    passes, way = [(0, [points[0]])], 0.0
    for index, (left, right) in enumerate(pairwise(points), 1):
        current = passes[-1][1]
        step = right.azimuth - left.azimuth
        step -= 360 * round(step / 360)
        point = Point(current[-1].azimuth + step, right.elevation)
        if step * way < 0 or abs(point.azimuth - current[0].azimuth) > 360:
            passes.append((index, [current[-1], point]))
        else:
            current.append(point)
        way = step or way
    return passes


def _are_apart(one: list[Point], other: list[Point]) -> bool:
    if min(len(one), len(other)) < 3:
        return False
    samples = [
        (_height(one, azimuth), _height(other, azimuth)) for azimuth in range(1, 360, _SAMPLE_STEP_DEG)
    ]
    gaps = [left - right for left, right in samples if left is not None and right is not None]
    if len(gaps) * _SAMPLE_STEP_DEG < _MIN_WIDTH_DEG:
        return False
    return min(gaps) * max(gaps) >= 0 and abs(median(gaps)) >= _MIN_GAP_DEG


def _height(line: list[Point], azimuth: float) -> float | None:
    azimuth = line[0].azimuth + (azimuth - line[0].azimuth) % 360
    index = bisect(line, azimuth, key=lambda point: point[0])
    if index == len(line):
        return None
    left, right = line[index - 1], line[index]
    share = (azimuth - left.azimuth) / (right.azimuth - left.azimuth)
    return left.elevation + (right.elevation - left.elevation) * share
