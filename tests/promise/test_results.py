"""Calls of the Python package, the command and the actions give what they gave in the releases."""

import inspect
import json
import shlex
from enum import Enum
from importlib import import_module

import pytest

from custom_components.lunation import calculator
from custom_components.lunation.calculator.cli import main
from tests.common import at
from tests.promise.releases import add_garden
from tests.promise.results import differences, plain
from tests.promise.samples import INSTANCES, PRELUDE, calls_of
from tests.promise.test_calculator import COMMANDS, PLACE, defined_names
from tests.promise.test_integration import ACTIONS

MORE_COMMANDS = [
    "2004-03-24 --model classic",
    "'15 March 44 BC' --model classic",
    "'Thu Dec 24 21:00:00 CET 2026' --tz Amsterdam --lat '52.37, 4.90'",
    "tomorrow 9pm --tz UTC+1 --lat 33.87°S --lon 151.21",
    f"events 2026-08-28 2026-08-28 {PLACE}",
    f"events 'Dec 24' 'Jan 6' {PLACE} --kind 'Full moon'",
    "dark 2027-01-01 2027-01-04 --lat 52.37 --lon 4.9 --tz Amsterdam --min-duration 9h",
]
GARDEN = {"config_entry_id": "garden"}
MORE_ACTIONS = [
    ("get_moon", GARDEN),
    (
        "get_moon",
        {"time": "tomorrow 9pm", "time_zone": "Sydney", "latitude": "33.87°S", "longitude": "151,21"},
    ),
    ("get_moon", {"time": "", "latitude": None}),
    (
        "get_events",
        {"start": "today", "end": "today", "kinds": ["transit", "underfoot", "moonrise", "moonset"]},
    ),
    ("get_events", {"end": "2025-09-09", "kinds": ["skyline_rise", "skyline_set"], **GARDEN}),
    ("get_events", {"start": "2026-08-12", "end": "2026-08-12", "kinds": "solar_eclipse"}),
    ("get_forecast", {"step": "12h", **GARDEN}),
    ("find_moonlight", {"end": "07:00", "azimuth_from": 200, "azimuth_to": 260, "after_dark": True}),
    ("find_moonlight", {"end": "2025-09-09", "azimuth_from": 315, "azimuth_to": 200, **GARDEN}),
]


def module(name):
    return import_module(name.replace("lunation", calculator.__name__, 1))


def functions():
    """Yield (source, function) for each public function and method but the command's own."""
    for name in sorted(defined_names()):
        path, _, attribute = name.partition(":")
        value = getattr(module(path), attribute, None)
        if path in ("lunation", "lunation.cli"):
            continue
        if inspect.isfunction(inspect.unwrap(value)):
            yield f"{path}.{attribute}", value
        elif inspect.isclass(value) and not issubclass(value, Enum):
            for key in vars(value):
                if not key.startswith("_") and callable(method := getattr(value, key)):
                    yield from ((f"{each}.{key}", method) for each in INSTANCES[attribute])
    yield from ((f"lunation.{each.__name__}", each) for each in (calculator.Observer, calculator.Skyline))


@pytest.fixture(autouse=True)
def _today(freezer):
    freezer.move_to(at("2025-09-06 23:00"))


def test_python(recording):
    for name in defined_names():
        module(name.partition(":")[0])
    names = {"lunation": calculator}
    exec(PRELUDE, names)
    results = {}
    for call in recording.calls(call for each in functions() for call in calls_of(*each)):
        try:
            results[call] = plain(eval(call, names))
        except Exception as error:
            # What a release refused is no promise.
            if call in recording.results:
                results[call] = repr(error)
    if recording.freezing:
        untried = [source for source, _ in functions() if not any(f"{source}(" in call for call in results)]
        assert not untried, "These need samples that they accept"
    recording.check(results)


@pytest.mark.usefixtures("skyline_file")
def test_command(recording, capsys):
    # Without a zone, the machine's would count.
    zoned = (
        each if "--tz" in each or each.startswith("skyline") else f"{each} --tz UTC"
        for each in COMMANDS + MORE_COMMANDS
    )
    results = {}
    for command in recording.calls(each + form for each in zoned for form in ("", " --json")):
        main(shlex.split(command))
        printed = capsys.readouterr().out
        results[command] = json.loads(printed) if command.endswith("--json") else printed
    recording.check(results)


async def test_actions(sim, recording):
    await sim.start("2025-09-06 23:00", zone="Europe/London")
    await add_garden(sim)
    results = {}
    for call in recording.calls(f"{name} {json.dumps(fields)}" for name, fields in ACTIONS + MORE_ACTIONS):
        name, fields = call.split(" ", 1)
        results[call] = plain(await sim.call(name, **json.loads(fields)))
    recording.check(results)


@pytest.mark.parametrize(
    ("then", "allowed", "broken"),
    [
        ({"distance_km": 384400.25}, {"distance_km": 384400.5, "new": 1}, {"distance_km": 384400.75}),
        ({"longitude": 300.123456}, {"longitude": 300.1236}, {"longitude": 300.124}),
        ({"illumination": 81.1}, {"illumination": 81.2}, {"illumination": 0.811}),
        ({"days": 3}, {"days": 3.0}, {"days": 4}),
        ({"waxing": True}, {"waxing": True}, {"waxing": 1}),
        ({"rise": None}, {"rise": None}, {}),
        ([1, 2], [1, 2], [1, 2, 3]),
        ("2026-01-01T12:00:00+01:00", "2026-01-01T12:00:04+01:00", "2026-01-01T12:00:06+01:00"),
        ("2026-01-01T12:00:00+01:00", "2026-01-01T11:59:59+01:00", "2026-01-01T11:00:00+00:00"),
        ("age = 3.31 days\n", "new = 1\nage   = 3.32 days\n", "age = 3.33 days\n"),
        ("01:32:59  Transit\n", "01:33:01  Transit\n", "01:32:59  Moonset\n"),
    ],
)
def test_the_comparison_allows_the_bounds_and_additions_only(then, allowed, broken):
    assert not list(differences("result", then, allowed))
    assert list(differences("result", then, broken))
