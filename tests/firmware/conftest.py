import pytest
import pytest_socket

from tools.live.mosquitto import Mosquitto
from tools.live.process import free_port


@pytest.fixture(autouse=True)
def _sockets(socket_enabled):
    """The test plugin still allows only loopback."""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("build")


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    pytest_socket.enable_socket()
    with Mosquitto(tmp_path_factory.mktemp("broker"), free_port()) as running:
        yield running


@pytest.fixture
def refusing_broker(tmp_path):
    refusing = Mosquitto(tmp_path, free_port())
    refusing.admits = False
    with refusing:
        yield refusing


@pytest.fixture
def topic(request):
    """A base topic that no other test has used."""
    return f"moon/{abs(hash(request.node.nodeid))}"
