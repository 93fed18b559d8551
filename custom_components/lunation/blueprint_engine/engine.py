"""The automations that are running. This is loaded when the first of them does."""

from typing import Any

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, STATE_OFF, STATE_ON
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HomeAssistant, ServiceCall
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..errors import refusal
from ..faults import guarded
from .calls import Calls
from .controller import Controller, Shared
from .device_controller import DeviceController
from .devices import Devices
from .notice_controller import NoticeController
from .store import MAX_AUTOMATIONS, Memory
from .trigger import Why, watch_of


class Engine:
    """Hands each run to its automation's controller."""

    def __init__(self, hass: HomeAssistant, memory: Memory) -> None:
        self._hass, self._memory, self._devices = hass, memory, Devices(hass, memory)
        self._shared = Shared(hass, memory, self._devices, Calls(hass, self._devices), hass.loop.time())
        self._controllers: dict[str, Controller[Any]] = {}
        self._unsubscribe: CALLBACK_TYPE = lambda: None
        self._follow_automations()
        hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, guarded("Storing the devices", self._on_stop))

    def _follow_automations(self) -> None:
        self._unsubscribe()
        entity_ids = {record.entity_id for record in self._memory.automations.values()}
        on_change = guarded("Reading an automation's state", self._on_automation)
        self._unsubscribe = async_track_state_change_event(self._hass, entity_ids, on_change)

    def _on_automation(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        # Off counts too, since a restart before it is turned on again leaves no one to see that.
        if new and old and {old.state, new.state} == {STATE_OFF, STATE_ON}:
            for key, record in self._memory.automations.items():
                if record.entity_id == new.entity_id:
                    record.resume = True
                    self._memory.save()
                    if (controller := self._controllers.get(key)) and not controller.is_stopped:
                        controller.wake(Why("resume"))

    def _on_stop(self, _: Event) -> None:
        for device in self._devices.tracked.values():
            device.save()
        self._memory.save()

    def _controller(self, blueprint: str, entity_id: str) -> Controller[Any]:
        # An automation's own id outlasts a change of its name.
        registered = er.async_get(self._hass).async_get(entity_id)
        key = f"{blueprint} {registered.unique_id if registered else entity_id}"
        if (controller := self._controllers.get(key)) is None or controller.is_stopped:
            self._controllers = {key: each for key, each in self._controllers.items() if not each.is_stopped}
            if len(self._controllers) >= MAX_AUTOMATIONS:
                raise refusal("too_many_automations", most=MAX_AUTOMATIONS)
            kind = NoticeController if blueprint == "notice" else DeviceController
            controller = self._controllers[key] = kind(self._shared, key, blueprint)
        if controller.entity_id != entity_id:
            self._memory.automation(key).entity_id = entity_id
            self._memory.save()
            self._follow_automations()
        return controller

    async def async_step(self, call: ServiceCall) -> dict[str, Any]:
        """Answer the action."""
        controller = self._controller(call.data["blueprint"], call.data["automation"])
        return await controller.async_step(call, watch_of(self._hass, call.context))

    def diagnostics(self) -> dict[str, Any]:
        """Return each device's state."""
        return {entity_id: device.diagnostics() for entity_id, device in self._devices.tracked.items()}


@singleton(HassKey[Engine](f"{DOMAIN}.engine"), async_=True)
async def async_get_engine(hass: HomeAssistant) -> Engine:
    """Return the engine that all automations share."""
    return Engine(hass, await Memory.async_load(hass))
