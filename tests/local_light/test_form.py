"""Giving a place a skyline, clouds and a time zone in its options."""

import gc
import math
import re

import pytest
from aiohttp import FormData
from homeassistant.data_entry_flow import InvalidData
from homeassistant.helpers.selector import TextSelector
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import dt as dt_util

from custom_components.lunation.calculator import Skyline
from custom_components.lunation.calculator.skyline import _panorama
from custom_components.lunation.options_flow import SECTIONS
from custom_components.lunation.place import skyline_of
from tests.integration.test_config_flow import submit_options
from tests.local_light.test_light import local

FILE = "Azimuth;Höhe\r\n0;2,5\r\n90;10\r\n180;21,5\r\n270;-1\r\n".encode("utf-16")
POINTS = [[0, 2.5], [90, 10], [180, 21.5], [270, -1]]


@pytest.fixture
def upload(hass_client, sim):
    async def upload(content):
        form = FormData()
        form.add_field("file", content, filename="garden.csv")
        return (await (await (await hass_client()).post("/api/file_upload", data=form)).json())["file_id"]

    return upload


def now():
    """The client's token holds only at the time that it was made."""
    return f"{dt_util.utcnow():%F %T.%f}"


async def answer(hass, form, **answers):
    result = await hass.config_entries.options.async_configure(form["flow_id"], answers)
    await hass.async_block_till_done()
    return result


def garden_fields(form):
    return {str(key): key for key in form["data_schema"].schema["garden"].schema.schema}


async def test_a_file_is_shown_then_stored_then_removed(hass, sim, upload, entity_registry):
    entry = await sim.start(now())
    assert hass.states.get("sensor.lunation_next_skyline_rise") is None
    form = await submit_options(hass, entry, garden={"skyline_file": await upload(FILE)})
    shown = {"points": "4", "lowest": "-1", "highest": "21.5", "azimuth": "180", "east": "10"}
    assert form["description_placeholders"].items() >= shown.items()
    assert entry.options == {}
    await answer(hass, form)
    assert entry.options["skyline"] == POINTS
    assert sim.time("next_skyline_rise")

    await submit_options(hass, entry, garden={"moonlit_lux": 0.05})
    assert (entry.options["skyline"], entry.options["moonlit_lux"]) == (POINTS, 0.05)
    await submit_options(hass, entry, garden={"skyline_remove": True})
    assert "skyline" not in entry.options
    assert entity_registry.async_get("sensor.lunation_next_skyline_rise") is None
    assert "skyline_remove" not in garden_fields(await hass.config_entries.options.async_init(entry.entry_id))


async def test_skylines_that_were_replaced_or_never_saved_are_freed(hass, sim):
    entry = await sim.start("2025-10-04")
    for height, saved in ((61.1, True), (61.2, True), (61.3, False), (61.4, False), (61.5, True)):
        form = await submit_options(hass, entry, garden={"skyline_text": f"90-140 {height}"})
        if saved:
            await answer(hass, form)
        else:
            hass.config_entries.options.async_abort(form["flow_id"])
    gc.collect()
    heights = {each.highest.elevation for each in gc.get_objects() if type(each) is Skyline}
    assert {height for height in heights if 61 < height < 62} == {61.5}


async def test_a_removed_places_skyline_is_not_kept(hass, sim):
    entry = await sim.start("2025-10-04", skyline=[[0, 0], [90, 30], [180, 0]])
    kept = skyline_of(entry.options["skyline"])
    assert skyline_of(entry.options["skyline"]) is kept
    await hass.config_entries.async_remove(entry.entry_id)
    assert skyline_of(entry.options["skyline"]) is not kept


async def test_a_typed_house_can_be_edited_and_replaced_by_a_file(hass, sim, upload):
    entry = await sim.start(now())
    await answer(hass, await submit_options(hass, entry, garden={"skyline_text": "90-140 35"}))
    skyline = entry.runtime_data.data.place.observer.skyline
    assert [skyline.elevation_at(azimuth) for azimuth in (80, 91, 139, 150)] == [0, 35, 35, 0]
    form = await hass.config_entries.options.async_init(entry.entry_id)
    assert garden_fields(form)["skyline_text"].description == {"suggested_value": "90-140 35"}
    form = await answer(hass, form, garden={"skyline_text": "90-140 35", "skyline_file": await upload(FILE)})
    await answer(hass, form)
    assert (entry.options["skyline"], "skyline_text" in entry.options) == (POINTS, False)


