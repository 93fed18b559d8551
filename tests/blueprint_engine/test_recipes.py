"""The recipes of docs/night-lighting.md, as they are written there. London's clocks are an hour ahead of UTC.

By ephem, on 6 October 2025 the Sun sets at 17:27 UTC under a full Moon, which is high at 23:30. On 21 October
the Moon is new and the Sun sets at 16:54. On 13 October a half Moon rises at 21:42.
"""

import pytest
from homeassistant.components.light import ColorMode

from tests.common import yaml_examples
from tests.devices import Bulb, Plug

pytestmark = pytest.mark.usefixtures("no_complaints")

RECIPES = {each["alias"]: each for each in yaml_examples("use_blueprint") if "alias" in each}
MOTION = "binary_sensor.path_motion"


def saved(alias, *, without=None, **more):
    """The editor gives an automation its id."""
    use = RECIPES[alias]["use_blueprint"]
    inputs = {key: value for key, value in use["input"].items() if key != without} | more
    return RECIPES[alias] | {"id": "recipe", "use_blueprint": use | {"input": inputs}}


async def levels_at(home, device, *times):
    levels = []
    for time in times:
        await home.run_to(f"2025-10-{time}")
        levels.append(device.level)
    return levels


@pytest.mark.parametrize(("more", "quiet"), [({}, 0), ({"quiet_level": 5}, 5)])
async def test_a_path_with_motion_and_quiet_hours(home, more, quiet):
    path = home.add(Bulb("path"))
    home.devices[MOTION] = "off"
    await home.start("2025-10-21 16:00", saved("Path", **more))
    assert await levels_at(home, path, "21 16:30", "21 21:59", "21 22:01") == [0, 80, quiet]
    await home.set(MOTION, "on")
    await home.set(MOTION, "off")
    assert await levels_at(home, path, "21 22:02:55", "21 22:03:05") == [100, quiet]
    assert await levels_at(home, path, "22 04:59", "22 05:01", "22 07:00") == [quiet, 80, 0]
    assert home.repairs() == []


async def test_string_lights_are_on_from_sunset_until_midnight(home):
    plug = home.add(Plug("string_lights"))
    await home.start("2025-10-21 16:00", saved("String lights"))
    times = ("21 16:50", "21 17:05", "21 22:59", "21 23:01", "22 12:00")
    assert await levels_at(home, plug, *times) == [0, 100, 100, 0, 0]
    assert plug.levels == [100, 0]
    assert home.repairs() == []


@pytest.mark.parametrize(("without", "in_moonlight"), [(None, 0), ("moonlit_night", 100)])
async def test_string_lights_under_a_full_moon(home, without, in_moonlight):
    plug = home.add(Plug("string_lights"))
    await home.start("2025-10-06 16:00", saved("String lights", without=without))
    assert await levels_at(home, plug, "06 17:40", "06 22:30") == [100, in_moonlight]


@pytest.mark.parametrize(
    ("time", "brightness"),
    [("06 23:30", 8), ("13 23:30", 4), ("13 20:00", 0), ("21 23:30", 0), ("14 09:00", 0)],
    ids=["full", "half", "down", "new", "day"],
)
async def test_a_reef_tanks_moon_channel(home, time, brightness):
    lamp = home.add(Bulb("reef_moon", mode=ColorMode.RGB))
    await home.start(f"2025-10-{time}", saved("Reef moon"))
    await home.run_for(minutes=1)
    glow = {"brightness": brightness, "rgb_color": (0, 60, 255), "transition": 30}
    assert lamp.data == glow if brightness else lamp.level == 0
    assert home.repairs() == []
