"""The garden's part of the options: the skyline, the clouds and what counts as moonlit."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.core import HomeAssistant

from ..calculator import Skyline
from ..calculator.skyline import MOST_BYTES
from ..const import CONF_SKYLINE, CONF_SKYLINE_TEXT
from ..forms import FormError
from ..place import skyline_of

FILE = "skyline_file"
REMOVE = "skyline_remove"
# These say how to change the skyline, and are not stored as they are.
SKYLINE_FIELDS = frozenset({FILE, CONF_SKYLINE_TEXT, REMOVE})
_BEARINGS = {"north": 0, "east": 90, "south": 180, "west": 270}


def _uploaded(hass: HomeAssistant, file_id: str) -> bytes:
    try:
        with process_uploaded_file(hass, file_id) as path, path.open("rb") as file:
            # One byte more is enough for the refusal.
            return file.read(MOST_BYTES + 1)
    except ValueError, OSError:
        raise FormError("skyline_upload_lost", section="garden") from None


def changed_skyline(
    hass: HomeAssistant, answers: Mapping[str, Any], options: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the skyline's options that the answers change, with None for one to drop. This blocks."""
    text = answers.get(CONF_SKYLINE_TEXT, "").strip()
    typed = text if text != options.get(CONF_SKYLINE_TEXT) else ""
    file = _uploaded(hass, answers[FILE]) if FILE in answers else None
    if bool(typed) + (file is not None) + bool(answers.get(REMOVE)) > 1:
        raise FormError("skyline_one_way", section="garden")
    if answers.get(REMOVE):
        return {CONF_SKYLINE: None, CONF_SKYLINE_TEXT: None}
    if file is None and not typed:
        return {}
    skyline = Skyline.parse(typed, typed=True) if file is None else Skyline.parse(file)
    points = [list(point) for point in skyline.points]
    skyline_of(points)
    return {CONF_SKYLINE: points, CONF_SKYLINE_TEXT: typed or None}


def skyline_summary(points: list[list[float]]) -> dict[str, str]:
    """Return what was read, for the user to check. This blocks."""
    skyline = skyline_of(points)
    degrees = {
        "lowest": skyline.lowest.elevation,
        "highest": skyline.highest.elevation,
        "azimuth": skyline.highest.azimuth,
        **{name: skyline.elevation_at(azimuth) for name, azimuth in _BEARINGS.items()},
    }
    return {"points": str(len(points))} | {
        name: f"{round(value, 1) + 0.0:g}" for name, value in degrees.items()
    }
