"""Serve the dashboard card and have the frontend load it."""

from hashlib import sha256
from pathlib import Path

from aiohttp import hdrs, web
from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import HomeAssistantView, StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN
from .loader import CURRENT_SCRIPT_PATH, async_keep_loader

FOLDER = Path(__file__).parent / "frontend"


def _fingerprint() -> str:
    return sha256(b"".join(path.read_bytes() for path in sorted(FOLDER.glob("*.js")))).hexdigest()[:12]


class CurrentScriptView(HomeAssistantView):
    """One lasting address that leads to this version's script. Like that script, it is public."""

    url = CURRENT_SCRIPT_PATH
    name = f"api:{DOMAIN}:card"
    requires_auth = False

    def __init__(self, script_url: str) -> None:
        self._script_url = script_url

    async def get(self, _request: web.Request) -> web.Response:
        """Import the script. After a redirect, a browser would run it a second time."""
        return web.Response(
            text=f'import "{self._script_url}";',
            content_type="text/javascript",
            headers={hdrs.CACHE_CONTROL: "no-store"},
        )


async def async_setup_card(hass: HomeAssistant) -> None:
    """Register the card, if this Home Assistant has a frontend."""
    if "frontend" not in hass.config.components:
        return
    # The version is in the folder, not a query, so that it also covers the imported modules.
    url = f"/{DOMAIN}/{await hass.async_add_executor_job(_fingerprint)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(FOLDER), cache_headers=True)])
    script_url = f"{url}/lunation-card.js"
    add_extra_js_url(hass, script_url)
    hass.http.register_view(CurrentScriptView(script_url))
    async_keep_loader(hass)
