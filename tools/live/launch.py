"""Run `hass` kept to loopback, and away from this machine's Bluetooth.

Home Assistant's HTTP client opens mDNS sockets on every interface, its network integration asks for
routes to the internet, and its ESPHome integration looks for adapters on the system bus. No setting
prevents these. Any other request for a host but this one is refused, and noted in `refused.log`.
"""

import os
import socket
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pycares
from homeassistant.__main__ import main
from homeassistant.components import zeroconf
from homeassistant.components.network import util as network

LOOPBACK = "127.0.0.1"
OWN_HOSTS = (LOOPBACK, "::1", "localhost", None)
_SENDING = frozenset({"socket.connect", "socket.sendto", "socket.sendmsg"})
_RESOLVING = frozenset({"socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"})
_MDNS_GROUP = "224.0.0.251"


def keep_to_loopback(record: Path) -> None:
    """From now on, note and refuse each request for another host, before anything is sent."""
    record.touch()

    def check(host: object) -> None:
        if host not in OWN_HOSTS:
            with record.open("a") as file:
                print(host, file=file)
            raise PermissionError(f"{host} is beyond loopback")

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event in _RESOLVING:
            check(arguments[0])
        elif event in _SENDING:
            sender, address = arguments
            over_ip = address and sender.family in (socket.AF_INET, socket.AF_INET6)
            # A multicast from a loopback address stays on that interface.
            if over_ip and (address[0], sender.getsockname()[0]) != (_MDNS_GROUP, LOOPBACK):
                check(address[0])

    def checked(ask: Callable[..., None]) -> Callable[..., None]:
        def method(channel: object, host: str, *arguments: object, **named: object) -> None:
            check(host)
            ask(channel, host, *arguments, **named)

        return method

    sys.addaudithook(audit)
    # The HTTP client resolves names with c-ares, whose sockets Python does not see.
    for name in ("getaddrinfo", "gethostbyaddr", "query", "search"):
        setattr(pycares.Channel, name, checked(getattr(pycares.Channel, name)))


if __name__ == "__main__":
    keep_to_loopback(Path("refused.log").resolve())
    zeroconf._async_get_zc_args = lambda hass: {"interfaces": [LOOPBACK], "unicast": True}
    network.async_get_source_ip = lambda target_ip: LOOPBACK
    os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = f"unix:path={os.devnull}"
    sys.exit(main())
