"""One real Home Assistant, installed from the release zip, serves each module here."""

import shutil

import pytest
import pytest_socket

from tools.build import build_zip
from tools.live.hass import HomeAssistant
from tools.live.process import free_port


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
    assert hass.complaints() == []
