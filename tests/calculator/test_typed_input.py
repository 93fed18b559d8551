"""Dates and coordinates as people type them."""

from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lunation.calculator import InputError
from custom_components.lunation.calculator.typed_place import parse_latitude, parse_longitude
from custom_components.lunation.calculator.typed_time import parse_time
from tests.common import at, instants

AMSTERDAM = ZoneInfo("Europe/Amsterdam")
BARE_DATES = [
    "2026-03-24", "2026/03/24", "24 Mar 2026", "March 24, 2026", "3/24/2026", "24.03.2026", "24/3/2026",
    "20260324", "24th March 2026", "Tue, 24 Mar 2026", "24-Mar-2026", "24. 3. 2026", "2026–03–24",
    "\ufeff24\u00a0MAR\u00a02026", "2026-3-24 AD",
]  # fmt: skip


@pytest.mark.parametrize("text", BARE_DATES)
def test_bare_dates(text):
    typed = parse_time(f"  {text}\t\n")
    assert typed.instant_s(AMSTERDAM) == at("2026-03-24 11:00").timestamp()
    assert typed.instant_s(AMSTERDAM, "classic") == at("2026-03-24 12:00").timestamp()
    assert typed.bound(AMSTERDAM) == at("2026-03-23 23:00")
    assert typed.bound(AMSTERDAM, end=True) == at("2026-03-24 23:00")


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("2026-03-24 21:00", "2026-03-24 20:00"),
        ("2026-03-24T21:00:00Z", "2026-03-24 21:00"),
        ("2026-03-24t21:00+01:00", "2026-03-24 20:00"),
        ("2026-03-24 21:00:30.5-0330", "2026-03-25 00:30:30.5"),
        ("2026-03-24 21:00 UTC+2", "2026-03-24 19:00"),
        ("March 24, 2026 at 9pm", "2026-03-24 20:00"),
        ("3/24/2026, 12:30\u202fAM", "2026-03-23 23:30"),
        ("24.03.2026 21.00", "2026-03-24 20:00"),
        ("03.04.2026 21:00", "2026-04-03 19:00"),
        ("04/04/2026 21:00", "2026-04-04 19:00"),
        ("2026-10-25 02:30", "2026-10-25 00:30"),
    ],
)
def test_times(text, utc):
    assert parse_time(text).instant_s(AMSTERDAM) == at(utc).timestamp()
    assert parse_time(text).bound(AMSTERDAM, end=True) == at(utc)


def test_a_day_whose_midnight_is_skipped_is_still_whole():
    day, santiago = parse_time("2026-09-06"), ZoneInfo("America/Santiago")
    assert (day.bound(santiago), day.bound(santiago, end=True)) == (
        at("2026-09-06 04:00"),
        at("2026-09-07 03:00"),
    )


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("Now", "2026-03-28 23:30"),
        ("today", "2026-03-29 10:00"),
        ("yesterday", "2026-03-28 11:00"),
        ("tomorrow at 9pm", "2026-03-30 19:00"),
    ],
)
def test_words_for_days_follow_the_zone(freezer, text, utc):
    freezer.move_to("2026-03-28 23:30Z")
    zone = ZoneInfo("Europe/Amsterdam")
    assert parse_time(text, zone).instant_s(zone) == at(utc).timestamp()


def test_years_before_christ():
    assert parse_time("15 March 44 BC").date == parse_time("-0043-03-15").date == (-43, 3, 15)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "ambiguous: write 2026-04-03 or 2026-03-04"),
        ("2026-02-30", "no day 30 in month 2"),
        ("2026-13-01", "no month 13"),
        ("24 Foo 2026", "no month “foo”"),
        ("1 Jan 0 BC", "no year 0 BC"),
        ("1582-10-10", "5–14 October 1582"),
        ("2026-03-24 25:00", "no time 25:00"),
        ("2026-03-24 13:00 pm", "no time 13:00 pm"),
        ("2026-03-24 21:00+25:00", "no time 21:00"),
        ("2026-03-29 02:30", "clocks went forward"),
        ("24/03/26", "not a date"),
        ("24-03-26", "not a date"),
        ("", "not a date"),
    ],
)
def test_bad_dates_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_time(text).instant_s(AMSTERDAM)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("52.37", 52.37), ("52,37", 52.37), ("52.37N", 52.37), ("-33.87", -33.87), ("33.87°S", -33.87),
        (" −33,87º ", -33.87), ("S 33.87", -33.87), ("33°52′12″S", -33.87), ("52° 22.2' n", 52.37),
        ("+90", 90),
    ],
)  # fmt: skip
def test_latitudes(text, degrees):
    assert parse_latitude(text) == pytest.approx(degrees)


def test_longitudes():
    assert (parse_longitude("87.63W"), parse_longitude("151.21 E")) == (-87.63, 151.21)


@pytest.mark.parametrize("text", ["91", "nan", "inf", "52.37E", "-33.87S", "52°61'", "", "52.37, 4.90"])
def test_bad_latitudes(text):
    with pytest.raises(InputError, match="latitude"):
        parse_latitude(text)


@given(instants, st.sampled_from(["%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M:%S+00", "%B %d, %Y %I:%M:%S %p UTC"]))
def test_written_times_read_back(when, layout):
    assert parse_time(when.strftime(layout)).instant_s(AMSTERDAM) == when.timestamp()


near_dates = st.from_regex(
    r"-?[0-9]{1,5}[-/. ]([0-9]{1,2}|mar|xyz)[-/. ][0-9]{1,4}( bc)?"
    r"([t ][0-9]{1,2}:[0-9]{2}(pm|z|[-+][0-9]{1,4})?)?",
    fullmatch=True,
)
real_dates = st.builds(
    "{:04}-{}-{} {}".format,
    st.integers(-9999, 9999),
    st.sampled_from([1, 12]),
    st.sampled_from([1, 31]),
    st.sampled_from(["", "00:00", "23:59-23:59", "00:00+23:59"]),
)


def value_or_message(read):
    try:
        return read()
    except InputError as error:
        return str(error)


@settings(max_examples=1500)
@given(
    st.text() | near_dates | real_dates, st.sampled_from([AMSTERDAM, ZoneInfo("Pacific/Kiritimati"), None])
)
def test_any_date_gives_a_value_or_one_line(text, zone):
    for read in (lambda: parse_time(text).instant_s(zone), lambda: parse_time(text).bound(zone, end=True)):
        assert len(str(value_or_message(read)).splitlines()) == 1


@settings(max_examples=1000)
@given(st.text() | st.text("0123456789.,-+°'\"NSEW ", max_size=9))
def test_any_coordinate_gives_a_value_or_one_line(text):
    for parse, limit in ((parse_latitude, 90), (parse_longitude, 180)):
        result = value_or_message(lambda parse=parse: parse(text))
        assert abs(result) <= limit if isinstance(result, float) else len(result.splitlines()) == 1
