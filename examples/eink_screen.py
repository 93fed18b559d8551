"""Draw a 296×128 e-ink screen into a PNG whenever Lunation publishes.

    pip install paho-mqtt pillow
    python eink_screen.py --host localhost --output moon.png

In Lunation's options, turn on publishing and the picture. 112 pixels, dithered, fills the screen.
"""

import argparse
import json
import os
import time
from io import BytesIO

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.reasoncodes import ReasonCode
from PIL import Image, ImageDraw, ImageFont

SIZE_PX = (296, 128)
MOON_PX = 112
LEFT_PX = 130
GRACE_S = 120
# Text is drawn large and then reduced, since small letters are spaced unevenly.
ZOOM = 4


def draw_screen(messages: dict[str, bytes], now_s: float) -> Image.Image:
    """Lay out the messages, which are keyed by the end of their topic."""
    state = json.loads(messages["state"])
    text_layer = Image.new("L", (SIZE_PX[0] * ZOOM, SIZE_PX[1] * ZOOM), "white")
    pen = ImageDraw.Draw(text_layer)

    def write(top_px: int, size_px: int, text: str) -> None:
        size, room = size_px * ZOOM, (SIZE_PX[0] - LEFT_PX - 6) * ZOOM
        while pen.textlength(text, ImageFont.load_default(size)) > room:
            size -= 1
        pen.text((LEFT_PX * ZOOM, top_px * ZOOM), text, fill=0, font=ImageFont.load_default(size))

    def value(key: str) -> str:
        return messages.get(f"value/{key}", b"").decode()

    def clock(key: str) -> str:
        return f"in {days} d" if (days := state.get(f"{key}_days")) else str(state[key])

    write(8, 20, value("phase_name"))
    write(36, 16, f"{state['illumination']:.0f}% lit, {state['age']:.1f} days")
    write(72, 16, f"Rise {clock('rise')}   Set {clock('set')}")
    stale = now_s > state["next"] + GRACE_S
    footer = f"{state['distance']:,} {value('distance_unit')}, {value('zodiac_name')}"
    write(97, 16, "Out of date" if stale else footer)

    screen = text_layer.reduce(ZOOM).point(lambda grey: 255 * (grey > 150), "1")
    screen.paste(0, (LEFT_PX, 64, SIZE_PX[0] - 8, 65))
    if png := messages.get("image/png"):
        screen.paste(Image.open(BytesIO(png)).resize((MOON_PX, MOON_PX)), (8, 8))
    return screen


def main() -> None:
    """Subscribe and draw."""
    parser = argparse.ArgumentParser(description="Draw Lunation's MQTT messages into a PNG.")
    parser.add_argument("--host", default="localhost")
    parser.add_argument("--port", type=int, default=1883)
    parser.add_argument("--username", help="its password is read from MQTT_PASSWORD")
    parser.add_argument("--topic", default="lunation/home")
    parser.add_argument("--output", default="moon.png")
    parser.add_argument("--once", action="store_true", help="exit after the first screen")
    options = parser.parse_args()
    messages: dict[str, bytes] = {}

    def on_connect(client: Client, _data: object, _flags: object, reason: ReasonCode, _more: object) -> None:
        if reason.is_failure:
            raise SystemExit(f"The broker refused the connection: {reason}")
        # Retained messages arrive in the order subscribed, and `state` is the cue to draw.
        for suffix in ("value/#", "image/png", "state"):
            client.subscribe(f"{options.topic}/{suffix}")

    def on_message(client: Client, _data: object, message: MQTTMessage) -> None:
        suffix = message.topic.removeprefix(f"{options.topic}/")
        messages[suffix] = message.payload
        # An empty message means that publishing was turned off.
        if suffix == "state" and message.payload:
            draw_screen(messages, time.time()).save(options.output)
            if options.once:
                client.disconnect()

    client = Client(CallbackAPIVersion.VERSION2)
    client.on_connect, client.on_message = on_connect, on_message
    client.username_pw_set(options.username, os.environ.get("MQTT_PASSWORD"))
    client.connect(options.host, options.port)
    client.loop_forever()


if __name__ == "__main__":
    main()
