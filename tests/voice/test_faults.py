"""An error in Assist's part spares the sensors and the rest of Assist, is logged once, and heals."""

import logging
import sys
from contextlib import contextmanager
from unittest.mock import patch

import hassil.intents
import pytest
from homeassistant.components.conversation import agent_manager, const
from homeassistant.components.conversation.agent_manager import AgentManager, get_agent_manager
from homeassistant.components.conversation.default_agent import DefaultAgent
from homeassistant.components.homeassistant import exposed_entities
from homeassistant.helpers import intent, llm
from homeassistant.setup import async_setup_component

from custom_components.lunation.voice.agent import RETRY_AFTER
from custom_components.lunation.voice.language import load_language
from custom_components.lunation.voice.vocabulary import Vocabulary
from tests.voice.test_agent import OURS, QUESTION, THEIRS, start
from tests.voice.test_tool import CONTEXT, call

PACKAGE = "custom_components.lunation"
TIME = "what time is it"


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR]


def broken(target, name=None):
    arguments = {"side_effect": RuntimeError("injected")}
    return patch.object(target, name, **arguments) if name else patch(f"{PACKAGE}.{target}", **arguments)


@contextmanager
def renamed(module, name):
    """As in a later release, for our modules that are imported from now on."""
    with pytest.MonkeyPatch.context() as later:
        later.delattr(module, name)
        for ours in ("voice.agent", "voice.reply", "voice.exposure", "llm"):
            later.delitem(sys.modules, f"{PACKAGE}.{ours}", raising=False)
        yield


def rejecting_ours():
    parse = hassil.intents.parse_sentence

    def strictly(text, **options):
        # This one is parsed only when a sentence has one of our keywords.
        if text.startswith("{lunation_question"):
            raise ValueError(text)
        return parse(text, **options)

    return patch.object(hassil.intents, "parse_sentence", strictly)


@pytest.mark.parametrize(
    "fault",
    [
        lambda: broken(AgentManager, "subscribe_intents"),
        lambda: broken(AgentManager, "update_config_intents"),
        lambda: broken(DefaultAgent, "async_reload"),
        lambda: broken(intent, "async_register"),
        lambda: broken(Vocabulary, "read"),
        rejecting_ours,
    ],
    ids=["subscribe", "update", "reload", "register", "words", "matcher"],
)
async def test_offering_the_questions_is_tried_again(sim, ask, fault, caplog):
    with fault():
        await start(sim)
        await ask(QUESTION)
        await sim.run_for(seconds=RETRY_AFTER.total_seconds() + 1)
        assert ":15" in await ask(TIME)
        await sim.settle()
        assert sim.state("phase") == "waxing_gibbous"
    await sim.run_for(seconds=RETRY_AFTER.total_seconds() + 1)
    assert await ask(QUESTION) == OURS
    assert len(errors(caplog)) == 1


async def test_a_language_that_the_matcher_rejects_spares_the_others(sim, ask, caplog):
    read = Vocabulary.read
    with patch.object(Vocabulary, "read", lambda code: read(code if code != "de" else "none")):
        await start(sim)
        assert await ask(QUESTION) == OURS
        assert "Sorry" in await ask("Wann ist Vollmond?")
    assert len(errors(caplog)) == 1


@pytest.mark.parametrize("name", ["async_reload", "async_reload without its lock"])
async def test_a_later_agent_may_use_its_lock_as_it_likes(hass, sim, ask, name, monkeypatch, caplog):
    agent = get_agent_manager(hass).default_agent
    reload, lock = agent.async_reload, agent._load_intents_lock

    async def under_the_lock():
        assert not lock.locked()
        async with lock:
            await reload()

    await ask(TIME)
    with monkeypatch.context() as later:
        later.setattr(agent, "async_reload", under_the_lock)
        if "without" in name:
            later.delattr(agent, "_load_intents_lock")
        await start(sim)
    assert await ask(QUESTION) == OURS
    assert errors(caplog) == []


async def test_an_agent_that_never_finishes_loading_does_not_hold_up_the_start(hass, sim, ask):
    async with get_agent_manager(hass).default_agent._load_intents_lock:
        with patch.object(sim, "settle", hass.async_block_till_done):
            await start(sim)
        assert sim.state("phase") == "waxing_gibbous"
    await sim.settle()
    assert await ask(QUESTION) == OURS


