"""What the card is sent."""

import json
from base64 import b64decode
from datetime import datetime, timedelta
from io import BytesIO
from unittest.mock import patch

import ephem
import pytest
from homeassistant.helpers import entity_registry as er
from PIL import Image

from custom_components.lunation.card import pictures
from tests.common import SYDNEY, TROMSO, at, seconds_off

from .common import ZONE, peer


async def test_a_day_in_the_viewers_zone_and_units(ask):
    assert [each["kind"] for each in (await ask("day", "2024-02-01"))["passes"]] == ["moonset"]
    rise = (await ask("day", "2024-02-01", time_zone="Europe/Berlin"))["passes"][0]
    assert seconds_off(datetime.fromisoformat(rise["time"]), "2024-01-31 23:08:17") <= 5
    day = await ask("day", "2024-12-02", age_unit="h", distance_unit="mi")
    assert day["values"]["age"] == pytest.approx(1.235 * 24, abs=0.15)
    assert 221_000 < day["values"]["distance"] < 253_000
    assert [len(day[key]) for key in ("elevations", "night", "dark")] == [97, 2, 2]
    assert len((await ask("day", "2026-03-29"))["elevations"]) == 93


async def test_a_month_marks_phases_and_eclipses(ask):
    days = (await ask("month", "2025-09-15", language="fr"))["days"]
    marked = {day["date"][-2:]: [mark["summary"] for mark in day["marks"]] for day in days if day["marks"]}
    assert marked == {
        "07": ["Pleine lune", "Éclipse totale de Lune"],
        "14": ["Dernier quartier"],
        "21": ["Nouvelle lune"],
        "30": ["Premier quartier"],
    }
    assert len(days) == 30


@pytest.mark.parametrize(
    ("date", "zone"),
    [("1900-01-01", "Pacific/Auckland"), ("2149-12-31", "Pacific/Pago_Pago"), ("2011-12-30", "Pacific/Apia")],
)
async def test_the_ends_of_time(hass, ask, date, zone):
    await hass.config.async_update(latitude=TROMSO.latitude)
    assert (await ask("day", date, time_zone=zone))["picture"].startswith("data:image/png")
    assert len((await ask("month", date, time_zone=zone))["days"]) == 31
    assert (await ask("night", date, time_zone=zone))["elevations"]
    for hour in ("00:00", "23:59"):
        fields = {"time": f"{date}T{hour}Z", "time_zone": zone}
        assert (await ask("night", language="en", **fields))["elevations"]
        assert "waxing" in (await ask("moment", sensors={"waxing": None}, **fields))["values"]


async def test_unknown_zones_and_languages_fall_back(ask):
    for zone in ("Etc/Unknown", "../x"):
        day = await ask("day", "2025-10-07", time_zone=zone, language="tlh")
        assert (day["start"], day["marks"][0]["summary"]) == ("2025-10-07T00:00:00+00:00", "Full moon")
    assert (await ask("day", "2025-10-07", language="eu"))["marks"][0]["summary"] == "Full moon"


async def test_a_removed_place_is_refused_quietly(hass, sim, ask, caplog):
    await hass.config_entries.async_remove(sim.entry.entry_id)
    assert await ask("default_place") == {"device_id": None}
    for command in ("day", "month"):
        assert (await ask(command, "2025-10-07"))["translation_key"] == "place_missing"
    assert "ERROR" not in caplog.text


async def test_a_places_own_zone_goes_before_the_viewers(hass, sim, ask):
    await hass.config.async_update(latitude=SYDNEY.latitude, longitude=SYDNEY.longitude)
    before = await ask("place")
    assert before["time_zone"] is None
    await sim.reload()
    assert await ask("place") == before

    await sim.set_options(time_zone="Australia/Sydney")
    after = await ask("place")
    assert after["time_zone"] == "Australia/Sydney"
    assert after["revision"] != before["revision"]
    passes = (await ask("day", "2026-12-18"))["passes"]
    assert [each["kind"] for each in passes] == ["moonset", "moonrise"]
    for each, minute in zip(passes, ("00:56", "13:43"), strict=True):
        time = datetime.fromisoformat(each["time"])
        assert seconds_off(time, f"2026-12-18 {minute}", "Australia/Sydney") < 60
        assert each["azimuth"] == pytest.approx(peer(ephem.Moon(), time, SYDNEY)[1], abs=0.1)
    # The last quarter is on the 30th in London.
    assert (await ask("month", "2026-12-01"))["days"][30]["marks"][0]["kind"] == "last_quarter"


@pytest.mark.parametrize(("date", "up"), [("2024-12-15", True), ("2024-12-02", False)])
async def test_a_day_without_a_rise_or_set_says_where_the_moon_is(hass, ask, date, up):
    await hass.config.async_update(latitude=TROMSO.latitude)
    day = await ask("day", date)
    assert (day["passes"], day["starts_up"]) == ([], up)


async def test_the_skyline_twilight_and_moonlit_hours_of_a_day(sim, ask):
    flat = await ask("day", "2024-12-15")
    assert flat["skyline"] is None
    await sim.set_options(skyline=[[60, 0], [60, 45], [110, 45], [110, 0]])
    day = await ask("day", "2024-12-15")
    start = at("2024-12-15")
    for hour in range(24):
        when = start + timedelta(hours=hour)
        (elevation, azimuth), (sun, _) = peer(ephem.Moon(), when), peer(ephem.Sun(), when)
        height = 45 if 60 < azimuth < 110 else 0
        assert day["skyline"][20 * hour] == height
        assert day["sun_elevations"][4 * hour] == pytest.approx(sun, abs=0.1)
        lit = [any(a <= hour / 24 < b for a, b in each["moonlit"]) for each in (flat, day)]
        # Low down the light is under the threshold, and at the roof the upper edge shows first.
        if not 0 < elevation < 12 and abs(elevation - height) > 0.5:
            assert lit == [sun < -6 and elevation > 0, sun < -6 and elevation > height]
    assert flat["moonlit"] != day["moonlit"]

    behind, clear = [
        (await ask("moment", time=f"2024-12-15T{hour}:00Z", **ZONE))["values"] for hour in (19, 23)
    ]
    assert behind["local_moonlight"] == 0 < behind["elevation"]
    assert 0.15 < clear["local_moonlight"] < 0.4


