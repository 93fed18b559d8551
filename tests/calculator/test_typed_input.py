"""Dates, coordinates, zones, names and amounts as people type them."""

import time
from datetime import UTC, timedelta, timezone
from functools import partial
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.lunation.calculator import (
    Constellation,
    Event,
    EventKind,
    InputError,
    Model,
    Phase,
    PhaseNaming,
    Zodiac,
    ZodiacSystem,
)
from custom_components.lunation.calculator.report import event_table
from custom_components.lunation.calculator.typed.names import find_name
from custom_components.lunation.calculator.typed.values import parse_duration, parse_number
from custom_components.lunation.calculator.typed.zone import parse_zone
from custom_components.lunation.calculator.typed_place import (
    find_coordinates,
    parse_latitude,
    parse_longitude,
)
from custom_components.lunation.calculator.typed_time import TypedTime, iso_time, parse_span, parse_time
from tests.common import at, instants

AMSTERDAM = ZoneInfo("Europe/Amsterdam")
BARE_DATES = [
    "2026-03-24", "2026/03/24", "24 Mar 2026", "March 24, 2026", "3/24/2026", "24.03.2026", "24/3/2026",
    "20260324", "24th March 2026", "Tue, 24 Mar 2026", "24-Mar-2026", "24. 3. 2026", "2026–03–24",
    "\ufeff24\u00a0MAR\u00a02026", "2026-3-24 AD", "3/24/26", "24/03/26", "24.03.26", "24 Mar 26",
    "24-Mar-26", "03-24-26", "Mar 24 '26", "24th of March 2026", "the 24th of March, 2026",
    "Tuesday 2026-03-24",
    "Tuesday, March the 24th, 2026", "2026年3月24日", "2026년 3월 24일", "2026. 3. 24.", "2026 Mar 24",
    "24MAR2026", '"2026-03-24"', "2026-03-24,", "\u0662\u0664/\u0663/\u0662\u0660\u0662\u0666",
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
        ("2026-10-25 02:30 CEST", "2026-10-25 00:30"),
        ("2026-10-25 02:30 CET", "2026-10-25 01:30"),
        ("2026-12-24 21:00-12:00", "2026-12-25 09:00"),
        ("2026-12-24 21:00+14:00", "2026-12-24 07:00"),
        ("2026-12-24 21:00-05", "2026-12-25 02:00"),
        ("12/24/2026 9:00 PM -05:00", "2026-12-25 02:00"),
        ("2026-12-24 24:00", "2026-12-24 23:00"),
        ("1798146000.25", "2026-12-24 21:00:00.25"),
        ("1798146000250", "2026-12-24 21:00:00.25"),
        ("-1000000000", "1938-04-24 22:13:20"),
    ],
)
def test_times(text, utc):
    assert parse_time(text).instant_s(AMSTERDAM) == at(utc).timestamp()
    assert parse_time(text).bound(AMSTERDAM, end=True) == at(utc)


CHRISTMAS_EVE = [
    "1798142400", "1798142400.0", "1798142400000", "20261224T200000Z", "20261224T2100", "20261224210000",
    "20261224T210000+0100", "2026-12-24 21:00 CET", "2026-12-24 20:00 GMT", "2026-12-24 21:00:00 +0100 CET",
    "Thu Dec 24 21:00:00 CET 2026", "Thu Dec 24 09:00:00 PM CET 2026", "Thu 24 Dec 21:00:00 CET 2026",
    "Thu 24 Dec 2026 09:00:00 PM CET", "Thu Dec 24 20:00:00 UTC 2026", "Thu Dec 24 17:00:00 -03 2026",
    "Thu Dec 24 21:00:00 2026", "Thu, 24 Dec 2026 21:00:00 +0100", "9pm on 24 December 2026",
    "Thu Dec 24 2026 21:00:00 GMT+0100 (Central European Standard Time)", "21:00, 24.12.26",
    "Thursday, December 24, 2026 9:00:00 PM", "2026年12月24日21時", "24/12/2026 21h00", "24.12.2026 21 Uhr",
    "24 Dec 2026 9 p.m.", "2026-12-24_21:00",
]  # fmt: skip


