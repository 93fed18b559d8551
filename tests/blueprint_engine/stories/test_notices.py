"""Notices."""

import pytest

from tests.common import at
from tests.house import made_from

from .common import let_runs_wait, named


async def test_two_notices_for_two_people_both_come_once(home):
    await home.start("2025-10-06 03:00", made_from("notice"), named(made_from("notice"), "second"))
    await home.run_for(hours=1)
    await home.restart(minutes=1)
    await home.run_for(hours=1)
    assert len(home.notes) == 2


async def test_a_notice_that_waits_for_an_answer_is_not_sent_again(home):
    notify = [{"action": "test.note", "data": {"message": "x"}}, {"delay": 3600}]
    await home.start("2025-10-06 03:00", made_from("notice", notify=notify))
    let_runs_wait(home)
    await home.run_for(hours=4)
    assert len(home.notes) == 1


async def test_a_notice_whose_action_has_a_false_condition_is_not_sent_again(home):
    no = {"condition": "template", "value_template": "{{ false }}"}
    notify = [{"action": "test.note", "data": {"message": "x"}}, no]
    await home.start("2025-10-06 03:00", made_from("notice", notify=notify))
    await home.run_for(hours=4)
    assert len(home.notes) == 1


async def test_a_notice_is_not_repeated_by_an_edit_or_a_clock_that_goes_back(home):
    await home.start("2025-10-06 03:00", made_from("notice"))
    await home.run_for(hours=1)
    home.jump_to(at("2025-10-06 03:30"))
    await home.run_for(hours=1)
    await home.use(made_from("notice", kinds=["full_moon"]))
    await home.run_for(hours=1)
    assert len(home.notes) == 1


async def test_a_missed_notice_with_a_time_of_day_does_not_come_at_night(home):
    await home.start("2025-10-05 17:00", made_from("notice", time_of_day="19:00:00"))
    await home.restart(hours=9)
    await home.run_for(minutes=30)
    assert home.notes == []
    await home.run_to("2025-10-06 06:01")
    assert [when for when, _ in home.notes] == [at("2025-10-06 06:00")]


@pytest.mark.parametrize(
    ("start", "earlier"),
    [("2025-10-06 03:00", [made_from("notice")]), ("2025-10-05 20:00", [])],
    ids=["after a run", "since it was made"],
)
async def test_a_notice_blocked_by_a_condition_comes_when_that_allows(home, start, earlier):
    home.devices["person.owner"] = "not_home"
    await home.start(start, *earlier)
    here = {"condition": "state", "entity_id": "person.owner", "state": "home"}
    await home.use(await home.taken_control_of(made_from("notice")) | {"conditions": [here]})
    await home.run_to("2025-10-06 17:00")
    await home.set("person.owner", "home")
    await home.run_for(minutes=20)
    assert len(home.notes) == 1
