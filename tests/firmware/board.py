"""Runs examples/micropython_moon.py on MicroPython's Unix port, with stand-ins for the board's own modules.

Arguments: the example, a file that holds umqtt.simple, and JSON with settings to replace and a fault.
"""

import json
import sys

example_path, umqtt_path, wishes = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])


def _read(path: str) -> str:
    with open(path) as file:  # noqa: PTH123
        return file.read()


def _module(name: str, **members: object) -> None:
    sys.modules[name] = type(name, (), members)


def _set_time() -> None:
    if wishes["fault"] == "clock":
        raise OSError("no time server")


class _Wifi:
    def __init__(self, *_: object) -> None:
        pass

    active = connect = __init__

    def isconnected(self) -> bool:
        return wishes["fault"] != "wifi"


umqtt = {}
exec(_read(umqtt_path), umqtt)
_module("umqtt")
_module("umqtt.simple", MQTTClient=umqtt["MQTTClient"], MQTTException=umqtt["MQTTException"])
_module("network", WLAN=_Wifi, STA_IF=0)
_module("ntptime", settime=_set_time)
_module("machine", deepsleep=lambda ms: print("sleep", ms // 1000))

# The settings go in after the example's own, where its user would change them.
definitions, action = _read(example_path).split("\nsleep_s = RETRY_S\n")
example = {}
exec(definitions, example)
example.update(wishes["settings"], show=lambda frame: print("frame", frame.hex()))
exec("sleep_s = RETRY_S\n" + action, example)