async def test_a_moment_is_the_present_unless_another_is_asked_for(sim, ask):
    values = (await ask("moment", **ZONE))["values"]
    for key in ("illumination", "age", "distance", "elevation", "azimuth", "local_moonlight"):
        assert values[key] == float(sim.state(key))
    values = (await ask("moment", time="2025-03-10T21:00:00+01:00", **ZONE))["values"]
    expected = peer(ephem.Moon(), at("2025-03-10 20:00"))
    assert (values["elevation"], values["azimuth"]) == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize(
    ("time", "zone", "days"),
    [
        # The full moon is at 01:28 UTC on 24 December, and the next on 22 January.
        ("2026-12-20T12:00Z", "Europe/London", 4),
        ("2026-12-20T12:00Z", "America/New_York", 3),
        ("2026-12-23T23:59Z", "Europe/London", 1),
        ("2026-12-24T23:59Z", "Europe/London", 0),
        ("2026-12-25T00:00Z", "Europe/London", 28),
        ("9999-12-31T23:59-12:00", "Pacific/Kiritimati", None),
    ],
)
async def test_days_to_full_moon_are_calendar_days(ask, time, zone, days):
    assert (await ask("moment", time=time, time_zone=zone))["days_to_full_moon"] == days


async def test_a_picture_is_drawn_only_when_asked_for(ask):
    pictures.picture.cache_clear()
    with patch.object(pictures, "draw", wraps=pictures.draw) as draw:
        assert (await ask("day", "2025-05-05", picture=False))["picture"] is None
        faces = [(await ask("moment", time=f"2025-05-0{day}T12:00Z", **ZONE))["face"] for day in (5, 5, 6)]
        assert faces[0] == faces[1] != faces[2]
        assert draw.call_count == 0
        for _ in range(2):
            reply = await ask("picture", time="2025-05-05T12:00Z", size_px=128)
        assert draw.call_count == 1
    assert Image.open(BytesIO(b64decode(reply["picture"].split(",")[1]))).size == (128, 128)


@pytest.mark.parametrize("fields", [{"size_px": 5000}, {"size_px": 64.0}, {"size_px": 64, "time": "soon"}])
async def test_a_bad_request_for_a_picture_is_refused(ask, fields):
    assert (await ask("picture", **fields))["code"] == "invalid_format"


@pytest.mark.parametrize("command", ["day", "night"])
async def test_a_jagged_skyline_gives_a_bounded_reply_that_is_still_true(sim, ask, command):
    flat = await ask(command, "2024-12-15")
    # A fence: of every 0.4°, a slat hides the Moon for half.
    await sim.set_options(skyline=[[index / 10, 89 * (index % 4 in (1, 2))] for index in range(3600)])
    reply = await ask(command, "2024-12-15")
    assert 50 < len(reply["moonlit"]) <= 250
    assert len(json.dumps(reply | {"picture": None})) < 15_000
    edges = [edge for span in reply["moonlit"] for edge in span]
    assert edges == sorted(edges)
    lit, open_sky = (sum(end - start for start, end in each["moonlit"]) for each in (reply, flat))
    assert 0.3 < lit / open_sky < 0.6


async def test_a_month_is_as_long_behind_any_skyline(sim, ask):
    flat = await ask("month", "2025-09-01")
    await sim.set_options(skyline=[[index / 10, 89 * (index % 2)] for index in range(3600)])
    assert len(json.dumps(await ask("month", "2025-09-01"))) == pytest.approx(len(json.dumps(flat)), abs=100)


async def test_any_sensor_is_given_for_another_time(all_entities, hass, sim, ask):
    await sim.set_options(skyline=[[0, 5], [180, 15]], update_interval_s=3600)
    then = at("2024-02-24 22:00")
    entries = [
        entry for entry in er.async_get(hass).entities.values() if entry.domain in ("sensor", "binary_sensor")
    ]
    units = {
        entry.translation_key: hass.states.get(entry.entity_id).attributes.get("unit_of_measurement")
        for entry in entries
    }
    ahead = (await ask("moment", time=then.isoformat(), sensors=units | {"nonsense": None}, **ZONE))["values"]
    assert ahead.keys() == units.keys()
    sim.jump_to(then)
    await sim.reload()
    for entry in entries:
        state, value = hass.states.get(entry.entity_id).state, ahead[entry.translation_key]
        if isinstance(value, int | float):
            assert float(state) == value, entry.entity_id
        else:
            assert state == (value or "unknown"), entry.entity_id


async def test_a_sensor_comes_in_the_users_unit(ask):
    hours, minutes = [
        (await ask("moment", sensors={"dark_hours_tonight": unit}, **ZONE))["values"]["dark_hours_tonight"]
        for unit in ("h", "min")
    ]
    assert minutes == pytest.approx(60 * hours) != 0
    too_many = dict.fromkeys(map(str, range(201)))
    assert (await ask("moment", sensors=too_many, **ZONE))["code"] == "invalid_format"
