"""Run `hass` with its mDNS resolver kept on loopback, and away from this machine's Bluetooth.

Home Assistant's HTTP client opens mDNS sockets on every interface, and its ESPHome integration
looks for adapters on the system bus. No setting prevents either.
"""

import os
import sys

from homeassistant.__main__ import main
from homeassistant.components import zeroconf

if __name__ == "__main__":
    zeroconf._async_get_zc_args = lambda hass: {"interfaces": ["127.0.0.1"], "unicast": True}
    os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = f"unix:path={os.devnull}"
    sys.exit(main())