@pytest.mark.parametrize(
    ("file", "answers", "error", "placeholders"),
    [
        (b"0 1\n90 2\n180 200\n", {}, "skyline_elevation", {"line": "3"}),
        (b"0 1\n" * 600_000, {}, "skyline_too_large", {}),
        (b"", {}, "skyline_empty", {}),
        (None, {"skyline_text": "90-140 35\n200 high"}, "skyline_row", {"line": "2"}),
        (None, {"skyline_file": "0123456789abcdef0123456789abcdef"}, "skyline_upload_lost", {}),
        (FILE, {"skyline_text": "90-140 35"}, "skyline_one_way", {}),
        (FILE, {"skyline_remove": True}, "skyline_one_way", {}),
    ],
    ids=["a bad row", "too large", "empty", "typed", "lost", "file and text", "file and removal"],
)
async def test_a_refused_skyline_loses_nothing(hass, sim, upload, file, answers, error, placeholders):
    entry = await sim.start(now(), skyline=POINTS)
    if file is not None:
        answers = answers | {"skyline_file": await upload(file)}
    form = await submit_options(hass, entry, zodiac_system="schmitt", garden=answers)
    assert form["errors"] == {"base": error}
    assert form["description_placeholders"].items() >= placeholders.items()
    assert garden_fields(form)["skyline_text"].description["suggested_value"] == answers.get("skyline_text")
    assert form["data_schema"].schema["garden"].options == {"collapsed": False}
    await answer(hass, form, garden={})
    assert (entry.options["skyline"], entry.options["zodiac_system"]) == (POINTS, "schmitt")


async def test_an_upload_outlives_the_refusal_of_another_field(hass, sim, upload):
    entry = await sim.start(now())
    panel = {"panel_formats": ["rgb565_be"], "panel_size_px": 512}
    form = await submit_options(hass, entry, garden={"skyline_file": await upload(FILE)}, displays=panel)
    assert form["errors"] == {"base": "panel_too_large"}
    await answer(hass, await answer(hass, form, garden={}, displays={"panel_size_px": 64}))
    assert entry.options["skyline"] == POINTS


@pytest.mark.parametrize("change", ["upload", "removal", "other lines taken back"])
async def test_a_refusal_of_another_field_leaves_a_typed_skyline_as_the_user_meant(hass, sim, upload, change):
    entry, house = await sim.start(now()), {"skyline_text": "90-140 35"}
    await answer(hass, await submit_options(hass, entry, garden=house))
    garden, expected = {
        "upload": (house | {"skyline_file": await upload(FILE)}, POINTS),
        "removal": (house | {"skyline_remove": True}, None),
        "other lines taken back": ({"skyline_text": "200-220 10"}, entry.options["skyline"]),
    }[change]
    form = await submit_options(hass, entry, garden=garden, mqtt_topic="#")
    # The browser sends back the lines that it is shown.
    shown = garden_fields(form)["skyline_text"].description["suggested_value"]
    kept = {"skyline_text": shown} if shown and change != "other lines taken back" else {}
    form = await answer(hass, form, garden=kept, mqtt_topic="moon")
    if form["type"] == "form":
        await answer(hass, form)
    assert (entry.options.get("skyline"), entry.options["mqtt_topic"]) == (expected, "moon")


async def test_the_same_file_uploaded_at_a_new_position_applies_there(hass, sim, upload):
    entry = await sim.start(now())
    await answer(hass, await submit_options(hass, entry, garden={"skyline_file": await upload(FILE)}))
    await hass.config.async_update(latitude=48.0)
    await submit_options(hass, entry, garden={})
    assert local(hass).attributes["skyline_applies"] is False
    await answer(hass, await submit_options(hass, entry, garden={"skyline_file": await upload(FILE)}))
    assert (local(hass).attributes["skyline_applies"], entry.data["skyline_site"]["latitude"]) == (True, 48)


