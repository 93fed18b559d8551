"""The dashboard resource that loads the card on Cast, and into a page opened while Home Assistant starts.

The frontend is served some time before this integration, and an open page never hears of a script
that is added later. Dashboard resources are stored, so a page does get those. But any address of
ours would not answer yet, and the frontend tries only once. So the resource is a data URL: a tiny
script that asks for the card until it is there. It names no version, so an upgrade cannot outdate it.
"""

import asyncio

from homeassistant.core import HomeAssistant, callback

from ..const import DOMAIN
from ..parts import Part
from ..place import async_track_places, find_entry

# Under /api, because the frontend's service worker caches everything else.
CURRENT_SCRIPT_PATH = f"/api/{DOMAIN}/card.js"
# This start is how the resource is told from the user's own, so it never changes.
LOADER_MARK = "data:text/javascript,/*Lunation-card-loader*/"
LOADER_URL = (
    # The tries end after 17 minutes.
    f"{LOADER_MARK}(async()=>{{for(let n=1;n<=100&&!customElements.get('lunation-card');n++){{"
    # Cast has a root element of its own, and its page comes from another origin.
    "const hass=document.querySelector('home-assistant,hc-main')?.hass;"
    # A browser remembers a failed import, so each try has its own query.
    f"try{{await import((hass?.auth.data.hassUrl??location.origin)+'{CURRENT_SCRIPT_PATH}?'+n);break}}"
    # If Home Assistant was running before this try, Lunation is not coming: its folder may be gone.
    "catch{if(hass?.config?.state=='RUNNING')break;await new Promise(go=>setTimeout(go,200*n))}"
    "}})()"
)


async def async_reconcile(hass: HomeAssistant, one_at_a_time: asyncio.Lock) -> None:
    """Leave exactly one loader while there is a place, and none otherwise."""
    # The collection is no public API.
    lovelace = hass.data["lovelace"]
    if lovelace.resource_mode != "storage":
        return
    resources = lovelace.resources
    async with one_at_a_time:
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
    part = Part(hass, "card.loader:async_reconcile", asyncio.Lock())

    @callback
    def reconcile() -> None:
        hass.async_create_task(part.async_run(), f"{DOMAIN} card loader")

    async_track_places(hass, reconcile)
    reconcile()
