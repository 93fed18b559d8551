"""The calendar."""

import re
from datetime import UTC, datetime, timedelta
from unittest.mock import ANY, Mock, patch
from zoneinfo import ZoneInfo, available_timezones

import pytest
from homeassistant.exceptions import ServiceValidationError

from custom_components.lunation import calendar
from custom_components.lunation.calculator import Observer
from custom_components.lunation.calendar.schedule import Entry
from tests.common import KIRITIMATI, SYDNEY, at, seconds_off
from tools import de440


@pytest.fixture
def listed(hass):
    async def listed(start, end):
        calendar = hass.data["calendar"].get_entity("calendar.lunation")
        return await calendar.async_get_events(
            hass, datetime.fromisoformat(start), datetime.fromisoformat(end)
        )

    return listed


async def test_a_month(sim, listed):
    await sim.start("2025-09-01")
    found = await listed("2025-09-01T00:00Z", "2025-10-01T00:00Z")
    assert [(event.start.day, event.summary, event.description) for event in found] == [
        (7, "Total lunar eclipse", ANY),
        (7, "Full moon", "Corn Moon"),
        (10, "Moon closest (perigee)", None),
        (14, "Last quarter", None),
        (21, "New moon", None),
        (26, "Moon farthest (apogee)", None),
        (29, "First quarter", None),
    ]


async def test_rise_and_set_are_an_option_and_the_language_is_home_assistants(hass, sim, listed):
    await sim.start("2024-02-01", calendar_rise_set=True)
    await hass.config.async_update(language="de")
    await sim.settle()
    found = await listed("2024-02-01T00:00Z", "2024-02-02T01:00Z")
    assert [event.summary for event in found] == ["Monduntergang", "Mondaufgang"]


async def test_an_eclipse_is_listed_wherever_it_overlaps(sim, listed):
    await sim.start("2025-09-01")
    for start, end in (("15:00", "16:00"), ("20:00", "21:00")):
        assert len(await listed(f"2025-09-07T{start}Z", f"2025-09-07T{end}Z")) == 1


@pytest.mark.parametrize(
    ("start", "end", "years"),
    [
        ("0001-01-01T00:00+14:00", "0001-02-01T00:00Z", set()),
        ("1899-01-01T00:00+14:00", "1900-02-01T00:00Z", {1900}),
        ("2149-12-01T00:00Z", "2151-12-31T23:59-12:00", {2149}),
        ("9999-12-01T00:00Z", "9999-12-31T23:59-12:00", set()),
        ("1800-01-01T00:00Z", "1800-02-01T00:00Z", set()),
        ("2000-01-01T00:00Z", "2010-01-01T00:00Z", set(range(2000, 2010))),
    ],
)
async def test_any_years_are_answered(sim, listed, start, end, years):
    await sim.start("2025-09-01")
    assert {event.start.year for event in await listed(start, end)} == years


async def test_it_turns_on_for_each_event(sim):
    await sim.start("2025-09-07 12:00", update_interval_s=3600)
    changes = sim.watch("calendar.lunation")
    await sim.run_until(at("2025-09-11"))
    assert [state for _, state in changes] == ["on", "off", "on", "off"]
    # NASA's first and last penumbral contacts.
    assert seconds_off(changes[0][0], "2025-09-07 15:28:25") < 60
    assert seconds_off(changes[1][0], "2025-09-07 20:55:08") < 60


async def test_routine_updates_do_not_make_open_views_search_again(sim):
    await sim.start("2025-09-01")
    await sim.run_for(minutes=6)
    with patch("custom_components.lunation.calendar.LunationCalendar.async_write_ha_state") as write:
        await sim.run_for(hours=3)
    write.assert_not_called()


async def answer(hass, start, end):
    data = {"entity_id": "calendar.lunation", "start_date_time": start, "end_date_time": end}
    response = await hass.services.async_call(
        "calendar", "get_events", data, blocking=True, return_response=True
    )
    return response["calendar.lunation"]["events"]


async def test_too_long_a_span_is_refused_before_any_search(hass, sim):
    await sim.start("2025-09-01")
    with (
        patch("custom_components.lunation.calendar.entries_between") as search,
        pytest.raises(ServiceValidationError, match="longer than 3660 days"),
    ):
        await answer(hass, "2000-01-01 00:00", "2010-01-08 00:01")
    search.assert_not_called()


async def test_it_answers_in_local_time(hass, sim):
    await sim.start("2026-12-20", SYDNEY, "Australia/Sydney")
    (quarter,) = await answer(hass, "2026-12-30 00:00", "2027-01-01 00:00")
    # DE440: 18:59:30 UTC on the 30th.
    assert quarter["start"] in {f"2026-12-31T05:59:{second}+11:00" for second in range(28, 33)}


