from copy import copy
from functools import cache

import hassil.intents
import pytest
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.setup import async_setup_component

_parse_once = cache(hassil.intents.parse_sentence)


@pytest.fixture(autouse=True)
def _templates_parsed_once(monkeypatch):
    """Each new agent would parse a thousand templates again. It gets copies, since it keeps notes in them."""
    monkeypatch.setattr(
        hassil.intents, "parse_sentence", lambda text, **options: copy(_parse_once(text, **options))
    )


@pytest.fixture(autouse=True)
def _short_templates_in_reports(monkeypatch):
    """A word's own repr holds its whole group, so reporting a failed test would use up all memory."""
    monkeypatch.setattr(hassil.TextChunk, "__repr__", lambda chunk: repr(chunk.text))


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
