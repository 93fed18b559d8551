"""Motion, quiet hours and the other inputs that are folded away. Each is part of the wanted state."""

import pytest
from homeassistant.components.light import ColorMode

from tests.devices import Bulb, Plug
from tests.home import LONGYEARBYEN, PATH, lighting
from tests.house import made_from
from tools import de440

MOTION, OTHER = "binary_sensor.motion", "binary_sensor.other"
QUIET = {"quiet_from": "23:02:00", "quiet_until": "05:30:00"}


async def test_motion_lasts_until_after_the_last_sensor_clears(home, bulb):
    home.devices[OTHER] = "off"
    await home.start("2025-10-06 22:00", lighting(motion_sensors=[MOTION, OTHER], motion_level=90))
    await home.set(MOTION, "on")
    assert bulb.level == 90
    await home.set(OTHER, "on")
    await home.set(MOTION, "off")
    await home.run_for(minutes=10)
    await home.set(OTHER, "unavailable")
    await home.run_for(seconds=179)
    assert bulb.level == 90
    await home.run_for(seconds=2)
    assert bulb.levels == [10, 90, 10]


async def test_motion_waits_for_no_calculation_and_no_fade(home, bulb):
    await home.start("2025-10-06 22:00", lighting(motion_sensors=[MOTION], transition=20))
    await home.run_for(minutes=1)
    home.hass.async_add_executor_job = None
    await home.set(MOTION, "on")
    home.hass.async_add_executor_job = home._run_at_once
    assert bulb.data == {"brightness": 255}


async def test_motion_does_nothing_by_day(home, bulb):
    await home.start("2025-10-06 12:00", lighting(motion_sensors=[MOTION]))
    await home.motion()
    assert bulb.commands == []


@pytest.mark.parametrize("power_cut", [False, True])
async def test_motion_outlasts_a_restart_and_no_restart_looks_like_motion(home, bulb, power_cut):
    await home.start("2025-10-06 22:00", lighting(motion_sensors=[MOTION], motion_minutes=10))
    await home.motion()
    await home.run_for(minutes=1)
    await home.restart(minutes=2, power_cut=power_cut)
    await home.run_for(minutes=6)
    assert bulb.level == 100
    await home.run_for(minutes=2)
    await home.restart(minutes=2, power_cut=power_cut)
    assert bulb.levels == [10, 100, 10]


@pytest.mark.parametrize(("held_at", "levels"), [(0, [10, 0]), (30, [10, 30, 100, 30])])
async def test_motion_and_a_hold(home, bulb, held_at, levels):
    await home.start("2025-10-06 22:00", lighting(motion_sensors=[MOTION]))
    await home.in_the_app("light.turn_on", PATH, brightness_pct=held_at)
    await home.run_for(minutes=1)
    await home.motion()
    await home.run_for(minutes=10)
    assert bulb.levels == levels


async def test_dimming_during_motion_stands(home, bulb):
    await home.start("2025-10-06 22:00", lighting(motion_sensors=[MOTION]))
    await home.motion()
    await home.run_for(seconds=20)
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    await home.motion()
    await home.run_for(minutes=10)
    assert bulb.levels == [10, 100, 30]


async def test_quiet_hours_keep_the_places_clock_and_yield_to_motion(home, bulb):
    await home.start("2025-10-20 21:00", lighting(motion_sensors=[MOTION], **QUIET))
    await home.run_to("2025-10-21 01:00")
    await home.restart(minutes=1)
    await home.motion()
    await home.run_to("2025-10-21 07:00")
    assert [(when[3:8], level) for when, level in bulb.commands] == [
        ("21:00", 80), ("22:02", 0), ("01:01", 100), ("01:04", 0), ("04:30", 80), ("06:15", 0),
    ]  # fmt: skip


async def test_the_quiet_level_is_only_a_ceiling(home, bulb):
    await home.start("2025-10-06 23:00", lighting(quiet_level=30, **QUIET))
    assert bulb.level == 10
    await home.restart(days=14)
    assert bulb.level == 30


@pytest.mark.parametrize(
    ("day", "commands"),
    [
        ("2025-10-26", [("00:00", 80), ("00:30", 0), ("03:00", 80)]),
        ("2025-03-30", [("00:00", 80), ("01:00", 0), ("02:00", 80)]),
    ],
    ids=["an hour comes twice", "an hour is skipped"],
)
async def test_quiet_hours_when_the_clocks_change(home, bulb, day, commands):
    await home.start(f"{day} 00:00", lighting(quiet_from="01:30:00", quiet_until="03:00:00"))
    await home.run_for(hours=4)
    assert [(when[3:8], level) for when, level in bulb.commands] == commands


async def test_quiet_hours_come_each_day_of_the_polar_night(home, bulb):
    await home.start("2025-12-19 12:00", lighting(**QUIET), observer=LONGYEARBYEN, zone="Arctic/Longyearbyen")
    await home.run_for(days=2)
    assert bulb.levels == [80, 0, 80, 0, 80]


