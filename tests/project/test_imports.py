"""Imports run one way: the calculator knows nothing of ours, and the picture nothing of Home Assistant."""

import ast
import json
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from tools.paths import INTEGRATION, ROOT

OURS = "custom_components.lunation"
SHIPPED = ("homeassistant", "aiohttp", "hassil", "probatio", "PIL")
# These come with Home Assistant and need not be set up for their constants and classes to be used.
ALWAYS_THERE = ("cover", "homeassistant", "light", "logbook", "repairs", "script", "websocket_api")


def imports(folder):
    """Yield each import in a folder as (file, whether it is relative, absolute dotted name)."""
    for path in folder.rglob("*.py"):
        package = ".".join(path.parent.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, False, each.name) for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((path, node.level > 0, f"{module}.{each.name}") for each in node.names)


@pytest.mark.parametrize(
    ("folder", "ours", "libraries"),
    [
        ("calculator", ["calculator"], []),
        ("picture", ["calculator", "picture"], ["PIL"]),
        ("blueprint_engine/machine", ["blueprint_engine.machine"], []),
    ],
)
def test_a_folder_stands_alone(folder, ours, libraries):
    found = list(imports(INTEGRATION / folder))
    assert found
    for path, relative, name in found:
        if relative:
            assert name.startswith(tuple(f"{OURS}.{each}." for each in ours)), (path, name)
        else:
            assert name.split(".")[0] in {*sys.stdlib_module_names, *libraries}, (path, name)


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def import_graph():
    """Return the modules of ours that each names, also in a function or under TYPE_CHECKING."""
    graph = {module_of(path): set() for path in INTEGRATION.rglob("*.py")}
    for path, _, name in imports(INTEGRATION):
        if (target := name if name in graph else name.rpartition(".")[0]) in graph:
            graph[module_of(path)].add(target)
    return graph


def test_there_is_no_cycle():
    graph = import_graph()
    TopologicalSorter(graph).prepare()
    graph[f"{OURS}.local_light.light"].add(f"{OURS}.coordinator")
    with pytest.raises(CycleError):
        TopologicalSorter(graph).prepare()


def test_the_sensors_import_nothing_that_they_can_do_without():
    graph, needed, pending = import_graph(), set(), {OURS, f"{OURS}.sensor", f"{OURS}.binary_sensor"}
    while pending:
        needed |= pending
        pending = set().union(*(graph[module] for module in pending)) - needed
    subjects = {module.split(".")[2] for module in needed - {OURS}}
    assert "calculator" in subjects
    assert not subjects & {
        "automation",
        "blueprint_engine",
        "card",
        "displays",
        "picture",
        "services",
        "voice",
    }


def test_nothing_imports_the_modules_of_young_apis():
    young = tuple(f"{OURS}.{name}." for name in ("trigger", "condition", "llm", "voice.agent"))
    assert [(path, name) for path, _, name in imports(INTEGRATION) if f"{name}.".startswith(young)] == []


def test_only_what_home_assistant_ships_and_the_manifest_names_is_imported():
    manifest = json.loads((INTEGRATION / "manifest.json").read_text())
    named = {*manifest["dependencies"], *manifest["after_dependencies"], *ALWAYS_THERE}
    for path, relative, name in imports(INTEGRATION):
        package, *rest = name.split(".")
        assert relative or package in {*sys.stdlib_module_names, *SHIPPED}
        if name.startswith("homeassistant.components."):
            assert rest[1] in {*named, path.stem, path.parent.name}, (path, name)