async def test_the_cloud_source_stays_until_it_is_cleared(hass, sim):
    entry = await sim.start(now())
    await submit_options(hass, entry, garden={"cloud_source": "weather.home"})
    await submit_options(hass, entry, mqtt_topic="moon")
    assert entry.options["cloud_source"] == "weather.home"
    await submit_options(hass, entry, garden={})
    assert "cloud_source" not in entry.options


async def test_a_time_zone_of_its_own(hass, sim):
    entry = await sim.start("2025-10-05 12:00", zone="America/New_York")
    # The full moon of 03:47 UTC on the 7th.
    assert sim.state("days_to_full_moon") == "1"
    await submit_options(hass, entry, expert={"time_zone": "Europe/London"})
    await submit_options(hass, entry, expert={"terms": 4})
    assert sim.state("days_to_full_moon") == "2"
    await submit_options(hass, entry, expert={"time_zone": "home"})
    assert sim.state("days_to_full_moon") == "1"


@pytest.mark.parametrize(
    "answers",
    [
        {"garden": {"moonlit_lux": math.nan}},
        {"garden": {"cloud_source": "light.path"}},
        {"expert": {"time_zone": "Mars"}},
    ],
)
async def test_what_the_form_does_not_offer(hass, sim, answers):
    with pytest.raises(InvalidData):
        await submit_options(hass, await sim.start(now()), **answers)


@pytest.mark.parametrize("emptied", [{}, {"note": ""}])
async def test_any_field_without_a_default_stays_until_it_is_emptied(hass, sim, monkeypatch, emptied):
    monkeypatch.setitem(SECTIONS["expert"], "note", TextSelector())
    entry = await sim.start(now(), of_a_later_release=1)
    await submit_options(hass, entry, expert={"note": "shed"})
    await submit_options(hass, entry, garden={})
    assert entry.options["note"] == "shed"
    await submit_options(hass, entry, expert=emptied)
    assert "note" not in entry.options
    assert entry.options["of_a_later_release"] == 1


SOUTH = b"-180,2\n-90,5\n0,30\n90,10\n180,2\n"
FROM_SOUTH = [[0, 2], [90, 5], [180, 30], [270, 10]]


def choices(form):
    (field,) = form["data_schema"].schema.values()
    return field.config["options"]


async def test_the_preview_is_for_this_place_and_these_options(hass, sim):
    entry = await sim.start("2025-10-04")
    shown = {}
    for text, lux in (("45-315 70", 0.02), ("320-40 70", 0.02), ("320-40 70", 0.1)):
        form = await submit_options(hass, entry, garden={"skyline_text": text, "moonlit_lux": lux})
        shown[text, lux] = form["description_placeholders"]
    south, north, bright = shown.values()
    # From London the Moon never stands in the north.
    assert (south["hidden"], north["hidden"]) == ("100", "0")
    assert 0 < int(bright["hours"]) < int(north["hours"])
    assert _panorama.inline_svg(Skyline.parse("45-315 70"), hass.config.latitude) in south["panorama"]
    texts = await async_get_translations(hass, "en", "options", ["lunation"])
    page = texts["component.lunation.options.step.skyline.description"].format(**south)
    assert re.findall(r">([^<]+)</td>", page) == [*"NESWN", "0°", "70°", "70°", "70°", "0°"]
    assert "Read as: Directions and heights" in page
    assert form["data_schema"] is None


async def test_a_skyline_that_cannot_be_drawn_can_be_saved(hass, sim, upload, monkeypatch, caplog):
    monkeypatch.setattr(_panorama, "inline_svg", lambda *_: 1 / 0)
    entry = await sim.start(now())
    form = await submit_options(hass, entry, garden={"skyline_file": await upload(FILE)})
    form = await hass.config_entries.options.async_configure(form["flow_id"])
    assert (form["description_placeholders"]["hidden"], entry.options) == ("?", {})
    await answer(hass, form)
    assert entry.options["skyline"] == POINTS
    assert caplog.text.count("preview failed") == 1


