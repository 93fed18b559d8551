"""Compile C and C++ for this machine and for an ATmega328P, with warnings as errors."""

import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

from ..live.process import find_program
from ..paths import ROOT

LIBRARY = ROOT / "firmware"
PROGRAMS = Path(__file__).with_name("programs")
COMPILER = find_program("cc") and find_program("c++")
AVR = find_program("avr-gcc") and find_program("simavr")
_ARDUINO_FOLDER = Path("/usr/share/arduino/hardware/arduino/avr")
ARDUINO = AVR and _ARDUINO_FOLDER.is_dir()

CLOCK_HZ = 16_000_000
WARNINGS = ("-Wall", "-Wextra", "-Werror")
STRICT = (*WARNINGS, "-Wpedantic", "-Wshadow", "-Wconversion", "-Wdouble-promotion", "-Wundef")
_INCLUDE = f"-I{LIBRARY / 'src'}"
_AVR = ("-mmcu=atmega328p", f"-DF_CPU={CLOCK_HZ}L", "-Os", "-ffunction-sections", "-fdata-sections", _INCLUDE)


def run(*command: str | Path, stdin: str = "", env: Mapping[str, str] | None = None) -> str:
    """Return all that a command prints, or fail with it."""
    done = subprocess.run(
        command,
        input=stdin,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=env,
        timeout=1800,
        check=False,
    )
    if done.returncode:
        raise RuntimeError(f"{command[0]} ended with {done.returncode}:\n{done.stdout[-6000:]}")
    return done.stdout


def build_for_host(source: Path, folder: Path, *flags: str) -> Path:
    """Return a program that stops at any bad use of memory or undefined behaviour."""
    program = folder / source.stem
    compiler = ("cc", "-std=c99", *STRICT) if source.suffix == ".c" else ("c++", "-std=c++17", *WARNINGS)
    sanitizers = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")
    run(*compiler, "-O1", *sanitizers, _INCLUDE, *flags, source, "-o", program, "-lm")
    return program


def build_for_avr(source: Path, folder: Path, *flags: str) -> Path:
    """Return a C program for the ATmega328P."""
    program = folder / f"{source.stem}.elf"
    run("avr-gcc", "-std=c99", *WARNINGS, *_AVR, *flags, source, "-Wl,--gc-sections", "-o", program, "-lm")
    return program


def build_sketch(sketch: Path, folder: Path) -> Path:
    """Return a sketch for an Arduino Uno that halts after its first loop."""
    core = _ARDUINO_FOLDER / "cores/arduino"
    # Debian's core needs DECIMAL_DIG, which its compiler lacks.
    flags = (*_AVR, "-DDECIMAL_DIG=9", f"-I{core}", f"-I{_ARDUINO_FOLDER}/variants/standard")
    cpp = ("avr-gcc", "-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics", *flags)
    ours = folder / "sketch.o"
    run(*cpp, *WARNINGS, "-include", "Arduino.h", "-include", sketch, "-c", PROGRAMS / "uno.cpp", "-o", ours)
    names = ("HardwareSerial.cpp", "HardwareSerial0.cpp", "Print.cpp", "abi.cpp", "wiring.c", "hooks.c")
    program = folder / "sketch.elf"
    run(*cpp, "-w", ours, *(core / name for name in names), "-Wl,--gc-sections", "-o", program, "-lm")
    return program


def flash_and_ram_bytes(program: Path) -> tuple[int, int]:
    """Return an AVR program's size, and its RAM without the stack."""
    text, data, bss = map(int, run("avr-size", program).splitlines()[1].split()[:3])
    return text + data, data + bss


def simulate(program: Path) -> list[str]:
    """Run an AVR program until it halts, and return the lines of its serial port."""
    printed = run("simavr", "--mcu", "atmega328p", "--freq", str(CLOCK_HZ), program)
    # simavr prints them in green, with a dot for each control character.
    return [line.rstrip(".") for line in re.findall(r"\x1b\[32m(.*)", printed)]
