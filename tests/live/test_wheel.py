"""A release's assets: the wheel on the oldest Python that it supports, and what Marketplace makes of them."""

import json
import shutil
import subprocess

from tools.build import build_wheel, build_zip
from tools.live.hass import ENVIRONMENT
from tools.paths import ROOT

UV = shutil.which("uv") or ROOT / ".envs/uv/bin/uv"
# Prints the dashboard plugin that Marketplace finds among each list of assets.
ASK_MARKETPLACE = """
import json, sys
from types import SimpleNamespace
from homeassistant.components.marketplace.repositories.plugin import PluginRepository

plugin = object.__new__(PluginRepository)
plugin.data = SimpleNamespace(name="lunation")
plugin.repository_manifest = SimpleNamespace(filename=sys.argv[1])
print(json.dumps([plugin._release_resource_filename(set(assets.split())) for assets in sys.argv[2:]]))
"""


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


def test_marketplace_takes_no_asset_for_a_dashboard_plugin(tmp_path):
    ours = f"{build_zip(tmp_path).name} {build_wheel(tmp_path).name}"
    filename = json.loads((ROOT / "hacs.json").read_text()).get("filename", "")
    command = [ENVIRONMENT / "bin/python", "-P", "-c", ASK_MARKETPLACE, filename, ours, "lunation.zip"]
    assert json.loads(subprocess.check_output(command)) == [None, "lunation.js"]
