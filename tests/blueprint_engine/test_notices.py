"""The notice."""

import pytest
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError

from tests.common import at
from tests.house import made_from


async def test_a_notice_that_could_not_be_sent_is_tried_again(home):
    """After a power cut Home Assistant is up before the router."""
    sent, online = [], []

    @callback
    def push(call):
        if not online:
            raise HomeAssistantError("No internet")
        sent.append(call.data["message"])

    home.on_boot.append(lambda hass: hass.services.async_register("notify", "phone", push))
    notify = [{"action": "notify.phone", "data": {"message": "{{ message }}"}}]
    await home.start("2025-09-06 17:00", made_from("notice", kinds=["lunar_eclipse"], notify=notify))
    await home.run_for(seconds=1)
    await home.restart(hours=2, power_cut=True)
    await home.run_for(minutes=2)
    online.append(True)
    await home.run_for(hours=3)
    assert len(sent) == 1


def messages(house):
    return [data["message"] for _, data in house.notes]


async def test_a_notice_is_tried_only_a_few_times(home):
    tries = []

    @callback
    def push(call):
        tries.append(call)
        raise HomeAssistantError("No internet")

    home.on_boot.append(lambda hass: hass.services.async_register("notify", "phone", push))
    await home.start("2025-10-06 03:00", made_from("notice", notify=[{"action": "notify.phone"}]))
    await home.run_for(hours=12)
    assert len(tries) == 6


async def test_an_action_that_stops_itself_is_not_repeated(house):
    notify = [{"action": "test.note", "data": {"message": "once"}}, {"stop": "enough"}]
    await house.start("2025-10-06 03:00", made_from("notice", notify=notify))
    await house.run_for(hours=3)
    assert messages(house) == ["once"]


@pytest.mark.parametrize(
    ("start", "kinds", "expected"),
    [
        ("2025-10-20 12:00", ["new_moon"], ["New moon on Tuesday at 13:25."]),
        ("2025-11-04 12:00", ["supermoon"], ["Supermoon on Wednesday at 13:19."]),
        ("2025-11-04 12:00", ["supermoon", "full_moon"], ["Supermoon on Wednesday at 13:19."]),
        ("2025-11-04 12:00", ["full_moon"], ["Full moon on Wednesday at 13:19."]),
        ("2025-09-06 17:00", ["supermoon"], []),
        (
            "2026-08-11 17:00",
            ["solar_eclipse"],
            ["Partial solar eclipse on Wednesday, visible from 18:17 until 20:06."],
        ),
    ],
)
async def test_kinds(house, start, kinds, expected):
    """The phases are the US Naval Observatory's, and the contacts DE440's."""
    await house.start(start, made_from("notice", kinds=kinds))
    await house.run_for(hours=3)
    assert messages(house) == expected


@pytest.mark.parametrize(
    ("start", "kind", "clock", "comes"),
    [
        # Due at 04:47 on 6 October.
        ("2025-10-05 06:00", "full_moon", "19:00:00", "2025-10-05 19:00"),
        ("2025-10-05 06:00", "full_moon", "00:00:00", "2025-10-06 00:00"),
        # Due at 16:20 on 28 October, and the clocks went back two days before.
        ("2025-10-28 06:00", "first_quarter", "09:00:00", "2025-10-28 09:00"),
    ],
)
async def test_time_of_day(house, start, kind, clock, comes):
    await house.start(start, made_from("notice", kinds=[kind], time_of_day=clock), update_interval_s=3600)
    await house.restart(minutes=5)
    await house.run_for(days=1, hours=2)
    assert [when for when, _ in house.notes] == [at(comes, "Europe/London")]


async def test_the_text_is_in_home_assistants_language(house):
    await house.start("2025-10-06 03:00", made_from("notice"))
    await house.hass.config.async_update(language="de")
    await house.run_for(hours=1)
    assert messages(house) == ["Vollmond am Dienstag um 04:47."]
