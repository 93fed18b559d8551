"""Run `hass` with its mDNS resolver kept on loopback.

Home Assistant's HTTP client opens mDNS sockets on every interface, and no setting prevents it.
"""

import sys

from homeassistant.__main__ import main
from homeassistant.components import zeroconf

if __name__ == "__main__":
    zeroconf._async_get_zc_args = lambda hass: {"interfaces": ["127.0.0.1"], "unicast": True}
    sys.exit(main())
