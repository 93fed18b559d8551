"""Put the blueprints in the configuration folder, and keep up to date those that are still ours.

The store holds the digest of each file as it was last installed. So any later release can tell an
edited file from one of ours, and a deleted file from one that was never there.
"""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import automation
from homeassistant.const import SERVICE_RELOAD, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError, write_utf8_file

from ..const import DOMAIN, LOGGER

SHIPPED = Path(__file__).parents[1] / "blueprints"
STORAGE_KEY = f"{DOMAIN}.blueprints"
STORAGE_VERSION = 1
# The first release kept no record, since its zip put these in place.
FIRST_DIGESTS = {
    "close_cover.yaml": "72947afc7529f60835c7434a10178dd166a03d59f2708647ba931a38a6f619af",
    "moon_lamp.yaml": "7a287f9a9d7eb1275a778e848a5061789f629ae7de8debda03cdcedfebc746b2",
    "night_lighting.yaml": "dc4972c08fb35bc817d24f36aace497a8edddf1cfb4ca5e818eaf2df3b8b6533",
    "notice.yaml": "d9901f39d0c11871b732b32a75c5f1e94dbaa3eb807dd022402e0d598a2cd083",
}


def _digest(path: Path) -> str:
    # A copy by way of Windows is no edit.
    return sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def _left_by_first_release(folder: Path, has_run: bool) -> dict[str, str]:
    """Return the record that the first release would have kept. Its four files came together."""
    present = sum((folder / name).exists() for name in FIRST_DIGESTS)
    return FIRST_DIGESTS if folder.is_dir() and (has_run or present > len(FIRST_DIGESTS) / 2) else {}


def _install(folder: Path, record: dict[str, str] | None, has_run: bool) -> tuple[dict[str, str], list[str]]:
    """Return the new record, and the names of the files that were written."""
    installed, written = dict(record or {}), []
    try:
        if record is None:
            installed |= _left_by_first_release(folder, has_run)
        for source in sorted(SHIPPED.glob("*.yaml")):
            name, target, shipped = source.name, folder / source.name, _digest(source)
            found = _digest(target) if target.is_file() else None
            ours = found in (installed.get(name), FIRST_DIGESTS.get(name)) if found else name not in installed
            if found != shipped and ours and not target.is_symlink():
                folder.mkdir(parents=True, exist_ok=True)
                # All or nothing, since half a file would pass for an edit.
                write_utf8_file(str(target), source.read_bytes(), mode="wb")
                written.append(name)
                found = shipped
            if found == shipped or name not in installed:
                installed[name] = shipped
    except (OSError, WriteError) as error:
        LOGGER.warning("The blueprints in %s could not be brought up to date: %s", folder, error)
    return installed, written


async def _async_take_up(hass: HomeAssistant, names: list[str]) -> None:
    """Have the editor and the automations that are already loaded read the new files."""
    await automation.async_get_blueprints(hass).async_reset_cache()
    in_use = any(automation.automations_with_blueprint(hass, f"{DOMAIN}/{name}") for name in names)
    # An automation whose blueprint was missing does not say which it is.
    broken = any(state.state == STATE_UNAVAILABLE for state in hass.states.async_all(automation.DOMAIN))
    if in_use or broken:
        try:
            await hass.services.async_call(automation.DOMAIN, SERVICE_RELOAD, blocking=True)
        except HomeAssistantError as error:
            LOGGER.warning("Reload the automations to use the new blueprints: %s", error)


async def async_install_blueprints(hass: HomeAssistant) -> None:
    """Install or update the blueprints. The manifest has the automations set up before this."""
    store = Store[dict[str, dict[str, str]]](hass, STORAGE_VERSION, STORAGE_KEY)
    record: dict[str, str] | None = None
    match await store.async_load():
        case {"digests": dict(digests)}:
            record = digests
    has_run = any(entity.platform == DOMAIN for entity in er.async_get(hass).entities.values())
    folder = Path(hass.config.path("blueprints", automation.DOMAIN, DOMAIN))
    installed, written = await hass.async_add_executor_job(_install, folder, record, has_run)
    if installed != record:
        await store.async_save({"digests": installed})
    if written and automation.DOMAIN in hass.config.components:
        await _async_take_up(hass, written)
