"""A real Mosquitto that keeps nothing when it stops."""

import getpass
from pathlib import Path
from typing import override

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from .process import LOOPBACK, Server, find_program

PROGRAM = find_program("mosquitto")


class Mosquitto(Server):
    """With `admits` false, the next start refuses every login."""

    admits = True

    @override
    def command(self) -> list[str | Path]:
        settings = self.folder / "mosquitto.conf"
        settings.write_text(
            f"listener {self.port} {LOOPBACK}\nallow_anonymous {str(self.admits).lower()}\n"
            f"persistence false\nuser {getpass.getuser()}\nset_tcp_nodelay true\n"
        )
        return [str(PROGRAM), "-c", settings]

    def retained(self) -> dict[str, bytes]:
        """Subscribe late, and read up to a marker that the broker sends after all that it retains."""
        messages: list[MQTTMessage] = []
        client = Client(CallbackAPIVersion.VERSION2)
        client.on_message = lambda _client, _data, message: messages.append(message)
        client.connect(LOOPBACK, self.port)
        client.subscribe("#")
        client.publish("marker", "end")
        while not any(message.topic == "marker" for message in messages):
            if failure := client.loop():
                raise ConnectionError(failure)
        client.disconnect()
        return {message.topic: message.payload for message in messages if message.retain}
