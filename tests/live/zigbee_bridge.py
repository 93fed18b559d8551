"""A stand-in for Zigbee2MQTT, in a process of its own, with what that bridge is known to do.

- Discovery and availability are retained. States are not, and are repeated 30 s after Home Assistant starts.
- It reports a light's target as soon as the command is acknowledged, however long the fade.
- A group's command is not acknowledged, so it is reported as done whether it arrived or not.
- A bulb that gets its power back is online with its old state, until the bridge has read the new one.
- For some covers it reports the target position at once, and then each real position on the way.

A test reads what the devices really do, and meddles with them, over HTTP.
"""

import json
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.request import ProxyHandler, build_opener

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from tools.live.process import LOOPBACK, Server, free_port
from tools.paths import ROOT

BASE = "zigbee2mqtt"
REPEAT_STATES_S = 30
READ_BACK_S = 2
FULL = 254
COVER_PERCENT_PER_S = 8
_lock = threading.Lock()


def later(seconds, action, *arguments):
    def locked():
        with _lock:
            action(*arguments)

    threading.Timer(seconds, locked).start()


class Device:
    """`level` is what it really does: a light's brightness or a cover's position, in per cent."""

    def __init__(self, bridge, name, *, lag_s=0.2, drops=0, online=True):
        self.bridge, self.name, self.topic = bridge, name, f"{BASE}/{name}"
        self.lag_s, self.drops, self.online = lag_s, drops, online
        self.level, self.cached, self.commands = 0, {}, []

    def report(self, **state):
        self.cached |= state
        self.bridge.publish(self.topic, self.cached)

    def set_online(self, online):
        self.online = online
        self.bridge.publish_availability(f"{self.topic}/availability", online)

    def hears(self, level):
        """Note a command, and return whether it arrives."""
        self.commands.append(level)
        arrives, self.drops = self.online and not self.drops, max(self.drops - 1, 0)
        return arrives


class Light(Device):
    domain = "light"

    def __init__(self, *arguments, is_group=False, **traits):
        super().__init__(*arguments, **traits)
        self.is_group, self.cached = is_group, {"state": "OFF", "brightness": FULL}

    def discovery(self):
        return {
            "schema": "json",
            "command_topic": f"{self.topic}/set",
            "brightness_scale": FULL,
            "supported_color_modes": ["brightness"],
        }

    def _report_level(self, level):
        self.report(**{"state": "ON", "brightness": round(level * FULL / 100)} if level else {"state": "OFF"})

    def by_hand(self, level):
        self.level = level
        self._report_level(level)

    def command(self, payload):
        asked = self.cached | json.loads(payload)
        level = round(asked["brightness"] * 100 / FULL) if asked["state"] == "ON" else 0
        if self.hears(level):
            later(self.lag_s, self.by_hand, level)
        elif self.is_group:
            self._report_level(level)
            later(READ_BACK_S, lambda: self._report_level(self.level))

    def lose_power(self):
        self.level = 0
        self.set_online(False)

    def regain_power(self, level):
        self.level = level
        self.set_online(True)
        later(READ_BACK_S, lambda: self._report_level(self.level))


class Cover(Device):
    domain = "cover"

    def __init__(self, *arguments, echoes=False, step=10, **traits):
        super().__init__(*arguments, **traits)
        self.echoes, self.step = echoes, step
        self.level = self.target = 100
        self.cached, self.is_moving = {"state": "OPEN", "position": 100}, False

    def discovery(self):
        return {
            "command_topic": f"{self.topic}/set",
            "value_template": "{{ value_json.state }}",
            "state_open": "OPEN",
            "state_closed": "CLOSE",
            "position_topic": self.topic,
            "position_template": "{{ value_json.position }}",
            "set_position_topic": f"{self.topic}/set",
        }

    def _step(self):
        self.level += max(-self.step, min(self.step, self.target - self.level))
        self.report(position=self.level, state="OPEN" if self.level else "CLOSE")
        self.is_moving = self.level != self.target
        if self.is_moving:
            later(self.step / COVER_PERCENT_PER_S, self._step)

    def by_hand(self, level):
        self.target = level
        if not self.is_moving:
            self.is_moving = True
            later(self.step / COVER_PERCENT_PER_S, self._step)

    def command(self, payload):
        level = int({"OPEN": 100, "CLOSE": 0, "STOP": self.level}.get(payload, payload))
        if self.hears(level):
            later(self.lag_s, self.by_hand, level)
            if payload.isdigit() and self.echoes:
                self.report(position=level)


