"""Adding, moving and configuring places."""

import math
import re
from unittest.mock import patch

import pytest
from homeassistant.data_entry_flow import InvalidData

from tests.common import LONDON, SYDNEY
from tests.place.vehicle import TRACKER, Vehicle, following, shifted, track
from tools.translations import build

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
    assert result["result"].supports_options
    first_steps = build("en")["config"]["create_entry"]["default"].format(
        **result["description_placeholders"]
    )
    assert re.findall(r"\(https://my.home-assistant.io/redirect/(\w+)/\)", first_steps) == [
        "lovelace_dashboards",
        "blueprints",
    ]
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


async def test_a_place_is_added_even_if_no_topic_can_be_suggested(hass, sim):
    await sim.start("2026-03-24")
    with patch("custom_components.lunation.displays.topics.suggest_topic", side_effect=RuntimeError):
        result = await submit(hass, await open_flow(hass), name="Cabin", location=CABIN)
    assert (result["type"], result["options"]) == ("create_entry", {})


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


async def test_a_place_that_follows_an_entity(hass, sim):
    await sim.start("2026-03-24 19:00")
    form = await submit(hass, await open_flow(hass), name="Van", follow_entity=TRACKER)
    assert form["errors"] == {"follow_entity": "entity_missing"}
    hass.states.async_set(TRACKER, "home")
    form = await submit(hass, form, name="Van", follow_entity=TRACKER)
    assert form["errors"] == {"follow_entity": "no_position"}
    # It is parked at home.
    track(hass, LONDON)
    assert (await submit(hass, form, name="Van", follow_entity=TRACKER, location=HOME))["data"] == following(
        LONDON
    )
    track(hass, SYDNEY)
    await sim.settle()
    assert hass.states.get("binary_sensor.van_above_horizon").state == "off"

    form = await submit(hass, await open_flow(hass), name="Opera", follow_entity=TRACKER)
    assert form["errors"] == {"follow_entity": "entity_taken"}
    with pytest.raises(InvalidData):
        await submit(hass, form, name="Opera", follow_entity="sensor.lunation_phase")
    sydney = {"latitude": SYDNEY.latitude, "longitude": SYDNEY.longitude}
    assert (await submit(hass, form, name="Opera", location=sydney))["type"] == "create_entry"


async def test_reconfigure_to_an_entity_and_back_keeps_the_skyline_where_it_was(hass, sim):
    def skyline_applies():
        return hass.states.get("sensor.lunation_local_moonlight").attributes["skyline_applies"]

    entry = await sim.start("2026-03-24 19:00", skyline=[[0, 5], [180, 5]])
    track(hass, SYDNEY)
    form = await entry.start_reconfigure_flow(hass)
    form = await submit(hass, form, name="Van", follow_home=True, follow_entity=TRACKER, location=HOME)
    assert form["errors"] == {"base": "follow_one"}
    await submit(hass, form, name="Van", follow_home=False, follow_entity=TRACKER, location=HOME)
    assert (entry.data.items() >= following(SYDNEY).items(), skyline_applies()) == (True, False)

    hass.states.async_set(TRACKER, "unavailable")
    form = await entry.start_reconfigure_flow(hass)
    shown = {str(key): key.description["suggested_value"] for key in form["data_schema"].schema}
    await submit(hass, form, **shown | {"name": "Boat"})
    assert (entry.title, entry.data.items() >= following(SYDNEY).items()) == ("Boat", True)

    await submit(
        hass, await entry.start_reconfigure_flow(hass), name="Home", follow_home=False, location=HOME
    )
    assert ("follow_entity" in entry.data, skyline_applies()) == (False, True)


async def test_a_home_that_drives_on_while_the_form_is_open_has_no_moved_pin(hass, sim):
    van = Vehicle(sim, "home")
    form = await (await van.start("2026-03-24", LONDON)).start_reconfigure_flow(hass)
    await van.report(shifted(LONDON, 5, 0))
    result = await submit(hass, form, name="Van", follow_home=True, location=HOME)
    assert result["reason"] == "reconfigure_successful"


@pytest.mark.parametrize("renamed", ["lunation", "cabin"])
async def test_places_that_have_come_together_can_still_be_renamed(hass, sim, renamed):
    await sim.start("2026-03-24")
    await sim.add_place("Cabin", {"follow_home": False, **CABIN})
    await hass.config.async_update(**CABIN)
    entry = hass.config_entries.async_get_entry(renamed)
    form = await entry.start_reconfigure_flow(hass)
    await submit(hass, form, name="North", follow_home=entry.data["follow_home"], location=CABIN)
    assert entry.title == "North"


async def test_a_place_that_stops_following_cannot_stay_on_another(hass, sim):
    await sim.start("2026-03-24")
    track(hass, LONDON)
    form = await (await sim.add_place("Van", following(LONDON))).start_reconfigure_flow(hass)
    form = await submit(hass, form, name="Van", follow_home=False, location=HOME)
    assert form["errors"] == {"base": "place_taken"}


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
