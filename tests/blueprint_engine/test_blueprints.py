"""What each blueprint does, through simulated nights in London."""

from datetime import timedelta
from itertools import pairwise

import pytest

from tests.common import LONDON, at, seconds_off
from tests.house import made_from
from tools import de440

pytestmark = pytest.mark.usefixtures("no_complaints")

LAMP, BLIND = "light.garden", "cover.bedroom"
NIGHT_LIGHTING = made_from("night_lighting", lights=[LAMP])
# The Moon is full, and due south at 44°.
FULL_MOON_MIDNIGHT = "2025-10-06 23:50:30"


@pytest.fixture(autouse=True)
def _devices(house):
    house.devices |= {LAMP: 0, BLIND: "open"}


def seen(body, when):
    """DE440's elevation and azimuth."""
    elevation, azimuth, _ = de440.seen_from(
        LONDON.latitude, LONDON.longitude, body, de440.at_posix([when.timestamp()])
    ).altaz()
    return elevation.degrees[0], azimuth.degrees[0]


def level_at(house, when):
    return [0, *(command.value for command in house.commands if command.time <= when)][-1]


@pytest.mark.parametrize(
    ("day", "expected", "most_commands"), [("10-06", 10, 72), ("10-20", 80, 2)], ids=["full", "new"]
)
async def test_night_lighting(house, day, expected, most_commands):
    await house.start(f"2025-{day} 12:00:30", NIGHT_LIGHTING, update_interval_s=3600)
    runs = []
    house.hass.bus.async_listen("automation_triggered", runs.append)
    await house.run_for(days=1)
    first, *_, last = house.commands
    assert [command for command in house.commands if not command.value] == [last]
    assert -5 < seen(de440.SUN, first.time)[0] < -4 < seen(de440.SUN, last.time)[0] < -3
    assert level_at(house, at(f"2025-{day} 23:59")) == expected
    assert len(runs) == len(house.commands) <= most_commands


async def test_the_lights_stay_bright_while_the_moon_is_behind_the_house(house):
    skyline = [[150, 0], [150, 70], [200, 70], [200, 0]]
    await house.start("2025-10-06 20:00", NIGHT_LIGHTING, skyline=skyline, update_interval_s=3600)
    await house.run_for(hours=6)
    before, hidden, out = house.commands[-3:]
    assert (before.value, hidden.value, out.value) == (10, 80, 10)
    assert 150 < seen(de440.MOON, hidden.time)[1] < 152
    assert 200 < seen(de440.MOON, out.time)[1] < 202


@pytest.mark.parametrize("chosen_in", ["the place", "the blueprint", "both"])
async def test_night_lighting_answers_the_clouds_at_once(house, chosen_in):
    house.devices |= {"sensor.clouds": 0, "sensor.other": 100}
    own = {"clouds": "sensor.clouds"} if chosen_in != "the place" else {}
    source = {"the place": "sensor.clouds", "both": "sensor.other"}.get(chosen_in)
    automation = made_from(
        "night_lighting", lights=[LAMP], enough_lux=0.3, dark_night=100, moonlit_night=1, **own
    )
    await house.start(FULL_MOON_MIDNIGHT, automation, **({"cloud_source": source} if source else {}))
    clear = 100 - house.devices[LAMP]
    assert clear > 60
    for state, through in ((100, 0.25), (0, 1), ("unavailable", 0.25), (50, 0.93), ("soup", 0.25)):
        await house.set("sensor.clouds", state)
        assert 100 - house.devices[LAMP] == pytest.approx(clear * through, abs=1)


@pytest.mark.parametrize(
    ("state", "attributes", "through"),
    [
        ("cloudy", {"cloud_coverage": 0}, 1),
        ("rainy", {}, 0.25),
        ("clear-night", {}, 1),
        ("unknown", {}, 0.25),
    ],
)
async def test_night_lighting_reads_a_weather_entity(house, state, attributes, through):
    house.on_boot.append(lambda hass: hass.states.async_set("weather.home", state, attributes))
    await house.start(FULL_MOON_MIDNIGHT, made_from("night_lighting", lights=[LAMP], clouds="weather.home"))
    share = min(float(house.state("moonlight")) * through / 0.1, 1)
    assert house.devices[LAMP] == pytest.approx(80 - 70 * share, abs=1)


async def test_a_dimmed_light_follows_again_when_it_is_switched_off_and_on(house):
    await house.start("2025-10-06 19:00:30", NIGHT_LIGHTING)
    await house.run_for(minutes=1)
    await house.set(LAMP, 99)
    await house.run_for(hours=3)
    assert house.devices[LAMP] == 99

    await house.set(LAMP, 0)
    await house.set(LAMP, 99)
    assert house.devices[LAMP] == 10


async def test_a_lost_command_is_sent_again_ever_more_slowly(house):
    house.deaf.add(LAMP)
    await house.start("2025-10-20 20:00", NIGHT_LIGHTING)
    await house.run_for(minutes=50)
    house.deaf.clear()
    await house.run_for(hours=2)
    waits_min = [(later.time - each.time) / timedelta(minutes=1) for each, later in pairwise(house.commands)]
    assert waits_min == pytest.approx([1, 2, 5, 10, 15, 15, 15], abs=0.1)
    assert house.devices[LAMP] == 80


