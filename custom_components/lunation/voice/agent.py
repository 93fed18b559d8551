"""Give the built-in agent our sentences while a place is loaded.

They go in beside the sentences of configuration.yaml, but unmarked, so that they rank last: sentence
triggers, custom sentences and built-in sentences that name an entity all come first. A trigger of ours
would come before them all, and before a language model. No file is written.
"""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from datetime import datetime, timedelta
from typing import Any, override

from hassil import Intents, recognize
from homeassistant.components.conversation.agent_manager import AgentManager, get_agent_manager
from homeassistant.components.conversation.const import IntentSource
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import intent
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.importlib import async_import_module

from ..const import DOMAIN
from ..faults import FaultGuard
from ..place import async_track_places
from .sentences import intent_data
from .vocabulary import Vocabulary, language_codes

INTENT = "LunationQuestion"
RETRY_AFTER = timedelta(minutes=15)


def _check_matcher() -> None:
    """Have the agent's matcher read our syntax first. An error in the agent would take all of Assist down.

    The languages' blocks differ only in their words, so a few words answer for all.
    """
    sample = Vocabulary(
        keywords=["moon"],
        commands={"set"},
        before_place=[("at",)],
        after_digits={"th"},
        month_first=True,
        meanings={("moon",): ("moon",), ("moon", "set"): ("set",), ("today",): ("days=0",)},
        numerals={("one",): 1},
    )
    intents = {INTENT: {"data": [intent_data("en", sample, ["home"])]}}
    if not recognize("moon set at home", Intents.from_dict({"language": "en", "intents": intents})):
        raise ValueError("Assist's matcher does not hear our sample question")


class _Blocks(list[dict[str, Any]]):
    """Our sentences, made only when the agent loads a language, which it does in the executor."""

    def __init__(self, place_names: list[str], guard: FaultGuard, on_error: Callable[[], None]) -> None:
        super().__init__()
        self._place_names, self._guard, self._on_error = place_names, guard, on_error

    @override
    def __iter__(self) -> Iterator[dict[str, Any]]:
        if not self:
            with self._guard.attempt():
                self._fill()
            if self._guard.failing:
                self._on_error()
        return super().__iter__()

    def _fill(self) -> None:
        _check_matcher()
        errors = []
        for code in language_codes():
            try:
                self.append(intent_data(code, Vocabulary.read(code), self._place_names))
            except Exception as error:
                errors.append(error)
        if errors:
            raise ExceptionGroup("Assist does not get these languages' questions", errors)


class _Handler(intent.IntentHandler):
    intent_type = INTENT
    description = "Answers a question about the Moon"

    def __init__(self) -> None:
        self._guard = FaultGuard("Answering Assist")

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        response = intent_obj.create_response()
        with self._guard.attempt():
            # Most homes never ask, and need not hold the answers in memory.
            reply = await async_import_module(intent_obj.hass, f"{__package__}.reply")
            await reply.async_reply(intent_obj, response)
        if self._guard.failing and not response.speech:
            response.async_set_error(
                intent.IntentResponseErrorCode.FAILED_TO_HANDLE, "Sorry, something went wrong."
            )
        return response


class _Questions:
    """Keeps the agent's sentences in step with the loaded places."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._guard = FaultGuard("Offering questions to Assist")
        self._matcher_guard = FaultGuard("Preparing questions for Assist")
        self._listener_guard = FaultGuard("Following Assist's sentences")
        self._handler = _Handler()
        self._manager: AgentManager | None = None
        # None while it is not known what the agent has.
        self._place_names: list[str] | None = []
        self._ours: dict[str, Any] | None = None
        self._configured: dict[str, Any] | None = None
        self._cancel_retry: CALLBACK_TYPE | None = None

    @callback
    def follow_places(self) -> None:
        """Offer the questions with the places' present names, or withdraw them."""
        names = [entry.title for entry in self._hass.config_entries.async_loaded_entries(DOMAIN)]
        if names != self._place_names:
            self._place_names = names
            self._hass.async_create_background_task(self._async_offer(names), "lunation voice")

    async def _async_offer(self, place_names: list[str]) -> None:
        with self._guard.attempt():
            if self._manager is None:
                manager = get_agent_manager(self._hass)
                manager.subscribe_intents(self._on_intents)
                self._manager = manager
            intent.async_remove(self._hass, INTENT)
            self._ours = None
            if place_names:
                intent.async_register(self._hass, self._handler)
                self._ours = {"data": _Blocks(place_names, self._matcher_guard, self._retry_from_thread)}
            self._update_agent(self._manager)
            # The agent reads configured sentences only when it loads a language.
            if agent := self._manager.default_agent:
                # Wait out a language that is loading, as at start-up: it would be kept without us.
                async with getattr(agent, "_load_intents_lock", nullcontext()):
                    pass
                await agent.async_reload()
        if self._guard.failing:
            self._retry_later()

    def _update_agent(self, manager: AgentManager) -> None:
        if self._configured is None:
            # The user's own sentences could not be read, and would be lost.
            return
        others = {name: each for name, each in self._configured.items() if name != INTENT}
        manager.update_config_intents(others | ({INTENT: self._ours} if self._ours else {}))

    @callback
    def _on_intents(self, sources: dict[IntentSource, dict[str, Any]]) -> None:
        """Go in again after `conversation.reload`, which replaces all configured sentences."""
        # Core calls this, and an error here must not stop its reload or anyone's sentence trigger.
        with self._listener_guard.attempt():
            if IntentSource.CONFIG in sources:
                self._configured = None
                self._configured = sources[IntentSource.CONFIG]["intents"]
                if self._manager and self._configured.get(INTENT) is not self._ours:
                    self._update_agent(self._manager)
        if self._listener_guard.failing:
            self._retry_later()

    def _retry_from_thread(self) -> None:
        self._hass.loop.call_soon_threadsafe(self._retry_later)

    @callback
    def _retry_later(self) -> None:
        if self._cancel_retry is None:
            job = HassJob(self._retry, cancel_on_shutdown=True)
            self._cancel_retry = async_call_later(self._hass, RETRY_AFTER, job)

    @callback
    def _retry(self, _now: datetime) -> None:
        self._cancel_retry = self._place_names = None
        self.follow_places()


@callback
def async_join(hass: HomeAssistant) -> None:
    """Offer the questions, from now on."""
    questions = _Questions(hass)
    async_track_places(hass, questions.follow_places)
    questions.follow_places()
