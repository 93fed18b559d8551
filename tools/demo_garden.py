"""The demo's garden: a place with a skyline, a slider for its clouds, a motion sensor and a lamp."""

from datetime import datetime, timedelta
from itertools import product
from typing import Any, NamedTuple

from custom_components.lunation.calculator import Observer, sky_at

from .live.hass import HomeAssistant

CLOUDS = "input_number.cloud_cover"
LAMP = "light.garden_lamp"
WALKER = "input_boolean.walk_past"
MOTION = "binary_sensor.garden_motion"
_DIMMER = "input_number.garden_dimmer"
# The Moon is chosen low enough for a skyline to hide it, and to stay a while.
_HIGHEST_DEG = 50
_STAY = timedelta(minutes=30)
# The least that night lighting takes for full moonlight.
_FAINTEST_LUX = 1e-6

SECTION = {
    "type": "grid",
    "cards": [
        {"type": "heading", "heading": "A garden where it is night now"},
        *(
            {"type": "tile", "entity": entity_id, "features": [feature], "grid_options": {"columns": 12}}
            for entity_id, feature in (
                (CLOUDS, {"type": "numeric-input", "style": "slider"}),
                (LAMP, {"type": "light-brightness"}),
            )
        ),
        {"type": "tile", "entity": WALKER, "features": [{"type": "toggle"}], "grid_options": {"columns": 12}},
        {"type": "tile", "entity": MOTION, "grid_options": {"columns": 12}},
        *(
            {"type": "tile", "entity": entity_id, "name": {"type": "entity"}, "grid_options": {"columns": 12}}
            for entity_id in ("sensor.garden_local_moonlight", "binary_sensor.garden_moonlit")
        ),
    ],
}


class Garden(NamedTuple):
    """Where the garden is, with its clear-sky moonlight and the Moon's azimuth."""

    observer: Observer
    lux: float
    azimuth: float

    @property
    def moonlit(self) -> bool:
        """Whether clouds make a difference to the lamp. Within a day of new moon, they do nowhere."""
        return self.lux >= _FAINTEST_LUX

    @property
    def enough_lux(self) -> float:
        """What counts as full moonlight: the present Moon's, so that the slider acts in any phase."""
        return max(float(f"{self.lux:.2g}"), _FAINTEST_LUX)


def find_garden(now: datetime) -> Garden:
    """Return the dark place that keeps the most moonlight for a while."""
    least_lux = {}
    for latitude, longitude in product(range(-60, 61, 10), range(-180, 180, 5)):
        observer = Observer(latitude, longitude)
        skies = [sky_at(when, observer) for when in (now - _STAY / 3, now, now + _STAY)]
        if all(sky.sun_elevation < -7 and sky.elevation < _HIGHEST_DEG for sky in skies):
            garden = Garden(observer, skies[1].moonlight_lux, skies[1].azimuth)
            least_lux[garden] = min(sky.moonlight_lux for sky in skies)
    return max(least_lux, key=least_lux.__getitem__)


def _add_template(hass: HomeAssistant, domain: str, settings: dict[str, Any]) -> None:
    flow = hass.api("/api/config/config_entries/flow", {"handler": "template"})
    for answers in ({"next_step_id": domain}, settings):
        hass.api(f"/api/config/config_entries/flow/{flow['flow_id']}", answers)


def _add_motion_sensor(hass: HomeAssistant) -> None:
    """Add a motion sensor, and a switch with which a visitor sets it off."""
    hass.websocket("input_boolean/create", name="Walk past", icon="mdi:walk")
    state = f"{{{{ is_state('{WALKER}', 'on') }}}}"
    _add_template(hass, "binary_sensor", {"name": "Garden motion", "state": state, "device_class": "motion"})


def _add_lamp(hass: HomeAssistant) -> None:
    """Add a lamp that keeps its brightness through a restart, as a real one does."""

    def dim_to(value: object) -> list[dict[str, Any]]:
        return [
            {"action": "input_number.set_value", "target": {"entity_id": _DIMMER}, "data": {"value": value}}
        ]

    hass.websocket("input_number/create", name="Garden dimmer", min=0, max=255)
    lamp = {
        "name": "Garden lamp",
        "state": f"{{{{ states('{_DIMMER}') | int(0) > 0 }}}}",
        "level": f"{{{{ states('{_DIMMER}') | int(0) }}}}",
        "turn_on": dim_to(255),
        "turn_off": dim_to(0),
        "set_level": dim_to("{{ brightness }}"),
    }
    _add_template(hass, "light", lamp)


def add_garden(hass: HomeAssistant, garden: Garden) -> str:
    """Add the place, the slider, the motion sensor, the lamp and its automation. Return the entry's id."""
    hass.websocket(
        "input_number/create", name="Cloud cover", min=0, max=100, unit_of_measurement="%", icon="mdi:clouds"
    )
    _add_lamp(hass)
    _add_motion_sensor(hass)
    location = {"latitude": garden.observer.latitude, "longitude": garden.observer.longitude}
    entry_id = hass.add_integration("lunation", name="Garden", location=location)
    left, right = (round(garden.azimuth + turn) % 360 for turn in (60, 110))
    hass.set_options(entry_id, skyline_text=f"{left}-{right} 35", cloud_source=CLOUDS)
    inputs = {
        "lights": [LAMP],
        "place": entry_id,
        "enough_lux": garden.enough_lux,
        "motion_sensors": [MOTION],
        # A visitor should not have to wait to see the lamp dim again.
        "motion_minutes": 0,
    }
    use = {"path": "lunation/night_lighting.yaml", "input": inputs}
    hass.api("/api/config/automation/config/garden", {"alias": "Garden lighting", "use_blueprint": use})
    return entry_id
