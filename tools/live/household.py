"""A home that uses all of Lunation, in any release: what `freeze` records and `upgrade` carries over."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .hass import HomeAssistant
from .mosquitto import Mosquitto

# In Amsterdam a nearly full Moon stands in the south, clear of the skyline.
NIGHT = datetime(2026, 3, 2, 22, tzinfo=UTC)
DEVICES = Path(__file__).with_suffix(".yaml")
CLOUDS = "input_number.cloud_cover"
BY_HAND_PERCENT = 55
CABIN_OPTIONS = {
    "phase_naming": "calendar_day",
    "zodiac_system": "sidereal",
    "orientation": "as_seen",
    "calendar_rise_set": True,
    "mqtt_enabled": True,
    "mqtt_interval_min": 60,
    "mqtt_qos": 1,
    "picture_enabled": True,
    "picture_size_px": 128,
    "picture_style": "dithered",
    "picture_polarity": "set_is_white",
    "picture_bit_order": "lsb_first",
    "model": "classic",
    "terms": 7,
    "update_interval_s": 60,
}
# 0.1.0 has none of these.
LATER_CABIN_OPTIONS = {"time_zone": "Europe/Helsinki", "panel_formats": ["grey2"], "panel_size_px": 64}
LATER_HOME_OPTIONS = {
    "skyline_text": "90-140 35; 230-300 50",
    "cloud_source": CLOUDS,
    "moonlit_lux": 0.03,
    "moonlit_hysteresis_percent": 30,
    "calendar_all_day": True,
    "calendar_solar_eclipses": True,
    "calendar_dark": True,
}
ENTITY_EDITS: dict[str, dict[str, object]] = {
    "sensor.cabin_phase": {"new_entity_id": "sensor.moon_up_north", "name": "Moon up north"},
    "sensor.cabin_constellation": {"disabled_by": None},
    "sensor.cabin_age": {"disabled_by": "user"},
    "sensor.cabin_zodiac": {"hidden_by": "user", "icon": "mdi:star"},
    "sensor.cabin_distance": {"options_domain": "sensor", "options": {"unit_of_measurement": "mi"}},
}
BLUEPRINT_INPUTS: dict[str, dict[str, Any]] = {
    "night_lighting": {"lights": ["light.path", "light.porch", "light.steps"], "moonlit_night": 15},
    "moon_lamp": {"lights": ["light.aquarium"], "highest": 30},
    "close_cover": {"covers": ["cover.blind"], "reopen": True},
    "notice": {"notify": [{"action": "counter.increment", "target": {"entity_id": "counter.notices"}}]},
}


def install_devices(hass: HomeAssistant) -> None:
    """Before the first start, add the devices and set the clock."""
    with (hass.folder / "configuration.yaml").open("a") as file:
        file.write(DEVICES.read_text())
    hass.clock = NIGHT


def level_percent(hass: HomeAssistant, light: str) -> int:
    """Return a light's brightness, which is 0 while it is off."""
    return round(float(hass.state(light)["attributes"].get("brightness") or 0) / 2.55)


def add_places(hass: HomeAssistant, broker: Mosquitto, *, first_release: bool = False) -> None:
    """Add two places and make them one's own. A topic is given up while the broker is away."""
    home = hass.add_integration("lunation")
    cabin = hass.add_integration("lunation", name="Cabin", location={"latitude": 69.65, "longitude": 18.96})
    mqtt = hass.add_mqtt(broker.port)
    if not first_release:
        hass.set_options(home, **LATER_HOME_OPTIONS)
    hass.set_options(cabin, **CABIN_OPTIONS, **({} if first_release else LATER_CABIN_OPTIONS))
    hass.wait_until(lambda: "lunation/cabin/state" in broker.retained(), "publish")
    for entity_id, edits in ENTITY_EDITS.items():
        hass.websocket("config/entity_registry/update", entity_id=entity_id, **edits)
    device_id = hass.websocket("config/entity_registry/get", entity_id="sensor.moon_up_north")["device_id"]
    hass.websocket("config/device_registry/update", device_id=device_id, name_by_user="Up north")
    hass.websocket(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=["sensor.lunation_phase"],
        should_expose=True,
    )
    # Its port would be of no use to a later test.
    hass.api(f"/api/config/config_entries/entry/{mqtt}", method="DELETE")
    hass.set_options(cabin, mqtt_topic="north/moon")
    record = hass.folder / ".storage/lunation.retained"
    hass.wait_until(lambda: "north/moon/state" in record.read_text(), "note the new topics")


def add_automations(hass: HomeAssistant) -> None:
    """Make an automation from each blueprint."""
    for name, inputs in BLUEPRINT_INPUTS.items():
        use = {"path": f"lunation/{name}.yaml", "input": inputs}
        hass.api(f"/api/config/automation/config/{name}", {"alias": name, "use_blueprint": use})


def step_in(hass: HomeAssistant) -> None:
    """Once the automations have acted, dim the path, turn off the porch and open the blind."""
    lights = (*BLUEPRINT_INPUTS["night_lighting"]["lights"], "light.aquarium")
    hass.wait_until(lambda: all(level_percent(hass, light) for light in lights), "light the lamps", 90)
    hass.wait_until(lambda: hass.state("cover.blind")["state"] == "closed", "close the blind", 90)
    hass.call("light.turn_on", entity_id="light.path", brightness_pct=BY_HAND_PERCENT)
    hass.call("light.turn_off", entity_id="light.porch")
    hass.call("cover.open_cover", entity_id="cover.blind")
    hass.wait_until(lambda: hass.state("cover.blind")["state"] == "open", "open the blind", 90)