@pytest.mark.parametrize(
    ("entity_id", "on", "off"),
    [
        ("input_boolean.lights", "on", "off"),
        ("person.owner", "home", "not_home"),
        ("person.owner", "home", "Work"),
        ("zone.home", "2", "0"),
        ("input_number.guests", "1.0", "0.0"),
    ],
)
async def test_only_while(home, bulb, entity_id, on, off):
    home.devices[entity_id] = off
    await home.start("2025-10-20 22:00", lighting(only_while=entity_id, motion_sensors=[MOTION]))
    await home.motion()
    await home.run_for(minutes=5)
    for state in (on, off, "unavailable", off):
        await home.set(entity_id, state)
        await home.run_for(minutes=2)
    await home.restart(minutes=1)
    assert bulb.levels == [80, 0, 80, 0]


async def test_only_while_and_holds(home, bulb):
    home.devices["person.owner"] = "home"
    await home.start("2025-10-20 22:00", lighting(only_while="person.owner"))
    await home.in_the_app("light.turn_on", PATH, brightness_pct=30)
    await home.run_for(minutes=1)
    await home.set("person.owner", "unavailable")
    assert bulb.level == 30
    await home.set("person.owner", "not_home")
    assert bulb.level == 0
    await home.in_the_app("light.turn_on", PATH, brightness_pct=50)
    await home.restart(hours=7)
    assert bulb.level == 50
    await home.run_to("2025-10-21 07:00")
    assert bulb.level == 0


async def test_off_in_full_moonlight_and_on_again_when_that_has_fallen_by_a_quarter(home):
    """By Kasten and Czeplak, these covers let through 0.93, 0.78 and 0.65 of the light."""
    plug = home.add(Plug("lights"))
    home.devices["sensor.clouds"] = 70
    await home.start("2025-10-06 23:50")
    enough_lux = float(home.state("moonlight")) * 0.9
    await home.use(
        lighting(lights=["switch.lights"], moonlit_night=0, enough_lux=enough_lux, clouds="sensor.clouds")
    )
    seen = []
    for clouds in (70, 50, 70, 80, 70):
        await home.set("sensor.clouds", clouds)
        await home.run_for(seconds=70)
        await home.restart(power_cut=True, seconds=10)
        seen.append(bool(plug.level))
    assert seen == [True, False, False, True, True]


async def test_sun_below(home, bulb):
    await home.start("2025-10-20 16:00", lighting(sun_below=9))
    await home.run_for(hours=3)
    sun = de440.seen_from(51.507, -0.128, de440.SUN, de440.at_posix(bulb.command_times_s[:1]))
    assert -10 < sun.altaz()[0].degrees[0] < -9


async def test_colour_and_fade_go_only_to_lights_that_support_them(home):
    white = home.add(Bulb("white", mode=ColorMode.COLOR_TEMP))
    plain, plug = home.add(Bulb("plain", fades=False)), home.add(Plug("plug"))
    lights, calls = ["light.white", "light.plain", "switch.plug"], []
    home.on_boot.append(lambda hass: hass.bus.async_listen("call_service", calls.append))
    await home.start("2025-10-20 22:00", lighting(lights=lights))
    await home.use(lighting(lights=lights, colour_temperature=2700, transition=90))
    await home.run_for(hours=1)
    assert white.data == {"brightness": 204, "color_temp_kelvin": 2700, "transition": 90}
    styled = [
        call.data["service_data"] for call in calls if call.data["service_data"].keys() & white.data.keys()
    ]
    assert [data["entity_id"] for data in styled] == [["light.white"]]
    await home.run_to("2025-10-21 08:00")
    assert (white.levels, plain.level, plug.level, white.data) == ([80, 80, 0], 0, 0, {"transition": 90})


async def test_a_moon_lamp_in_tenths_and_in_colour(home):
    reef, white = (
        home.add(Bulb("reef", mode=ColorMode.RGB)),
        home.add(Bulb("white", mode=ColorMode.COLOR_TEMP)),
    )
    lamp = {"lowest": 0, "highest": 1.5, "follow_rise_and_set": False, "colour": [0, 40, 255]}
    await home.start("2025-10-06 23:00", made_from("moon_lamp", lights=["light.reef", "light.white"], **lamp))
    assert (reef.data, white.data) == ({"brightness": 4, "rgb_color": (0, 40, 255)}, {"brightness": 4})


async def test_a_level_above_zero_is_at_least_the_lamps_lowest_step(home):
    """This bulb has a hundred steps, and goes off at a brightness of 1 in 255."""
    bulb = home.add(Bulb("tank"))
    await home.start("2025-10-20 22:00", made_from("moon_lamp", lights=["light.tank"], lowest=0.1))
    assert bulb.data == {"brightness": 1}
    await home.run_for(hours=3)
    assert bulb.levels == [0, 1]


async def test_black_is_no_colour(home):
    bulb = home.add(Bulb("path", mode=ColorMode.RGB))
    await home.start("2025-10-06 23:00", made_from("moon_lamp", lights=[PATH], colour=[0, 0, 0]))
    assert bulb.data == {"brightness": 102}
