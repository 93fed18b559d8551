"""The rules of hassfest and HACS, neither of which can be installed, and our own limits."""

import json
import re
from importlib.metadata import version
from pathlib import Path

import pytest
from homeassistant import components
from homeassistant.helpers import condition, service, trigger
from homeassistant.util.yaml import load_yaml_dict
from PIL import Image

from custom_components.lunation.blueprint_engine import action as step
from custom_components.lunation.calculator import EventKind, Phase, Zodiac
from custom_components.lunation.condition import CONDITIONS, NEAR_KINDS
from custom_components.lunation.services import ACTIONS
from custom_components.lunation.trigger import TRIGGERS
from tools.paths import INTEGRATION, ROOT

MANIFEST = json.loads((INTEGRATION / "manifest.json").read_text())


def test_the_manifest():
    assert list(MANIFEST) == ["domain", "name", *sorted(MANIFEST.keys() - {"domain", "name"})]
    assert MANIFEST.keys() >= {"codeowners", "documentation", "iot_class", "issue_tracker", "version"}
    assert "requirements" not in MANIFEST
    assert re.fullmatch(r"\d+\.\d+\.\d+", MANIFEST["version"])
    assert all(MANIFEST[key].startswith("https://") for key in ("documentation", "issue_tracker"))


def test_hacs_asks_for_the_oldest_release_that_is_tested():
    oldest = json.loads((ROOT / "hacs.json").read_text())["homeassistant"]
    assert oldest.split(".")[:2] == version("homeassistant").split(".")[:2]


def test_the_licence_is_in_the_one_folder_that_hacs_installs():
    assert (INTEGRATION / "LICENSE").read_bytes() == (ROOT / "LICENSE").read_bytes()


@pytest.mark.parametrize(
    ("form", "asked"), [("problem", {"diagnostics"}), ("lamp", {"diagnostics", "trace"})]
)
def test_an_issue_form_asks_for_the_evidence(form, asked):
    form = load_yaml_dict(ROOT / f".github/ISSUE_TEMPLATE/{form}.yml")
    assert form.keys() >= {"name", "description"}
    ids = [field["id"] for field in form["body"] if field["attributes"]["label"]]
    assert len(ids) == len(set(ids))
    assert asked <= set(ids)


@pytest.mark.parametrize(("name", "size_px"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_the_brand_icon(name, size_px):
    with Image.open(INTEGRATION / "brand" / name) as icon:
        assert icon.size == (size_px, size_px)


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
                action.__name__: {*map(str, fields), "config_entry_id", "latitude", "longitude", "time_zone"}
                for action, fields in ACTIONS.items()
            }
            # A blueprint fills in the place, which the editor need not offer.
            | {step.ACTION: set(map(str, step.FIELDS)) - {"config_entry_id"}},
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
        for key, choices in (
            ("kinds", NEAR_KINDS if kind == "conditions" else EventKind),
            ("phase", Phase),
            ("zodiac", Zodiac),
        ):
            assert key not in fields or fields[key]["selector"]["select"]["options"] == list(choices)


def test_the_quality_scale_lists_every_rule():
    theirs = load_yaml_dict(Path(components.__file__).parent / "elgato/quality_scale.yaml")["rules"]
    assert load_yaml_dict(INTEGRATION / "quality_scale.yaml")["rules"].keys() == theirs.keys()
