"""Adding, moving and configuring places."""

import math

import pytest
from homeassistant.data_entry_flow import InvalidData

from tests.common import LONDON, SYDNEY

HOME = {"latitude": LONDON.latitude, "longitude": LONDON.longitude}
CABIN = {"latitude": 69.65, "longitude": 18.96}


async def open_flow(hass):
    return await hass.config_entries.flow.async_init("lunation", context={"source": "user"})


async def submit(hass, form, **answers):
    result = await hass.config_entries.flow.async_configure(form["flow_id"], answers)
    await hass.async_block_till_done()
    return result


async def submit_options(hass, entry, **answers):
    form = await hass.config_entries.options.async_init(entry.entry_id)
    result = await hass.config_entries.options.async_configure(form["flow_id"], answers)
    await hass.async_block_till_done()
    return result


async def test_the_first_place_needs_no_typing(hass, sim):
    form, second_dialog = await open_flow(hass), await open_flow(hass)
    assert (form["step_id"], form["data_schema"]) == ("user", None)
    result = await submit(hass, form)
    assert (result["title"], result["data"]) == ("Lunation", {"follow_home": True})
    assert hass.states.get("sensor.lunation_phase")
    assert (await submit(hass, second_dialog))["reason"] == "already_configured"


@pytest.mark.parametrize(
    ("name", "location", "errors"),
    [
        ("  ", CABIN, {"name": "name_empty"}),
        ("LUNATION", CABIN, {"name": "name_taken"}),
        ("Cabin", HOME, {"base": "place_taken"}),
        ("Cabin", HOME | {"longitude": LONDON.longitude + 360.0002}, {"base": "place_taken"}),
        ("Cabin", CABIN | {"latitude": 91}, {"base": "invalid_location"}),
        ("Cabin", CABIN | {"longitude": math.nan}, {"base": "invalid_location"}),
    ],
)
async def test_a_further_place_after_a_refusal(hass, sim, name, location, errors):
    await sim.start("2026-03-24")
    form = await submit(hass, await open_flow(hass), name=name, location=location)
    assert form["errors"] == errors
    assert next(iter(form["data_schema"].schema)).description == {"suggested_value": name}

    result = await submit(hass, form, name=" Hytte på  fjellet ", location=CABIN | {"longitude": 18.96 - 360})
    assert result["title"] == "Hytte på fjellet"
    assert result["data"] == {"follow_home": False, "latitude": 69.65, "longitude": pytest.approx(18.96)}
    assert result["options"] == {"mqtt_topic": "lunation/hytte_pa_fjellet"}
    assert hass.states.get("sensor.hytte_pa_fjellet_phase")


async def test_a_place_called_home_gets_a_topic_of_its_own(hass, sim):
    await sim.start("2026-03-24")
    result = await submit(hass, await open_flow(hass), name="Home", location=CABIN)
    assert result["options"] == {"mqtt_topic": "lunation/home_2"}


async def test_reconfigure_keeps_the_entities(hass, sim):
    entry = await sim.start("2026-03-24 19:00")
    await sim.add_place("Cabin", {"follow_home": False, **CABIN})
    sydney = {"latitude": SYDNEY.latitude, "longitude": SYDNEY.longitude}
    form = await entry.start_reconfigure_flow(hass)
    form = await submit(hass, form, name="Away", follow_home=True, location=sydney)
    assert form["errors"] == {"base": "pin_ignored"}
    form = await submit(hass, form, name="Away", follow_home=False, location=CABIN)
    assert form["errors"] == {"base": "place_taken"}
    result = await submit(hass, form, name="Away", follow_home=False, location=sydney)
    assert (result["reason"], entry.title) == ("reconfigure_successful", "Away")
    assert sim.state("above_horizon", "binary_sensor") == "off"

    await submit(
        hass, await entry.start_reconfigure_flow(hass), name="Away", follow_home=True, location=sydney
    )
    assert entry.data == {"follow_home": True}
    assert sim.state("above_horizon", "binary_sensor") == "on"


async def test_options_are_stored_flat_and_take_effect(hass, sim):
    entry = await sim.start("2004-03-24 12:00", picture_size_px=64)
    await submit_options(hass, entry, mqtt_topic=" moon/hall/ ", expert={"model": "classic", "terms": 3.0})
    assert (
        entry.options.items()
        >= {"model": "classic", "mqtt_topic": "moon/hall", "picture_size_px": 64}.items()
    )
    assert repr(entry.options["terms"]) == "3"
    assert (sim.state("age"), sim.state("zodiac"), sim.state("distance")) == ("3.31", "aries", "401000")


@pytest.mark.parametrize(
    ("topic", "error"),
    [
        (" / ", "topic_empty"),
        ("moon/+/x", "topic_wildcard"),
        ("moon/#", "topic_wildcard"),
        (" $SYS/moon", "topic_dollar"),
        ("mo\x00on", "topic_control"),
        ("mo\u200bon", "topic_control"),
        ("é" * 101, "topic_long"),
        ("lunation/cabin/", "topic_taken"),
        ("lunation/cabin/value", "topic_taken"),
    ],
)
async def test_a_refused_topic_loses_nothing(hass, sim, topic, error):
    entry = await sim.start("2026-03-24")
    await sim.add_place("Cabin", {"follow_home": False, **CABIN}, mqtt_topic="lunation/cabin")
    form = await submit_options(hass, entry, mqtt_topic=topic, zodiac_system="tropical", expert={"terms": 4})
    assert (form["errors"], entry.options) == ({"mqtt_topic": error}, {})
    await hass.config_entries.options.async_configure(
        form["flow_id"], {"mqtt_topic": "lunation", "expert": {}}
    )
    await sim.settle()
    assert (entry.options["zodiac_system"], entry.options["terms"]) == ("tropical", 4)


@pytest.mark.parametrize("expert", [{"update_interval_s": 9}, {"terms": 19}, {"terms": math.nan}])
async def test_numbers_out_of_range(hass, sim, expert):
    with pytest.raises(InvalidData):
        await submit_options(hass, await sim.start("2026-03-24"), expert=expert)
