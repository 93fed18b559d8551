"""Local moonlight and moonlit, in London in the night after the full moon of 2025-10-07."""

import numpy as np
import pytest
from homeassistant.core import CoreState, State
from homeassistant.exceptions import ConditionError
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import mock_restore_cache_with_extra_data

from tests.automation.test_conditions import checker
from tests.common import LONDON, at
from tools import de440

NIGHT = "2025-10-07 23:30"
CLOUDS = "sensor.clouds"
# A house from 90° to 140° that stands 60° high: the Moon goes round it, not over it.
HOUSE = [[90, 0], [90, 60], [140, 60], [140, 0]]


def local(hass):
    return hass.states.get("sensor.lunation_local_moonlight")


def issues(hass):
    return [issue for issue in ir.async_get(hass).issues.values() if issue.domain == "lunation"]


def moonlit(sim):
    return sim.state("moonlit", "binary_sensor")


async def set_clouds(sim, value, entity_id=CLOUDS, **attributes):
    sim.hass.states.async_set(entity_id, value, attributes)
    await sim.settle()


def instants_s(body, measure):
    def function(times):
        elevation, azimuth, _ = de440.seen_from(LONDON.latitude, LONDON.longitude, body, times).altaz()
        return measure(elevation.degrees, azimuth.degrees)

    night = at("2025-10-07 12:00").timestamp(), at("2025-10-08 07:00").timestamp()
    return [time_s for time_s, _ in de440.zeros_s(function, *night, 1800)]


async def test_with_no_skyline_and_no_clouds_it_is_the_moonlight(hass, sim):
    await sim.start("2025-10-07 12:00", update_interval_s=3600)
    changes = sim.watch("binary_sensor.lunation_moonlit")
    await sim.run_until(at(NIGHT))
    assert local(hass).state == sim.state("moonlight") != "0.0"
    assert not local(hass).attributes.keys() & {"cloud_basis", "behind_skyline"}
    await sim.run_until(at("2025-10-08 07:00"))
    assert [state for _, state in changes] == ["on", "off"]
    _, dawn_s = instants_s(de440.SUN, lambda elevation, _: elevation + 6)
    assert changes[1][0].timestamp() == pytest.approx(dawn_s, abs=5)


async def test_a_house_hides_the_moon_to_the_second(hass, sim):
    await sim.start("2025-10-07 18:45", skyline=HOUSE, update_interval_s=3600)
    fired = await sim.automate(
        started=("moonlit_started", {}),
        ended=("moonlit_ended", {}),
        skyline=("event", {"kinds": ["Skyline rise", "skyline_set"]}),
    )
    hidden_s, clear_s = (
        instants_s(de440.MOON, lambda _, azimuth, edge=edge: np.sin(np.radians(azimuth - edge)))[0]
        for edge in (90, 140)
    )
    assert sim.time("next_skyline_set").timestamp() == pytest.approx(hidden_s, abs=5)
    assert sim.time("next_skyline_rise").timestamp() == pytest.approx(clear_s, abs=5)
    await sim.run_until(at("2025-10-07 21:30"))
    assert (local(hass).state, local(hass).attributes["behind_skyline"], moonlit(sim)) == ("0.0", True, "off")
    assert (float(sim.state("moonlight")) > 0.05, sim.state("above_horizon", "binary_sensor")) == (True, "on")
    await sim.run_until(at("2025-10-08 00:30"))
    assert (local(hass).state, moonlit(sim)) == (sim.state("moonlight"), "on")
    fired_s = {name: [when.timestamp() for when, _ in firings] for name, firings in fired.items()}
    assert (
        fired_s["ended"] + fired_s["started"]
        == fired_s["skyline"]
        == pytest.approx([hidden_s, clear_s], abs=5)
    )


async def test_a_skyline_trigger_without_a_skyline_says_so_once_and_keeps_its_other_kinds(sim, caplog):
    await sim.start("2025-10-07 12:00", update_interval_s=3600)
    fired = await sim.automate(rise=("event", {"kinds": ["skyline_rise", "moonrise"]}))
    await sim.run_for(hours=26)
    assert [trigger["kind"] for _, trigger in fired["rise"]] == ["moonrise"]
    assert caplog.text.count("its place has none") == 1


async def test_a_skyline_that_is_never_cleared(sim):
    await sim.start(NIGHT, skyline=[[0, 80], [180, 80]])
    assert (sim.state("next_skyline_rise"), sim.state("local_moonlight"), moonlit(sim)) == (
        "unknown",
        "0.0",
        "off",
    )


