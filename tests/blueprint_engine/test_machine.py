"""The state machine by itself, for orders of events that a simulated lamp cannot be made to keep."""

from itertools import permutations

import pytest

from custom_components.lunation.blueprint_engine.machine.device import Device, State
from custom_components.lunation.blueprint_engine.machine.light import LightLink
from custom_components.lunation.blueprint_engine.machine.model import (
    Call,
    Caller,
    HoldKind,
    Now,
    Period,
    Reading,
    Target,
)

NIGHT = dict.fromkeys(HoldKind, Period("night", 0))


def at(seconds):
    return Now(seconds, seconds)


def send(lamp, level, seconds):
    lamp.want(Target(level, "night", NIGHT), at(seconds))
    lamp.called(Call(Caller.OURS, level), at(seconds), level)


@pytest.mark.parametrize("answers", sorted(permutations([60, 30])))
@pytest.mark.parametrize("repeat_s", [5, 65])
def test_answers_in_any_order_are_no_person(answers, repeat_s):
    """A lamp that answers after a minute is sent 60% twice, and 30% along with the second."""
    lamp = Device(LightLink())
    lamp.report(Reading(True, 100), at(-1000))
    send(lamp, 60, 0)
    send(lamp, 60, repeat_s)
    send(lamp, 30, repeat_s)
    lamp.report(Reading(True, 60), at(70))
    for level in answers:
        lamp.report(Reading(True, level), at(repeat_s + 70))

    assert lamp.state is State.FOLLOWING
    assert lamp.plan(at(600)).level == (None if answers[-1] == 30 else 30)
