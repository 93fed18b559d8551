"""The rules of hassfest and HACS, neither of which can be installed, and our own limits."""

import ast
import json
import re
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
from homeassistant import components
from homeassistant.helpers import condition, service, trigger
from homeassistant.util.yaml import load_yaml_dict
from PIL import Image

from custom_components.lunation.calculator import EventKind, Phase, Zodiac
from custom_components.lunation.condition import CONDITIONS
from custom_components.lunation.services import ACTIONS
from custom_components.lunation.trigger import TRIGGERS
from tools.paths import INTEGRATION, ROOT

MANIFEST = json.loads((INTEGRATION / "manifest.json").read_text())


def imports(folder):
    """Yield each import in a folder as (file, how many levels up, dotted name)."""
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, 0, each.name) for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((path, node.level, f"{node.module}.{each.name}") for each in node.names)


def test_the_manifest():
    assert list(MANIFEST) == ["domain", "name", *sorted(MANIFEST.keys() - {"domain", "name"})]
    assert MANIFEST.keys() >= {"codeowners", "documentation", "iot_class", "issue_tracker", "version"}
    assert "requirements" not in MANIFEST
    assert re.fullmatch(r"\d+\.\d+\.\d+", MANIFEST["version"])
    assert all(MANIFEST[key].startswith("https://") for key in ("documentation", "issue_tracker"))


def test_hacs_asks_for_the_oldest_release_that_is_tested():
    oldest = json.loads((ROOT / "hacs.json").read_text())["homeassistant"]
    assert oldest.split(".")[:2] == version("homeassistant").split(".")[:2]


@pytest.mark.parametrize(("name", "size_px"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_the_brand_icon(name, size_px):
    with Image.open(INTEGRATION / "brand" / name) as icon:
        assert icon.size == (size_px, size_px)


def test_only_what_home_assistant_ships_and_the_manifest_names_is_imported():
    named = {*MANIFEST["dependencies"], *MANIFEST["after_dependencies"], "websocket_api"}
    for path, level, name in imports(INTEGRATION):
        package, *rest = name.split(".")
        assert level or package in {*sys.stdlib_module_names, "homeassistant", "probatio", "PIL"}
        if name.startswith("homeassistant.components."):
            assert rest[1] in {*named, path.stem}


def test_the_calculator_stands_alone():
    for _, level, name in imports(INTEGRATION / "calculator"):
        assert level == 1 or (level == 0 and name.split(".")[0] in sys.stdlib_module_names)


def test_the_card_is_small():
    assert 0 < sum(path.stat().st_size for path in (INTEGRATION / "card/frontend").iterdir()) < 60_000


def option_names(classes):
    def fields(schema):
        (options,) = schema.schema.values()
        return options.validators[0]

    return {name: set(map(str, fields(each.schema))) for name, each in classes.items()}


@pytest.mark.parametrize(
    ("kind", "helper", "accepted"),
    [
        ("triggers", trigger, option_names(TRIGGERS)),
        ("conditions", condition, option_names(CONDITIONS)),
        (
            "services",
            service,
            {
                action.__name__: {*map(str, fields), "config_entry_id", "latitude", "longitude"}
                for action, fields in ACTIONS.items()
            },
        ),
    ],
    ids=["triggers", "conditions", "services"],
)
async def test_the_editor_offers_what_the_code_accepts(hass, sim, kind, helper, accepted):
    await sim.start("2026-03-24")
    if kind != "services":
        await helper.async_setup(hass)
    loaded = await helper.async_get_all_descriptions(hass)
    described = loaded.get("lunation") or {name: loaded[f"lunation.{name}"] for name in accepted}
    offered = {
        name: {
            key: field
            for outer, part in each["fields"].items()
            for key, field in part.get("fields", {outer: part}).items()
        }
        for name, each in described.items()
    }
    assert {name: set(fields) for name, fields in offered.items()} == accepted
    assert json.loads((INTEGRATION / "icons.json").read_text())[kind].keys() == accepted.keys()
    for fields in offered.values():
        for key, choices in (("kinds", EventKind), ("phase", Phase), ("zodiac", Zodiac)):
            assert key not in fields or fields[key]["selector"]["select"]["options"] == list(choices)


def test_the_quality_scale_lists_every_rule():
    theirs = load_yaml_dict(Path(components.__file__).parent / "elgato/quality_scale.yaml")["rules"]
    assert load_yaml_dict(INTEGRATION / "quality_scale.yaml")["rules"].keys() == theirs.keys()