@pytest.mark.parametrize(
    ("entity_id", "state", "attributes", "percent", "basis"),
    [
        (CLOUDS, "0", {}, 0, "measured"),
        (CLOUDS, "80", {"unit_of_measurement": "%"}, 80, "measured"),
        (CLOUDS, "6", {"unit_of_measurement": "okta"}, 75, "measured"),
        ("weather.home", "sunny", {"cloud_coverage": 90}, 90, "measured"),
        ("weather.home", "unknown", {"cloud_coverage": 0}, 0, "measured"),
        ("weather.home", "clear-night", {}, 0, "condition"),
        ("weather.home", "partlycloudy", {"cloud_coverage": None}, 50, "condition"),
        ("weather.home", "rainy", {}, 100, "condition"),
        ("weather.home", "exceptional", {}, 100, "assumed_overcast"),
        ("weather.home", "unavailable", {"cloud_coverage": 0}, 100, "assumed_overcast"),
        ("weather.home", "sunny", {"cloud_coverage": [1]}, 100, "assumed_overcast"),
        (CLOUDS, "12", {"unit_of_measurement": "°C"}, 100, "assumed_overcast"),
        *((CLOUDS, bad, {}, 100, "assumed_overcast") for bad in ("unknown", "nan", "inf", "-1", "101", "")),
    ],
)
async def test_clouds_dim_it_at_once(hass, sim, entity_id, state, attributes, percent, basis):
    await set_clouds(sim, "33", entity_id, cloud_coverage=33)
    await sim.start(NIGHT, cloud_source=entity_id)
    await set_clouds(sim, state, entity_id, **attributes)
    assert (local(hass).attributes["cloud_cover"], local(hass).attributes["cloud_basis"]) == (percent, basis)
    # Kasten and Czeplak's formula, worked by hand.
    share = {0: 1, 50: 0.929, 75: 0.718, 80: 0.649, 90: 0.476, 100: 0.25}[percent]
    assert float(local(hass).state) == pytest.approx(float(sim.state("moonlight")) * share, abs=0.0011)


async def start_near_the_threshold(sim, **options):
    """Of 0.165 lx, 80% of cloud leaves 0.107, 90% leaves 0.079 and 100% leaves 0.041."""
    await sim.start(NIGHT, cloud_source=CLOUDS, moonlit_lux=0.09, **options)
    assert 0.15 < float(sim.state("moonlight")) < 0.18


@pytest.mark.parametrize(
    ("leeway", "states"), [(25, "on on on on off off on"), (0, "on off on off off off on")]
)
async def test_passing_clouds_do_not_make_it_flicker(hass, sim, leeway, states):
    await set_clouds(sim, "0")
    await start_near_the_threshold(sim, moonlit_hysteresis_percent=leeway)
    check, seen = await checker(hass, "is_moonlit", {}), []
    for percent in (80, 90, 80, 90, 100, 90, 80):
        await set_clouds(sim, str(percent))
        seen.append(moonlit(sim))
        assert check.async_check() is (seen[-1] == "on")
    assert seen == states.split()


async def test_a_reload_changes_nothing_and_fires_nothing(sim):
    await set_clouds(sim, "0")
    await start_near_the_threshold(sim)
    fired = await sim.automate(started=("moonlit_started", {}), ended=("moonlit_ended", {}))
    await set_clouds(sim, "90")
    await sim.reload()
    assert (moonlit(sim), fired) == ("on", {"started": [], "ended": []})
    await set_clouds(sim, "100")
    assert [len(fired[name]) for name in ("started", "ended")] == [0, 1]


@pytest.mark.parametrize(("before", "after"), [(True, "on"), (False, "off")])
async def test_a_restart_with_a_late_source_ends_as_it_was(hass, sim, before, after):
    hass.set_state(CoreState.starting)
    stored = State("binary_sensor.lunation_moonlit", after), {"was_moonlit": before}
    mock_restore_cache_with_extra_data(hass, [stored])
    await start_near_the_threshold(sim)
    assert (moonlit(sim), issues(hass)) == ("off", [])
    await set_clouds(sim, "90")
    assert moonlit(sim) == after


async def test_the_condition_says_when_its_place_is_not_running(hass, sim):
    await sim.start(NIGHT)
    check = await checker(hass, "is_moonlit", {})
    await hass.config_entries.async_unload(sim.entry.entry_id)
    with pytest.raises(ConditionError, match="not running"):
        check.async_check()


async def test_a_renamed_source_is_followed_and_a_deleted_one_reported(hass, sim, entity_registry):
    slider = {"min": 0, "max": 100, "initial": 10}
    assert await async_setup_component(hass, "input_number", {"input_number": {"clouds": slider}})
    await sim.start(NIGHT, cloud_source="input_number.clouds")
    changes = sim.watch("sensor.lunation_local_moonlight")
    entity_registry.async_update_entity("input_number.clouds", new_entity_id="input_number.sky")
    await sim.settle()
    assert (sim.entry.options["cloud_source"], changes, issues(hass)) == ("input_number.sky", [], [])
    await hass.services.async_call(
        "input_number", "set_value", {"entity_id": "input_number.sky", "value": 70}
    )
    await sim.settle()
    assert local(hass).attributes["cloud_cover"] == 70

    entity_registry.async_remove("input_number.sky")
    await sim.settle()
    (issue,) = issues(hass)
    assert issue.translation_placeholders == {"entity_id": "input_number.sky"}
    assert local(hass).attributes["cloud_basis"] == "assumed_overcast"
    await set_clouds(sim, "0", "input_number.sky")
    assert (issues(hass), local(hass).attributes["cloud_cover"]) == ([], 0)


async def test_a_source_that_is_gone_at_start_up_is_reported_until_it_is_dropped(hass, sim):
    await sim.start(NIGHT, cloud_source=CLOUDS)
    assert len(issues(hass)) == 1
    await sim.set_options(cloud_source=None)
    assert issues(hass) == []


async def test_setting_an_old_clock_changes_the_state_and_fires_nothing(sim):
    await sim.start("2025-10-02 12:00")
    fired = await sim.automate(started=("moonlit_started", {}), ended=("moonlit_ended", {}))
    sim.jump_to(at(NIGHT))
    await sim.run_for(minutes=6)
    assert (moonlit(sim), fired) == ("on", {"started": [], "ended": []})
    await sim.run_until(at("2025-10-08 06:00"))
    assert len(fired["ended"]) == 1
