"""What the blueprints' automations have done, kept on disk so that a restart neither repeats nor skips it."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from .devices import Progress
from .targets import Wish

STORAGE_KEY = f"{DOMAIN}.memory"
STORAGE_VERSION = 1
# No one says that an automation was deleted, so the one longest unheard of makes room.
MOST_AUTOMATIONS = 200
REMEMBERED_NOTICES = 32
# A computer with no battery starts with an old time. This is how long it is given to learn the right one.
CLOCK_WAIT_S = 900


class Memory:
    """Each automation's progress with its entities, and the notices that it has given."""

    def __init__(self, hass: HomeAssistant, store: Store[dict[str, Any]], stored: dict[str, Any]) -> None:
        self._hass, self._store = hass, store
        self._started_s = hass.loop.time()
        self._progress: dict[str, dict[str, Progress]] = {
            automation: {entity_id: Progress(**fields) for entity_id, fields in entities.items()}
            for automation, entities in stored.get("progress", {}).items()
        }
        self._told: dict[str, list[str]] = dict(stored.get("told", {}))
        self._saved = self._stored()
        self._unsubscribe: CALLBACK_TYPE = lambda: None
        self._subscribe()

    def knows(self, automation: str) -> bool:
        """Return whether anything is remembered of an automation."""
        return automation in self._progress or automation in self._told

    @callback
    def assume_done(self, automation: str, wish: Wish, entity_ids: Iterable[str]) -> None:
        """Begin the memory of an automation that ran before it had one, with the wish of its last run."""
        self._progress[automation] = {entity_id: Progress.after(wish) for entity_id in entity_ids}
        self._subscribe()

    @callback
    def take_entities(self, automation: str, wish: Wish, entity_ids: list[str], now: datetime) -> list[str]:
        """Return the entities that must be sent the wish's level now."""
        known, loop_s, due = self._progress.pop(automation, {}), self._hass.loop.time(), []
        self._progress[automation] = current = {}
        for entity_id in dict.fromkeys(entity_ids):
            state = self._hass.states.get(entity_id)
            if (progress := known.get(entity_id)) is None:
                progress = Progress.after(wish)
                progress.owed = wish.from_the_start
            current[entity_id] = progress
            if progress.since_s > now.timestamp() and loop_s - self._started_s < CLOCK_WAIT_S:
                progress.look_again_s = loop_s
                continue
            progress.take_up(wish, state, now.timestamp())
            if progress.needs_command(wish.level, state, loop_s):
                due.append(entity_id)
        if current.keys() != known.keys():
            self._subscribe()
        self._save()
        return due

    @callback
    def take_notices(self, automation: str, wish: Wish, begun: datetime) -> list[dict[str, Any]]:
        """Return the events to tell of now. With no memory, those due before `begun` count as told."""
        told = self._told.pop(automation, [notice.key for notice in wish.notices if notice.due <= begun])
        news = [notice for notice in wish.notices if notice.key not in told]
        kept = max(REMEMBERED_NOTICES, 2 * len(wish.notices))
        self._told[automation] = [*told, *(notice.key for notice in news)][-kept:]
        self._save()
        return [notice.event for notice in news]

    def wants_a_look(self, entity_ids: Iterable[str], last_look_s: float) -> bool:
        """Return whether an entity has come to need attention since a time of the event loop."""
        return any(
            progress.look_again_s is not None
            and last_look_s <= progress.look_again_s <= self._hass.loop.time()
            for entity_id in entity_ids
            for progress in self._progress_of(entity_id)
        )

    def _progress_of(self, entity_id: str) -> Iterator[Progress]:
        return (entities[entity_id] for entities in self._progress.values() if entity_id in entities)

    def _subscribe(self) -> None:
        self._unsubscribe()
        entity_ids = {entity_id for entities in self._progress.values() for entity_id in entities}
        self._unsubscribe = async_track_state_change_event(self._hass, entity_ids, self._observe)

    @callback
    def _observe(self, event: Event[EventStateChangedData]) -> None:
        for progress in self._progress_of(event.data["entity_id"]):
            progress.observe(event.data["old_state"], event.data["new_state"], self._hass.loop.time())
        self._save()

    def _stored(self) -> dict[str, Any]:
        return {
            "progress": {
                automation: {entity_id: progress.stored() for entity_id, progress in entities.items()}
                for automation, entities in list(self._progress.items())[-MOST_AUTOMATIONS:]
            },
            "told": dict(list(self._told.items())[-MOST_AUTOMATIONS:]),
        }

    def _save(self) -> None:
        # At once, since a power cut gives no warning. Levels are not stored, so this is a few writes a day.
        if (stored := self._stored()) != self._saved:
            self._saved = stored
            self._store.async_delay_save(lambda: stored)


@singleton(HassKey[Memory](STORAGE_KEY), async_=True)
async def async_get_memory(hass: HomeAssistant) -> Memory:
    """Return the memory that all automations share."""
    store = Store[dict[str, Any]](hass, STORAGE_VERSION, STORAGE_KEY, atomic_writes=True)
    try:
        return Memory(hass, store, await store.async_load() or {})
    except (AttributeError, TypeError, ValueError, HomeAssistantError) as error:
        LOGGER.warning("The blueprints' memory could not be read, and begins anew: %s", error)
        return Memory(hass, store, {})
