"""From a sentence that the agent passed on to what Assist says."""

from collections.abc import Callable
from dataclasses import replace

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_UNIT_OF_MEASUREMENT, Platform, UnitOfLength
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.intent import Intent, IntentResponse, IntentResponseErrorCode
from homeassistant.util import dt as dt_util
from homeassistant.util import language as language_util

from ..calculator import InputError
from ..const import DOMAIN
from ..place import Place, find_entry
from .answers import answer
from .asked import Asked
from .dates import NoSuchDateError
from .exposure import async_is_exposed, without_location
from .language import Language, load_language
from .questions import Question, read_question
from .vocabulary import language_codes, vocabulary

ASSISTANT = "conversation"
FALLBACK_LANGUAGE = "en"


def _prefers_miles(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Follow a unit that the user chose for the distance sensor, or else the unit system."""
    unit = hass.config.units.length_unit
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        if entity.translation_key == "distance" and (options := entity.options.get(Platform.SENSOR)):
            unit = options.get(CONF_UNIT_OF_MEASUREMENT) or unit
    return unit in (UnitOfLength.MILES, UnitOfLength.YARDS, UnitOfLength.FEET)


def _in_language(wanted: str, heard_in: str, say: Callable[[Language], str]) -> str:
    """Speak the agent's language, or else the question's. One that lacks a phrase gives way to English."""
    code, *_ = *language_util.matches(wanted, language_codes()), heard_in
    try:
        return say(load_language(code))
    except LookupError, OSError:
        return say(load_language(FALLBACK_LANGUAGE))


def _answer(question: Question, asked: Asked) -> str:
    try:
        named = question.time.is_day or question.time.is_month
        return answer(
            question.name, replace(asked, day=question.time.resolve(asked.present) if named else None)
        )
    except NoSuchDateError:
        return asked.say("no_such_date")
    except InputError, OverflowError:
        return asked.say("beyond_the_years")


def _answerer(
    hass: HomeAssistant, assistant: str, entry: ConfigEntry, question: Question
) -> Callable[[Language], str]:
    """Read what an answer needs from Home Assistant, so that the rest can run in the executor."""
    exposed, place = async_is_exposed(hass, assistant, entry), Place.of(hass, entry)
    if not exposed:
        # The agent tells anyone the time in Home Assistant's own zone, so that gives nothing away.
        place = without_location(place, dt_util.get_default_time_zone())
    now = dt_util.now().replace(microsecond=0)
    in_miles = question.unit == "miles" if question.unit else _prefers_miles(hass, entry)
    name = entry.title if question.entry_id else None
    return lambda language: _answer(
        question,
        Asked(
            language,
            place,
            now,
            exposed,
            question.subject,
            night=question.time.night or question.name == "dark",
            in_miles=in_miles,
            place_name=name,
        ),
    )


async def async_reply(intent: Intent, response: IntentResponse) -> None:
    """Fill in the response. After an unexpected error it says sorry, and the error is raised."""
    hass, heard_in = intent.hass, intent.slots["language"]["value"]
    places = {entry.entry_id: entry.title for entry in hass.config_entries.async_loaded_entries(DOMAIN)}

    async def speech(say: Callable[[Language], str]) -> str:
        return await hass.async_add_executor_job(_in_language, intent.language, heard_in, say)

    try:
        question = await hass.async_add_executor_job(
            lambda: read_question(intent.text_input or "", vocabulary(heard_in), places)
        )
        if question and (entry := find_entry(hass, question.entry_id)):
            response.async_set_speech(
                await speech(_answerer(hass, intent.assistant or ASSISTANT, entry, question))
            )
            return
    except Exception:
        sorry = await speech(lambda language: language.phrase("failed"))
        response.async_set_error(IntentResponseErrorCode.FAILED_TO_HANDLE, sorry)
        raise
    # With this code, a pipeline hands the sentence on to its language model.
    sorry = await speech(lambda language: language.phrase("not_understood"))
    response.async_set_error(IntentResponseErrorCode.NO_INTENT_MATCH, sorry)