class Sensor(Device):
    domain = "binary_sensor"

    def __init__(self, *arguments, device_class):
        super().__init__(*arguments)
        self.device_class, self.cached = device_class, {"state": "OFF"}

    def discovery(self):
        return {"device_class": self.device_class, "value_template": "{{ value_json.state }}"}

    def by_hand(self, level):
        self.report(state="ON" if level else "OFF")


class Bridge:
    def __init__(self, broker_port, devices):
        kinds = {kind.domain: kind for kind in (Light, Cover, Sensor)}
        self.devices = {
            entity_id: kinds[entity_id.split(".")[0]](self, entity_id.split(".")[1], **traits)
            for entity_id, traits in devices.items()
        }
        self.online = True
        self.client = Client(CallbackAPIVersion.VERSION2)
        self.client.will_set(f"{BASE}/bridge/state", json.dumps({"state": "offline"}), retain=True)
        self.client.on_message = lambda _client, _data, message: later(0, self._on_message, message)
        self.client.connect(LOOPBACK, broker_port)
        self.client.subscribe([(f"{BASE}/+/set", 0), ("homeassistant/status", 0)])
        self.client.loop_start()
        for device in self.devices.values():
            self._announce(device)
        self.set_online(True)

    def publish(self, topic, payload, *, retain=False):
        if self.online or retain:
            self.client.publish(topic, json.dumps(payload), retain=retain)

    def publish_availability(self, topic, online):
        self.publish(topic, {"state": "online" if online else "offline"}, retain=True)

    def _announce(self, device):
        topics = (f"{BASE}/bridge/state", f"{device.topic}/availability")
        config = device.discovery() | {
            "name": device.name,
            "unique_id": device.name,
            "state_topic": device.topic,
            "availability": [{"topic": each, "value_template": "{{ value_json.state }}"} for each in topics],
            "availability_mode": "all",
        }
        self.publish(f"homeassistant/{device.domain}/{device.name}/config", config, retain=True)
        device.set_online(device.online)

    def set_online(self, online):
        self.online = online
        self.publish_availability(f"{BASE}/bridge/state", online)
        self.repeat_states()

    def repeat_states(self):
        for device in self.devices.values():
            device.report()

    def _on_message(self, message):
        payload = message.payload.decode()
        if message.topic == "homeassistant/status" and payload == "online":
            later(REPEAT_STATES_S, self.repeat_states)
        for device in self.devices.values():
            if self.online and message.topic == f"{device.topic}/set":
                print(time.strftime("%X"), device.name, payload, flush=True)
                device.command(payload)


def main(port, broker_port, devices):
    bridge = Bridge(broker_port, devices)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            entity_id, method, arguments = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            with _lock:
                if method:
                    getattr(bridge.devices[entity_id] if entity_id else bridge, method)(*arguments)
                truth = {key: [each.level, each.commands] for key, each in bridge.devices.items()}
                body = json.dumps(truth).encode()
            self.send_response(200)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    HTTPServer((LOOPBACK, port), Handler).serve_forever()


class ZigbeeBridge(Server):
    """The test's end. `devices` has each entity id with its traits."""

    def __init__(self, folder, broker, devices):
        super().__init__(folder, free_port())
        self._arguments = json.dumps([self.port, broker.port, devices])

    def command(self):
        return [sys.executable, "-m", __name__, self._arguments]

    def environment(self):
        return super().environment() | {"PYTHONPATH": str(ROOT)}

    def do(self, entity_id, method, *arguments):
        """Call a method of a device, or with no entity id of the bridge."""
        body = json.dumps([entity_id, method, arguments]).encode()
        with build_opener(ProxyHandler({})).open(f"http://{LOOPBACK}:{self.port}", body, 60) as response:
            return json.load(response)

    def level(self, entity_id):
        return self.do(None, None)[entity_id][0]

    def commands(self, entity_id):
        return self.do(None, None)[entity_id][1]


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
