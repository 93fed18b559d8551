"""Build translations/ from strings/.

Home Assistant wants the same text in many places and allows custom integrations no references.
So each string is written once in strings/, and this puts it wherever it is needed.
"""

import json
import tomllib
from collections.abc import Iterable
from typing import Any

from homeassistant.util.yaml import load_yaml_dict

from custom_components.lunation import options_flow
from custom_components.lunation.calculator import EventKind
from custom_components.lunation.calculator.errors import MESSAGES
from custom_components.lunation.calculator.names import QUARTER_KINDS
from custom_components.lunation.calculator.zodiac import NAMESAKES

from .paths import INTEGRATION, ROOT

SOURCES = ROOT / "strings"

type Tree = dict[str, Any]


def _named(pair: list[str], first: str = "name") -> Tree:
    return dict(zip((first, "description"), pair, strict=True))


def _form(strings: Tree, fields: Iterable[str]) -> Tree:
    pairs = {field: strings["field"][field] for field in fields}
    return {
        "data": {field: label for field, (label, _) in pairs.items()},
        "data_description": {field: hint for field, (_, hint) in pairs.items()},
    }


def _described(strings: Tree, kind: str) -> Tree:
    """Return the services, triggers or conditions, with the fields that their YAML file lists."""
    tree: Tree = {}
    for name, description in load_yaml_dict(INTEGRATION / f"{kind}.yaml").items():
        entry: Tree = {**_named(strings[kind][name]), "fields": {}}
        tree[name] = entry
        for key, field in description["fields"].items():
            if "fields" in field:
                entry.setdefault("sections", {})[key] = {"name": strings["section"][key]}
            for each in field.get("fields", [key]):
                # An action's field can share its name with an option and mean something else.
                pair = strings["field"].get(f"action_{each}") if kind == "services" else None
                entry["fields"][each] = _named(pair or strings["field"][each])
    return tree


def _entities(strings: Tree) -> Tree:
    tree = {
        platform: {key: {"name": name} for key, name in strings[platform].items()}
        for platform in ("sensor", "binary_sensor", "image")
    }
    # A constellation takes its sign's name unless the language has another.
    constellations = {str(NAMESAKES[sign]): name for sign, name in strings["zodiac"].items()}
    states = {key: strings[key] for key in ("phase", "zodiac", "full_moon_name")}
    states["next_phase"] = {str(kind): strings["phase"][kind] for kind in QUARTER_KINDS}
    states |= {key: strings["zodiac"] for key in tree["sensor"] if key.endswith("_zodiac")}
    for key, names in (states | {"constellation": constellations | strings["constellation"]}).items():
        tree["sensor"][key]["state"] = names
    for key in tree["binary_sensor"]:
        tree["binary_sensor"][key]["state"] = strings["state"][key]
    cloud_basis = {"name": strings["attribute"]["cloud_basis"], "state": strings["state"]["cloud_basis"]}
    named = {key: {"name": name} for key, name in strings["attribute"].items()}
    tree["sensor"]["local_moonlight"]["state_attributes"] = named | {"cloud_basis": cloud_basis}
    tree["binary_sensor"]["moonlit"]["state_attributes"] = {"cloud_basis": cloud_basis}
    return tree


def build(language: str) -> Tree:
    """Return one language's translations."""
    strings = tomllib.loads((SOURCES / f"{language}.toml").read_text("utf-8"))
    steps = {"user": (), "place": ("name", "location"), "reconfigure": ("name", "follow_home", "location")}
    kinds = strings["phase"] | strings["event_kind"]
    choices = strings["choice"] | {
        "phase": strings["phase"],
        "zodiac": strings["zodiac"],
        "event_kind": {str(kind): kinds[kind] for kind in EventKind},
    }
    errors = (MESSAGES if language == "en" else {}) | strings["error"]
    sections = {
        name: {"name": strings["section"][name], **_form(strings, fields)}
        for name, fields in options_flow.SECTIONS.items()
    }
    return {
        "common": strings["common"],
        "config": {
            "step": {
                step: _named(strings["step"][step], "title") | (_form(strings, fields) if fields else {})
                for step, fields in steps.items()
            },
            "initiate_flow": {"user": strings["step"]["place"][0]},
            "error": strings["place_error"],
            "abort": strings["abort"],
        },
        "options": {
            "step": {
                "init": {**_form(strings, options_flow.FIELDS), "sections": sections},
                "skyline": _named(strings["step"]["skyline"], "title"),
            },
            "error": strings["option_error"]
            | {key: text for key, text in errors.items() if key.startswith("skyline_")},
        },
        "selector": {key: {"options": options} for key, options in choices.items()},
        "entity": _entities(strings),
        "exceptions": {key: {"message": message} for key, message in errors.items()},
        "issues": {key: _named(pair, "title") for key, pair in strings["issue"].items()},
        **{kind: _described(strings, kind) for kind in ("services", "triggers", "conditions")},
    }


def languages() -> list[str]:
    """Return the languages that have a source file."""
    return sorted(path.stem for path in SOURCES.glob("*.toml"))


if __name__ == "__main__":
    for code in languages():
        text = json.dumps(build(code), ensure_ascii=False, indent=2, sort_keys=True)
        (INTEGRATION / f"translations/{code}.json").write_text(f"{text}\n", encoding="utf-8")
