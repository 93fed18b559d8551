"""The page for LED clocks, as a stand-in clock shows it. test_mosquitto.py has the real broker."""

from datetime import UTC, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from custom_components.lunation.calculator import Disc, Observer
from custom_components.lunation.displays.awtrix import page
from custom_components.lunation.picture.led import led_moon
from tests.common import BERLIN, LONDON, OULU, SYDNEY, at, instants, observers
from tests.integration.test_config_flow import submit_options
from tools import de440

from .clock import Clock, as_lit
from .test_payloads import ZONES, snapshot_of

CABIN = {"follow_home": False, "latitude": 60, "longitude": 10}


def clock_at(when, observer, zone=UTC):
    clock = Clock()
    clock.receive(f"{'x' * 200}/custom/lunation", page(snapshot_of(when, observer, zone)))
    return clock


def moon_at(when, observer):
    return clock_at(when, observer).screen("lunation")[:, :8]


@pytest.mark.parametrize("observer", [LONDON, SYDNEY], ids=["north", "south"])
def test_a_whole_lunation(observer):
    times = [at("2027-01-07 20:24") + timedelta(hours=hours) for hours in range(0, 709, 6)]
    moons = [moon_at(when, observer) for when in times]
    sky = de440.at_posix([when.timestamp() for when in times])
    for moon, lit, elongation in zip(moons, de440.illumination(sky), de440.elongation_deg(sky), strict=True):
        light = moon[..., 0] / 255
        assert np.count_nonzero(moon.any(axis=2)) == 52
        # A third of a column of LEDs.
        assert abs(light.sum() / 52 - lit) < 0.05
        assert lit > 0.01 or not light.any()
        if 0.04 < lit < 0.96:
            on_right = light[:, 4:].sum() > light[:, :4].sum()
            assert on_right == ((elongation % 360 < 180) == (observer is LONDON))
    assert len({moon.tobytes() for moon in moons}) > 30


def test_light_from_above_is_drawn_at_the_top():
    assert (np.reshape(led_moon(Disc(90, 0, 0)), (8, 8))[:, 3] >> 16).tolist() == [255] * 4 + [0] * 4


def test_an_eclipse_is_red():
    # Espenak: partial from 09:50, and greatest, and total, at 11:34. The shadow enters from the east.
    total, partial = (moon_at(at(f"2026-03-03 {time}"), LONDON) for time in ("11:34", "10:25"))
    red, green, _ = total[total.any(axis=2)].T
    assert (red > 3 * green).all()
    assert (partial[4, 0] == total[4, 0]).all()
    assert partial[4, 7].min() > 128


def test_no_led_turns_green_and_the_phase_shows_at_any_brightness():
    moons = np.array([moon_at(at("2026-02-17") + timedelta(hours=7 * step), LONDON) for step in range(60)])
    quarter = moon_at(at("2026-02-24 12:28"), LONDON)
    for brightness in range(2, 181):
        red, green, _ = as_lit(moons, brightness).reshape(-1, 3).T
        assert (green <= red).all()
        night, day = as_lit(quarter, brightness)[4, [1, 6]]
        assert not night[:2].any()
        assert day.min() >= night.max()
        assert day.all()


@settings(max_examples=40)
@given(instants, observers, st.sampled_from(ZONES))
@example(at("2149-12-31 23:59:59"), Observer(90, 0), UTC)
def test_any_page_fits_the_clock(when, observer, zone):
    clock = clock_at(when, observer, zone)
    assert clock.screen("lunation")[:, 15:].any()
    assert clock.pages["lunation"].text == clock.pages["lunation"].content["text"]