@pytest.mark.parametrize(
    ("module", "name"),
    [(const, "IntentSource"), (agent_manager, "AgentManager"), (exposed_entities, "async_should_expose")],
)
async def test_a_renamed_type_spares_the_sensors_and_the_agent(sim, ask, module, name, caplog):
    with renamed(module, name):
        await start(sim)
        await sim.reload()
        for _ in range(2):
            assert "Sorry" in await ask(QUESTION)
    assert sim.state("phase") == "waxing_gibbous"
    assert "12" in await ask(TIME)
    assert len(errors(caplog)) == 1


async def test_a_renamed_type_of_the_tool_spares_the_other_tools(hass, sim, ask, caplog):
    assert await async_setup_component(hass, "llm", {})
    without_us = len((await llm.async_get_api(hass, "assist", CONTEXT)).tools)
    with renamed(llm, "ToolAnnotations"):
        await start(sim)
        for _ in range(2):
            assert len((await llm.async_get_api(hass, "assist", CONTEXT)).tools) == without_us > 0
    assert sim.state("phase") == "waxing_gibbous"
    assert await ask(QUESTION) == OURS
    assert len(errors(caplog)) <= 1


async def test_a_change_in_what_the_agent_tells_us_loses_nobodys_sentences(hass, sim, ask, caplog):
    await start(sim)
    assert await async_setup_component(hass, "intent_script", THEIRS)
    manager = get_agent_manager(hass)
    manager.update_config_intents({"Theirs": {"data": [{"sentences": ["hello moon"]}]}})
    ours = manager._intents_subscribers[-1]
    for _ in range(2):
        ours({const.IntentSource.CONFIG: {"renamed": {}}})
    await sim.run_for(seconds=RETRY_AFTER.total_seconds() + 1)
    assert (await ask("hello moon"), await ask(QUESTION)) == ("Theirs", OURS)
    assert len(errors(caplog)) == 1


@pytest.mark.parametrize(
    "target", ["voice.reply.read_question", "voice.reply.Place.of", "voice.reply.answer"]
)
async def test_an_error_in_an_answer_is_said_in_the_users_language(sim, ask, target, caplog):
    await start(sim)
    with broken(target):
        for _ in range(2):
            assert await ask("Wanneer is het volle maan?", "nl") == "Sorry, er ging iets mis."
    assert await ask(QUESTION) == OURS
    assert len(errors(caplog)) == 1


@pytest.mark.parametrize(("part", "key"), [("say", "next_full_moon"), ("names", "weekdays")])
async def test_an_answer_that_a_language_lacks_is_given_in_english(sim, ask, part, key, monkeypatch, caplog):
    await start(sim)
    monkeypatch.delitem(getattr(load_language("nl"), part), key)
    assert await ask("Wanneer is het volle maan?", "nl") == OURS
    assert "dagen oud" in await ask("Hoe oud is de maan?", "nl")
    assert errors(caplog) == []


async def test_when_exposure_cannot_be_read_nothing_is_exposed(hass, sim, ask, expose, caplog):
    assert await async_setup_component(hass, "llm", {})
    await start(sim)
    expose()
    with broken("voice.exposure.async_should_expose"):
        assert await ask(QUESTION) == OURS
        assert "I need your location" in await ask("is the moon up")
        assert "elevation" not in (await call(hass)).data["moon"]
    assert "horizon" in await ask("is the moon up")
    assert len(errors(caplog)) == 1


async def test_an_error_in_the_tool_is_told_to_the_model(hass, sim, expose, caplog):
    assert await async_setup_component(hass, "llm", {})
    await start(sim)
    with broken("llm.get_moon"):
        assert [(await call(hass)).error for _ in range(2)] == [True, True]
    assert not (await call(hass)).error
    assert len(errors(caplog)) == 1


async def test_an_error_in_offering_the_tool_spares_the_other_tools(hass, sim, expose, caplog):
    assert await async_setup_component(hass, "llm", {})
    await start(sim)
    with broken("llm.find_entry"):
        for _ in range(2):
            assert (await llm.async_get_api(hass, "assist", CONTEXT)).tools
    assert not (await call(hass)).error
    assert len(errors(caplog)) == 1
