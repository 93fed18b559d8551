"""Read the command's flags and files."""

import argparse
import re
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import NoReturn

from .errors import InputError
from .observer import Observer
from .skyline import MOST_BYTES, Skyline
from .skyline._questions import QUESTIONS, Columns, Zero
from .typed.names import find_name
from .typed.text import quoted
from .typed.zone import parse_zone
from .typed_place import find_coordinates, parse_latitude, parse_longitude


def _given(text: str) -> str | None:
    """Take an empty argument, as from a script's unset variable, for one that was left out."""
    return text.strip() or None


def _named(names: list[str], text: str) -> str:
    return find_name(names, text) or quoted(text)


class Parser(argparse.ArgumentParser):
    """Has the flags that the command's forms share, and fails in one line."""

    def __init__(self, prog: str, description: str) -> None:
        super().__init__(prog=prog, description=description, allow_abbrev=False)
        # By itself argparse takes -33,87 or -0043-03-15 for a flag.
        self._negative_number_matcher = re.compile(r"-\.?\d")
        self.add_argument("--json", action="store_true", help="print JSON")

    def error(self, message: str) -> NoReturn:
        """Exit with status 2."""
        self.exit(2, f"lunation: {' '.join(message.split())}\n")

    def add_place(self) -> None:
        """Add the flags that `read` turns into `observer` and `zone`."""
        self._add_coordinates()
        self.add_argument("--skyline", type=_given, metavar="FILE", help="the place's skyline")
        self._add_skyline_answers()
        self.add_argument(
            "--tz", type=_given, help="time zone, such as Europe/Amsterdam or UTC+1 (default: the system's)"
        )

    def _add_coordinates(self) -> None:
        self.add_argument("--lat", type=_given, help="latitude, such as 52.37 or 33.87S, or both coordinates")
        self.add_argument("--lon", type=_given, help="longitude, such as 4.90 or 87.63W")
        self.set_defaults(skyline=None, tz=None)

    def _add_skyline_answers(self) -> None:
        for flag, choices, meaning in (
            ("--skyline-zero", Zero, "where the skyline's 0° is"),
            ("--skyline-columns", Columns, "what the skyline's numbers are"),
        ):
            names = list(map(str, choices))
            self.add_argument(
                flag, type=partial(_named, names), choices=names, help=f"{meaning}, if in doubt"
            )

    def add_span(self) -> None:
        """Add `start` and `end`."""
        self.add_argument(
            "start", nargs="?", type=_given, metavar="START", help="a date or time (default: now)"
        )
        self.add_argument(
            "end",
            nargs="?",
            type=_given,
            metavar="END",
            help="a date, included, or time (default: 30 days on)",
        )

    def add_choice(self, flag: str, default: StrEnum) -> None:
        """Add a flag that names a member of the default's enumeration."""
        names = list(map(str, type(default)))
        self.add_argument(
            flag,
            type=lambda text: _named(names, text) or default.value,
            choices=names,
            default=default.value,
            help=f"default: {default}",
        )

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        """Return the options of a form that has a place."""
        words = list(arguments)
        # Pasted without quotes, "52.37, 4.90" arrives as two words.
        if "--lat" in words and not any(word.startswith("--lon") for word in words):
            at = words.index("--lat") + 1
            if at < len(words) and words[at].endswith(",") and find_coordinates(" ".join(words[at : at + 2])):
                words[at : at + 2] = [" ".join(words[at : at + 2])]
        options = self.parse_intermixed_args(words)
        options.zone = options.tz and parse_zone(options.tz)
        options.observer = self._observer(options)
        return options

    def _observer(self, options: argparse.Namespace) -> Observer | None:
        if options.lat is None and options.lon is None:
            if options.skyline:
                self.error("--skyline needs --lat and --lon.")
            return None
        if options.lat and options.lon:
            latitude, longitude = parse_latitude(options.lat), parse_longitude(options.lon)
        elif options.lat and (pair := find_coordinates(options.lat)):
            latitude, longitude = pair
        else:
            self.error("--lat and --lon go together.")
        skyline = self._read_skyline(options.skyline, options)[0] if options.skyline else None
        return Observer(latitude, longitude, skyline=skyline)

    def skyline(self, name: str) -> Skyline:
        """Read a skyline file, or for "-" the standard input."""
        return self._read_skyline(name, argparse.Namespace(skyline_zero=None, skyline_columns=None))[0]

    def _read_skyline(self, name: str, options: argparse.Namespace) -> tuple[Skyline, str]:
        """Return a skyline and the name of its format. Reading stops just past the limit."""
        from .skyline.formats import _read

        try:
            with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
                content = file.read(MOST_BYTES + 1)
        except OSError as error:
            self.error(f"“{quoted(name)}” cannot be read: {error.strerror}.")
        try:
            reading = _read(content, False, options.skyline_zero, options.skyline_columns)
        except InputError as error:
            if not (question := QUESTIONS.get(error.key)):
                raise
            flags = (f"--skyline-{question.argument} {choice}" for choice in question.choices)
            self.error(f"{error} Add {' or '.join(flags)}.")
        return Skyline(reading.ring()), reading.format_name
