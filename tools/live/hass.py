"""A real Home Assistant from .envs/hass, driven over its public API."""

import asyncio
import json
import os
import secrets
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, override
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import aiohttp

from ..paths import INTEGRATION, ROOT
from .clock import faked_clock
from .process import LOOPBACK, Server

# `scripts/test --newest` names another.
ENVIRONMENT = Path(os.environ.get("LUNATION_HASS_ENV") or ROOT / ".envs/hass")
LAUNCHER = Path(__file__).with_name("launch.py")
USERNAME = "demo"
AMSTERDAM = {"latitude": 52.37, "longitude": 4.9, "time_zone": "Europe/Amsterdam", "country": "NL"}
# No default_config: it would scan the local network.
CONFIGURATION = """\
frontend:
history:
logbook:
automation: !include automations.yaml
logger:
  default: warning
"""
DISABLED_MARKETPLACE = {
    "created_at": "2026-01-01T00:00:00+00:00",
    "data": {},
    "disabled_by": "user",
    "discovery_keys": {},
    "domain": "marketplace",
    "entry_id": "marketplace",
    "minor_version": 1,
    "modified_at": "2026-01-01T00:00:00+00:00",
    "options": {},
    "pref_disable_new_entities": False,
    "pref_disable_polling": False,
    "source": "system",
    "subentries": [],
    "title": "",
    "unique_id": None,
    "version": 1,
}


def _arranged(answers: dict[str, Any], form: list[dict[str, Any]]) -> dict[str, Any]:
    """Put each answer in the section where a form has it, which differs between releases."""
    arranged = dict(answers)
    for section in form:
        for field in section.get("schema", ()):
            if (name := field["name"]) in answers:
                arranged[section["name"]] = arranged.get(section["name"], {}) | {name: arranged.pop(name)}
    return arranged


