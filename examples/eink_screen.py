"""Draw a 296×128 e-ink screen into a PNG whenever Lunation publishes.

    pip install paho-mqtt pillow
    python eink_screen.py --host localhost --output moon.png

In Lunation's options, turn on publishing and the picture. 112 pixels, dithered, fills the screen.
"""

import argparse
import json
import os
import sys
import time
from contextlib import suppress
from io import BytesIO
from queue import Empty, SimpleQueue

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.reasoncodes import ReasonCode
from PIL import Image, ImageDraw, ImageFont

SIZE_PX = (296, 128)
MOON_PX = 112
LEFT_PX = 130
GRACE_S = 120
PATIENCE_S = 20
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
        days = state.get(f"{key}_days", 0)
        return f"in {days} d" if days > 1 else str(state[key])

    write(8, 20, value("phase_name"))
    write(36, 16, f"{state['illumination']:.0f}% lit, {state['age']:.1f} days")
    write(72, 16, f"Rise {clock('rise')}   Set {clock('set')}")
    footer = f"{state['distance']:,} {value('distance_unit')}, {value('zodiac_name')}"
    write(97, 16, "Out of date" if now_s > state["next"] + GRACE_S else footer)

    screen = text_layer.reduce(ZOOM).point(lambda grey: 255 * (grey > 150), "1")
    screen.paste(0, (LEFT_PX, 64, SIZE_PX[0] - 8, 65))
    if png := messages.get("image/png"):
        screen.paste(Image.open(BytesIO(png)).resize((MOON_PX, MOON_PX)), (8, 8))
    return screen


def parse_options() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(description="Draw Lunation's MQTT messages into a PNG.")
    parser.add_argument("--host", default="localhost")
    parser.add_argument("--port", type=int, default=1883)
    parser.add_argument("--username", help="its password is read from MQTT_PASSWORD")
    parser.add_argument("--topic", default="lunation/home")
    parser.add_argument("--output", default="moon.png")
    parser.add_argument("--once", action="store_true", help="exit after the first screen")
    parser.add_argument("--patience", type=float, default=PATIENCE_S, help="seconds that --once waits")
    return parser.parse_args()


def subscribe(options: argparse.Namespace) -> tuple[Client, SimpleQueue[dict[str, bytes] | str]]:
    """Return a running client, and a queue of all the messages at each new state, or of why it gave up."""
    messages: dict[str, bytes] = {}
    news: SimpleQueue[dict[str, bytes] | str] = SimpleQueue()

    def on_connect(client: Client, _data: object, _flags: object, reason: ReasonCode, _more: object) -> None:
        if reason.is_failure:
            news.put(f"The broker refused the connection: {reason}")
            return
        # Retained messages arrive in the order subscribed, and `state` is the cue to draw.
        for suffix in ("value/#", "image/png", "state"):
            client.subscribe(f"{options.topic}/{suffix}")

    def on_message(_client: Client, _data: object, message: MQTTMessage) -> None:
        suffix = message.topic.removeprefix(f"{options.topic}/")
        messages[suffix] = message.payload
        # An empty message means that publishing was turned off.
        if suffix == "state" and message.payload:
            news.put(dict(messages))

    client = Client(CallbackAPIVersion.VERSION2)
    client.on_connect, client.on_message = on_connect, on_message
    client.username_pw_set(options.username, os.environ.get("MQTT_PASSWORD"))
    client.connect_async(options.host, options.port)
    client.loop_start()
    return client, news


def main() -> None:
    """Draw each new state, and the last once more when it goes stale."""
    options = parse_options()
    client, news = subscribe(options)
    latest: dict[str, bytes] | str = (
        f"Nothing came on {options.topic}/state from {options.host}:{options.port}"
    )
    wait_s = options.patience if options.once else None
    while True:
        with suppress(Empty):
            latest = news.get(timeout=wait_s)
        if isinstance(latest, str):
            raise SystemExit(latest)
        wait_s, now_s = None, time.time()
        try:
            draw_screen(latest, now_s).save(options.output)
            fresh_for_s = json.loads(latest["state"])["next"] + GRACE_S - now_s
            wait_s = fresh_for_s + 0.1 if fresh_for_s >= 0 else None
        except (KeyError, OSError, TypeError, ValueError) as error:
            print(f"Could not draw the Moon: {error!r}", file=sys.stderr)
            if options.once:
                raise SystemExit(1) from None
        if options.once:
            client.disconnect()
            return


if __name__ == "__main__":
    main()
