"""Actions with responses."""

import math
from datetime import UTC, date, datetime, timedelta

import ephem
import pytest
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import load_yaml_dict, parse_yaml
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.lunation.calculator import EventKind
from custom_components.lunation.services import ACTIONS
from tests.common import BERLIN, seconds_off, yaml_examples
from tools.paths import INTEGRATION

OULU = {"latitude": 65.06, "longitude": 25.55}


@pytest.fixture(autouse=True)
async def in_berlin(sim):
    await sim.start("2025-11-01 12:00", BERLIN, "Europe/Berlin")


def off(text, expected):
    return seconds_off(datetime.fromisoformat(text), expected)


async def test_get_moon_now_agrees_with_the_sensors(sim):
    moon = await sim.call("get_moon")
    assert moon["time"] == "2025-11-01T13:00:00+01:00"
    for key in ("illumination", "elevation", "azimuth"):
        assert str(round(moon[key], 1)) == sim.state(key)


@pytest.mark.parametrize(
    "time",
    ["2024-12-02 13:00", " 2 Dec 2024 1pm ", "2024-12-02t12:00z", datetime.fromisoformat("2024-12-02 13:00")],
)
async def test_get_moon_takes_times_as_typed(sim, time):
    assert (await sim.call("get_moon", time=time))["age_days"] == pytest.approx(1.235, abs=0.0005)


async def test_classic_answers_for_any_year(sim):
    await sim.set_options(model="classic")
    assert round((await sim.call("get_moon", time=date(2004, 3, 24)))["longitude"], 2) == 44.92
    moon = await sim.call("get_moon", time="1500-02-29")
    assert moon["time"] == "1500-02-29T12:00:00+00:00"
    assert "elevation" not in moon


async def test_get_events_anywhere(sim):
    other = await sim.add_place("Oulu", {"follow_home": False, **OULU})
    span = {"start": "2024-10-09", "end": "2024-10-11", "kinds": ["moonrise", "moonset"]}
    for place in (OULU, {"latitude": "65,06N", "longitude": "25.55"}, {"config_entry_id": other.entry_id}):
        rise, set_ = (await sim.call("get_events", **span, **place))["events"]
        assert off(rise["time"], "2024-10-11 17:05:58") <= 5
        assert off(set_["time"], "2024-10-11 17:25:26") <= 5
    # A second place does not break calls that name none.
    assert len((await sim.call("get_events", **span))["events"]) == 6


async def test_get_events_defaults_to_thirty_days(sim):
    (full,) = (await sim.call("get_events", kinds="full_moon"))["events"]
    assert full["time"].startswith("2025-11-05T14:19:1")
    assert full["details"].items() >= {"name": "hunters", "supermoon": True}.items()


@pytest.mark.slow
async def test_the_limits_themselves_are_allowed(sim):
    found = await sim.call("get_events", start="2026-01-01", end="2035-12-31")
    assert sum(event["kind"] == "full_moon" for event in found["events"]) in (123, 124)
    series = await sim.call("get_forecast", start="2026-01-01 00:00", end="2026-01-07 22:40", step="00:01:00")
    assert len(series["forecast"]) == 10_000


async def test_a_forecast_steps_evenly_through_daylight_saving(sim):
    forecast = (await sim.call("get_forecast", start="2026-03-29", end="2026-03-29"))["forecast"]
    assert [point["time"][11:] for point in forecast[1:3]] == ["01:00:00+01:00", "03:00:00+02:00"]
    assert len(forecast) == 23


async def test_find_moonlight(sim):
    limits = {"azimuth_from": 300, "azimuth_to": "90,5", "min_illumination": 90, "after_dark": True}
    spans = (await sim.call("find_moonlight", **limits))["spans"]
    assert len(spans) >= 4
    for span in spans:
        first = await sim.call("get_moon", time=span["start"])
        assert not 90.5 < first["azimuth"] < 300
        assert (first["illumination"] >= 90, first["sun_elevation"] <= -6, first["above_horizon"]) == (
            True,
        ) * 3


