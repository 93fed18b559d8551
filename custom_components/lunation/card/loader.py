"""The dashboard resource that loads the card into a page opened while Home Assistant starts.

The frontend is served some time before this integration, and an open page never hears of a script
that is added later. Dashboard resources are stored, so a page does get those. But any address of
ours would not answer yet, and the frontend tries only once. So the resource is a data URL: a tiny
script that asks for the card until it is there. It names no version, so an upgrade cannot outdate it.
"""

import asyncio

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry, ConfigEntryChange
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import DOMAIN, LOGGER
from ..place import find_entry

# Under /api, because the frontend's service worker caches everything else.
CURRENT_SCRIPT_PATH = f"/api/{DOMAIN}/card.js"
# This start is how the resource is told from the user's own, so it never changes.
LOADER_MARK = "data:text/javascript,/*Lunation-card-loader*/"
# A browser remembers a failed import, so each try has its own query. They end after 17 minutes.
LOADER_URL = (
    f"{LOADER_MARK}for(let n=1;n<=100&&!customElements.get('lunation-card');n++)"
    f"try{{await import(location.origin+'{CURRENT_SCRIPT_PATH}?'+n);break}}"
    "catch{await new Promise(go=>setTimeout(go,200*n))}"
)


async def _async_reconcile(hass: HomeAssistant) -> None:
    """Leave exactly one loader while there is a place, and none otherwise."""
    lovelace = hass.data["lovelace"]
    if lovelace.resource_mode != "storage":
        return
    resources = lovelace.resources
    # The collection is read from disk on first use, and looks empty until then.
    await resources.async_get_info()
    missing = find_entry(hass, None) is not None
    for item in list(resources.async_items()):
        if missing and (item["url"], item["type"]) == (LOADER_URL, "module"):
            missing = False
        elif item["url"].startswith(LOADER_MARK):
            await resources.async_delete_item(item["id"])
    if missing:
        await resources.async_create_item({"res_type": "module", "url": LOADER_URL})


@callback
def async_keep_loader(hass: HomeAssistant) -> None:
    """Add and remove the resource as places come and go."""
    one_at_a_time = asyncio.Lock()
    warned = False

    async def reconcile() -> None:
        nonlocal warned
        async with one_at_a_time:
            try:
                await _async_reconcile(hass)
            # The collection is no public API, and the card works without it.
            except Exception as error:
                if not warned:
                    LOGGER.warning("Dashboards opened during start-up may need a reload: %r", error)
                warned = True

    @callback
    def entry_changed(_change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            hass.async_create_task(reconcile(), f"{DOMAIN} card loader")

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed)
