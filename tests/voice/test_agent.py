"""Our sentences come and go with the places, and take nobody else's."""

import asyncio
from threading import Event
from unittest.mock import patch

import pytest
from hassil import Intents
from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.core import Context
from homeassistant.helpers import intent
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.lunation.voice.language import load_language
from custom_components.lunation.voice.vocabulary import Vocabulary, vocabulary

QUESTION = "when is the next full moon"
OURS = "The next full moon is in 4 days, on Wednesday at 1:19 PM."
CABIN = {"follow_home": False, "latitude": 69.65, "longitude": 18.96}
THEIRS = {"intent_script": {"Theirs": {"speech": {"text": "Theirs"}}}}


async def start(sim):
    return await sim.start("2025-11-01 12:00")


def traces(hass):
    sources = {}
    get_agent_manager(hass).subscribe_intents(sources.update)()
    return repr(sources), [handler.intent_type for handler in intent.async_get(hass)]


@pytest.mark.slow
async def test_nothing_is_left_when_the_last_place_goes(hass, sim, ask, tmp_path):
    before, not_understood = traces(hass), await ask(QUESTION)
    home, cabin = await start(sim), await sim.add_place("Cabin", CABIN)
    for entry in (home, cabin):
        assert await ask(QUESTION) == OURS
        await hass.config_entries.async_remove(entry.entry_id)
        await sim.settle()
    assert (traces(hass), await ask(QUESTION)) == (before, not_understood)
    assert not (tmp_path / "custom_sentences").exists()
    await sim.add_place("Again", CABIN)
    assert await ask(QUESTION) == OURS


async def test_it_lasts_through_reloads_and_follows_a_new_name(hass, sim, ask, expose):
    entry = await start(sim)
    expose()
    await sim.reload()
    assert await ask(QUESTION) == OURS
    assert await async_setup_component(hass, "intent_script", THEIRS)
    configuration = {"conversation": {"intents": {"Theirs": ["hello moon"]}}}
    with patch("homeassistant.config.load_yaml_config_file", return_value=configuration):
        await hass.services.async_call("conversation", "reload", blocking=True)
    assert (await ask(QUESTION), await ask("hello moon")) == (OURS, "Theirs")

    hass.config_entries.async_update_entry(entry, title="<{[Oma's|Hütte")
    await sim.settle()
    assert (await ask(f"{QUESTION} at oma's hütte")).endswith(OURS)
    await hass.config_entries.async_unload(entry.entry_id)
    await sim.settle()
    assert await ask("hello moon") == "Theirs"


async def test_an_agent_that_is_set_up_later_is_taught_too(hass, sim, expose):
    await start(sim)
    assert await async_setup_component(hass, "conversation", {})
    await sim.settle()
    assert "LunationQuestion" in traces(hass)[0]


async def test_a_language_that_is_loading_as_we_start_gets_our_sentences(hass, sim, ask):
    """A voice satellite has the agent load its language while Home Assistant starts."""
    entry = await start(sim)
    await hass.config_entries.async_unload(entry.entry_id)
    await sim.settle()
    loading, go_on, from_dict = asyncio.Event(), Event(), Intents.from_dict

    def slowly(data):
        hass.loop.call_soon_threadsafe(loading.set)
        go_on.wait()
        return from_dict(data)

    with patch.object(Intents, "from_dict", slowly):
        prepared = asyncio.create_task(get_agent_manager(hass).default_agent.async_prepare("en"))
        await loading.wait()
        await hass.config_entries.async_setup(entry.entry_id)
        go_on.set()
        await prepared
    await sim.settle()
    assert await ask(QUESTION) == OURS


@pytest.mark.parametrize("sentence", [QUESTION, "when is {thing}"])
async def test_a_custom_sentence_comes_first(hass, sim, ask, sentence, tmp_path):
    folder = tmp_path / "custom_sentences/en"
    folder.mkdir(parents=True)
    (folder / "mine.yaml").write_text(
        f"intents: {{Theirs: {{data: [{{sentences: ['{sentence}']}}]}}}}\n"
        "lists: {thing: {wildcard: true}}"
    )
    assert await async_setup_component(hass, "intent_script", THEIRS)
    await start(sim)
    assert (await ask(QUESTION), await ask("next full moon")) == ("Theirs", OURS)


async def test_a_sentence_trigger_comes_first(hass, sim, ask):
    await start(sim)
    automation = {
        "triggers": {"trigger": "conversation", "command": QUESTION},
        "actions": {"set_conversation_response": "Theirs"},
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    assert (await ask(QUESTION), await ask("next full moon")) == ("Theirs", OURS)


async def test_built_in_sentences_keep_entities_that_are_named_after_the_moon(hass, sim, ask, expose):
    hass.states.async_set("sensor.moon_phase", "gibbous", {"friendly_name": "Moon phase"})
    hass.states.async_set("cover.moon", "open", {"friendly_name": "Moon"})
    hass.states.async_set("person.moon", "home", {"friendly_name": "Moon"})
    hass.states.async_set("scene.full_moon", "unknown", {"friendly_name": "Full moon"})
    for entity_id in ("sensor.moon_phase", "person.moon"):
        expose(entity_id)
    async_mock_service(hass, "scene", "turn_on")
    questions = (
        "what is the moon phase",
        "where is the moon",
        "is the moon open",
        "activate full moon",
        "full moon",
    )
    before = [await ask(each) for each in questions]
    assert "gibbous" in before[0]
    await start(sim)
    assert [await ask(each) for each in questions[:4]] == before[:4]


async def test_what_we_cannot_answer_goes_on_to_a_language_model(hass, sim, ask):
    """A pipeline that prefers local answers passes on what is no match, and says any other error."""
    await start(sim)
    result = await conversation.async_converse(hass, "What is a supermoon?", None, Context())
    assert result.response.error_code is intent.IntentResponseErrorCode.NO_INTENT_MATCH
    assert result.response.speech["plain"]["speech"] == "Sorry, I couldn't understand that."


async def test_a_language_is_read_only_when_it_is_needed(hass, sim, ask):
    vocabulary.cache_clear()
    load_language.cache_clear()
    with patch.object(Vocabulary, "read", wraps=Vocabulary.read) as read:
        await start(sim)
        assert not read.called
    await ask("what time is it")
    assert (vocabulary.cache_info().currsize, load_language.cache_info().currsize) == (0, 0)
    assert await ask(QUESTION) == OURS
    assert (vocabulary.cache_info().currsize, load_language.cache_info().currsize) == (1, 1)
