"""The manual's examples work, and its tables and links are whole. tests/live loads its cards."""

import inspect
import re
import shlex
import sys
from datetime import timedelta

import pytest
from homeassistant.components import recorder
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.lunation import calculator
from custom_components.lunation.binary_sensor import BINARY_SENSORS
from custom_components.lunation.calculator.cli import main
from custom_components.lunation.condition import CONDITIONS
from custom_components.lunation.displays.options import PANEL_FORMATS
from custom_components.lunation.displays.topics import VALUE_KEYS
from custom_components.lunation.sensor.descriptions import SENSORS
from custom_components.lunation.services import ACTIONS
from custom_components.lunation.trigger import TRIGGERS
from tests.common import PAGES, doc_examples, yaml_examples
from tools.paths import INTEGRATION, ROOT


def test_every_yaml_example_is_of_a_kind_that_is_loaded():
    """tests/blueprint_engine/test_recipes.py runs those that use a blueprint."""
    kinds = ("triggers", "recorder", "type", "use_blueprint")
    assert sum(len(yaml_examples(key)) for key in kinds) == len(doc_examples("yaml"))


async def test_the_automations_run(hass, sim, monkeypatch, caplog):
    monkeypatch.setattr("custom_components.lunation.automation.alarm.CLOCK_CHECK", timedelta(hours=3))
    await sim.start("2025-10-04", update_interval_s=3600)
    notices = async_mock_service(hass, "persistent_notification", "create")
    lights = async_mock_service(hass, "light", "turn_on")
    assert await async_setup_component(hass, "automation", {"automation": yaml_examples("triggers")})
    await sim.run_for(days=1)
    days = [state.attributes["last_triggered"].day for state in hass.states.async_all("automation")]
    assert days == [4] * len(yaml_examples("triggers"))
    assert "The harvest moon is three days away." in [notice.data["message"] for notice in notices]
    assert (len(notices), len(lights)) == (3, 1)
    assert "ERROR" not in caplog.text


async def test_the_recorder_example(hass, sim):
    await sim.start("2025-10-04")
    (example,) = yaml_examples("recorder")
    assert all(map(hass.states.get, recorder.CONFIG_SCHEMA(example)["recorder"]["exclude"]["entities"]))


async def test_assist_understands_the_questions_shown(hass, sim):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    await sim.start("2025-10-04")
    cells = re.findall(r"^\| ([^|]*\?) \|", (ROOT / "docs/voice.md").read_text("utf-8"), re.MULTILINE)
    assert cells
    for question in re.findall(r"\w[^?]+\?", " ".join(cells)):
        reply = await hass.services.async_call(
            "conversation", "process", {"text": question}, blocking=True, return_response=True
        )
        assert reply["response"]["response_type"] != "error", question


def test_the_command_prints_what_is_shown(capsys):
    (console,) = doc_examples("console")
    for run in console.split("$ lunation ")[1:]:
        arguments, shown = run.split("\n", 1)
        main(shlex.split(arguments))
        assert capsys.readouterr().out == shown


@pytest.mark.parametrize("example", doc_examples("python"), ids=["command", "skyline"])
def test_a_python_example(example, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "lunation", calculator)
    exec(example, {})
    assert "rise" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("entities", [*(sensor.key for sensor in SENSORS), *calculator.EventKind, *calculator.FullMoonName]),
        ("entities", [f"binary_sensor.lunation_{sensor.key}" for sensor in BINARY_SENSORS]),
        ("automations", [f"lunation.{name}" for name in (*TRIGGERS, *CONDITIONS) if "blueprint" not in name]),
        ("blueprints", ["lunation.blueprint_due", "lunation.blueprint_step"]),
        ("actions", [f"lunation.{action.__name__}" for action in ACTIONS]),
        ("mqtt", [*VALUE_KEYS, *PANEL_FORMATS]),
    ],
)
def test_every_name_is_documented(page, names):
    text = (ROOT / f"docs/{page}.md").read_text("utf-8")
    assert [name for name in names if f"`{name}`" not in text] == []


def test_every_public_function_is_documented():
    text = (ROOT / "docs/command.md").read_text("utf-8")
    functions = [name for name in calculator.__all__ if inspect.isfunction(getattr(calculator, name))]
    assert [name for name in functions if f"`{name}(" not in text] == []


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """Those that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]*)#?([^)"]*)', prose(page)):
        path = page.parent / (target or page.name)
        assert path.exists()
        assert not anchor or anchor in anchors(path)


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md"])
def test_the_files_named_to_contributors_exist(page):
    folders = [ROOT / name for name in ("firmware", "scripts", "strings", "tests", "tools")]
    known = [
        f"{path.as_posix()}/" for folder in (INTEGRATION, *folders) for path in (folder, *folder.rglob("*"))
    ]
    names = re.findall(r"`(\w[\w/]*(?:/|\.py|\.toml)|scripts/\w+)`", prose(ROOT / page))
    assert names
    missing = [name for name in names if not any(path.endswith(f"/{name.rstrip('/')}/") for path in known)]
    assert [name for name in missing if not (ROOT / name).exists()] == []
