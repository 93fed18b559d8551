"""A house with real devices, and what its owner does.

Times in its tests are UTC, in London. On 6 October 2025 the Moon is full, and on 20 October it is new.
"""

from unittest.mock import patch

from homeassistant.components import automation
from homeassistant.components.trace.util import async_get_trace, async_list_traces
from homeassistant.core import Context
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import setup_test_component_platform

from custom_components.lunation.calculator import Observer
from tests.devices import Blind, BlindEntity, Bulb, BulbEntity, Plug, PlugEntity
from tests.house import House, made_from

PATH, BED = "light.path", "cover.bed"
NIGHT = made_from("night_lighting", lights=[PATH])
CLOSE, REOPEN = made_from("close_cover", covers=[BED]), made_from("close_cover", covers=[BED], reopen=True)
# The Moon is behind a house from 22:05 until after 00:30 on 6 October, when the path wants 80%.
HOUSE_TO_THE_SOUTH = [[150, 0], [150, 70], [200, 70], [200, 0]]
LONGYEARBYEN = Observer(78.22, 15.65)


class Home(House):
    def __init__(self, *args):
        super().__init__(*args)
        self.things, self.groups = [], {}

    def add(self, thing):
        self.things.append(thing)
        return thing

    async def start(self, *args, **options):
        await super().start(*args, **{"update_interval_s": 3600} | options)

    async def boot(self, first_options=None):
        async def devices_first(hass, domain, config):
            if domain == "automation":
                await self._add_devices(hass)
            return await async_setup_component(hass, domain, config)

        with patch("tests.house.async_setup_component", devices_first):
            await super().boot(first_options)

    async def stop(self, **how):
        await super().stop(**how)
        for thing in self.things:
            thing.entity = None

    async def _add_devices(self, hass):
        groups = [{"platform": "group", "name": name, "entities": ids} for name, ids in self.groups.items()]
        for domain, kind, entity, more in (
            ("light", Bulb, BulbEntity, groups),
            ("switch", Plug, PlugEntity, []),
            ("cover", Blind, BlindEntity, []),
        ):
            entities = [entity(thing) for thing in self.things if type(thing) is kind]
            setup_test_component_platform(hass, domain, entities)
            assert await async_setup_component(hass, domain, {domain: [{"platform": "test"}, *more]})
        await hass.async_block_till_done()

    async def in_the_app(self, action, entity_id, **data):
        data, context = {"entity_id": entity_id, **data}, Context(user_id="owner")
        with patch.object(self.hass.auth, "async_get_user", _an_admin):
            await self.hass.services.async_call(*action.split("."), data, blocking=True, context=context)
            await self.settle()

    async def motion(self):
        await self.set("binary_sensor.motion", "on")
        await self.set("binary_sensor.motion", "off")

    async def taken_control_of(self, made):
        """Return what the editor's "Take control" makes of an automation."""
        inputs = await automation.async_get_blueprints(self.hass).async_inputs_from_config(made)
        return _plain(inputs.async_substitute())

    async def use(self, *automations):
        self.write_automations(*automations)
        await self.reload_automations()

    def repairs(self):
        """Return the key of each repair that is shown, with the entity that it names."""
        issues = (each for each in ir.async_get(self.hass).issues.values() if each.active)
        return sorted(
            (each.translation_key, (each.translation_placeholders or {}).get("entity_id")) for each in issues
        )

    async def last_response(self, name="night_lighting"):
        """Return the trigger's description and the action's response, from the latest trace."""
        *_, last = await async_list_traces(self.hass, "automation", f"automation.{name}")
        trace = await async_get_trace(self.hass, f"automation.{name}", last["run_id"])
        return trace["trigger"], next(step["due"] for step in steps_of(trace["trace"]) if "due" in step)


async def _an_admin(_):
    return type("User", (), {"is_admin": True})()


def _plain(value):
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, str) else value


def steps_of(value):
    if isinstance(value, dict):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from steps_of(item)


def lighting(**inputs):
    return made_from("night_lighting", **{"lights": [PATH]} | inputs)


def on_motion(*actions):
    trigger = {"trigger": "state", "entity_id": "binary_sensor.motion", "to": "on"}
    return {
        "id": "motion",
        "alias": "motion",
        "mode": "restart",
        "triggers": trigger,
        "actions": list(actions),
    }


def shine(level):
    return {"action": "light.turn_on", "target": {"entity_id": PATH}, "data": {"brightness_pct": level}}
