import asyncio

from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lunation.diagnostics import async_get_config_entry_diagnostics
from tests.home import PATH
from tests.house import made_from

MOTION, DOOR, TANK = "binary_sensor.motion", "binary_sensor.door", "light.tank"
AUTOMATION = "automation.night_lighting"
OFF = {"action": "light.turn_off", "target": {"entity_id": PATH}}
LAMP = made_from("moon_lamp", lights=[TANK])


def named(made, name):
    return made | {"id": name, "alias": name}


def when(name, trigger, *actions):
    return {"id": name, "alias": name, "mode": "restart", "triggers": trigger, "actions": list(actions)}


def turns(entity_id, to):
    return {"trigger": "state", "entity_id": entity_id, "to": to}


def let_runs_wait(home):
    """Settling would wait for a run that waits for the clock."""

    async def settle():
        for _ in range(60):
            await asyncio.sleep(0)

    home.settle = settle


async def add_group(home, domain, name, members):
    """As the group helper makes one."""
    options = {"group_type": domain, "name": name, "entities": members, "hide_members": False, "all": False}
    entry = MockConfigEntry(domain="group", title=name, options=options)
    entry.add_to_hass(home.hass)
    assert await home.hass.config_entries.async_setup(entry.entry_id)
    await home.settle()


async def diagnostics(home, entity_id=PATH):
    return (await async_get_config_entry_diagnostics(home.hass, home.entry))["devices"][entity_id]