@pytest.mark.parametrize(
    ("observer", "when", "zone", "text", "rises"),
    [
        (BERLIN, "2022-02-11 08:00", "Europe/Berlin", "11:39", True),
        (LONDON, "2024-02-01 12:00", "Europe/London", "00:20", True),
        (OULU, "2024-10-09 00:00", "Europe/Helsinki", "2d", True),
        (OULU, "2024-10-10 12:00", "Europe/Helsinki", "1d", True),
        (OULU, "2024-10-10 18:00", "Europe/Helsinki", "20:05", True),
        (OULU, "2024-10-11 17:10", "Europe/Helsinki", "20:25", False),
    ],
)
def test_the_next_rise_or_set(observer, when, zone, text, rises):
    clock = clock_at(at(when), observer, ZoneInfo(zone))
    rows, _ = clock.screen("lunation")[:, 8:15].any(axis=2).nonzero()
    # The arrow's head is its heavier end.
    assert (clock.pages["lunation"].text, rows.mean() < 3) == (text, rises)


@pytest.mark.parametrize("others", [{}, {"mqtt_enabled": True}])
async def test_the_page_outlives_no_gap_but_home_assistants_absence(hass, sim, broker, others):
    slowest = {"mqtt_interval_min": 1440, "update_interval_s": 3600}
    await sim.start("2024-10-11 15:07", OULU, awtrix_prefix="clock", **slowest, **others)
    await sim.run_for(hours=3)
    pages = broker.pages()
    assert all(
        later - earlier <= content["lifetime"] / 4 for (earlier, content), (later, _) in pairwise(pages)
    )
    assert pages[-1][0] == at("2024-10-11 18:00").timestamp()
    turned_s = next(sent_s for sent_s, content in pages if content["text"] == "17:25")
    assert abs(turned_s - at("2024-10-11 17:05:58").timestamp()) <= 5
    assert (broker.retained.keys() == {"clock/custom/lunation"}) == (not others)

    clock = Clock()
    clock.receive("clock/custom/lunation", broker.retained["clock/custom/lunation"])
    await hass.config_entries.async_unload(sim.entry.entry_id)
    for minutes, shown in ((59, True), (2, False)):
        await sim.run_for(minutes=minutes)
        clock.turn_pages()
        assert bool(clock.pages) == shown


async def test_a_clock_without_mqtt_gets_the_notice(sim, issue_registry):
    await sim.start("2026-03-24", awtrix_prefix="clock")
    assert issue_registry.async_get_issue("lunation", "mqtt_missing_lunation").is_fixable


@pytest.mark.parametrize("emptied", [{}, {"awtrix_prefix": ""}, {"awtrix_prefix": " "}])
async def test_the_prefix_is_tidied_kept_and_dropped(hass, sim, broker, emptied):
    entry = await sim.start("2026-03-24")
    await submit_options(hass, entry, displays={"awtrix_prefix": " hall/Uhr 1/ "})
    await submit_options(hass, entry, orientation="as_seen")
    await sim.settle()
    assert list(broker.retained) == ["hall/Uhr 1/custom/lunation"]
    await submit_options(hass, entry, displays=emptied)
    await sim.settle()
    assert ("awtrix_prefix" in entry.options, broker.retained) == (False, {})


@pytest.mark.parametrize(
    ("topic", "prefix", "errors"),
    [
        ("moon", "/", {"displays": "topic_empty"}),
        ("moon", "awtrix/#", {"displays": "topic_wildcard"}),
        ("moon", "$SYS", {"displays": "topic_dollar"}),
        ("moon", "aw\u200btrix", {"displays": "topic_control"}),
        ("moon", "é" * 101, {"displays": "topic_long"}),
        ("moon", "clock/ ", {"displays": "awtrix_taken"}),
        ("mine/custom", "mine", {"displays": "awtrix_overlap"}),
        ("moon", "cabin/value", {"displays": "awtrix_overlap"}),
        ("clock/custom/moon", "", {"mqtt_topic": "topic_taken"}),
        ("mine", "mine", None),
        ("clock/customs", "clock2", None),
    ],
)
async def test_a_prefix_that_cannot_be_used(hass, sim, topic, prefix, errors):
    entry = await sim.start("2026-03-24")
    await sim.add_place("Cabin", CABIN, mqtt_topic="cabin", awtrix_prefix="clock")
    result = await submit_options(hass, entry, mqtt_topic=topic, displays={"awtrix_prefix": prefix})
    assert result.get("errors") == errors
    assert ("awtrix_prefix" in entry.options) == (errors is None)
