"""The home of `tools.live.household` carries on as a release left it, however its stores are laid out now.

It was left at night, with the path dimmed, the porch turned off and the blind opened, all by hand.
"""

import shutil
from datetime import timedelta

import pytest
from homeassistant import config as hass_config
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.common import at
from tests.promise.releases import RELEASES, open_stores, stores_of
from tools.live.hass import AMSTERDAM
from tools.live.household import BLUEPRINT_INPUTS, BY_HAND_PERCENT, CLOUDS, DEVICES, NIGHT
from tools.paths import INTEGRATION

EDIT = "# My own version.\n"
# 0.1.0 remembered nothing of its automations.
pytestmark = pytest.mark.parametrize("release", RELEASES[1:], ids=lambda release: release.name)


@pytest.fixture
def load_registries():
    """The test plugin would load them empty."""
    return False


@pytest.fixture
def blueprints(release, tmp_path):
    return shutil.copytree(release / "blueprints", tmp_path / "blueprints/automation/lunation")


@pytest.fixture
def start(hass, hass_storage, sim, release, blueprints, tmp_path):
    """Start two minutes after the release stopped. Return a list that collects all calls of actions."""

    async def start():
        shutil.copy(release / "automations.yaml", tmp_path)
        (tmp_path / "configuration.yaml").write_text(
            f"automation: !include automations.yaml\n{DEVICES.read_text()}"
        )
        sim.jump_to(NIGHT + timedelta(minutes=2))
        hass.set_state(CoreState.not_running)
        await hass.config.async_update(**AMSTERDAM)
        await open_stores(hass, hass_storage, stores_of(release))
        calls = async_capture_events(hass, EVENT_CALL_SERVICE)
        config = await hass_config.async_hass_config_yaml(hass)
        for domain in ("counter", "input_number", "template", "automation", "lunation"):
            assert await async_setup_component(hass, domain, config)
        await hass.async_start()
        await sim.settle()
        return calls

    return start


@pytest.fixture(params=["updated", "edited"])
async def calls(request, start, blueprints):
    """The home runs on today's blueprints, or on the release's, as it does for a user who edited them."""
    for path in blueprints.iterdir() if request.param == "edited" else ():
        path.write_text(EDIT + path.read_text("utf-8"), "utf-8")
    return await start()


def level(hass, name):
    return round((hass.states.get(f"light.{name}").attributes.get("brightness") or 0) / 2.55)


async def test_what_was_done_by_hand_stands_for_the_night(hass, sim, calls):
    await sim.run_for(minutes=20)
    assert level(hass, "steps") == 15
    assert [call.data for call in calls if call.data["domain"] in ("light", "cover")] == []

    await hass.services.async_call("input_number", "set_value", {"entity_id": CLOUDS, "value": 100})
    await sim.run_for(minutes=20)
    assert level(hass, "steps") > 25
    assert (level(hass, "path"), level(hass, "porch")) == (BY_HAND_PERCENT, 0)
    assert level(hass, "aquarium") == 30
    assert hass.states.get("cover.blind").state == "open"
    assert hass.states.get("counter.notices").state == "0"


async def test_the_automations_carry_on(hass, sim, calls):
    async def skip_to(when):
        sim.jump_to(at(when))
        await sim.run_for(minutes=20)

    await skip_to("2026-03-03 12:00")
    assert [level(hass, name) for name in ("path", "porch", "steps", "aquarium")] == [0] * 4
    # The Moon is still behind the skyline.
    await skip_to("2026-03-03 20:00")
    assert [level(hass, name) for name in ("path", "porch", "steps", "aquarium")] == [80, 80, 80, 30]
    await skip_to("2026-03-03 23:30")
    assert [level(hass, name) for name in ("path", "porch", "steps")] == [15] * 3
    assert hass.states.get("cover.blind").state == "closed"
    await skip_to("2026-03-04 04:30")
    assert hass.states.get("cover.blind").state == "open"
    assert hass.states.get("counter.notices").state == "0"
    # ephem has the next full moon on 2 April at 02:12, and the notice is due a day before.
    await skip_to("2026-04-01 02:00")
    assert hass.states.get("counter.notices").state == "1"


async def test_only_the_blueprints_that_the_user_left_alone_are_updated(start, blueprints):
    edited, deleted, *untouched = (blueprints / f"{name}.yaml" for name in reversed(BLUEPRINT_INPUTS))
    edited.write_text(own := EDIT + edited.read_text("utf-8"), "utf-8")
    deleted.unlink()
    await start()
    assert edited.read_text("utf-8") == own
    assert not deleted.exists()
    for path in untouched:
        assert path.read_bytes() == (INTEGRATION / "blueprints" / path.name).read_bytes()
