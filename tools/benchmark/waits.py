"""How long other work waits in a real Home Assistant while the longest allowed request is answered."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path
from shutil import copy
from tempfile import TemporaryDirectory
from time import perf_counter
from urllib.error import HTTPError
from urllib.parse import urlencode

from custom_components.lunation import const
from custom_components.lunation.calculator import EventKind
from custom_components.lunation.calculator.answers import MOST_SPAN_DAYS
from custom_components.lunation.services import MAX_FORECAST_POINTS

from ..live.hass import HomeAssistant
from ..live.process import free_port
from . import probe
from .measure import report, rugged_skyline

LIMIT_MS = 50
_START = datetime(2030, 1, 1, tzinfo=UTC)
_SPAN = {"start": _START.isoformat(), "end": (_START + timedelta(days=MOST_SPAN_DAYS)).isoformat()}
_CALENDAR = "calendar.lunation"
_FULL_CALENDAR = (const.CONF_CALENDAR_RISE_SET, const.CONF_CALENDAR_SOLAR_ECLIPSES, const.CONF_CALENDAR_DARK)


def _add_probe(folder: Path) -> None:
    home = folder / "custom_components" / probe.DOMAIN
    home.mkdir()
    copy(probe.__file__, home / "__init__.py")
    (home / "manifest.json").write_text(json.dumps({"domain": probe.DOMAIN, "name": "Probe", "version": "1"}))
    with (folder / "configuration.yaml").open("a") as configuration:
        configuration.write(f"{probe.DOMAIN}:\n")


def _watch(hass: HomeAssistant, what: str, path: str, data: object = None) -> None:
    hass.api("/api/services/probe/start", {})
    start_s = perf_counter()
    try:
        answer = hass.fetch(path, None if data is None else json.dumps(data).encode())
    except HTTPError as error:
        raise RuntimeError(f"{what} failed:\n{hass.log_path.read_text()[-3000:]}") from error
    spent_s = perf_counter() - start_s
    worst = hass.api("/api/services/probe/stop?return_response", {})["service_response"]
    note = (
        f"CPU {worst['cpu_s'] * 1e3:.0f} ms, collector {worst['collection_s'] * 1e3:.0f} ms;"
        f" {len(answer) / 1e6:.1f} MB in {spent_s:.1f} s"
    )
    report(f"Longest wait: {what}", worst["wall_s"] * 1e3, LIMIT_MS, "ms", note)


def _actions(hass: HomeAssistant) -> None:
    step_s = MOST_SPAN_DAYS * 86400 // MAX_FORECAST_POINTS + 1
    longest: dict[str, dict[str, object]] = {
        "get_events": {"kinds": list(EventKind)},
        "get_forecast": {"step": step_s},
        "find_moonlight": {},
        "find_darkness": {},
    }
    for action, fields in longest.items():
        _watch(hass, action, f"/api/services/lunation/{action}?return_response", _SPAN | fields)


def _calendar(hass: HomeAssistant, which: str) -> None:
    span = {f"{key}_date_time": value for key, value in _SPAN.items()}
    action = "/api/services/calendar/get_events?return_response"
    _watch(hass, f"calendar.get_events, {which}", action, span | {"entity_id": _CALENDAR})
    _watch(hass, f"the calendar's route, {which}", f"/api/calendars/{_CALENDAR}?{urlencode(_SPAN)}")


def waits() -> None:
    """Print each wait. On a busy machine, go by the CPU time that the server spent during it."""
    with TemporaryDirectory() as folder:
        hass = HomeAssistant(Path(folder), free_port())
        _add_probe(Path(folder))
        with hass:
            hass.add_integration("lunation")
            hass.wait_until(
                lambda: any(state["entity_id"] == _CALENDAR for state in hass.api("/api/states")),
                "add the calendar",
            )
            _calendar(hass, "default options")
            options = dict.fromkeys(_FULL_CALENDAR, True) | {const.CONF_SKYLINE: rugged_skyline(360).points}
            hass.api("/api/services/probe/set_options", options)
            _calendar(hass, "every option")
            _actions(hass)
