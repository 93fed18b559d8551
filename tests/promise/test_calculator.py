"""The Python names and the command of the wheel."""

import ast
import inspect
import json
import re
from contextlib import suppress
from dataclasses import fields, is_dataclass
from enum import Enum
from importlib import import_module
from inspect import Parameter

import pytest

from custom_components.lunation import calculator
from custom_components.lunation.calculator.cli import main
from tests.promise.facts import shape
from tools.paths import INTEGRATION

FOLDER = INTEGRATION / "calculator"
PLACE = "--lat 52.37 --lon 4.9 --tz Europe/Amsterdam"
COMMANDS = [
    "2004-03-24",
    f"2004-03-24 21:00 {PLACE}",
    "2004-03-24 --model classic --terms 7",
    "2004-03-24 --model precise --phase-naming window --zodiac constellations",
    "2004-03-24 --phase-naming calendar_day --zodiac tropical",
    "2004-03-24 --phase-naming octants --zodiac sidereal",
    f"events 2025-09-01 2025-09-30 {PLACE}",
    "events 2025-09-01 --kind full_moon,new_moon --kind perigee",
    f"2025-09-07 23:00 {PLACE} --all --skyline garden.txt",
    "2004-03-24 --zodiac schmitt",
    f"events 2026-08-12 2026-08-13 {PLACE} --skyline garden.txt --kind solar_eclipse,underfoot,skyline_rise",
    f"dark 2027-01-01 2027-01-04 {PLACE} --twilight nautical --min-duration 9h",
    "skyline garden.txt",
]


def defined_names():
    """Yield `module` and `module:name` for all that is public. Fitted tables may change with each fit."""
    yield from (f"lunation:{name}" for name in calculator.__all__)
    for path in set(FOLDER.rglob("*.py")) - {FOLDER / "__main__.py"}:
        module = ".".join(("lunation", *path.relative_to(FOLDER).with_suffix("").parts))
        yield (module := module.removesuffix(".__init__"))
        if path.parent.name == "coefficients":
            continue
        for node in ast.parse(path.read_text("utf-8")).body:
            targets = getattr(node, "targets", [getattr(node, "target", None)])
            names = [getattr(node, "name", None), *(getattr(each, "id", None) for each in targets)]
            yield from (f"{module}:{name}" for name in names if name and not name.startswith("_"))


def calls(name, function):
    """Yield each way to give arguments by position, and each default."""
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    by_position = [each for each in parameters if each.kind <= Parameter.POSITIONAL_OR_KEYWORD]
    by_name = [each for each in parameters if each.kind is Parameter.KEYWORD_ONLY]
    required = [f"{each.name}=" for each in by_name if each.default is each.empty]
    for count in range(sum(each.default is each.empty for each in by_position), len(by_position) + 1):
        given = [each.name + "/" * (each.kind is each.POSITIONAL_ONLY) for each in by_position[:count]]
        yield f"{name} ({', '.join(given + required)})"
    for each in parameters:
        if each.default is not each.empty:
            yield f"{name} {each.name}={each.default}"


def facts_of(name):
    module, _, attribute = name.partition(":")
    value = import_module(module.replace("lunation", calculator.__name__, 1))
    value = getattr(value, attribute) if attribute else value
    yield name
    if inspect.isclass(value) and issubclass(value, Enum):
        yield from (f"{name} .{key}={member.value}" for key, member in value.__members__.items())
    elif inspect.isclass(value):
        yield from class_facts(name, value)
    elif inspect.isfunction(inspect.unwrap(value)):
        yield from calls(name, value)


def class_facts(name, class_):
    with suppress(ValueError):
        yield from calls(name, class_)
    yield from (f"{name} is {base.__name__}" for base in class_.__mro__[1:-1])
    inherited = {*dir(tuple), *dir(ValueError)}
    for key in {*dir(class_), *(each.name for each in (is_dataclass(class_) and fields(class_)) or ())}:
        if not key.startswith("_") and key not in inherited:
            yield f"{name} .{key}"
            if callable(member := getattr(class_, key, None)):
                yield from calls(f"{name} .{key}", member)


def test_python(promise):
    # A name may move, as long as its old module still has it.
    names = {fact.split()[0] for fact in promise.facts} | set(defined_names() if promise.freezing else ())
    offered = set()
    for name in names:
        with suppress(ModuleNotFoundError, AttributeError):
            offered.update(facts_of(name))
    promise.check(offered)


@pytest.mark.usefixtures("skyline_file")
def test_command(promise, capsys):
    offered = set()
    for command in COMMANDS:
        main([*command.split(), "--json"])
        offered.update(shape(f"lunation {command} --json", json.loads(capsys.readouterr().out)))
        main(command.split())
        labels = re.findall(r"^(\w[\w ]*?) +=", capsys.readouterr().out, re.MULTILINE)
        offered.update(f"lunation {command}: {label}" for label in labels)
    for command in ("--help", "events --help", "dark --help", "skyline --help"):
        with pytest.raises(SystemExit, match="0"):
            main(command.split())
        flags = re.findall(r"--[a-z-]+", capsys.readouterr().out)
        offered.update(f"lunation {command}: {flag}" for flag in flags)
    promise.check(offered)
