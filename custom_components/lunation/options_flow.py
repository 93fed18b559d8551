"""A place's options. The form folds some into sections; they are stored flat."""

from collections.abc import Iterable
from typing import Any, override
from zoneinfo import available_timezones

import probatio
from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    BooleanSelector,
    EntitySelector,
    EntitySelectorConfig,
    FileSelector,
    FileSelectorConfig,
    TextSelector,
    TextSelectorConfig,
)
from homeassistant.util import dt as dt_util

from . import const
from .calculator import InputError, Model, PhaseNaming, ZodiacSystem
from .calculator.obyrne import MOST_TERMS
from .calculator.skyline._questions import QUESTIONS, Columns, Zero
from .displays import options as displays
from .faults import FaultGuard
from .forms import FormError, choice_field, integer_field, number_box
from .local_light import form as garden
from .local_light.clouds import SOURCE_DOMAINS
from .place import Place, options_of
from .place.form import forget_skyline_site

FIELDS = {
    **choice_field(const.CONF_PHASE_NAMING, PhaseNaming),
    **choice_field(const.CONF_ZODIAC_SYSTEM, ZodiacSystem),
    **choice_field(const.CONF_ORIENTATION, (const.UPRIGHT, const.AS_SEEN)),
}
SECTIONS: dict[str, dict[str, Any]] = {
    "garden": {
        garden.FILE: FileSelector(FileSelectorConfig(accept=garden.FILE_TYPES)),
        const.CONF_SKYLINE_TEXT: TextSelector(TextSelectorConfig(multiline=True)),
        garden.REMOVE: BooleanSelector(),
        const.CONF_CLOUD_SOURCE: EntitySelector(EntitySelectorConfig(domain=SOURCE_DOMAINS)),
        # The selector lets NaN through.
        const.CONF_MOONLIT_LUX: probatio.All(number_box(0.001, 0.3, 0.001, "lx"), probatio.Range(min=0.001)),
        **integer_field(const.CONF_MOONLIT_HYSTERESIS_PERCENT, 0, 90, "%"),
    },
    "calendar": {
        const.CONF_CALENDAR_RISE_SET: BooleanSelector(),
        const.CONF_CALENDAR_ALL_DAY: BooleanSelector(),
        const.CONF_CALENDAR_SOLAR_ECLIPSES: BooleanSelector(),
        const.CONF_CALENDAR_DARK: BooleanSelector(),
    },
    "displays": {
        const.CONF_MQTT_ENABLED: BooleanSelector(),
        const.CONF_MQTT_TOPIC: TextSelector(),
        **displays.FIELDS,
    },
    "expert": {
        # Its choices are read from disk when the form opens.
        const.CONF_TIME_ZONE: None,
        **choice_field(const.CONF_MODEL, Model),
        **integer_field(const.CONF_TERMS, 0, MOST_TERMS),
        **integer_field(const.CONF_UPDATE_INTERVAL_S, 10, 3600, "s"),
    },
}
# The fields of the steps after the first, for the translations.
LATER_STEPS: dict[str, dict[str, Any]] = {
    "skyline_zero": garden.answer_field("zero", Zero),
    "skyline_columns": garden.answer_field("columns", Columns),
    "skyline": {garden.TURN: BooleanSelector()},
}
_SECTION_OF = {key: name for name, fields in SECTIONS.items() for key in fields}
# Earlier releases had these outside any section, where scripts that fill in the form may still put them.
_ONCE_UNFOLDED = (const.CONF_CALENDAR_RISE_SET, const.CONF_MQTT_ENABLED, const.CONF_MQTT_TOPIC)


class _Form(probatio.Schema):
    """A form that also takes some of its sections' fields on their own."""

    @override
    def __call__(self, data: Any, **options: Any) -> Any:
        rest = dict(data)
        unfolded = {key: rest.pop(key) for key in _ONCE_UNFOLDED if key in rest}
        answers = super().__call__(rest, **options)
        return answers | probatio.Schema({key: SECTIONS[_SECTION_OF[key]][key] for key in unfolded})(unfolded)


