"""Wake a blueprint's automation when it may have something to do, and at no other time.

Each run of an automation writes to the recorder and the logbook, so the looking is done here.
"""

import asyncio
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HassJob, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_call_later, async_track_state_change_event
from homeassistant.util import dt as dt_util

from ..calculator import InputError
from ..const import DOMAIN
from ..local_light.light import SIGNAL_LIGHT
from ..place import Place, async_track_places, find_entry
from .action import ACTION, cloud_fraction
from .devices import is_known
from .store import async_get_memory
from .targets import BLUEPRINTS, STEP, Inputs, Wish


class Watch:
    """Fires at first, when a blueprint's wish changes, and when one of its entities needs attention."""

    def __init__(
        self, hass: HomeAssistant, options: Mapping[str, Any], fire: Callable[[dict[str, Any], str], object]
    ) -> None:
        self._hass, self._fire, self._entry_id = hass, fire, options.get(ATTR_CONFIG_ENTRY_ID)
        self._blueprint = BLUEPRINTS[options["blueprint"]]
        try:
            self._inputs: Inputs = self._blueprint.schema(options["inputs"])
        except probatio.Invalid:
            # Inputs may be templates, which only the action is given rendered. It also names what is wrong.
            self._inputs = {}
        self._entity_ids: list[str] = self._inputs.get("entities", [])
        self._wish: Wish | None = None
        self._wished_at, self._clouds = dt_util.utcnow(), 0.0
        self._fired_s: float | None = None
        self._stale = False
        self._looking: asyncio.Task[None] | None = None
        self._tick_job = HassJob(self._tick, f"{DOMAIN} blueprint", cancel_on_shutdown=True)
        self._cancel_timer: CALLBACK_TYPE = lambda: None
        self._unsubscribes = [
            async_track_places(hass, self._look),
            async_track_state_change_event(hass, self._entity_ids, self._on_entity),
        ]
        if source := self._inputs.get("clouds"):
            self._unsubscribes.append(async_track_state_change_event(hass, source, self._on_clouds))
        elif "clouds" in self._inputs:
            self._unsubscribes.append(async_dispatcher_connect(hass, SIGNAL_LIGHT, self._on_clouds))
        self._look()

    @callback
    def async_stop(self) -> None:
        """Never fire again."""
        for unsubscribe in self._unsubscribes:
            unsubscribe()
        self._cancel_timer()
        if self._looking:
            self._looking.cancel()

    @callback
    def _on_entity(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if new and not is_known(old) and (old is None or old.state != new.state):
            self._fired_s = None
            self._look()

    @callback
    def _on_clouds(self, _: object) -> None:
        entry = find_entry(self._hass, self._entry_id)
        if entry and cloud_fraction(self._hass, entry, self._inputs) != self._clouds:
            self._look()

    @callback
    def _tick(self, _: datetime) -> None:
        now, wish = dt_util.utcnow(), self._wish
        self._look(stale=not (wish and wish.until and self._wished_at <= now < wish.until))

    @callback
    def _look(self, *_: object, stale: bool = True) -> None:
        self._stale |= stale
        if self._looking is None:
            self._looking = self._hass.async_create_task(
                self._async_look(), f"{DOMAIN} look for a blueprint", eager_start=False
            )

    async def _async_look(self) -> None:
        memory, before = await async_get_memory(self._hass), self._wish
        while self._stale:
            self._stale = False
            self._wish = await self._async_wish()
        self._looking = None

        now = dt_util.utcnow()
        wait_s = STEP.total_seconds() - now.timestamp() % STEP.total_seconds()
        if self._wish and self._wish.until:
            wait_s = min(wait_s, (self._wish.until - now).total_seconds())
        self._cancel_timer()
        self._cancel_timer = async_call_later(self._hass, wait_s, self._tick_job)

        if self._is_starting():
            self._fired_s = None
        elif (
            self._fired_s is None
            or self._wish is None
            or self._wish != before
            or memory.wants_a_look(self._entity_ids, self._fired_s)
        ):
            self._fired_s = self._hass.loop.time()
            self._fire({}, "Lunation")

    def _is_starting(self) -> bool:
        """Return whether Lunation has yet to load. Its entry's next change then brings another look."""
        return not self._hass.services.has_service(DOMAIN, ACTION)

    async def _async_wish(self) -> Wish | None:
        """Return the wish, or None if only the action can tell, or tell why not."""
        entry = find_entry(self._hass, self._entry_id)
        if entry is None or not self._inputs:
            return None
        place = Place.of(self._hass, entry)
        self._wished_at = dt_util.utcnow().replace(microsecond=0)
        self._clouds = cloud_fraction(self._hass, entry, self._inputs)
        try:
            return await self._hass.async_add_executor_job(
                self._blueprint.wish, place, self._wished_at, self._inputs, self._clouds
            )
        except InputError:
            return None


async def async_attach_blueprint(
    hass: HomeAssistant, options: Mapping[str, Any], fire: Callable[[dict[str, Any], str], object]
) -> CALLBACK_TYPE:
    """Start a blueprint's trigger."""
    return Watch(hass, options, fire).async_stop
