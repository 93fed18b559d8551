"""When messages go out, on a simulated clock. test_mosquitto.py has the real broker."""

from itertools import pairwise
from unittest.mock import patch

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.setup import async_setup_component
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from tests.common import BERLIN, OULU, at


async def test_off_by_default(sim, broker):
    await sim.start("2026-03-24")
    await sim.run_for(hours=1)
    assert broker.sent == []


@pytest.mark.parametrize("interval_min", [15, 1440])
async def test_next_is_the_time_of_the_next_message(sim, broker, interval_min):
    # In two days Oulu has a change of phase name, a rise and a set.
    await sim.start(
        "2024-10-10 00:07", OULU, mqtt_enabled=True, mqtt_interval_min=interval_min, update_interval_s=3600
    )
    await sim.run_for(days=2)
    states = broker.states()
    for (_, earlier), (sent_s, later) in pairwise(states):
        assert earlier["next"] == sent_s == later["at"]
    extra_s = [sent_s for sent_s, _ in states[1:] if sent_s % (60 * interval_min)]
    # USNO has the first quarter at 18:55 on the 10th.
    expected = {"10-10 06:55": 60, "10-11 06:55": 60, "10-11 17:05:58": 5, "10-11 17:25:26": 5}
    for sent_s, (when, bound_s) in zip(extra_s, expected.items(), strict=True):
        assert abs(sent_s - at(f"2024-{when}").timestamp()) <= bound_s
    assert len(states) == 5 + 2 * 1440 // interval_min


async def test_values_go_only_when_they_change_and_state_goes_last(sim, broker):
    await sim.start("2026-03-24", mqtt_enabled=True, picture_enabled=True, mqtt_qos=1)
    await sim.run_for(hours=6)
    last = {}
    for (sent_s, topic, payload, qos), following in zip(broker.sent, [*broker.sent[1:], [0]], strict=True):
        assert (last.get(topic) != payload, qos) == (True, 1)
        assert topic.endswith("/state") == (following[0] != sent_s)
        last[topic] = payload
    assert sum(topic.endswith("/value/zodiac") for _, topic, _, _ in broker.sent) == 1


async def test_it_agrees_with_the_sensors_and_follows_home_assistants_settings(hass, sim, broker):
    await sim.start("2022-02-11 00:00", BERLIN, mqtt_enabled=True)
    state = broker.states()[-1][1]
    for key in ("phase", "illumination", "age", "distance", "zodiac"):
        assert str(state[key]) == sim.state(key) == broker.retained[f"lunation/home/value/{key}"]
    assert state["rise"] == "10:39"

    hass.config.units = US_CUSTOMARY_SYSTEM
    await hass.config.async_update(language="de", time_zone="Europe/Berlin")
    await sim.settle()
    changed = broker.states()[-1][1]
    assert (changed["rise"], changed["distance"]) == ("11:39", round(state["distance"] / 1.609344))
    assert broker.retained["lunation/home/value/phase_name"] == "Zunehmender Mond"


@pytest.mark.parametrize("jump", ["2026-03-20", "2026-03-28"])
async def test_it_goes_on_after_the_clock_jumps(sim, broker, jump):
    await sim.start("2026-03-24", mqtt_enabled=True)
    sim.jump_to(at(jump))
    await sim.run_for(minutes=16)
    assert broker.states()[-1][1]["at"] == at(f"{jump} 00:15").timestamp()


async def test_nothing_is_sent_while_the_clock_is_outside_the_span(sim, broker):
    await sim.start("2026-03-24", mqtt_enabled=True)
    sim.jump_to(at("2200-01-01"))
    await sim.run_for(hours=1)
    assert len(broker.states()) == 1


async def test_an_outage_is_logged_once_and_nothing_piles_up(sim, broker, caplog):
    await sim.start("2026-03-24", mqtt_enabled=True, picture_enabled=True)
    everything = set(broker.retained)
    broker.set_connected(False)
    broker.sent.clear()
    await sim.run_for(hours=5)
    assert (broker.sent, caplog.text.count("is paused")) == ([], 1)

    broker.set_connected(True)
    await sim.settle()
    assert sorted(topic for _, topic, _, _ in broker.sent) == sorted(everything)
    assert broker.states()[0][1]["at"] == at("2026-03-24 05:00").timestamp()


