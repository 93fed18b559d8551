"""The skyline's part of the options: taking one in, and showing it before it is saved.

The readers and the drawing are imported where they are used, off the event loop, since few homes need them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import SelectSelector, SelectSelectorConfig, SelectSelectorMode
from homeassistant.util import dt as dt_util

from ..calculator import Observer, Skyline
from ..calculator.skyline import MOST_BYTES
from ..calculator.skyline._format_names import HEIGHTS, PAIRS
from ..calculator.skyline._questions import Zero
from ..const import CONF_SKYLINE_TEXT
from ..forms import FormError
from ..place import skyline_of
from ..texts import Texts

FILE = "skyline_file"
REMOVE = "skyline_remove"
TURN = "skyline_turn"
FILE_TYPES = ".hrz,.hor,.hpts,.txt,.csv,.tsv,.json,.dat,text/*"
# These say how to change the skyline, and are not stored as they are.
SKYLINE_FIELDS = frozenset({FILE, CONF_SKYLINE_TEXT, REMOVE})
_BEARINGS = {"north": 0, "east": 90, "south": 180, "west": 270}


@dataclass(frozen=True, slots=True)
class SkylineInput:
    """A file's bytes or typed lines, and what the user has said about them."""

    content: bytes | str
    zero: str | None = None
    columns: str | None = None

    @property
    def text(self) -> str | None:
        """The lines, if they were typed."""
        return self.content if isinstance(self.content, str) else None

    def answered(self, answers: Mapping[str, Any]) -> Self:
        """Add what was chosen in an `answer_field`."""
        return replace(self, **{key.removeprefix("skyline_"): value for key, value in answers.items()})

    def turned(self) -> Self:
        """Put 0° on the other side."""
        return replace(self, zero=Zero.NORTH if self.zero == Zero.SOUTH else Zero.SOUTH)


@dataclass(frozen=True, slots=True)
class NewSkyline:
    """A skyline that has been read, with its points as they are stored."""

    given: SkylineInput
    skyline: Skyline
    points: list[list[float]]
    format_name: str
    can_turn: bool


def answer_field(argument: str, choices: Iterable[str]) -> dict[str, Any]:
    """Return radio buttons for an argument of `Skyline.parse`."""
    key = f"skyline_{argument}"
    config = SelectSelectorConfig(
        options=list(map(str, choices)), translation_key=key, mode=SelectSelectorMode.LIST
    )
    return {key: SelectSelector(config)}


def _uploaded(hass: HomeAssistant, file_id: str) -> bytes:
    try:
        with process_uploaded_file(hass, file_id) as path, path.open("rb") as file:
            # One byte more is enough for the refusal.
            return file.read(MOST_BYTES + 1)
    except ValueError, OSError:
        raise FormError("skyline_upload_lost", section="garden") from None


def given_skyline(
    hass: HomeAssistant, answers: Mapping[str, Any], options: Mapping[str, Any]
) -> SkylineInput | None:
    """Return the file or the changed lines among the answers. This blocks."""
    text = answers.get(CONF_SKYLINE_TEXT, "").strip()
    typed = text if text != options.get(CONF_SKYLINE_TEXT) else ""
    file = _uploaded(hass, answers[FILE]) if FILE in answers else None
    if bool(typed) + (file is not None) + bool(answers.get(REMOVE)) > 1:
        raise FormError("skyline_one_way", section="garden")
    if file is not None:
        return SkylineInput(file)
    return SkylineInput(typed) if typed else None


def read_skyline(given: SkylineInput) -> NewSkyline:
    """Read a skyline. This blocks."""
    from ..calculator.skyline.formats import _read

    reading = _read(given.content, given.text is not None, given.zero, given.columns)
    points = [list(point) for point in Skyline(reading.ring()).points]
    can_turn = given.text is None and not reading.states_zero
    return NewSkyline(given, skyline_of(points), points, reading.format_name, can_turn)


async def async_summary(hass: HomeAssistant, new: NewSkyline) -> dict[str, str]:
    """Return the placeholders that say what was read, and stand-ins for those of `preview`."""
    skyline = new.skyline
    degrees = {
        "lowest": skyline.lowest.elevation,
        "highest": skyline.highest.elevation,
        "azimuth": skyline.highest.azimuth,
        **{name: skyline.elevation_at(azimuth) for name, azimuth in _BEARINGS.items()},
    }
    texts = await Texts.async_load(hass, hass.config.language)
    names = {PAIRS: texts.common("skyline_pairs"), HEIGHTS: texts.common("skyline_heights")}
    return {
        "format": names.get(new.format_name, new.format_name),
        "points": str(len(new.points)),
        **{name: f"{round(value, 1) + 0.0:g}" for name, value in degrees.items()},
        **_frame("", 0),
        "hidden": "?",
        "hours": "?",
    }


def preview(new: NewSkyline, observer: Observer, moonlit_lux: float) -> dict[str, str]:
    """Return the placeholders of the panorama, and of the moonlight that is lost. This blocks."""
    from ..calculator.skyline._hidden_share import hidden_moonlight
    from ..calculator.skyline._panorama import WIDTH_PX, inline_svg

    hidden = hidden_moonlight(new.skyline, observer, dt_util.utcnow(), moonlit_lux)
    return {
        **_frame(inline_svg(new.skyline, observer.latitude), WIDTH_PX),
        "hidden": str(hidden.percent),
        "hours": f"{hidden.moonlit_hours:.0f}",
    }


def _frame(svg: str, width_px: int) -> dict[str, str]:
    """Return the HTML around the compass points.

    The points stand in the step's own text, as only the frontend knows the user's language. East stays to the
    right of north in every script.
    """
    cell = '<td align="center">'
    table = f'<table width="{width_px}"><colgroup><col span="5" width="20%"></colgroup><tr>'
    return {
        "panorama": f'<div><bdi dir="ltr"><div>{svg}{table}{cell}',
        "next": f"</td>{cell}",
        "row": f"</td></tr><tr>{cell}",
        "end": "</td></tr></table></div></bdi></div>",
    }
