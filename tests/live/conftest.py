"""One real Home Assistant, installed from the release zip, serves each module here."""

import shutil

import pytest
import pytest_socket

from tools.build import build_zip
from tools.live.hass import HomeAssistant
from tools.live.process import free_port
from tools.paths import ROOT


@pytest.fixture(autouse=True)
def _sockets(socket_enabled):
    """The test plugin still allows only loopback."""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    pytest_socket.enable_socket()
    folder = tmp_path_factory.mktemp("config")
    shutil.unpack_archive(build_zip(tmp_path_factory.mktemp("dist")), folder)
    with HomeAssistant(folder, free_port(), integration=None) as hass:
        yield hass
    # Home Assistant's own tracebacks name the checkout, which is often called lunation.
    log = (
        hass.log_path.read_text()
        .replace(str(folder), "")
        .replace(str(ROOT.resolve()), "")
        .replace(str(ROOT), "")
    )
    # Home Assistant says this of every custom integration.
    ours = [
        line for line in log.splitlines() if "lunation" in line.lower() and "has not been tested" not in line
    ]
    assert ours == []
