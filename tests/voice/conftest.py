import pytest
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.setup import async_setup_component


@pytest.fixture
async def expose(hass):
    assert await async_setup_component(hass, "homeassistant", {})

    def expose(entity_id="sensor.lunation_next_moonrise", exposed=True, assistant="conversation"):
        async_expose_entity(hass, assistant, entity_id, exposed)

    return expose


@pytest.fixture
async def ask(hass, expose):
    assert await async_setup_component(hass, "conversation", {})

    async def ask(text, language="en"):
        reply = await hass.services.async_call(
            "conversation",
            "process",
            {"text": text, "language": language},
            blocking=True,
            return_response=True,
        )
        return reply["response"]["speech"]["plain"]["speech"]

    return ask