async def test_a_moonrise_in_the_last_minute_of_daylight_saving(hass, sim, caplog):
    await sim.start("2031-10-25 20:00", Observer(47.0, 28.8333), "Europe/Chisinau", calendar_rise_set=True)
    assert len(await answer(hass, "2031-10-01 00:00", "2031-11-01 00:00")) > 60
    changes = sim.watch("calendar.lunation")
    await sim.run_for(hours=7)
    assert [state for _, state in changes] == ["on", "off"]
    (on, _), (off, _) = changes
    assert off - on == timedelta(minutes=1)
    zone = ZoneInfo("Europe/Chisinau")
    assert on.astimezone(zone).utcoffset() > off.astimezone(zone).utcoffset()
    assert "ERROR" not in caplog.text


def test_a_minute_stays_a_minute_where_any_zone_sets_its_clocks_back():
    minute, tried = timedelta(minutes=1), 0
    for zone in map(ZoneInfo, available_timezones()):
        early, late = at("2031-01-15"), at("2031-07-15")
        if early.astimezone(zone).utcoffset() < late.astimezone(zone).utcoffset():
            early, late = late, at("2032-01-15")
        before = early.astimezone(zone).utcoffset()
        if late.astimezone(zone).utcoffset() >= before:
            continue
        while late - early > minute / 2:
            middle = early + (late - early) / 2
            early, late = (middle, late) if middle.astimezone(zone).utcoffset() == before else (early, middle)
        with patch("homeassistant.util.dt.DEFAULT_TIME_ZONE", zone):
            event = calendar._calendar_event(Entry(early, early + minute), None, Mock())
            assert event.end_datetime_local - event.start_datetime_local == minute
            assert event.start.isoformat() == early.astimezone(zone).isoformat()
            assert event.end.astimezone(UTC) == early + minute
        tried += 1
    assert tried > 150


async def test_phases_and_apsides_can_fill_their_day(hass, sim):
    await sim.start(
        "2026-12-30 12:00", SYDNEY, "Australia/Sydney", calendar_all_day=True, update_interval_s=3600
    )
    expected = {"start": "2026-12-31", "end": "2027-01-01", "summary": "Last quarter 05:59"}
    assert await answer(hass, "2026-12-31 22:00", "2026-12-31 23:00") == [expected]
    changes = sim.watch("calendar.lunation")
    await sim.run_until(at("2026-12-31 20:00", "Australia/Sydney"))
    await sim.reload()
    await sim.run_for(hours=6)
    assert [each for each in changes if each[1] != "unavailable"][::2] == [
        (at("2026-12-31", "Australia/Sydney"), "on"),
        (at("2027-01-01", "Australia/Sydney"), "off"),
    ]


async def test_an_all_day_event_is_on_the_date_of_its_place(hass, sim):
    await sim.start(
        "2025-10-01", KIRITIMATI, "Pacific/Pago_Pago", calendar_all_day=True, time_zone="Pacific/Kiritimati"
    )
    # The full moon of 03:47:36 UTC is on the 6th in Pago Pago.
    (full,) = await answer(hass, "2025-10-07 23:00", "2025-10-07 23:30")
    assert (full["start"], full["summary"]) == ("2025-10-07", "Full moon 17:47")


async def test_an_eclipse_says_when_it_can_be_seen(hass, sim):
    await sim.start("2025-09-01", zone="Europe/London")
    eclipse, _ = await answer(hass, "2025-09-07 00:00", "2025-09-08 00:00")
    # From moonrise to NASA's last umbral contact, 19:56:26 UTC.
    assert re.fullmatch(r"Visible from this place: 19:3\d–20:56", eclipse["description"])


async def test_solar_eclipses_are_an_option(hass, sim):
    await sim.start("2026-08-01", zone="Europe/London")
    day = "2026-08-12 00:00", "2026-08-13 00:00"
    assert [event["summary"] for event in await answer(hass, *day)] == ["New moon"]
    await sim.set_options(calendar_solar_eclipses=True)
    eclipse, _ = await answer(hass, *day)
    # NASA for London: from 18:17 to 20:06 BST, with 91% covered.
    assert (eclipse["summary"], eclipse["description"]) == (
        "Partial solar eclipse",
        "91% of the Sun is covered",
    )
    assert (eclipse["start"][11:16], eclipse["end"][11:16]) == ("18:17", "20:06")


async def test_a_dark_span_of_days_keeps_its_edges_in_any_view(hass, sim):
    await sim.start("2025-12-20", Observer(89, 0), calendar_dark=True)
    (dark,) = await answer(hass, "2025-12-18 12:00", "2025-12-18 13:00")
    start, end = map(datetime.fromisoformat, (dark["start"], dark["end"]))
    assert dark["summary"] == "Dark sky"
    assert end - start > timedelta(days=10)
    edges = de440.limb_height_deg(89, 0, de440.at_posix([start.timestamp(), end.timestamp()]))
    assert abs(edges).max() < 0.002
    assert hass.states.get("calendar.lunation").state == "on"