@pytest.mark.parametrize("text", CHRISTMAS_EVE)
def test_one_instant_as_programs_and_people_write_it(text):
    assert parse_time(text).bound(AMSTERDAM) == at("2026-12-24 20:00")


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
        ("21:00", "2026-03-29 19:00"),
        ("21.30", "2026-03-29 19:30"),
        ("9pm", "2026-03-29 19:00"),
        ("at 9 PM", "2026-03-29 19:00"),
        ("21:00:00-05:00", "2026-03-30 02:00"),
        ("9pm today", "2026-03-29 19:00"),
        ("9pm tomorrow", "2026-03-30 19:00"),
        ("tomorrow noon", "2026-03-30 10:00"),
        ("midnight", "2026-03-29 22:00"),
        ("Sunday", "2026-03-29 10:00"),
        ("Friday 9pm", "2026-04-03 19:00"),
        ("Dec 24", "2026-12-24 11:00"),
        ("24 December 10 pm", "2026-12-24 21:00"),
        ("Jan 5", "2026-01-05 11:00"),
        ("12/24", "2026-12-24 11:00"),
        ("24.12.", "2026-12-24 11:00"),
        ("24.12", "2026-12-24 11:00"),
    ],
)
def test_words_for_days_follow_the_zone(freezer, text, utc):
    freezer.move_to("2026-03-28 23:30Z")
    zone = ZoneInfo("Europe/Amsterdam")
    assert parse_time(text, zone).instant_s(zone) == at(utc).timestamp()


@pytest.mark.parametrize(
    ("text", "before_dawn", "from_dawn"),
    [
        ("tonight at 2am", "22 02:00", "23 02:00"),
        ("4am tonight", "22 04:00", "23 04:00"),
        ("tonight 12:30", "22 00:30", "23 00:30"),
        ("tonight at 9:30", "21 21:30", "22 21:30"),
        ("tonight", None, "22 22:00"),
        ("Monday night", None, "28 22:00"),
        ("mon night at 3am", "22 03:00", "29 03:00"),
        ("Tuesday night", "22 22:00", "22 22:00"),
        ("last night at 2am", "21 02:00", "22 02:00"),
        ("tomorrow night", "22 22:00", "23 22:00"),
        ("tomorrow 2am", "23 02:00", "23 02:00"),
    ],
)
def test_before_dawn_tonight_is_the_night_under_way(freezer, text, before_dawn, from_dawn):
    # 22 December 2026 is a Tuesday.
    zone = ZoneInfo("Asia/Tokyo")
    for clock, expected in (
        *((clock, before_dawn) for clock in ("00:00", "01:00", "04:59")),
        *((clock, from_dawn) for clock in ("05:00", "12:00", "23:59")),
    ):
        freezer.move_to(at(f"2026-12-22 {clock}", zone.key))
        assert parse_time(text, zone).bound(zone) == at(f"2026-12-{expected or f'22 {clock}'}", zone.key)


def test_the_rest_of_the_night(freezer):
    freezer.move_to("2026-12-22 01:00Z")
    for start in ("now", "tonight"):
        span = parse_span(start, "tonight at 6am", UTC, timedelta(0))
        assert span == (at("2026-12-22 01:00"), at("2026-12-22 06:00"))


@pytest.mark.parametrize(
    ("end", "cause"),
    [("Feb 30", "no day 30"), ("Monday, Jan 6", "weekday"), ("Sunday 02:30", "went forward")],
)
def test_the_next_such_end_must_exist(end, cause):
    with pytest.raises(InputError, match=cause):
        parse_span("2027-03-25", end, ZoneInfo("Europe/Amsterdam"), timedelta(0))