class HomeAssistant(Server):
    """Starts in an empty folder, with an owner and a home but no integration set up.

    With `clock` set, the next start begins at that time.
    """

    clock: datetime | None = None

    def __init__(self, folder: Path, port: int, integration: Path | None = INTEGRATION) -> None:
        super().__init__(folder, port)
        self.url = f"http://{LOOPBACK}:{port}"
        self.password = secrets.token_urlsafe(9)
        self.tokens: dict[str, Any] = {}
        (folder / "configuration.yaml").write_text(CONFIGURATION)
        (folder / "automations.yaml").write_text("[]\n")
        if integration:
            (folder / "custom_components").mkdir()
            (folder / "custom_components/lunation").symlink_to(integration)
        # `http:` in YAML is a trial that reverts to every interface, so store it as confirmed.
        http = {
            "server_host": [LOOPBACK],
            "server_port": port,
            "cors_allowed_origins": [],
            "login_attempts_threshold": -1,
            "ip_ban_enabled": False,
            "ssl_profile": "intermediate_v6",
            "ssl_peer_certificate_remote": False,
            "use_x_frame_options": True,
            "created_at": datetime.now(UTC).isoformat(),
            "error": None,
            "error_message": None,
        }
        self._store("http", (3, 2), {"stable": http, "pending": None, "yaml_migration_done": True})
        # Finishing these steps for real would set up integrations that call out.
        self._store("onboarding", (4, 1), {"done": ["core_config", "analytics", "integration"]})

    def _store(self, key: str, version: tuple[int, int], data: dict[str, Any]) -> None:
        (self.folder / ".storage").mkdir(exist_ok=True)
        stored = {"version": version[0], "minor_version": version[1], "key": key, "data": data}
        (self.folder / ".storage" / key).write_text(json.dumps(stored))

    def _disable_marketplace(self) -> None:
        """It asks the internet for its catalogue at each start, unless its stored entry is disabled."""
        path = self.folder / ".storage/core.config_entries"
        entries = json.loads(path.read_text())["data"]["entries"] if path.exists() else []
        others = [entry for entry in entries if entry["domain"] != "marketplace"]
        self._store(path.name, (1, 5), {"entries": [DISABLED_MARKETPLACE, *others]})

    @override
    def command(self) -> list[str | Path]:
        return [ENVIRONMENT / "bin/python", "-P", LAUNCHER, "--skip-pip", "--config", self.folder]

    @override
    def environment(self) -> dict[str, str]:
        # Core keeps uploads under one fixed name, which another Home Assistant would delete.
        (temporary := self.folder / "tmp").mkdir(exist_ok=True)
        clock = faked_clock(self.clock) if self.clock else {}
        return super().environment() | {"TMPDIR": str(temporary)} | clock

    def complaints(self) -> list[str]:
        """Return the lines of its log that name Lunation."""
        log = self.log_path.read_text()
        # Home Assistant's own tracebacks name the checkout, which is often called lunation.
        for path in (self.folder, ROOT.resolve(), ROOT):
            log = log.replace(str(path), "")
        # Home Assistant says this of every custom integration.
        return [
            line
            for line in log.splitlines()
            if "lunation" in line.lower() and "has not been tested" not in line
        ]

    def refused_addresses(self) -> list[str]:
        """Return the hosts beyond loopback that it has asked for, and that the launcher kept it from."""
        return (self.folder / "refused.log").read_text().splitlines()

    @override
    def start(self) -> None:
        self._disable_marketplace()
        super().start()
        first_start = not self.tokens
        if first_start:
            self.wait_until(lambda: self._answers("/api/onboarding"), "offer onboarding")
            owner = {"name": "Demo", "username": USERNAME, "password": self.password, "language": "en"}
            self.tokens = self._redeem(
                self.api("/api/onboarding/users", owner | {"client_id": self.url})["auth_code"]
            )
        else:
            self.wait_until(self._renew_token, "renew the owner's token")
        self.wait_until(lambda: self._answers("/api/config").get("state") == "RUNNING", "finish starting")
        if first_start:
            self.websocket("config/core/update", **AMSTERDAM)

    def _answers(self, path: str) -> Any:
        try:
            return self.api(path)
        except HTTPError as error:
            error.close()
            return {}

    def _redeem(self, code: str) -> Any:
        form = {"grant_type": "authorization_code", "code": code, "client_id": self.url}
        return json.loads(self.fetch("/auth/token", urlencode(form).encode()))

    def _renew_token(self) -> bool:
        """An access token lasts only half an hour."""
        form = {
            "grant_type": "refresh_token",
            "refresh_token": self.tokens["refresh_token"],
            "client_id": self.url,
        }
        try:
            self.tokens |= json.loads(self.fetch("/auth/token", urlencode(form).encode()))
        except HTTPError as error:
            error.close()
            return False
        return True

    def log_in(self, username: str, password: str) -> Any:
        """Return a user's tokens."""
        start = {"client_id": self.url, "handler": ["homeassistant", None], "redirect_uri": self.url}
        flow = self.api("/auth/login_flow", start)
        login = {"client_id": self.url, "username": username, "password": password}
        return self._redeem(self.api(f"/auth/login_flow/{flow['flow_id']}", login)["result"])

    def fetch(self, path: str, body: bytes | None = None, method: str | None = None) -> bytes:
        """Make an HTTP request as the owner."""
        headers = {"Authorization": f"Bearer {self.tokens['access_token']}"} if self.tokens else {}
        request = Request(self.url + path, body, headers, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=120) as response:
            return bytes(response.read())

    def api(self, path: str, data: object = None, method: str | None = None) -> Any:
        """Call the REST API; with data, that is a POST."""
        return json.loads(self.fetch(path, None if data is None else json.dumps(data).encode(), method))

    def websocket(self, command: str, **fields: object) -> Any:
        """Send one websocket command and return its result."""

        async def exchange() -> Any:
            async with (
                aiohttp.ClientSession() as session,
                session.ws_connect(f"{self.url}/api/websocket") as socket,
            ):
                await socket.receive_json()
                await socket.send_json({"type": "auth", "access_token": self.tokens["access_token"]})
                await socket.receive_json()
                await socket.send_json({"id": 1, "type": command, **fields})
                return await socket.receive_json()

        # In a thread, since the caller may be inside an event loop of its own.
        with ThreadPoolExecutor(1) as thread:
            reply = thread.submit(asyncio.run, exchange()).result()
        if not reply["success"]:
            raise RuntimeError(f"{command} failed: {reply['error']}")
        return reply["result"]

    def state(self, entity_id: str) -> Any:
        """Return an entity's state, with its attributes."""
        return self.api(f"/api/states/{entity_id}")

    def call(self, action: str, **data: object) -> None:
        """Perform an action as the owner."""
        self.api(f"/api/services/{action.replace('.', '/')}", data)

    def _flow(self, path: str, handler: str, answers: dict[str, Any]) -> Any:
        form = self.api(path, {"handler": handler})
        result = self.api(f"{path}/{form['flow_id']}", _arranged(answers, form.get("data_schema") or []))
        if result.get("step_id") == "skyline":
            # A new skyline is shown, to be confirmed.
            result = self.api(f"{path}/{form['flow_id']}", {})
        if result["type"] != "create_entry":
            raise RuntimeError(f"the {handler} form was refused: {result}")
        return result

    def add_integration(self, domain: str, **answers: object) -> str:
        """Go through a one-step config flow, and return the entry's id."""
        return str(self._flow("/api/config/config_entries/flow", domain, answers)["result"]["entry_id"])

    def set_options(self, entry_id: str, **answers: object) -> None:
        """Go through an options flow. An answer may be given without its section."""
        self._flow("/api/config/config_entries/options/flow", entry_id, answers)

    def add_mqtt(self, port: int, host: str = LOOPBACK) -> str:
        """Set up MQTT for a broker on loopback."""
        other_settings = {"set_ca_cert": "off", "set_client_cert": False}
        return self.add_integration("mqtt", broker=host, port=port, other_settings=other_settings)

    def add_dashboard(self, url_path: str, views: list[dict[str, Any]]) -> None:
        """Create a dashboard."""
        self.websocket(
            "lovelace/dashboards/create", url_path=url_path, title="Moon", icon="mdi:weather-night"
        )
        self.websocket("lovelace/config/save", url_path=url_path, config={"views": views})