async def test_a_doubt_about_zero_is_asked_and_the_answer_can_be_changed(hass, sim, upload):
    entry = await sim.start(now())
    form = await submit_options(hass, entry, garden={"skyline_file": await upload(SOUTH)}, mqtt_topic="#")
    form = await answer(hass, form, garden={}, mqtt_topic="moon")
    assert (await hass.config_entries.options.async_configure(form["flow_id"]))["step_id"] == form["step_id"]
    assert (form["step_id"], choices(form)) == ("skyline_zero", ["south", "north"])
    assert form["description_placeholders"] == {"line": "1", "value": "-180°"}
    form = await answer(hass, form, skyline_zero="north")
    assert form["description_placeholders"]["north"] == "30"
    form = await answer(hass, form, skyline_turn=True)
    assert (form["description_placeholders"]["south"], entry.options) == ("30", {})
    await answer(hass, form, skyline_turn=False)
    assert (entry.options["skyline"], entry.options["mqtt_topic"]) == (FROM_SOUTH, "moon")
    assert not {"skyline_zero", "skyline_turn"} & entry.options.keys()


async def test_one_question_can_follow_another(hass, sim, upload):
    entry = await sim.start(now())
    file = await upload(b"2 -180\n5 -90\n30 0\n10 90\n2 180")
    form = await submit_options(hass, entry, garden={"skyline_file": file})
    assert choices(form) == ["elevation_first", "azimuth_first"]
    form = await answer(hass, form, skyline_columns="elevation_first")
    await answer(hass, await answer(hass, form, skyline_zero="south"))
    assert entry.options["skyline"] == FROM_SOUTH


async def test_an_answer_that_cannot_be_right_leads_back_to_the_typed_lines(hass, sim):
    entry, text = await sim.start(now()), "10 0\n25 120\n40 240"
    form = await submit_options(hass, entry, garden={"skyline_text": text})
    form = await answer(hass, form, skyline_columns="azimuth_first")
    assert form["errors"] == {"base": "skyline_elevation"}
    assert garden_fields(form)["skyline_text"].description["suggested_value"] == text


@pytest.mark.parametrize("garden", [{}, {"skyline_remove": True}])
async def test_doubtful_lines_that_are_taken_back_raise_no_question(hass, sim, garden):
    entry = await sim.start(now(), skyline=POINTS)
    form = await submit_options(hass, entry, garden={"skyline_text": SOUTH.decode()}, mqtt_topic="#")
    assert (await answer(hass, form, garden=garden, mqtt_topic="moon"))["type"] == "create_entry"


async def test_each_subject_is_in_one_place(hass, sim):
    entry = await sim.start(now(), awtrix_prefix="clock")
    form = await hass.config_entries.options.async_init(entry.entry_id)
    assert not [key for key in form["data_schema"].schema if str(key).startswith(("calendar_", "mqtt_"))]
    form = await answer(hass, form, displays={"mqtt_topic": "#", "awtrix_prefix": "clock"})
    assert form["errors"] == {"displays": "topic_wildcard"}
    assert form["data_schema"].schema["displays"].options == {"collapsed": False}
    await answer(hass, form, calendar={"calendar_rise_set": True}, mqtt_topic="moon")
    assert (
        entry.options.items()
        >= {"calendar_rise_set": True, "mqtt_topic": "moon", "awtrix_prefix": "clock"}.items()
    )


async def test_a_field_that_moved_is_still_taken_where_it_was(hass, sim):
    entry = await sim.start(now())
    await submit_options(hass, entry, calendar_rise_set=True, calendar={"calendar_dark": True})
    assert (entry.options["calendar_rise_set"], entry.options["calendar_dark"]) == (True, True)
    for answers in ({"mqtt_topic": ["moon"]}, {"calendar_dark": True}):
        with pytest.raises(InvalidData):
            await submit_options(hass, entry, **answers)