@pytest.mark.parametrize(
    ("start", "end", "utc"),
    [
        ("today 22:00", "06:00", "2026-12-21 05:00"),
        ("tonight", "11pm", "2026-12-20 22:00"),
        ("22:00", "22:00", "2026-12-21 21:00"),
        ("2027-03-27 22:00", "06:00", "2027-03-28 04:00"),
        ("2027-03-28 22:00", "02:30", "2027-03-29 00:30"),
        ("2026-10-25 02:10 CET", "02:30", "2026-10-25 01:30"),
        ("2026-12-24 00:30", "23:45Z", "2026-12-23 23:45"),
        ("2026-12-24", "midnight", "2026-12-24 23:00"),
        ("Dec 24", "Jan 6", "2027-01-06 23:00"),
        ("2028-02-01", "Feb 29", "2028-02-29 23:00"),
        ("2026-12-24", "Monday", "2026-12-28 23:00"),
        ("Monday 22:00", "Monday 06:00", "2026-12-28 05:00"),
        ("Monday 22:00", "Monday 23:00", "2026-12-21 22:00"),
        ("Monday 22:00", "Monday 22:00", "2026-12-28 21:00"),
        ("Monday 22:00", "Monday", "2026-12-21 23:00"),
        ("Monday 23:00", "Monday night", "2026-12-28 21:00"),
        ("Tuesday 01:00", "Monday night at 3am", "2026-12-22 02:00"),
        ("Tuesday 01:00", "Monday 23:00:00-08:00", "2026-12-22 07:00"),
        ("2027-03-28 22:00", "Sunday 02:30", "2027-04-04 00:30"),
        ("2026-10-25 02:45 CEST", "Sunday 02:15", "2026-10-25 01:15"),
        ("Dec 24 22:00", "Dec 24 06:00", "2027-12-24 05:00"),
        ("Dec 24", "Wednesday, Jan 6", "2027-01-06 23:00"),
        ("Dec 24", "Feb 29", "2028-02-29 23:00"),
        ("2096-03-01", "Feb 29", "2104-02-29 23:00"),
        ("2026-12-01", "tomorrow", "2026-12-21 23:00"),
    ],
)
def test_an_end_without_a_day_or_year_follows_the_start(freezer, start, end, utc):
    freezer.move_to("2026-12-20 12:00Z")
    assert parse_span(start, end, ZoneInfo("Europe/Amsterdam"), timedelta(0))[1] == at(utc)


def test_the_systems_own_abbreviation(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "America/Chicago")
        time.tzset()
        found = parse_time("Thu Dec 24 21:00:00 CST 2026").bound(None)
    time.tzset()
    assert found == at("2026-12-25 03:00")


@pytest.mark.parametrize(
    "text",
    [
        "2026-12-24 21:00-23:00", "2026-12-24T21:00-13:00", "2026-12-24 21:00 - 23:00",
        "2026-12-24 21:00:00-23:00:00", "2026-12-24 09:00:00-11:00:00", "2026-12-24 9pm-11", "Dec 24 9-11pm",
        "24.12.2026 21.00-02.00", "2026-12-24 22:00 - 06:00", "2026-12-24 22:00–06:00", "22:00-06:00",
        "today 22:00-06:00", "9pm to 11pm tomorrow", "2026-12-24 21:00-23", "2026-12-24 9:00-11:00",
    ],
)  # fmt: skip
def test_a_range_is_never_taken_for_an_offset(text):
    with pytest.raises(InputError, match="looks like a range of times"):
        parse_time(text)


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
        ("2026-03-24 21:00+25:00", "no offset “\\+25:00”"),
        ("2026-03-24 21:00+14:01", "within −12:00 and \\+14:00"),
        ("2026-03-24T21:00-2300", "within −12:00 and \\+14:00"),
        ("2026-12-24 21:00 EST", "“EST” is neither UTC nor .* CET"),
        ("2026-07-24 21:00 CET", "“CET” is neither UTC nor .* CEST"),
        ("24 Dezember 2026", "“dezember”: write months in English, .* 2026-12-24"),
        ("Donnerstag, 24. Dezember 2026 21:00", "“dezember”: write months in English"),
        ("24 de diciembre de 2026", "in English"),
        ("24 décembre", "in English"),
        ("24 mars 2026", "in English"),
        ("Dezember 24, 2026", "in English"),
        ("Friday 2026-12-24", "weekday"),
        ("3/4/26", "write 2026-04-03 or 2026-03-04"),
        ("3/4", "write 3 April or 4 March"),
        ("21.05", "write 21:05 or 21.5."),
        ("202612242100", "write 2026-12-24 21:00 or 202612242.100"),
        ("1260", "put quotes around"),
        ("in 3 days", "not a date"),
        ("2026-03-29 02:30", "clocks went forward"),
        ("24-03-26", "write 2026-03-24 or 2024-03-26"),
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
        ("+90", 90), ("52°22\u2019N", 52 + 22 / 60), ("N 52° 22.200", 52.37), ("52°22N", 52 + 22 / 60),
        ("52.37,", 52.37), ("33°52\u201912”S", -33.87), ("33° 52\u00b4 12\u00b4\u00b4 south", -33.87),
        ("52 22 12 N", 52.37), ("-33:52:12", -33.87), ("52 deg 22' 12.00\" N", 52.37), ("-0°30'", -0.5),
    ],
)  # fmt: skip
def test_latitudes(text, degrees):
    assert parse_latitude(text) == pytest.approx(degrees)


