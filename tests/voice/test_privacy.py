"""A place that follows a person tells no more of where they are than the home does."""

import json

from homeassistant.setup import async_setup_component

from tests.common import at
from tests.voice.test_languages import DATED, QUESTIONS
from tests.voice.test_tool import call

FOLLOWING = {"follow_home": False, "follow_entity": "person.kim", "latitude": 0.0, "longitude": 0.0}
OSLO, SYDNEY = {"latitude": 59.9127, "longitude": 10.7461}, {"latitude": -33.8678, "longitude": 151.2073}


async def test_only_exposure_lets_an_answer_depend_on_the_person(hass, sim, ask, expose):
    async def all_that_is_told(position):
        hass.states.async_set("person.kim", "not_home", position)
        await sim.run_for(minutes=30)
        sim.jump_to(at("2025-11-01 12:00"))
        texts = [lines.splitlines()[0] for lines in (DATED["en"] | QUESTIONS["en"]).values()]
        spoken = [await ask(text) for text in (*texts, "where is the moon for Kim", "moon age for Kim")]
        everything = {"kinds": ["solar_eclipse", "underfoot"], "dark_nights": True, "time": "tonight"}
        return spoken, [(await call(hass, **everything | named)).data for named in ({}, {"place": "Kim"})]

    assert await async_setup_component(hass, "llm", {})
    sim.jump_to(at("2025-11-01 12:00"))
    await sim.add_place("Kim", FOLLOWING, phase_naming="calendar_day")
    expose("person.kim")
    expose("sensor.kim_phase")
    assert await all_that_is_told(OSLO) == await all_that_is_told(SYDNEY)

    expose("sensor.kim_next_moonrise")
    in_sydney = await all_that_is_told(SYDNEY)
    assert in_sydney != await all_that_is_told(OSLO)
    for secret in ("33.86", "151.20", "person.kim"):
        assert secret not in json.dumps(in_sydney)
