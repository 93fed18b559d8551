"""Serve the dashboard card and have the frontend load it."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

FOLDER = Path(__file__).parent / "frontend"


def _fingerprint() -> str:
    return sha256(b"".join(path.read_bytes() for path in sorted(FOLDER.glob("*.js")))).hexdigest()[:12]


async def async_setup_card(hass: HomeAssistant) -> None:
    """Register the card, if this Home Assistant has a frontend."""
    if "frontend" not in hass.config.components:
        return
    # The version is in the folder, not a query, so that it also covers the imported modules.
    url = f"/{DOMAIN}/{await hass.async_add_executor_job(_fingerprint)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(FOLDER), cache_headers=True)])
    add_extra_js_url(hass, f"{url}/lunation-card.js")
