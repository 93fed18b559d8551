"""Age, distance, sign, quarters, months, supermoons and darkness, against DE440 and the sensors."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM

from custom_components.lunation.calculator import Observer
from custom_components.lunation.calculator.typed_time import parse_time
from tests.common import BERLIN, KIRITIMATI, TROMSO, at
from tools import de440

ZONE = "Europe/Berlin"
SVALBARD, SOUTH_POLE = Observer(78.22, 15.63), Observer(-89.9, 0)


@pytest.fixture(autouse=True)
async def in_berlin(sim, ask):
    """On a Saturday at one, and not exposed."""
    await sim.start("2025-11-01 12:00", BERLIN, ZONE)


def number(said):
    return float(re.search(r"([\d,.]+) (days old|kilometers|miles)", said)[1].replace(",", ""))


def quarters(degrees, start, end):
    def ahead(times):
        return (de440.elongation_deg(times) - degrees + 180) % 360 - 180

    found = de440.zeros_s(ahead, at(start, ZONE).timestamp(), at(end, ZONE).timestamp(), 86400)
    return [datetime.fromtimestamp(time_s, ZoneInfo(ZONE)) for time_s, rising in found if rising]


def clock(local):
    return f"{local:%-I:%M %p}".replace(":00", "")


def distance_km(when):
    return de440.distance_km(de440.MOON, de440.at_posix([when.timestamp()]))[0]


async def test_age_and_distance(sim, ask):
    (new,) = quarters(0, "2025-10-10", "2025-11-01")
    for words, when in (
        ("", "2025-11-01 13:00"),
        (" in three days", "2025-11-04 12:00"),
        (" last night", "2025-10-31 22:00"),
    ):
        age_days = (at(when, ZONE) - new) / timedelta(days=1)
        assert number(await ask(f"how old is the moon{words}")) == round(age_days, 1)
        assert number(await ask(f"how far is the moon{words}")) == round(distance_km(at(when, ZONE)), -2)
    assert await ask("how old is the moon") == f"The Moon is {float(sim.state('age')):.1f} days old."
    assert (
        await ask("Wie weit ist der Mond weg?", "de")
        == f"Der Mond ist {sim.state('distance')} Kilometer entfernt."
    )


async def test_the_distance_is_in_the_users_unit(hass, ask):
    miles = round(distance_km(at("2025-11-01 12:00")) / 1.609344, -2)
    in_miles = f"The Moon is {miles:,.0f} miles away."
    assert await ask("how many miles away is the moon") == in_miles
    hass.config.units = US_CUSTOMARY_SYSTEM
    assert await ask("how far is the moon") == in_miles
    assert "kilometers" in await ask("how far is the moon in km")
    er.async_get(hass).async_update_entity_options(
        "sensor.lunation_distance", "sensor", {"unit_of_measurement": "km"}
    )
    assert "kilometers" in await ask("how far is the moon")


async def test_the_sign_is_that_of_the_places_zodiac(sim, ask):
    longitude = de440.ecliptic_deg(de440.MOON, de440.at_posix([at("2025-11-01 12:00").timestamp()]))[0][0]
    assert 335 < longitude < 347
    for system, sign in (("constellations", "Aquarius"), ("tropical", "Pisces")):
        await sim.set_options(zodiac_system=system)
        assert sim.state("zodiac") == sign.lower()
        assert await ask("what sign is the moon in") == f"The Moon is in {sign}."
    assert await ask("what constellation is the moon in") == "The Moon is in Aquarius."
    assert (await ask("what sign is the next full moon in")).endswith(
        "On Wednesday, the Moon will be in Taurus."
    )


async def test_quarters(ask):
    (first,), (last,) = (quarters(degrees, "2025-11-01", "2025-11-30") for degrees in (90, 270))
    assert await ask("when is the first quarter") == (
        f"The next first quarter is in 27 days, on Friday, November {first.day} at {clock(first)}."
    )
    said = f"The next last quarter is in 11 days, on Wednesday, November {last.day} at {clock(last)}."
    assert await ask("when is the third quarter moon") == await ask("when is the next half moon") == said
    assert await ask("what is the next moon phase") == (
        "The next main phase is the full moon, in 4 days, on Wednesday at 2:19 PM."
    )
    assert await ask("is it a half moon on november twelfth") == f"Yes. {said}"


async def test_a_phase_on_a_date(ask):
    for words, when, said in (
        ("on december 25th", "2025-12-25", "On Thursday, December 25, the Moon will be a waxing crescent"),
        ("in ten days", "2025-11-11", "On Tuesday, November 11, the Moon will be waning gibbous"),
        ("on july 20 1969", "1969-07-20", "On Sunday, July 20, 1969, the Moon was a waxing crescent"),
    ):
        percent = de440.illumination(de440.at_posix([at(f"{when} 12:00", ZONE).timestamp()]))[0] * 100
        assert await ask(f"moon phase {words}") == f"{said}, {percent:.0f} percent lit."
    (full,) = quarters(180, "2026-10-10", "2026-10-31")
    assert (await ask("is there a full moon on halloween")).endswith(
        f"The full moon is in 359 days, on Monday, October 26, 2026 at {clock(full)}."
    )


async def test_a_date_that_it_cannot_tell(ask):
    for words in ("on february 30", "on february 29 2027", "on may 0"):
        assert await ask(f"moon phase {words}") == "There is no such date."
    for words in ("on may 1 1850", "on december 31 9999", "in 9999 weeks"):
        assert await ask(f"moon phase {words}") == "I know the Moon only from 1900 to 2149."


async def test_a_month_has_none_one_or_two(ask):
    (march,) = quarters(180, "2026-03-01", "2026-04-01")
    assert (
        await ask("when is the full moon in march")
        == f"The full moon is on Tuesday, March 3, 2026 at {clock(march)}."
    )
    first, second = quarters(180, "2026-05-01", "2026-06-01")
    assert await ask("full moon in may") == (
        f"In May 2026, the full moon comes twice. The full moon is on Friday, May 1, 2026 at {clock(first)}. "
        f"The full moon is on Sunday, May 31, 2026 at {clock(second)}."
    )
    (late,) = quarters(0, "2033-02-01", "2033-03-15")
    assert await ask("new moon in february 2033") == (
        "There is no new moon in February 2033. "
        f"After that, the new moon comes on Tuesday, March {late.day}, 2033 at {clock(late)}."
    )
    assert (
        await ask("when was the full moon in october")
        == "The full moon was on Tuesday, October 7 at 5:47 AM."
    )


async def test_a_month_is_that_of_the_users_clock(hass, ask):
    """DE440 has full moons on 31 May at 08:45 and on 29 June 2026 at 23:56 UTC."""
    await hass.config.async_update(time_zone="Pacific/Honolulu")
    assert "May 30, 2026 at 10:45 PM" in await ask("full moon in may")
    await hass.config.async_update(time_zone="Pacific/Kiritimati")
    assert await ask("full moon in june") == "The full moon is on Tuesday, June 30, 2026 at 1:56 PM."


async def test_a_supermoon_is_a_full_moon_within_362000_km(sim, ask):
    fulls = quarters(180, "2025-11-01", "2027-01-01")
    supermoons = [full for full in fulls if distance_km(full) <= 362_000]
    assert 2 < len(supermoons) < len(fulls)
    sim.jump_to(at("2026-02-10"))
    last, coming = (
        pick(each for each in supermoons if (each > at("2026-02-10")) == later)
        for pick, later in ((max, False), (min, True))
    )
    assert re.fullmatch(
        f"The next supermoon is in .* {coming:%B %-d} at {clock(coming)}.", await ask("next supermoon")
    )
    assert re.fullmatch(
        f"The last supermoon was .* {last:%B %-d}.* at {clock(last)}.", await ask("last supermoon")
    )
    assert (await ask("is there a supermoon in april")).startswith(
        "There is no supermoon in April. After that"
    )


def dark_edges(observer, start):
    """Return when it gets dark or stops being so, in the 24 hours from a noon."""

    def light(times):
        sun = de440.seen_from(observer.latitude, observer.longitude, de440.SUN, times).altaz()[0].degrees + 18
        return sun.clip(min=de440.limb_height_deg(observer.latitude, observer.longitude, times))

    return [
        datetime.fromtimestamp(time_s, UTC)
        for time_s, _ in de440.zeros_s(light, start.timestamp(), start.timestamp() + 86400, 1800)
    ]


async def go(sim, observer, now, zone=ZONE):
    sim.jump_to(at(now, zone))
    await sim.hass.config.async_update(
        latitude=observer.latitude, longitude=observer.longitude, time_zone=zone
    )


def from_to(edges, zone=ZONE):
    return "from {} to {}".format(*(clock(each.astimezone(ZoneInfo(zone))) for each in edges))


async def test_until_dawn_tonight_is_the_night_under_way(hass, sim, ask, expose):
    expose()
    er.async_get(hass).async_update_entity("sensor.lunation_dark_hours_tonight", disabled_by=None)
    for now, evening, tense in (
        ("2025-11-01 13:00", "2025-11-01", "is"),
        ("2025-11-02 01:00", "2025-11-01", "is"),
        ("2025-11-02 06:00", "2025-11-02", "is"),
        ("2025-11-14 03:00", "2025-11-13", "was"),
    ):
        await go(sim, BERLIN, now)
        await sim.reload()
        start, end = edges = dark_edges(BERLIN, at(f"{evening} 12:00", ZONE))
        said = await ask("is it dark tonight")
        assert re.match(
            f"Tonight, it {tense} dark {from_to(edges)}.* For the rest of the night the Moon", said
        )
        hours = (end - start) / timedelta(hours=1)
        assert float(sim.state("dark_hours_tonight")) == pytest.approx(hours, abs=0.01)


@pytest.mark.parametrize(
    ("now", "nights"),
    [
        ("02 01:00", {"last night": "10-31", "tomorrow night": "11-02", "sunday night": "11-02"}),
        ("02 04:59", {"last night": "10-31", "tomorrow night": "11-02", "monday night": "11-03"}),
        ("02 05:00", {"last night": "11-01", "tomorrow night": "11-03", "saturday night": "11-08"}),
    ],
)
async def test_a_spoken_night_is_the_typed_one(sim, ask, now, nights):
    await go(sim, BERLIN, f"2025-11-{now}")
    (new,) = quarters(0, "2025-10-10", "2025-11-01")
    for words, evening in nights.items():
        when = at(f"2025-{evening} 22:00", ZONE)
        assert parse_time(words, ZoneInfo(ZONE)).bound(ZoneInfo(ZONE)) == when
        assert number(await ask(f"how old is the moon {words}")) == round((when - new) / timedelta(days=1), 1)


async def test_in_the_small_hours_tomorrow_night_begins_this_evening(sim, ask, expose):
    expose()
    await go(sim, BERLIN, "2025-11-19 01:00")
    edges = dark_edges(BERLIN, at("2025-11-19 12:00", ZONE))
    for words in ("tomorrow night", "tomorrow", "on november 19"):
        assert (await ask(f"will it be dark {words}")).startswith(
            f"Tomorrow night, it is dark {from_to(edges)}"
        )
    assert (await ask("will it be dark on thursday night")).startswith("At night on Thursday,")
    assert await ask("moon phase tuesday night") == await ask("moon phase tonight")
    assert await ask("when does the moon set tomorrow night") == await ask("when does the moon set today")


async def test_a_later_night_also_where_the_date_is_a_day_ahead_of_the_sun(sim, ask, expose):
    expose()
    for observer, zone in ((BERLIN, ZONE), (KIRITIMATI, "Pacific/Kiritimati")):
        await go(sim, observer, "2025-11-01 13:00", zone)
        edges = dark_edges(observer, at("2025-11-19 12:00", zone))
        assert await ask("will it be dark on november 19") == (
            f"At night on Wednesday, November 19, it is dark {from_to(edges, zone)}, "
            "with neither twilight nor Moon."
        )


async def test_a_night_that_is_all_one_way(sim, ask, expose):
    expose()
    for observer, day, said in (
        (BERLIN, "2025-06-21", "it does not get fully dark: twilight lasts all night."),
        (TROMSO, "2025-06-21", "it does not get dark: the Sun does not set. It is next fully dark in"),
        (SVALBARD, "2025-12-05", "it does not get fully dark: the Moon is up"),
        (SOUTH_POLE, "2025-06-25", "it is dark around the clock"),
        (BERLIN, "2025-11-05", "it does not get fully dark: the Moon is up, 100 percent lit."),
    ):
        await go(sim, observer, f"{day} 15:00")
        assert dark_edges(observer, at(f"{day} 12:00")) == []
        assert (answer := await ask("will it be dark tonight")).startswith(f"Tonight, {said}")
    edges = next(filter(None, (dark_edges(BERLIN, at(f"2025-11-{day:02} 12:00")) for day in range(6, 12))))
    assert answer.endswith(f"on {edges[0]:%A} at {clock(edges[0].astimezone(ZoneInfo(ZONE)))}.")
