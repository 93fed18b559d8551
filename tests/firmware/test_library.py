"""lunation.h against JPL DE440, on this machine and on a simulated ATmega328P."""

import json
import random
import re

import numpy as np
import pytest
from skyfield.api import load_constellation_map, position_of_radec
from skyfield.framelib import ecliptic_frame

from custom_components.lunation.calculator import Phase, Zodiac
from tests.common import at, needs
from tools import de440
from tools.firmware import toolchain
from tools.firmware.moons import END_S, START_S, ChipMoon, avr_bytes, errors, on_avr, on_host
from tools.firmware.toolchain import LIBRARY, PROGRAMS, STRICT, WARNINGS, run
from tools.fit.firmware import HEADER, fresh_header
from tools.paths import INTEGRATION

on_this_machine = needs(toolchain.COMPILER, "g++")
on_an_avr = needs(toolchain.AVR, "gcc-avr avr-libc simavr")

TIMES_S = [START_S, END_S - 1, 2**31 - 1, 2**31, *random.Random(0).sample(range(START_S, END_S), 4000)]
# The last three are in range once cut to 32 bits.
OUTSIDE_S = [0, -1, START_S - 1, END_S, 2**63 - 1, 1 - 2**63, 2**32 + 2**31, 2**31 - 2**32, 2**40 + 10**9]
NO_MOON = ChipMoon(False, False, 0, 0, 0, "new_moon", "aries")
SIGNS = dict(zip("Ari Tau Gem Cnc Leo Vir Lib Sco Sgr Cap Aqr Psc".split(), Zodiac, strict=True))  # noqa: SIM905
SIGNS["Oph"] = Zodiac.SCORPIO
# How early or late a name may change.
SLACK_S = 180


@pytest.fixture(scope="module")
def program(folder):
    return toolchain.build_for_host(PROGRAMS / "moons.c", folder)


def check_bounds(times_s, moons):
    assert len(moons) == len(times_s)
    assert all(moon.valid and 0 <= moon.illumination <= 1 and 0 <= moon.age_days < 29.85 for moon in moons)
    found = errors(times_s, moons)
    assert found.illumination.max() <= 0.0005
    assert found.distance_km.max() <= 100
    assert found.age_days.max() <= 0.01


def true_names(times_s):
    """The phase, waxing and zodiac by their definitions, from DE440 and Skyfield's constellations."""
    times = de440.at_posix(times_s)
    before, now, after = (
        de440.elongation_deg(de440.at_posix(times_s + lead)) // 90 for lead in (-43200, 0, 43200)
    )
    phases = [tuple(Phase)[int(index)] for index in np.where(before != after, 2 * after, 2 * now + 1)]
    moon, constellation_at = de440.EARTH.at(times).observe(de440.MOON).apparent(), load_constellation_map()
    longitude = moon.frame_latlon(ecliptic_frame)[1].radians
    x, y, z = np.einsum(
        "jin,jn->in", ecliptic_frame.rotation_at(times), [np.cos(longitude), np.sin(longitude), 0 * longitude]
    )
    below = position_of_radec(np.degrees(np.arctan2(y, x)) / 15 % 24, np.degrees(np.arcsin(z)))
    pairs = zip(constellation_at(moon), constellation_at(below), strict=True)
    return list(zip(phases, now < 2, [SIGNS.get(own) or SIGNS[other] for own, other in pairs], strict=True))


def check_names(times_s, moons):
    times_s = np.array(times_s)
    names = [(moon.phase, moon.waxing, moon.zodiac) for moon in moons]
    truths = true_names(times_s)
    differing = [index for index, ours in enumerate(names) if ours != truths[index]]
    assert len(differing) <= 1 + len(names) / 500
    for index in differing:
        assert names[index] in true_names(times_s[index] + np.array([-SLACK_S, SLACK_S]))


def test_the_tables_are_fresh():
    assert HEADER.read_text("utf-8") == fresh_header(), "run scripts/fit, or python -m tools.fit.firmware"


def test_the_library_has_the_integrations_version():
    properties = dict(
        line.split("=", 1) for line in (LIBRARY / "library.properties").read_text().splitlines()
    )
    assert properties["version"] == json.loads((INTEGRATION / "manifest.json").read_text())["version"]