def test_longitudes():
    assert (parse_longitude("87.63W"), parse_longitude("151.21 E")) == (-87.63, 151.21)


@pytest.mark.parametrize(
    "text", ["91", "nan", "inf", "52.37E", "-33.87S", "52°61'", "", "52.37, 4.90", "52.37 4.90"]
)
def test_bad_latitudes(text):
    with pytest.raises(InputError, match="latitude"):
        parse_latitude(text)


@pytest.mark.parametrize(
    "text",
    [
        "52.37, -4.90", "52.37,-4.90", "52.37 -4.90", "52,37; -4,90", "52,37, -4,90", "(52.37, -4.9)",
        "52°22'12\"N 4°54'00\"W", "N 52° 22.200 W 004° 54.000", "4.90W 52.37N", "52.37° N, 4.90° W",
        "52.37 north 4.9 west",
    ],
)  # fmt: skip
def test_a_pasted_pair(text):
    assert find_coordinates(text) == pytest.approx((52.37, -4.9))


@pytest.mark.parametrize("text", ["52.37", "52,37", "52 22", "52,37,4", "52.37N 4.90N", "Amsterdam"])
def test_what_is_not_plainly_a_pair(text):
    assert find_coordinates(text) is None


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("UTC+1", "UTC+01:00"), ("GMT+1", "UTC+01:00"), ("+01:00", "UTC+01:00"), ("utc −3:30", "UTC-03:30"),
        ("+0545", "UTC+05:45"), ("Z", "UTC"), ("Amsterdam", "Europe/Amsterdam"),
        ("new york", "America/New_York"),
        ("São Paulo", "America/Sao_Paulo"), (" europe/LONDON ", "Europe/London"), ("Etc/GMT+1", "Etc/GMT+1"),
    ],
)  # fmt: skip
def test_zones(text, name):
    assert str(parse_zone(text)) == str(parse_zone(name)) == name


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("UTC+15", "no offset"),
        ("+1:60", "no offset"),
        ("West", "not a time zone"),
        ("../UTC", "not a time zone"),
    ],
)
def test_bad_zones(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_zone(text)


@pytest.mark.parametrize(
    "choices", [Constellation, EventKind, Model, Phase, PhaseNaming, Zodiac, ZodiacSystem]
)
def test_names_read_back_however_they_are_printed(choices):
    for name in choices:
        for text in (name.upper(), name.replace("_", " ").capitalize(), f" {name.replace('_', '-')} "):
            assert find_name(choices, text) is name
    assert [find_name(choices, other) for other in ("", "moon", None, 3, "leo" + " " * 99)] == [None] * 5


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("1h", 60), ("30 min", 30), ("1h30", 90), ("1 hour and 30 minutes", 90), ("1,5 H", 90), ("90s", 1.5),
        ("01:30", 90), ("PT1H30M", 90), ("P1D", 1440), ("2 weeks", 20160),
    ],
)  # fmt: skip
def test_durations(text, minutes):
    assert parse_duration(text) == timedelta(minutes=minutes)


