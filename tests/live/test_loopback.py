"""Nothing that we start asks for a host beyond loopback, and the launcher would notice and refuse it."""

import re
import socket
import subprocess
from pathlib import Path

import pytest

from tools.live.hass import ENVIRONMENT, LAUNCHER
from tools.live.process import LOOPBACK
from tools.paths import ROOT

pytestmark = pytest.mark.server

PYTHON = ENVIRONMENT / "bin/python"
# Each way of asking. `sys.audit` only announces a call, and c-ares is given a name server of the test's own.
ASK = """
import pathlib, runpy, socket, sys
import pycares

launcher, record, port = sys.argv[1:]
channel = pycares.Channel(servers=[f"127.0.0.1:{port}"])
runpy.run_path(launcher)["keep_to_loopback"](pathlib.Path(record))
for ask in (
    lambda: sys.audit("socket.connect", socket.socket(), ("connect.invalid", 80)),
    lambda: sys.audit("socket.sendto", socket.socket(), ("sendto.invalid", 53)),
    lambda: sys.audit("socket.getaddrinfo", "getaddrinfo.invalid", 80, 0, 0, 0),
    lambda: channel.getaddrinfo("c-ares.invalid", 80, callback=print),
):
    try:
        ask()
    except PermissionError:
        continue
    sys.exit("not refused")
socket.socket(type=socket.SOCK_DGRAM).sendto(b"allowed", ("127.0.0.1", int(port)))
"""


def test_the_demo_asks_for_no_address_beyond_loopback():
    command = [PYTHON, "-m", "tools.demo", "--port", "0"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as demo:
        try:
            log = next(found[1] for line in demo.stdout if (found := re.match(r" +Log +(.+)", line)))
            assert Path(log).with_name("refused.log").read_text() == ""
        finally:
            demo.terminate()
            demo.communicate()
    assert demo.returncode == 0
    assert not Path(log).exists()


def test_the_launcher_notes_and_refuses_each_way_of_asking(tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as name_server:
        name_server.bind((LOOPBACK, 0))
        port = str(name_server.getsockname()[1])
        subprocess.run([PYTHON, "-P", "-c", ASK, LAUNCHER, tmp_path / "record", port], check=True)
        assert name_server.recv(512) == b"allowed"
    ways = ("connect", "sendto", "getaddrinfo", "c-ares")
    assert (tmp_path / "record").read_text().split() == [f"{way}.invalid" for way in ways]
