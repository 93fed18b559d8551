"""Give the built-in agent our questions while a place is loaded, and answer them.

They go in beside the sentences of configuration.yaml, but unmarked, so that they rank last: sentence
triggers, custom sentences and built-in sentences that name an entity all come first. A trigger of ours
would come before them all, and before a language model. No file is written.
"""

from collections.abc import Awaitable, Callable
from contextlib import nullcontext
from dataclasses import replace
from typing import Any, override

from homeassistant.components.conversation import DOMAIN as ASSISTANT
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.conversation.const import IntentSource
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import intent
from homeassistant.util import dt as dt_util
from homeassistant.util import language as language_util

from ..calculator import InputError
from ..const import DOMAIN
from ..place import Place, find_entry
from .answers import answer
from .asked import Asked
from .exposure import async_is_exposed
from .language import Language, load_languages
from .sentences import intent_data

INTENT = "LunationQuestion"


class _Handler(intent.IntentHandler):
    intent_type = INTENT
    description = "Answers a question about the Moon"

    def __init__(self, languages: dict[str, Language]) -> None:
        self._languages = languages

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        hass, slots = intent_obj.hass, {name: slot["value"] for name, slot in intent_obj.slots.items()}
        if (entry := find_entry(hass, slots.get("place"))) is None:
            raise intent.IntentHandleError("The place is gone")
        # In a language that we lack, answer in that of the question.
        code, *_ = *language_util.matches(intent_obj.language, self._languages), slots["language"]
        place = Place.of(hass, entry)
        exposed = async_is_exposed(hass, intent_obj.assistant or ASSISTANT, entry)
        asked = Asked(
            self._languages[code],
            # The agent tells anyone the time in Home Assistant's own zone, so that gives nothing away.
            place if exposed else replace(place, zone=dt_util.get_default_time_zone()),
            dt_util.now().replace(microsecond=0),
            exposed,
            subject=slots["subject"],
            day=slots.get("day"),
            place_name=entry.title if "place" in slots else None,
        )
        try:
            speech = await hass.async_add_executor_job(answer, slots["question"], asked)
        except (InputError, LookupError) as error:
            raise intent.IntentHandleError(str(error)) from error
        response = intent_obj.create_response()
        response.async_set_speech(speech)
        return response


class _Questions:
    """Keeps the agent's sentences in step with the loaded places."""

    def __init__(self, hass: HomeAssistant, languages: dict[str, Language]) -> None:
        self._hass, self._languages = hass, languages
        self._manager = get_agent_manager(hass)
        self._places: dict[str, str] = {}
        self._ours: dict[str, Any] | None = None
        self._configured: dict[str, Any] = {}
        self._manager.subscribe_intents(self._on_intents)

    @callback
    def _on_intents(self, sources: dict[IntentSource, dict[str, Any]]) -> None:
        """Go in again after `conversation.reload`, which replaces all configured sentences."""
        if IntentSource.CONFIG in sources:
            self._configured = sources[IntentSource.CONFIG]["intents"]
            if self._configured.get(INTENT) is not self._ours:
                self._offer()

    def _offer(self) -> None:
        others = {name: each for name, each in self._configured.items() if name != INTENT}
        self._manager.update_config_intents(others | ({INTENT: self._ours} if self._ours else {}))

    async def async_follow_places(self) -> None:
        """Offer the questions with the places' present names, or withdraw them."""
        entries = self._hass.config_entries.async_loaded_entries(DOMAIN)
        if (places := {entry.entry_id: entry.title for entry in entries}) == self._places:
            return
        if not places:
            intent.async_remove(self._hass, INTENT)
        elif not self._places:
            intent.async_register(self._hass, _Handler(self._languages))
        self._places = places
        self._ours = {"data": intent_data(self._languages, places)} if places else None
        self._offer()
        # The agent reads configured sentences only when it loads a language.
        if agent := self._manager.default_agent:
            # Wait out a language that is loading, as at start-up: it would be kept without us.
            async with getattr(agent, "_load_intents_lock", nullcontext()):
                await agent.async_reload()


async def async_join(hass: HomeAssistant) -> Callable[[], Awaitable[None]]:
    """Return what to call whenever the places may have changed."""
    return _Questions(hass, await hass.async_add_executor_job(load_languages)).async_follow_places