@pytest.mark.parametrize("text", ["", "2", "-1h", "1 month", "P1M", "1:75", "5 ms", "999999999 weeks"])
def test_bad_durations(text):
    with pytest.raises(InputError, match="not a length of time"):
        parse_duration(text)


@pytest.mark.parametrize("text", ["−5", "–5,0", "- 5°", " -5 % "])
def test_numbers(text):
    assert parse_number(text, "n", -90, 90) == -5


READERS = [
    parse_time,
    parse_latitude,
    parse_longitude,
    find_coordinates,
    parse_zone,
    parse_duration,
    lambda text: parse_number(text, "n", 0, 1),
]


@pytest.mark.parametrize("read", READERS)
def test_long_text_is_refused_before_it_is_looked_at(read):
    class Untouchable(str):
        __iter__ = __getitem__ = None

    with pytest.raises(InputError, match="longer than 200 characters"):
        read(Untouchable("1" * 201))


zones = st.sampled_from(
    [UTC, *map(ZoneInfo, ("Europe/Amsterdam", "Africa/Monrovia", "America/Juneau", "Asia/Manila"))]
) | st.integers(-48, 56).map(lambda quarters: timezone(timedelta(minutes=15 * quarters)))


@given(instants, zones)
def test_the_times_that_we_print_read_back(when, zone):
    row = event_table([Event(EventKind.NEW_MOON, when, {})], zone)
    for text in (iso_time(when.timestamp(), None, zone), row.split("  ")[0], str(when.astimezone(zone))):
        assert parse_time(text).bound(AMSTERDAM) == when
    assert when.astimezone(parse_zone(str(zone))).isoformat() == when.astimezone(zone).isoformat()


@given(st.integers(-9999, 9999), st.sampled_from([None, 0, 45_296, 86_400]), zones)
def test_the_far_dates_that_we_print_read_back(year, clock_s, zone):
    typed = TypedTime((year, 2, 28), clock_s)
    time_s = typed.instant_s(zone)
    assert parse_time(iso_time(time_s, typed, zone)).instant_s(UTC) == time_s


@given(st.floats(-90, 90), st.floats(-180, 180), st.timedeltas(timedelta(0), timedelta(days=3660)))
def test_coordinates_and_durations_read_back(latitude, longitude, length):
    pair = find_coordinates(f"{latitude:.6f}, {longitude:.6f}")
    assert pair == pytest.approx((latitude, longitude), abs=1e-6)
    assert parse_duration(str(length)) == length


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


PIECES = "1 9 12 24 00 2026 0001 9999 1798146000 : . - / + , t z pm h dec thu cet noon tonight bc ° ' n ² 年"
pieces = st.lists(st.sampled_from([*PIECES.split(), " ", " "]), max_size=12).map("".join)
texts = st.text() | pieces | near_dates | real_dates


@settings(max_examples=1000)
@given(texts, st.sampled_from(["now", "0002-01-01", "9998-12-31 23:00-12:00"]), zones | st.none())
def test_any_text_gives_a_value_or_one_line(text, start, zone):
    for read in (
        *READERS,
        lambda text: parse_time(text).instant_s(zone),
        lambda text: parse_span(start, text, zone, timedelta(0)),
    ):
        assert len(str(value_or_message(partial(read, text))).splitlines()) == 1


@settings(max_examples=60)
@given(pieces.filter(bool), st.sampled_from(["", "!"]))
def test_no_repetition_makes_a_reader_backtrack(piece, last):
    # Runaway backtracking over 200 characters would not end at all; a second of CPU is far from either case.
    started_s = time.process_time()
    for read in READERS:
        value_or_message(partial(read, (piece * 199)[:199] + last))
    assert time.process_time() - started_s < 1


@given(st.text("0123456789.,-+°'\"NSEW ", max_size=9))
def test_any_coordinate_is_on_earth_or_refused(text):
    for parse, limit in ((parse_latitude, 90), (parse_longitude, 180)):
        result = value_or_message(partial(parse, text))
        assert abs(result) <= limit if isinstance(result, float) else len(result.splitlines()) == 1
