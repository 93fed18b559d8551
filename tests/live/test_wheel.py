"""The wheel, on the oldest Python that it supports."""

import json
import shutil
import subprocess

from tools.build import build_wheel
from tools.paths import ROOT

UV = shutil.which("uv") or ROOT / ".envs/uv/bin/uv"


def test_the_command_works_on_python_3_11(tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout

    run(UV, "venv", "--no-project", "--python", "3.11", "env")
    run(UV, "pip", "install", "--offline", "--python", "env", build_wheel(tmp_path))
    command = tmp_path / "env/bin/lunation"
    assert "62.87 Earth radii" in run(command, "2004-03-24", "--model", "classic")
    events = json.loads(
        run(
            command,
            "events",
            "2024-10-09",
            "2024-10-11",
            "--lat=65.06",
            "--lon=25.55",
            "--tz=UTC",
            "--kind=moonset",
            "--json",
        )
    )
    assert [event["time"][:18] for event in events] == ["2024-10-11T17:25:2"]