def ephem_in_berlin(when):
    """Return an observer whose horizon has no refraction but what is put in by hand."""
    observer = ephem.Observer()
    observer.lat, observer.lon, observer.pressure, observer.date = "52.52", "13.40", 0, when
    return observer


def utc(ephem_date):
    return ephem_date.datetime().replace(tzinfo=UTC)


@pytest.mark.parametrize(("twilight", "degrees"), [(None, "-18"), ("Nautical", "-12"), ("civil", "-6")])
async def test_find_darkness_from_dusk_to_moonrise(sim, twilight, degrees):
    (span,) = (await sim.call("find_darkness", start="2025-11-10 noon", end="06:00", twilight=twilight))[
        "spans"
    ]
    berlin = ephem_in_berlin("2025-11-10 12:00")
    berlin.horizon = degrees
    dusk = utc(berlin.next_setting(ephem.Sun(), use_center=True))
    berlin.horizon = "-0:34"
    rise = utc(berlin.next_rising(ephem.Moon()))
    assert abs(datetime.fromisoformat(span["start"]) - dusk) < timedelta(seconds=10)
    assert abs(datetime.fromisoformat(span["end"]) - rise) < timedelta(seconds=10)
    assert span["hours"] == pytest.approx((rise - dusk) / timedelta(hours=1), abs=0.01)


async def test_find_darkness_leaves_out_short_spans_and_white_nights(sim):
    every = (await sim.call("find_darkness"))["spans"]
    long = [span for span in every if span["hours"] >= 8]
    assert 0 < len(long) < len(every)
    for length in ("8h", {"hours": 8}, "08:00:00", 28800, timedelta(hours=8)):
        assert (await sim.call("find_darkness", min_duration=length))["spans"] == long
    assert await sim.call("find_darkness", start="2026-06-01", end="2026-06-30") == {"spans": []}


@pytest.mark.parametrize("action", [action.__name__ for action in ACTIONS])
async def test_every_action_takes_a_zone_and_empty_fields(sim, action):
    assert "+09:00" in str(tokyo := await sim.call(action, time_zone="Tokyo"))
    assert "+01:00" not in str(tokyo)
    described = load_yaml_dict(INTEGRATION / "services.yaml")[action]["fields"]
    names = [name for key, field in described.items() for name in field.get("fields", [key])]
    assert "time_zone" in names
    default = await sim.call(action)
    for blank in (None, " ", [], {}):
        assert await sim.call(action, **dict.fromkeys(names, blank)) == default


async def test_the_zone_says_what_a_time_and_today_mean(sim):
    await sim.set_options(time_zone="Pacific/Auckland")
    assert (await sim.call("get_moon", time="9pm"))["time"] == "2025-11-02T21:00:00+13:00"
    assert (await sim.call("get_moon", time="9pm", time_zone="UTC+1"))["time"] == "2025-11-01T21:00:00+01:00"


async def test_fields_as_templates_and_people_give_them(sim):
    assert (await sim.call("get_moon", time=1798146000.0))["time"] == "2026-12-24T22:00:00+01:00"
    assert await sim.call("get_moon", latitude="65.06, 25.55") == await sim.call("get_moon", **OULU)
    assert await sim.call("find_moonlight", max_elevation="20°", min_elevation="−5") == await sim.call(
        "find_moonlight", max_elevation=20, min_elevation=-5
    )
    assert (
        len((await sim.call("get_forecast", start="today 22:00", end="06:00", step="30 min"))["forecast"])
        == 16
    )
    found = (await sim.call("get_events", kinds=["Full moon, NEW_MOON", ""]))["events"]
    assert [event["kind"] for event in found] == ["full_moon", "new_moon"]