async def test_inputs_may_be_templates(house):
    house.devices["input_number.level"] = 60
    level = "{{ states('input_number.level') }}"
    await house.start("2025-10-20 20:00", made_from("night_lighting", lights=[LAMP], dark_night=level))
    await house.set("input_number.level", 30)
    await house.run_for(minutes=20)
    assert [command.value for command in house.commands] == [60, 30]


@pytest.mark.parametrize(
    ("automation", "error"),
    [
        (made_from("night_lighting", lights=[LAMP], place="gone"), "has been removed or disabled"),
        (made_from("night_lighting", lights=[LAMP], dark_night=180), "dark_night"),
        (made_from("close_cover", covers=[BLIND], min_elevation=70), "70"),
    ],
    ids=["no place", "too bright", "no window"],
)
async def test_what_is_wrong_is_named_in_the_log(house, caplog, automation, error):
    await house.start("2025-10-20 20:00", automation)
    assert any(error in message for message in caplog.messages if "Error while executing" in message)
    assert house.commands == []
    caplog.clear()


@pytest.mark.parametrize("reopen", [False, True])
async def test_close_cover(house, reopen):
    automation = made_from("close_cover", covers=[BLIND], reopen=reopen)
    await house.start("2025-10-06 12:00:30", automation, update_interval_s=3600)
    await house.run_for(days=2)
    assert [command.value for command in house.commands] == ["closed", "open"][: 1 + reopen] * 2
    closed = house.commands[0].time
    azimuths = [seen(de440.MOON, closed + timedelta(minutes=minutes))[1] for minutes in (5, 10)]
    assert azimuths[0] < 135 < azimuths[1]
    if reopen:
        assert 225 < seen(de440.MOON, house.commands[1].time)[1] < 227


async def test_a_cover_is_not_moved_for_a_chimney(house):
    chimney = [[178, 0], [178, 70], [182, 70], [182, 0]]
    automation = made_from("close_cover", covers=[BLIND], reopen=True)
    await house.start("2025-10-06 20:00", automation, skyline=chimney, update_interval_s=3600)
    await house.run_for(hours=8)
    assert [command.value for command in house.commands] == ["closed", "open"]


async def test_a_blind_that_reports_nothing_is_told_once(house):
    house.devices[BLIND] = "unknown"
    house.deaf.add(BLIND)
    await house.start(FULL_MOON_MIDNIGHT, made_from("close_cover", covers=[BLIND], reopen=True))
    await house.run_for(minutes=20)
    await house.restart(minutes=1)
    await house.run_for(hours=3)
    assert [command.value for command in house.commands] == ["closed", "open"]


async def test_a_thin_moon_is_left_to_shine_in(house):
    automation = made_from("close_cover", covers=[BLIND], min_elevation=0)
    await house.start("2025-10-27 12:00:30", automation, update_interval_s=3600)
    await house.run_for(days=1)
    assert house.commands == []


@pytest.mark.parametrize(
    ("start", "inputs", "levels"),
    [
        # At noon, in the evening, and in the small hours.
        ("2025-10-06", {}, [0, 40, 40]),
        ("2025-10-13", {"lowest": 4, "highest": 60}, [0, 4, 30]),
        ("2025-10-13", {"lowest": 0, "highest": 60}, [0, 0, 28]),
        ("2025-10-21", {"off_by_day": False, "follow_rise_and_set": False}, [2, 2, 2]),
    ],
)
async def test_moon_lamp(house, start, inputs, levels):
    await house.start(
        f"{start} 11:50:30", made_from("moon_lamp", lights=[LAMP], **inputs), update_interval_s=3600
    )
    await house.run_for(hours=16)
    moments = [at(f"{start} 12:00") + timedelta(hours=hours) for hours in (0, 8, 15)]
    assert [level_at(house, when) for when in moments] == pytest.approx(levels, abs=1)


@pytest.mark.parametrize(
    ("start", "messages"),
    [
        (
            "2025-09-06 12:00",
            [
                "Full moon on Sunday at 19:08.",
                "Total lunar eclipse on Sunday, visible from moonrise at 19:30 until 20:56.",
            ],
        ),
        (
            "2025-03-13 00:00",
            [
                "Full moon on Friday at 06:54.",
                "Total lunar eclipse on Friday, visible from 05:09 until moonset at 06:22.",
            ],
        ),
        (
            "2024-09-16 20:00",
            [
                "Full moon on Wednesday at 03:34.",
                "Partial lunar eclipse on Wednesday, visible from 03:12 until 04:15.",
            ],
        ),
        ("2026-03-02 06:00", ["Full moon on Tuesday at 11:37."]),
    ],
    ids=["rising in eclipse", "setting in eclipse", "all of it", "below the horizon"],
)
async def test_notice(house, start, messages):
    """The contacts are Espenak's, and the rise and set DE440's."""
    await house.start(start, made_from("notice"), update_interval_s=3600)
    await house.run_for(hours=12)
    assert [data["message"] for _, data in house.notes] == messages


async def test_a_notice_comes_at_its_second_with_the_event_as_its_trigger(house):
    note = {"action": "test.note", "data": {"about": "{{ trigger.kind }} {{ trigger.details.name }}"}}
    await house.start("2025-10-07 01:00", made_from("notice", offset="-02:00:00", notify=[note]))
    await house.run_for(hours=3)
    ((when, data),) = house.notes
    assert data == {"about": "full_moon harvest"}
    assert seconds_off(when, "2025-10-07 01:47:36") < 3
