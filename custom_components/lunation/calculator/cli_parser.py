"""Read the command's flags and files."""

import argparse
import re
import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import NoReturn

from .observer import Observer
from .skyline import MOST_BYTES, Skyline
from .typed.names import find_name
from .typed.text import quoted
from .typed.zone import parse_zone
from .typed_place import find_coordinates, parse_latitude, parse_longitude


def _given(text: str) -> str | None:
    """Take an empty argument, as from a script's unset variable, for one that was left out."""
    return text.strip() or None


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
        self.add_argument("--lat", type=_given, help="latitude, such as 52.37 or 33.87S, or both coordinates")
        self.add_argument("--lon", type=_given, help="longitude, such as 4.90 or 87.63W")
        self.add_argument("--skyline", type=_given, metavar="FILE", help="the place's skyline")
        self.add_argument(
            "--tz", type=_given, help="time zone, such as Europe/Amsterdam or UTC+1 (default: the system's)"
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
            type=lambda text: find_name(names, text) or quoted(text) or default.value,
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
        return Observer(
            latitude, longitude, skyline=self.skyline(options.skyline) if options.skyline else None
        )

    def skyline(self, name: str) -> Skyline:
        """Read a skyline file, or for "-" the standard input. Reading stops just past the limit."""
        try:
            if name == "-":
                return Skyline.parse(sys.stdin.buffer.read(MOST_BYTES + 1))
            with Path(name).open("rb") as file:
                return Skyline.parse(file.read(MOST_BYTES + 1))
        except OSError as error:
            self.error(f"“{quoted(name)}” cannot be read: {error.strerror}.")