@pytest.mark.parametrize(
    ("time", "zone", "days"),
    # USNO has the full moon at 13:19 UTC on 5 November 2025, and the next at 23:14 on 4 December.
    [
        ("2025-11-04 23:59", "Berlin", 1),
        ("2025-11-05 00:00", "Berlin", 0),
        ("2025-11-05 23:59", "Berlin", 0),
        ("2025-11-06 00:00", "Berlin", 29),
        ("2025-11-06 00:00", "London", 28),
        ("2025-11-05 12:00", "Auckland", 1),
    ],
)
async def test_days_to_full_moon_are_calendar_days(sim, time, zone, days):
    assert (await sim.call("get_moon", time=time, time_zone=zone))["days_to_full_moon"] == days


async def test_get_moon_has_the_further_values(sim):
    found = await sim.call("get_moon")
    berlin = ephem_in_berlin("2025-11-01 12:00")
    moon = ephem.Moon(berlin)
    assert found["libration_longitude"] == pytest.approx(math.degrees(moon.libration_long), abs=0.3)
    assert found["libration_latitude"] == pytest.approx(math.degrees(moon.libration_lat), abs=0.3)
    assert found["parallactic_angle"] == pytest.approx(math.degrees(moon.parallactic_angle()), abs=0.3)
    berlin.horizon = "-0:34"
    for key, expected in {
        "previous_full_moon": ephem.previous_full_moon(berlin.date),
        "previous_moonrise": berlin.previous_rising(moon),
        "previous_moonset": berlin.previous_setting(moon),
    }.items():
        assert abs(datetime.fromisoformat(found[key]) - utc(expected)) < timedelta(seconds=10)


async def test_a_skyline_counts_at_the_place_and_not_at_other_coordinates(sim):
    flat = await sim.call("find_moonlight")
    await sim.set_options(skyline=[[0, 30], [180, 30]])
    here = {"latitude": BERLIN.latitude, "longitude": BERLIN.longitude}
    assert await sim.call("find_moonlight", **here) == flat
    assert "clear_of_skyline" not in await sim.call("get_moon", **here)

    start = (await sim.call("find_moonlight"))["spans"][0]["start"]
    moon = ephem.Moon(ephem_in_berlin(datetime.fromisoformat(start).astimezone(UTC)))
    # The upper limb, raised by 1.7′ of refraction.
    assert math.degrees(moon.alt + moon.radius) + 1.7 / 60 == pytest.approx(30, abs=0.01)
    assert (await sim.call("get_events", kinds="skyline_rise"))["events"][0]["time"] == start
    behind = await sim.call("get_moon", time="18:00")
    assert (behind["above_horizon"], behind["clear_of_skyline"], behind["local_moonlight_lux"]) == (
        True,
        False,
        0,
    )


async def test_new_kinds_are_offered_and_come_only_when_asked_for(sim):
    offered = load_yaml_dict(INTEGRATION / "services.yaml")["get_events"]["fields"]["kinds"]
    assert set(offered["selector"]["select"]["options"]) == set(EventKind)
    day = {"start": "2026-08-12", "end": "2026-08-12"}
    unasked = {event["kind"] for event in (await sim.call("get_events", **day))["events"]}
    assert unasked == {"new_moon", "moonrise", "transit", "moonset"}
    asked = (await sim.call("get_events", **day, kinds=["solar_eclipse", "underfoot"]))["events"]
    assert {event["kind"] for event in asked} == {"solar_eclipse", "underfoot"}


async def test_the_manuals_solunar_periods(hass, sim):
    (recipe,) = [each for each in yaml_examples("triggers") if "solunar" in each["alias"].lower()]
    notices = async_mock_service(hass, "persistent_notification", "create")
    assert await async_setup_component(hass, "automation", {"automation": recipe})
    await hass.services.async_call("automation", "trigger", {"entity_id": "all"}, blocking=True)

    berlin, moon = ephem_in_berlin("2025-10-31 23:00"), ephem.Moon()
    berlin.horizon = "-0:34"
    periods = [
        (berlin.next_transit(moon), "Major", 60),
        (berlin.next_antitransit(moon), "Major", 60),
        (berlin.next_rising(moon), "Minor", 30),
        (berlin.next_setting(moon), "Minor", 30),
    ]
    expected = []
    for when, name, minutes in sorted(periods):
        start, end = (utc(when) + timedelta(hours=1, minutes=side * minutes) for side in (-1, 1))
        expected.append(f"- {name}: {start:%H:%M} to {end:%H:%M}")
    assert notices[0].data["message"].splitlines() == expected


