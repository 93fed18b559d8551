import tempfile
from unittest.mock import PropertyMock, patch

import pytest
from hypothesis import HealthCheck, settings
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

from tests.simulation import Simulation, quick_clocks

# The same examples on every run. The test plugin's automatic fixtures hold no state that matters here.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=300,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--whole-year", action="store_true", help="run the endurance test for a simulated year")
    parser.addoption("--nights", default="0:100", help="the seeds of the random houses, as FIRST:END")


def pytest_collection_modifyitems(items):
    """Begin with the slow files, so that no process is left alone with one at the end."""
    slow_files = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow_files)


@pytest.fixture(scope="session", autouse=True)
def own_temporary_folder(tmp_path_factory):
    """Core keeps uploads under one fixed name, which a test in another process would delete."""
    with patch.object(tempfile, "tempdir", str(tmp_path_factory.mktemp("tmp"))):
        yield


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture
async def sim(hass, freezer, enable_custom_integrations, monkeypatch):
    # Debug mode takes a stack trace for every timer, and calls each step of the clock a slow callback.
    hass.loop.set_debug(False)
    with quick_clocks(freezer, monkeypatch):
        yield Simulation(hass, freezer, monkeypatch)
    if hass.services.has_service("automation", "turn_off"):
        await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, blocking=True)


@pytest.fixture
def all_entities():
    with patch(
        "homeassistant.helpers.entity.Entity.entity_registry_enabled_default", PropertyMock(return_value=True)
    ):
        yield


@pytest.fixture
def hass_config_dir(tmp_path):
    """Lunation installs its blueprints there."""
    return str(tmp_path)