async def test_a_stalled_broker_holds_up_no_sensor_and_gets_only_the_newest(hass, sim, broker):
    await sim.start("2026-03-24", mqtt_enabled=True)
    broker.flowing.clear()
    with patch.object(sim, "settle", hass.async_block_till_done):
        age = sim.watch("sensor.lunation_age")
        await sim.run_for(hours=2, minutes=1)
    assert len(age) >= 7
    broker.flowing.set()
    await sim.settle()
    assert [state["at"] % 86400 // 60 for _, state in broker.states()] == [0, 15, 120]


async def test_a_failed_message_is_made_up_for(sim, broker):
    broker.fails = True
    await sim.start("2026-03-24", mqtt_enabled=True)
    broker.fails = False
    await sim.run_for(minutes=16)
    assert broker.retained["lunation/home/value/phase"] == sim.state("phase")


async def test_topics_given_up_during_an_outage_are_cleared_after_a_restart(sim, broker, hass_storage):
    broker.connected = False
    broker.retained["old/state"] = "{}"
    hass_storage["lunation.retained"] = {"version": 1, "data": {"topics": ["old/state"]}}
    await sim.start("2026-03-24")
    assert broker.retained
    broker.set_connected(True)
    await sim.run_for(minutes=1)
    assert (broker.retained, hass_storage["lunation.retained"]["data"]) == ({}, {"topics": []})


async def test_times_follow_the_places_own_zone(sim, broker):
    await sim.start(
        "2022-02-11 00:00", BERLIN, "America/Chicago", mqtt_enabled=True, time_zone="Europe/Berlin"
    )
    assert broker.states()[-1][1]["rise"] == "11:39"
    # In Chicago it is still the 10th.
    assert broker.retained["lunation/home/value/rise_days"] == "0"
    assert broker.retained["lunation/home/value/next_full_moon"].startswith("2022-02-16T17:56")


async def test_a_panel_is_sent_again_only_when_it_looks_different(sim, broker):
    await sim.start("2026-03-24", mqtt_enabled=True, panel_formats=["grey4"], panel_size_px=32)
    await sim.run_for(hours=6)
    pictures = [topic for _, topic, _, _ in broker.sent if "/image/" in topic]
    assert set(pictures) == {"lunation/home/image/grey4"}
    assert 1 < len(pictures) < len(broker.states()) / 2


async def test_no_notice_of_left_topics_while_another_place_will_clear_them(
    hass, sim, broker, issue_registry
):
    def notice():
        issue = issue_registry.async_get_issue("lunation", "retained_left")
        return issue and issue.translation_placeholders["topics"]

    await sim.start("2026-03-24", mqtt_enabled=True, picture_enabled=True, mqtt_topic="hall/state")
    other = await sim.add_place("Cabin", {"follow_home": False, "latitude": 60, "longitude": 10})
    broker.set_connected(False)
    await hass.config_entries.async_remove(sim.entry.entry_id)
    assert notice() is None
    await hass.config_entries.async_remove(other.entry_id)
    assert notice() == "    hall/state"
    broker.set_connected(True)
    await sim.settle()
    assert (notice(), broker.retained) == (None, {})


@pytest.mark.parametrize("options", [{"mqtt_enabled": True}, {"awtrix_prefix": "clock"}])
async def test_the_notice_that_mqtt_is_missing_can_turn_publishing_off(hass, sim, issue_registry, options):
    assert await async_setup_component(hass, "repairs", {})
    await sim.start("2026-03-24", **options)
    flows = repairs_flow_manager(hass)
    form = await flows.async_init("lunation", data={"issue_id": "mqtt_missing_lunation"})
    await flows.async_configure(form["flow_id"], {})
    await sim.settle()
    await sim.reload()
    assert not issue_registry.async_get_issue("lunation", "mqtt_missing_lunation")