@pytest.mark.parametrize(
    ("action", "data", "message"),
    [
        ("get_moon", {"latitude": 91, "longitude": 0}, "latitude must be a number from -90 to 90, not 91"),
        (
            "get_moon",
            {"latitude": 0, "longitude": math.nan},
            "longitude must be a number from -180 to 180, not nan",
        ),
        ("get_moon", {"latitude": [1], "longitude": 0}, "is not a valid latitude"),
        ("get_moon", {"latitude": 52}, "both a latitude and a longitude"),
        ("get_moon", {"latitude": "52,37", "longitude": ""}, "both a latitude and a longitude"),
        ("get_moon", {"longitude": "52.37, 4.90"}, "both a latitude and a longitude"),
        ("get_moon", {"time": "2026-12-24 21:00-23:00"}, "looks like a range of times"),
        ("get_moon", {"time": parse_yaml("21:00")}, "put quotes around"),
        ("get_moon", {"time_zone": "Atlantis"}, "is not a time zone"),
        *(
            (action, {field: "9" * 4_000_000}, "longer than 200 characters")
            for action, field in [
                ("get_moon", "time"),
                ("get_moon", "latitude"),
                ("get_moon", "time_zone"),
                ("get_events", "kinds"),
                ("get_forecast", "step"),
                ("find_moonlight", "azimuth_to"),
                ("find_darkness", "twilight"),
            ]
        ),
        ("get_events", {"kinds": "skyline_rise"}, "needs a place with a skyline"),
        ("find_darkness", {"start": "2026-01-01", "end": "2036-02-01"}, "longer than 3660 days"),
        ("find_darkness", {"twilight": "deep"}, "is not one of: astronomical, nautical, civil"),
        ("find_darkness", {"min_duration": "a while"}, "not a length of time"),
        ("find_darkness", {"min_duration": -60}, "not a length of time"),
        ("get_moon", {"time": "03/04/2026"}, "is ambiguous"),
        ("get_moon", {"time": "2026-02-30"}, "no day 30"),
        ("get_moon", {"time": "1850-01-01"}, "the classic model"),
        ("get_events", {"start": "2026-02-01", "end": "2026-01-01"}, "end is before the start"),
        ("get_events", {"start": "2026-01-01", "end": "2036-02-01"}, "longer than 3660 days"),
        ("get_events", {"start": "9998-12-31"}, "1900–2149"),
        ("get_events", {"kinds": ["half_moon"]}, "is not one of: new_moon"),
        ("get_forecast", {"step": 5}, "17280 points, and the most is 10000"),
        ("get_forecast", {"step": 0}, "at least one second"),
        ("get_forecast", {"step": "soon"}, "at least one second"),
        ("get_forecast", {"step": {"hours": math.nan}}, "at least one second"),
        ("get_forecast", {"step": {"days": 1e20}}, "at least one second"),
        ("find_moonlight", {"min_illumination": math.nan}, "min_illumination must be a number from 0 to 100"),
        ("find_moonlight", {"azimuth_to": "south"}, "azimuth_to must be a number from 0 to 360, not south"),
        ("find_moonlight", {"min_elevation": 50, "max_elevation": 10}, "must be below the highest"),
    ],
)
async def test_bad_input_gets_a_translated_error(sim, action, data, message):
    with pytest.raises(ServiceValidationError, match=message) as refusal:
        await sim.call(action, **data)
    assert refusal.value.translation_domain == "lunation"


async def test_an_unknown_or_removed_place(hass, sim):
    await hass.config_entries.async_remove(sim.entry.entry_id)
    for data in ({}, {"config_entry_id": "gone"}):
        with pytest.raises(ServiceValidationError):
            await sim.call("get_moon", **data)
