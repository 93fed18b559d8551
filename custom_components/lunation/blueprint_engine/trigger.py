"""Wake a blueprint's automation when it has something to do, and at no other time.

Each run writes to the recorder and the logbook, so the looking is done by the automation's controller.
A trigger is not told whose it is. It fires once when it is attached, and the action, which is told,
knows it by the run's context.
"""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from typing import Any, NamedTuple

from homeassistant.const import ATTR_DOMAIN, EVENT_SERVICE_REGISTERED
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.template import is_template_string
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..faults import guarded
from ..place import find_entry
from .timer import Timer

ACTION = "blueprint_step"
# The waits between runs that a condition stops. The last is repeated.
BLOCKED_RETRY_S = (60, 120, 300)
_FIRED = HassKey[dict[str, "Watch"]](f"{DOMAIN}.blueprint_runs")

type Fire = Callable[[dict[str, Any], str, Context], asyncio.Task[Any]]


class Why(NamedTuple):
    """Why the trigger fires: a key of `DESCRIPTIONS`, and the entity concerned."""

    reason: str
    entity_id: str | None = None


# Each follows "Triggered by the" in a trace. Home Assistant does not translate these.
DESCRIPTIONS = {
    "loaded": "loading of the automation",
    "blocked": "next try after a condition stopped a run",
    "templates": "five-minute look at the inputs' templates",
    "place": "change of the place",
    "day": "daylight",
    "night": "night and its moonlight",
    "full_moonlight": "full moonlight",
    "quiet_hours": "quiet hours",
    "motion": "motion",
    "only_while_off": "'only while' entity being off",
    "moon_phase": "Moon's phase and height",
    "moon_down": "Moon being down",
    "moon_in_window": "Moon coming to the window",
    "moon_was_in_window": "closing that was missed",
    "no_moon_in_window": "Moon having left the window",
    "door_open": "open door",
    "no_answer": "command that was not obeyed",
    "undone": "command that was undone",
    "power_cut": "power cut",
    "changed_while_down": "change while Home Assistant was down",
    "held": "change by hand",
    **dict.fromkeys(("held_call", "held_wall", "held_found"), "return to a level chosen by hand"),
    "resume": "handover to the automation",
    "hold_end": "end of a change by hand",
    "boost_end": "end of a sensor's boost",
    "notice": "event to tell of",
    "notice_failed": "notice that could not be sent",
}


class Watch:
    """One attached trigger."""

    def __init__(self, hass: HomeAssistant, options: Mapping[str, Any], fire: Fire) -> None:
        self._hass, self._fire = hass, fire
        self._fired = hass.data.setdefault(_FIRED, {})
        # Only the action is given its inputs rendered, so only a run can show that they have changed.
        self.has_templates = is_template_string(str(list(options["inputs"].values())))
        # Whether the last run ended before it came to the action.
        self.is_blocked = False
        self.is_stopped = False
        self.attached_at = dt_util.utcnow()
        self.on_change: CALLBACK_TYPE = lambda: None
        self._blocked_runs = 0
        self._why: Why | None = None
        self._on_its_way: str | None = None
        self._on_failure: dict[str, CALLBACK_TYPE] = {}
        self._timer = Timer(hass, partial(self.wake, Why("blocked")))
        self.fire_now = guarded("A blueprint's trigger", self._fire_now)
        self._unsubscribe = hass.bus.async_listen(EVENT_SERVICE_REGISTERED, self._on_action, _is_ours)
        self.wake(Why("loaded"))

    @callback
    def async_stop(self) -> None:
        """Never fire again."""
        self.is_stopped = True
        self._unsubscribe()
        self._timer.set(inf)
        self.on_change()

    @callback
    def _on_action(self, _: object) -> None:
        if self._why:
            self._hass.async_create_task(self._async_fire(), eager_start=False)

    def wake(self, why: Why, *, soon: bool = True) -> None:
        """Fire once for all that happens just now. Without `soon`, the caller goes on to `fire_now`."""
        if self._why is None:
            self._why = why
            if soon:
                self._hass.async_create_task(self._async_fire(), f"{DOMAIN} blueprint", eager_start=False)

    def forget_wake(self) -> None:
        """Do not fire for what a run is being told just now."""
        self._why = None

    async def _async_fire(self) -> None:
        self.fire_now()

    def _fire_now(self, context: Context | None = None, command: Mapping[str, Any] | None = None) -> None:
        """Fire for what has woken it. A command in the trigger's variables need not wait for the action."""
        why = self._why
        if why is None or self.is_stopped or not self._hass.services.has_service(DOMAIN, ACTION):
            return
        self._why = None
        if self._on_its_way:
            # That run has yet to ask what is due.
            return
        self._timer.set(self._hass.loop.time() + BLOCKED_RETRY_S[-1])
        context = context or Context()
        description = DESCRIPTIONS[why.reason] + (f" ({why.entity_id})" if why.entity_id else "")
        self._fired[context.id], self._on_its_way = self, context.id
        try:
            run = self._fire({**why._asdict(), **(command or {})}, description, context)
            run.add_done_callback(partial(self._on_run_end, context.id))
        except Exception:
            self._on_its_way = None
            self._fired.pop(context.id, None)
            raise

    def note_step(self, context: Context, on_failure: CALLBACK_TYPE | None = None) -> None:
        """Note that a run has come to the action, and what to do if it then ends in an error."""
        if context.parent_id == self._on_its_way:
            self._on_its_way, self.is_blocked, self._blocked_runs = None, False, 0
            self._timer.set(inf)
        if on_failure and context.parent_id:
            self._on_failure[context.parent_id] = on_failure

    def _on_run_end(self, context_id: str, run: asyncio.Task[Any]) -> None:
        del self._fired[context_id]
        on_failure = self._on_failure.pop(context_id, None)
        # An automation logs its own error, and then returns nothing.
        if on_failure and not run.cancelled() and (run.exception() or run.result() is None):
            on_failure()
        if context_id == self._on_its_way and not self.is_stopped:
            wait_s = BLOCKED_RETRY_S[min(self._blocked_runs, len(BLOCKED_RETRY_S) - 1)]
            self._timer.set(self._hass.loop.time() + wait_s)
            self._on_its_way, self._blocked_runs = None, self._blocked_runs + 1
            if not self.is_blocked:
                self.is_blocked = True
                self.on_change()


@callback
def _is_ours(data: Mapping[str, Any]) -> bool:
    return bool(data[ATTR_DOMAIN] == DOMAIN)


def watch_of(hass: HomeAssistant, context: Context) -> Watch | None:
    """Return the trigger that began a run, if it was one of ours."""
    return hass.data.get(_FIRED, {}).get(context.parent_id or "")


async def async_attach_blueprint(
    hass: HomeAssistant, options: Mapping[str, Any], fire: Fire
) -> CALLBACK_TYPE:
    """Start a blueprint's trigger."""
    if DOMAIN not in hass.config.components and find_entry(hass, None) is None:
        # With no place, nothing else would load the action, which says that the place is gone.
        hass.async_create_task(async_setup_component(hass, DOMAIN, {}), eager_start=False)
    return Watch(hass, options, fire).async_stop
