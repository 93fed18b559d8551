"""What the card's tests share."""

import json
from contextlib import contextmanager
from datetime import datetime
from zoneinfo import ZoneInfo

from playwright.async_api import expect

CARD = {"type": "custom:lunation-card"}
# Notes the card's requests, and holds back those of the types in `held` until `release()`.
# `pending` counts those without an answer.
TAP = """card => {
  const { connection } = document.querySelector("home-assistant").hass;
  const send = connection.sendMessagePromise.bind(connection);
  Object.assign(window, { pending: 0, sent: [], held: [], waiting: [], release: () => waiting.shift()() });
  connection.sendMessagePromise = async (message) => {
    sent.push(message);
    pending++;
    if (held.includes(message.type)) await new Promise((go) => waiting.push(go));
    return send(message).finally(() => pending--);
  };
}"""


def state(server, key):
    return server.api(f"/api/states/sensor.lunation_{key}")["state"]


def value(card, key):
    return card.locator(f'[data-key="{key}"] .value')


def pictured(holder):
    return expect(holder.locator(".moon")).not_to_have_js_property("naturalWidth", 0)


def local(server, key, zone="Europe/Amsterdam"):
    return datetime.fromisoformat(state(server, key)).astimezone(ZoneInfo(zone))


def install_integration(server, domain, source):
    (folder := server.folder / "custom_components" / domain).mkdir()
    (folder / "__init__.py").write_text(source)
    (folder / "manifest.json").write_text(json.dumps({"domain": domain, "name": domain, "version": "1.0.0"}))


def add_place(server, name, **position):
    entry_id = server.add_integration("lunation", name=name, **position)
    devices = server.websocket("config/device_registry/list")
    return entry_id, next(device["id"] for device in devices if device["name"] == name)


@contextmanager
def profile(server, **locale):
    server.websocket("frontend/set_user_data", key="language", value={"language": "en", **locale})
    try:
        yield
    finally:
        server.websocket("frontend/set_user_data", key="language", value=None)


def enabled(server, entry_id, *keys):
    """Enable some of a place's sensors."""
    for entity in server.websocket("config/entity_registry/list"):
        if entity["config_entry_id"] == entry_id and entity["translation_key"] in keys:
            server.websocket("config/entity_registry/update", entity_id=entity["entity_id"], disabled_by=None)
    server.api(f"/api/config/config_entries/entry/{entry_id}/reload", {})
