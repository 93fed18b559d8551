"""The calculator's results are only their fields, so every way to copy one gives the same."""

import pickle
from copy import copy, deepcopy
from dataclasses import fields, is_dataclass, replace

import pytest

from custom_components.lunation import calculator
from custom_components.lunation.calculator import EventKind, Model, Moon, Skyline, ZodiacSystem
from custom_components.lunation.calculator.typed_time import parse_time
from tests.common import LONDON, at

WHEN = at("2027-06-01")
GARDEN = replace(LONDON, skyline=Skyline([(0, 5), (180, 9)]))
RESULTS = [
    *(calculator.moon_at(WHEN, model=model, zodiac_system=each) for model in Model for each in ZodiacSystem),
    *(calculator.next_event(kind, WHEN, GARDEN) for kind in EventKind),
    calculator.sky_at(WHEN, LONDON),
    calculator.disc_at(WHEN, LONDON),
    calculator.moonlight_spans(WHEN, at("2027-06-02"), LONDON)[0],
    parse_time("2027-06-01 21:00 CET"),
    GARDEN,
    GARDEN.skyline,
]


def attributes(result):
    values = {name: getattr(result, name) for name in dir(result) if not name.startswith("_")}
    return {name: value for name, value in values.items() if not callable(value)}


def test_every_offered_kind_of_result_is_tried():
    offered = {getattr(calculator, name) for name in calculator.__all__}
    assert set(filter(is_dataclass, offered)) <= set(map(type, RESULTS))


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_a_copy_is_the_same(result):
    copies = [copy(result), deepcopy(result), pickle.loads(pickle.dumps(result))]
    if is_dataclass(result):
        copies.append(replace(result))
    for each in copies:
        assert each == result
        assert attributes(each) == attributes(result)


def test_asking_a_moon_leaves_nothing_in_it():
    moon = calculator.moon_at(WHEN)
    attributes(moon)
    assert set(vars(moon)) == {field.name for field in fields(Moon)}


def test_a_skyline_with_other_points_keeps_nothing_of_the_old_ones():
    other = replace(GARDEN.skyline, points=[(90, 20), (270, 40)])
    assert (other.lowest, other.highest, other.elevation_at(180)) == ((90, 20), (270, 40), 30)
