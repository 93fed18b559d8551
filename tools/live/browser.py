"""A real Chromium, logged in to a real Home Assistant."""

import json
import time
from typing import Any

from playwright.async_api import Browser, Page, Playwright

from .hass import HomeAssistant
from .process import find_program

PROGRAM = find_program("chromium", "chromium-browser", "google-chrome")
# The address bar's pop-ups cost a second in each window. The rest repeat Playwright's, which this replaces.
DISABLED_FEATURES = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,MediaRouter,DialMediaRouteProvider,OptimizationHints,Translate,"
    "HttpsUpgrades,PaintHolding,NetworkTimeServiceQuerying,PreconnectToSearch,AimEnabled"
)


async def launch(playwright: Playwright) -> Browser:
    """Start the installed browser. It resolves no names, so it can reach only addresses."""
    return await playwright.chromium.launch(
        executable_path=PROGRAM,
        args=[
            "--disable-gpu",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            f"--disable-features={DISABLED_FEATURES}",
        ],
    )


async def new_page(
    browser: Browser, hass: HomeAssistant, tokens: dict[str, Any] | None = None, **context: Any
) -> Page:
    """Open a page with empty caches, as the owner unless other tokens are given."""
    login = {
        **(tokens or hass.tokens),
        "hassUrl": hass.url,
        "clientId": hass.url,
        "expires": (time.time() + 1800) * 1000,
    }
    stored: Any = [{"name": "hassTokens", "value": json.dumps(login)}]
    context.setdefault("timezone_id", "Europe/Amsterdam")
    fresh = await browser.new_context(
        storage_state={"cookies": [], "origins": [{"origin": hass.url, "localStorage": stored}]},
        service_workers="block",
        **context,
    )
    return await fresh.new_page()
