"""Serve the dashboard card and have the frontend load it.

Its files are the same in every home and hold no data, so anyone may fetch them, from any origin:
Cast's page has its own. All that the card shows comes over the websocket, after a login.
"""

from hashlib import sha256
from pathlib import Path

from aiohttp import hdrs, web
from homeassistant.components import frontend
from homeassistant.components.http import HomeAssistantView
from homeassistant.core import HomeAssistant, callback

from ..const import DOMAIN
from ..parts import Part
from .loader import CURRENT_SCRIPT_PATH

FOLDER = Path(__file__).parent / "frontend"
_CONTENT_TYPES = {".js": "text/javascript", ".css": "text/css"}
_SCRIPT = "lunation-card.js"
_MAX_AGE_S = 31 * 86_400


def _list_files() -> tuple[str, dict[str, Path]]:
    """Return a fingerprint of the card's files, and the files by name."""
    paths = sorted(path for path in FOLDER.iterdir() if path.suffix in _CONTENT_TYPES)
    return sha256(b"".join(map(Path.read_bytes, paths))).hexdigest()[:12], {path.name: path for path in paths}


class FilesView(HomeAssistantView):
    """The card's files. Core's static paths answer only the origins that the user has listed."""

    url = f"/{DOMAIN}/{{fingerprint}}/{{name}}"
    name = f"{DOMAIN}:card"
    requires_auth = False
    cors_allowed = True

    def __init__(self, fingerprint: str, files: dict[str, Path]) -> None:
        self._fingerprint, self._files = fingerprint, files

    async def get(self, _request: web.Request, fingerprint: str, name: str) -> web.FileResponse:
        """Send a file."""
        # A page that stayed open through an upgrade may still ask for a part that loads on demand, and
        # today's is its best chance. A new page must not start from an old address, and mix the two.
        current = fingerprint == self._fingerprint
        if (path := self._files.get(name)) is None or (name == _SCRIPT and not current):
            raise web.HTTPNotFound
        headers: dict[str, str] = {
            hdrs.CONTENT_TYPE: _CONTENT_TYPES[path.suffix],
            hdrs.CACHE_CONTROL: f"public, max-age={_MAX_AGE_S}" if current else "no-store",
            # Or a proxy would hand Cast the copy that another page was sent.
            hdrs.VARY: hdrs.ORIGIN,
        }
        return web.FileResponse(path, headers=headers)


class CurrentScriptView(HomeAssistantView):
    """One lasting address that leads to this version's script."""

    url = CURRENT_SCRIPT_PATH
    name = f"api:{DOMAIN}:card"
    requires_auth = False
    cors_allowed = True

    def __init__(self, script_url: str) -> None:
        self._script_url = script_url

    async def get(self, _request: web.Request) -> web.Response:
        """Import the script. After a redirect, a browser would run it a second time."""
        return web.Response(
            text=f'import "{self._script_url}";',
            content_type="text/javascript",
            headers={hdrs.CACHE_CONTROL: "no-store"},
        )


@callback
def async_add_to_pages(hass: HomeAssistant, script_url: str) -> None:
    """Have every page that is opened from now on load the card."""
    frontend.add_extra_js_url(hass, script_url)


@callback
def async_offer_to_loader(hass: HomeAssistant, script_url: str) -> None:
    """Answer the dashboard resource."""
    hass.http.register_view(CurrentScriptView(script_url))


async def async_setup_card(hass: HomeAssistant) -> None:
    """Register the card, if this Home Assistant has a frontend."""
    if "frontend" not in hass.config.components:
        return
    fingerprint, files = await hass.async_add_executor_job(_list_files)
    # The version is in the folder, not a query, so that it also covers the imported modules.
    script_url = FilesView.url.format(fingerprint=fingerprint, name=_SCRIPT)
    hass.http.register_view(FilesView(fingerprint, files))
    # Either way alone gets the card into a page, so neither's fault may stop the other.
    await Part(hass, "card.serving:async_add_to_pages", script_url).async_run()
    await Part(hass, "card.serving:async_offer_to_loader", script_url).async_run()
    await Part(hass, "card.loader:async_keep_loader").async_run()
