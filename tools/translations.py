"""Build translations/ from strings/.

Home Assistant wants the same text in many places and allows custom integrations no references.
So each string is written once in strings/, and this puts it wherever it is needed. What a language
lacks is left out, and Home Assistant then shows the English.
"""

import argparse
import json
import sys
import tomllib
from collections.abc import Iterable, Iterator
from typing import Any

from homeassistant.util.yaml import load_yaml_dict

from custom_components.lunation import config_flow, options_flow, repairs
from custom_components.lunation.calculator import EventKind
from custom_components.lunation.calculator.errors import MESSAGES
from custom_components.lunation.calculator.names import QUARTER_KINDS
from custom_components.lunation.calculator.zodiac import NAMESAKES

from .paths import INTEGRATION, ROOT

SOURCES = ROOT / "strings"
TRANSLATIONS = INTEGRATION / "translations"

type Tree = dict[str, Any]


class _Untranslated(str):
    """English that stands in for a missing text while the tree is built."""

    __slots__ = ()


def _read(language: str) -> Tree:
    strings = tomllib.loads((SOURCES / f"{language}.toml").read_text("utf-8"))
    if language == "en":
        strings["error"] = MESSAGES | strings["error"]
    return strings


def _filled(english: Any, own: Any) -> Any:
    """Return a language's texts, with the English for each that it lacks."""
    if isinstance(english, dict):
        own = own or {}
        return own | {key: _filled(value, own.get(key)) for key, value in english.items()}
    if own is not None:
        return own
    return list(map(_Untranslated, english)) if isinstance(english, list) else _Untranslated(english)


def _pruned(tree: Tree) -> Tree:
    branches = {key: _pruned(value) if isinstance(value, dict) else value for key, value in tree.items()}
    return {key: value for key, value in branches.items() if value and not isinstance(value, _Untranslated)}


def _keys(tree: Tree, prefix: str = "") -> Iterator[str]:
    for key, value in tree.items():
        yield from _keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]


def _named(pair: list[str], first: str = "name") -> Tree:
    return dict(zip((first, "description"), pair, strict=True))


def _form(strings: Tree, fields: Iterable[str]) -> Tree:
    pairs = {field: strings["field"][field] for field in fields}
    return {
        "data": {field: label for field, (label, _) in pairs.items()},
        "data_description": {field: hint for field, (_, hint) in pairs.items()},
    }


def _steps(strings: Tree, steps: Tree) -> Tree:
    return {
        step: _named(strings["step"][step], "title") | _form(strings, map(str, fields))
        for step, fields in steps.items()
    }


def _issue(strings: Tree, key: str) -> Tree:
    """Return a repair. One that can be fixed has its description in the form."""
    named = _named(strings["issue"][key], "title")
    if (fix := repairs.FIXES.get(key)) is None:
        return named
    flow = {
        "step": {"confirm": named | _form(strings, map(str, fix.fields))},
        "error": {error: strings["place_error"][error] for error in fix.errors},
    }
    return {"title": named["title"], "fix_flow": flow}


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
    constellations |= {
        key: name
        for key, name in strings["constellation"].items()
        if key not in constellations or not isinstance(name, _Untranslated)
    }
    states = {key: strings[key] for key in ("phase", "zodiac", "full_moon_name")}
    states["next_phase"] = {str(kind): strings["phase"][kind] for kind in QUARTER_KINDS}
    states |= {key: strings["zodiac"] for key in tree["sensor"] if key.endswith("_zodiac")}
    for key, names in (states | {"constellation": constellations}).items():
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
    strings = _filled(_read("en"), _read(language))
    kinds = strings["phase"] | strings["event_kind"]
    choices = strings["choice"] | {
        "phase": strings["phase"],
        "zodiac": strings["zodiac"],
        "event_kind": {str(kind): kinds[kind] for kind in EventKind},
    }
    errors = strings["error"]
    sections = {
        name: {"name": strings["section"][name], **_form(strings, fields)}
        for name, fields in options_flow.SECTIONS.items()
    }
    tree = {
        "common": strings["common"],
        "config": {
            "step": _steps(strings, config_flow.STEPS),
            "initiate_flow": {"user": strings["step"]["place"][0]},
            "create_entry": strings["create_entry"],
            "error": strings["place_error"],
            "abort": strings["abort"],
        },
        "options": {
            "step": {
                "init": {**_form(strings, options_flow.FIELDS), "sections": sections},
                **_steps(strings, options_flow.LATER_STEPS),
            },
            "error": strings["option_error"]
            | {key: text for key, text in errors.items() if key.startswith("skyline_")},
        },
        "selector": {key: {"options": options} for key, options in choices.items()},
        "entity": _entities(strings),
        "exceptions": {key: {"message": message} for key, message in errors.items()},
        "issues": {key: _issue(strings, key) for key in strings["issue"]},
        **{kind: _described(strings, kind) for kind in ("services", "triggers", "conditions")},
    }
    return _pruned(tree)


def languages() -> list[str]:
    """Return the languages that have a source file."""
    return sorted(path.stem for path in SOURCES.glob("*.toml"))


def missing(language: str) -> list[str]:
    """Return the keys in strings/ that a language lacks."""
    optional = {f"constellation.{name}" for name in NAMESAKES.values()}
    known = optional | set(_keys(_read(language)))
    return [key for key in _keys(_read("en")) if key not in known]


def main(arguments: list[str]) -> int:
    """Write the translations, and list what is missing."""
    parser = argparse.ArgumentParser(prog="scripts/translations", description=main.__doc__)
    parser.add_argument(
        "--whole", action="store_true", help="fail if a language lacks a text, as a release does"
    )
    whole = parser.parse_args(arguments).whole
    lacking: dict[str, list[str]] = {}
    for code in languages():
        text = json.dumps(build(code), ensure_ascii=False, indent=2, sort_keys=True)
        (TRANSLATIONS / f"{code}.json").write_text(f"{text}\n", encoding="utf-8")
        for key in missing(code):
            lacking.setdefault(key, []).append(code)
    for key, codes in lacking.items():
        print(f"{key} is missing in {'all' if len(codes) == len(languages()) - 1 else ', '.join(codes)}")
    return int(whole and bool(lacking))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
