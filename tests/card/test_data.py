"""What the card is sent."""

from datetime import datetime

import pytest

from tests.common import TROMSO, seconds_off


@pytest.fixture
async def ask(hass, sim, hass_ws_client):
    """Ask as a card in London would."""
    await sim.start("2024-02-01")
    token = hass.auth.async_create_access_token(
        await hass.auth.async_create_refresh_token(
            await hass.auth.async_create_user("Guest"), "http://localhost/"
        )
    )
    client = await hass_ws_client(hass, token)

    async def send(command, **fields):
        await client.send_json_auto_id({"type": f"lunation/{command}", **fields})
        reply = await client.receive_json()
        return reply.get("result") or reply["error"]

    place = await send("default_place")

    async def ask(command, date=None, **fields):
        defaults = {**place, "date": date, "time_zone": "Europe/London", "language": "en"} if date else {}
        return await send(command, **defaults | fields)

    yield ask
    await client.close()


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


async def test_unknown_zones_and_languages_fall_back(ask):
    for zone in ("Etc/Unknown", "../x"):
        day = await ask("day", "2025-10-07", time_zone=zone, language="tlh")
        assert (day["start"], day["marks"][0]["summary"]) == ("2025-10-07T00:00:00+00:00", "Full moon")
    assert (await ask("day", "2025-10-07", language="fi"))["marks"][0]["summary"] == "Full moon"


async def test_a_removed_place_is_refused_quietly(hass, sim, ask, caplog):
    await hass.config_entries.async_remove(sim.entry.entry_id)
    assert await ask("default_place") == {"device_id": None}
    for command in ("day", "month"):
        assert (await ask(command, "2025-10-07"))["translation_key"] == "place_missing"
    assert "ERROR" not in caplog.text