def _form(options: dict[str, Any], zones: Iterable[str], opened: str | None) -> probatio.Schema:
    zone_field = choice_field(
        const.CONF_TIME_ZONE, dict.fromkeys([const.HOME_ZONE, *zones, options[const.CONF_TIME_ZONE]])
    )

    def marker(key: str) -> probatio.Marker:
        if key in const.DEFAULT_OPTIONS:
            return probatio.Required(key, default=options[key])
        return probatio.Optional(key, description={"suggested_value": options.get(key)})

    def filled(fields: dict[str, Any]) -> dict[Any, Any]:
        shown = (key for key in fields if key != garden.REMOVE or options.get(const.CONF_SKYLINE))
        return {marker(key): fields[key] or zone_field[key] for key in shown}

    folded = {
        probatio.Optional(name): section(probatio.Schema(filled(fields)), {"collapsed": name != opened})
        for name, fields in SECTIONS.items()
    }
    return _Form(filled(FIELDS) | folded)


class LunationOptionsFlow(OptionsFlowWithReload):
    """One form for every option, and a look at a new skyline before it is saved."""

    def __init__(self) -> None:
        # What the user has changed so far. It outlives a refusal, as an upload cannot be shown again.
        self._changes: dict[str, Any] = {}
        # The new skyline that is among the changes, and one that waits for an answer.
        self._skyline: garden.NewSkyline | None = None
        self._doubt: tuple[garden.SkylineInput, InputError] | None = None
        self._preview_guard = FaultGuard("The skyline's preview")

    @property
    def _options(self) -> dict[str, Any]:
        merged = options_of(self.config_entry) | self._changes
        return {key: value for key, value in merged.items() if value is not None}

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show the options, keeping what was typed if any is refused."""
        if user_input is None:
            return await self._async_show_options()
        try:
            await self._async_take(user_input)
        except (InputError, FormError) as error:
            return await self._async_show_options(error, user_input)
        return await self._async_go_on()

    async def async_step_skyline_zero(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Take the answer to where a skyline's 0° is."""
        return await self._async_answer(user_input)

    async def async_step_skyline_columns(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Take the answer to what a skyline's numbers are."""
        return await self._async_answer(user_input)

    async def async_step_skyline(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Save the skyline that was shown, or turn it half round and show it again."""
        if user_input is None:
            return await self._async_go_on()
        if self._skyline and user_input.get(garden.TURN):
            return await self._async_read_again(self._skyline.given.turned())
        forget_skyline_site(self.hass, self.config_entry)
        return self.async_create_entry(data=self._options)

    async def _async_show_options(
        self, error: InputError | FormError | None = None, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        errors, placeholders, opened, typed = {}, {}, None, {}
        user_input = user_input or {}
        if isinstance(error, InputError):
            errors, placeholders, opened = {"base": error.key}, error.placeholders, "garden"
        elif error:
            opened = error.section or _SECTION_OF.get(error.field)
            # The frontend shows no error on a field within a section, but does on the section.
            folded = error.field in _SECTION_OF and error.field not in user_input
            errors = {_SECTION_OF[error.field] if folded else error.field: error.key}
        # Lines that an accepted upload or removal has replaced would come back as a new skyline.
        if "garden" in user_input and (opened == "garden" or self._doubt):
            typed = {const.CONF_SKYLINE_TEXT: user_input["garden"].get(const.CONF_SKYLINE_TEXT)}
        zones = await self.hass.async_add_executor_job(available_timezones)
        return self.async_show_form(
            step_id="init",
            data_schema=_form(self._options | typed, sorted(zones - {"Factory", "localtime"}), opened),
            errors=errors,
            description_placeholders=placeholders,
        )

    async def _async_go_on(self) -> ConfigFlowResult:
        """Ask what a new skyline leaves open, then show it. Without one, save."""
        if self._doubt:
            _, error = self._doubt
            argument, choices = QUESTIONS[error.key]
            fields = garden.answer_field(argument, choices)
            return self.async_show_form(
                step_id=f"skyline_{argument}",
                data_schema=probatio.Schema({probatio.Required(key): fields[key] for key in fields}),
                description_placeholders=error.placeholders,
                last_step=False,
            )
        if not (new := self._skyline):
            return self.async_create_entry(data=self._options)
        shown = await garden.async_summary(self.hass, new)
        # A skyline that cannot be drawn can still be saved.
        with self._preview_guard.attempt():
            observer = Place.of(self.hass, self.config_entry).observer
            lux = self._options[const.CONF_MOONLIT_LUX]
            shown |= await self.hass.async_add_executor_job(garden.preview, new, observer, lux)
        turn = probatio.Schema({probatio.Optional(garden.TURN): LATER_STEPS["skyline"][garden.TURN]})
        return self.async_show_form(
            step_id="skyline",
            data_schema=turn if new.can_turn else None,
            description_placeholders=shown,
            last_step=True,
        )

    async def _async_answer(self, user_input: dict[str, Any] | None) -> ConfigFlowResult:
        if self._doubt and user_input:
            return await self._async_read_again(self._doubt[0].answered(user_input))
        return await self._async_go_on()

    async def _async_read_again(self, given: garden.SkylineInput) -> ConfigFlowResult:
        try:
            await self._async_read(given)
        except InputError as error:
            typed = {"garden": {const.CONF_SKYLINE_TEXT: given.text}} if given.text else None
            return await self._async_show_options(error, typed)
        return await self._async_go_on()

    async def _async_read(self, given: garden.SkylineInput) -> None:
        """Note a skyline among the changes, or note the question that it raises."""
        self._doubt = None
        try:
            self._skyline = await self.hass.async_add_executor_job(garden.read_skyline, given)
        except InputError as error:
            if error.key not in QUESTIONS:
                raise
            self._doubt = given, error
        else:
            self._changes |= {const.CONF_SKYLINE: self._skyline.points, const.CONF_SKYLINE_TEXT: given.text}

    async def _async_take(self, user_input: dict[str, Any]) -> None:
        """Note a form's answers, and raise for the first that cannot be used."""
        for name, value in user_input.items():
            answers = value if name in SECTIONS else {name: value}
            self._changes |= {key: answers[key] for key in answers.keys() & const.DEFAULT_OPTIONS.keys()}
            # The form leaves out a field that was emptied.
            optional = SECTIONS.get(name, {}).keys() - const.DEFAULT_OPTIONS.keys() - garden.SKYLINE_FIELDS
            self._changes |= {key: None if answers.get(key) == "" else answers.get(key) for key in optional}
        if (answers := user_input.get("garden")) is not None:
            await self._async_take_skyline(answers)
        if (zone := self._options[const.CONF_TIME_ZONE]) != const.HOME_ZONE:
            # Triggers read the new options at once, on the event loop.
            await dt_util.async_get_time_zone(zone)
        self._changes |= displays.checked_options(self.hass, self.config_entry, self._options)

    async def _async_take_skyline(self, answers: dict[str, Any]) -> None:
        """Note a new skyline, its removal, or that lines typed before a refusal have been taken back."""
        given = await self.hass.async_add_executor_job(
            garden.given_skyline, self.hass, answers, self._options
        )
        if given:
            await self._async_read(given)
        elif answers.get(garden.REMOVE):
            self._skyline = self._doubt = None
            self._changes |= {const.CONF_SKYLINE: None, const.CONF_SKYLINE_TEXT: None}
        elif self._doubt and self._doubt[0].text:
            self._doubt = None
        elif self._skyline and self._skyline.given.text and not answers.get(const.CONF_SKYLINE_TEXT):
            self._skyline = None
            del self._changes[const.CONF_SKYLINE], self._changes[const.CONF_SKYLINE_TEXT]