@pytest.mark.parametrize(
    "compiler",
    [
        pytest.param(("cc", "-xc", "-std=c99", *STRICT), marks=on_this_machine),
        pytest.param(("c++", "-xc++", "-std=c++11", *STRICT), marks=on_this_machine),
        pytest.param(("c++", "-xc++", "-std=c++20", *STRICT), marks=on_this_machine),
        pytest.param(("avr-gcc", "-xc", "-std=c99", "-mmcu=atmega328p", *WARNINGS), marks=on_an_avr),
        pytest.param(("avr-g++", "-xc++", "-std=c++11", "-mmcu=atmega328p", *WARNINGS), marks=on_an_avr),
    ],
    ids=lambda compiler: f"{compiler[0]} {compiler[2]}",
)
@pytest.mark.parametrize("header", sorted((LIBRARY / "src").iterdir()), ids=lambda path: path.name)
def test_each_header_stands_alone_and_costs_nothing_unused(compiler, header, tmp_path):
    twice = f'#include "{header}"\n' * 2
    run(*compiler, "-Os", "-S", "-o", tmp_path / "out.s", "-", stdin=twice + "int main(void) { return 0; }\n")
    assert "lunation_" not in (tmp_path / "out.s").read_text().replace(str(header), "")


@on_this_machine
def test_a_century_on_this_machine(program):
    moons = on_host(program, TIMES_S)
    check_bounds(TIMES_S, moons)
    check_names(TIMES_S[:2000], moons[:2000])
    assert ({moon.phase for moon in moons}, {moon.zodiac for moon in moons}) == (set(Phase), set(Zodiac))


@on_this_machine
def test_age_and_waxing_turn_together_at_new_moon(program):
    # The US Naval Observatory gives 18:21.
    new_moon_s = int(at("2024-04-08 18:21").timestamp())
    moons = on_host(program, range(new_moon_s - SLACK_S, new_moon_s + SLACK_S))
    assert (moons[0].waxing, moons[-1].waxing) == (False, True)
    assert all(0 <= moon.age_days < 0.01 if moon.waxing else moon.age_days > 29 for moon in moons)
    assert all(moon.phase == "new_moon" and moon.illumination >= 0 for moon in moons)


@on_this_machine
def test_times_outside_the_range(program):
    assert set(on_host(program, OUTSIDE_S)) == {NO_MOON}


@on_an_avr
def test_a_century_on_an_avr(folder):
    times_s = TIMES_S[:250]
    moons = on_avr(folder, OUTSIDE_S + times_s)
    assert {moon[:7] for moon in moons[: len(OUTSIDE_S)]} == {NO_MOON[:7]}
    check_bounds(times_s, moons[len(OUTSIDE_S) :])
    check_names(times_s, moons[len(OUTSIDE_S) :])


@on_an_avr
def test_it_fits_in_8_kb_with_its_tables_in_flash(folder):
    flash_bytes, ram_bytes = avr_bytes(folder, with_disc=True)
    assert 3000 < flash_bytes <= 8000
    assert ram_bytes == 0


@needs(toolchain.ARDUINO, "gcc-avr avr-libc simavr arduino-core-avr")
def test_the_sketch_on_an_uno(tmp_path):
    sketch = LIBRARY / "examples/SerialMoon/SerialMoon.ino"
    (clock_s,) = map(int, re.findall(r"(\d+)LL", sketch.read_text()))
    heading, figures, *disc = toolchain.simulate(toolchain.build_sketch(sketch, tmp_path))
    phase, waxing, zodiac = true_names(np.array([clock_s, clock_s]))[0]
    assert heading == f"{phase} in {zodiac}"
    percent, age_days, distance_km = map(float, re.findall(r"[\d.]+", figures))
    found = errors(
        [clock_s], [NO_MOON._replace(illumination=percent / 100, age_days=age_days, distance_km=distance_km)]
    )
    assert (np.ravel(found) < [0.001, 100, 0.01]).all()
    lit, dark = ("".join(disc).count(letter) for letter in "#-")
    assert (len(disc), 100 * lit / (lit + dark)) == (16, pytest.approx(percent, abs=4))
    assert disc[8].endswith("#") == waxing

    unset = tmp_path / "Unset.ino"
    unset.write_text(sketch.read_text().replace(f"{clock_s}LL", "0"))
    assert toolchain.simulate(toolchain.build_sketch(unset, tmp_path)) == ["Set the clock"]
