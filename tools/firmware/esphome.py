"""The display code of both ESPHome examples, compiled into one program for ESPHome's host platform."""

import json
import os
import shutil
import sys
from functools import cache
from pathlib import Path
from typing import Any, override

import yaml
from PIL import Image

from ..live.process import Server
from ..paths import ROOT
from .toolchain import COMPILER, LIBRARY, PROGRAMS, run

_ENVIRONMENT = (ROOT / ".envs/esphome").resolve()
PROGRAM = shutil.which("esphome", path=_ENVIRONMENT / "bin") if COMPILER else None
# programs/loopback.h counts on how Linux links.
STAYS_ON_LOOPBACK = sys.platform == "linux"
# Kept between runs: the first build takes a minute.
_CACHE = _ENVIRONMENT / "cache"


def font() -> Path:
    """Return the examples' font, from a package."""
    return next(_ENVIRONMENT.glob("lib/*/site-packages/font_roboto/files/Roboto-Regular.ttf"))


def esphome(command: str, configuration: Path, data_folder: Path) -> str:
    """Run ESPHome, without letting it download the font."""
    arguments = ["--substitution", "font", str(font()), command, str(configuration)]
    return run(str(PROGRAM), *arguments, env=os.environ | {"ESPHOME_DATA_DIR": str(data_folder)})


def _on_paper(example: dict[str, Any], drawing: str) -> str:
    """Return display code with its example's ink, on the white to which epaper_spi clears a panel.

    That driver itself cannot be built here: the host has no SPI.
    """
    return "it.fill(COLOR_ON);\n" + drawing.replace("${ink}", example["substitutions"]["ink"])


def _api_drawing() -> str:
    """Return screen.yaml's display code as board.yaml has it drawn."""
    board, screen = (
        yaml.load((ROOT / "examples/esphome_api" / name).read_text("utf-8"), yaml.BaseLoader)
        for name in ("board.yaml", "screen.yaml")
    )
    return _on_paper(board, screen["display"][0]["lambda"])


def _mqtt_example() -> dict[str, Any]:
    """Return the MQTT example with actions in place of its topics and timer: the host has no MQTT."""
    text = (ROOT / "examples/esphome_moon.yaml").read_text("utf-8")
    example = yaml.safe_load(text.replace("id(panel)", "id(mqtt_panel)").replace("utc_time", "home_time"))
    actions = [
        {"action": each["topic"].split("/")[-1], "variables": {"x": "string"}, "then": each["then"]}
        for each in example["mqtt"]["on_message"]
    ]
    actions.append({"action": "tick", "then": example["interval"][0]["then"]})
    actions.append({"action": "end_rest", "then": [{"lambda": "id(drawn).clear();"}]})
    display = {"update_interval": "never", "lambda": _on_paper(example, example["display"][0]["lambda"])}
    return {
        **{key: example[key] for key in ("substitutions", "globals", "font")},
        "esphome": {"includes": example["esphome"]["includes"]},
        "api": {"actions": actions},
        "display": [{"platform": "snapshot", "id": "mqtt_panel", "dimensions": "296x128", **display}],
    }


@cache
def build() -> Path:
    """Compile what has changed, once in a run, and return the program."""
    _CACHE.mkdir(exist_ok=True)
    (_CACHE / "mqtt.yaml").write_text(yaml.safe_dump(_mqtt_example()), "utf-8")
    packages = (ROOT / "examples/esphome_api/screen.yaml", _CACHE / "mqtt.yaml", PROGRAMS / "host.yaml")
    paths = {"library": str(LIBRARY / "src"), "programs": str(PROGRAMS)}
    (_CACHE / "moon.yaml").write_text(
        f"substitutions: {json.dumps(paths)}\npackages:\n"
        + "".join(f"  - !include {json.dumps(str(package))}\n" for package in packages)
        + f"display:\n  - id: !extend panel\n    lambda: {json.dumps(_api_drawing())}\n",
        "utf-8",
    )
    esphome("compile", _CACHE / "moon.yaml", _CACHE)
    program = _CACHE / "build/moon/.pioenvs/moon/program"
    if b"LOOPBACK_PORT" not in program.read_bytes():
        raise RuntimeError("loopback.h was left out, so the program would listen on every interface")
    return program


class Device(Server):
    """The running program."""

    @override
    def command(self) -> list[str | Path]:
        folders = [f"ESPHOME_{name}={self.folder}" for name in ("SNAPSHOT_DIR", "PREFDIR")]
        return ["env", f"LOOPBACK_PORT={self.port}", *folders, build()]

    def screen(self, example: str = "api") -> Image.Image:
        """Wait for a new snapshot of `api` or `mqtt`, and return it as ink on paper."""

        def saved() -> list[Path]:
            return sorted(self.folder.glob(f"{example}-*.bmp"), key=lambda path: int(path.stem.split("-")[1]))

        for old in saved():
            old.unlink()
        # The first is whole once there is a second.
        self.wait_until(lambda: len(saved()) > 1, "save a snapshot")
        with Image.open(saved()[0]) as snapshot:
            return snapshot.convert("1", dither=Image.Dither.NONE)
