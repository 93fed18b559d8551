"""The `lunation` command."""

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Sequence
from datetime import UTC, timedelta, tzinfo
from typing import NoReturn
from zoneinfo import ZoneInfo, available_timezones

from .almanac import events
from .errors import InputError
from .moon import moon_at_seconds
from .names import EventKind, Model, PhaseNaming, ZodiacSystem
from .observer import Observer
from .obyrne import MOST_TERMS
from .records import event_record, moon_record, sky_record
from .report import event_table, moon_report
from .schmitt import EARTH_RADIUS_KM
from .sky import sky_at
from .timescale import check_precise, to_datetime
from .typed_place import parse_latitude, parse_longitude
from .typed_time import iso_time, parse_span, parse_time, quoted

DEFAULT_SPAN = timedelta(days=30)


class _Parser(argparse.ArgumentParser):
    """Has the flags that both forms share, and fails in one line."""

    def __init__(self, prog: str, description: str) -> None:
        super().__init__(prog=prog, description=description, allow_abbrev=False)
        # By itself argparse takes -33,87 or -0043-03-15 for a flag.
        self._negative_number_matcher = re.compile(r"-\d")
        self.add_argument("--lat", help="latitude, such as 52.37 or 33.87S")
        self.add_argument("--lon", help="longitude, such as 4.90 or 87.63W")
        self.add_argument(
            "--tz", type=_zone, help="time zone, such as Europe/Amsterdam (default: the system's)"
        )
        self.add_argument("--json", action="store_true", help="print JSON")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"lunation: {' '.join(message.split())}\n")

    def observer(self, options: argparse.Namespace) -> Observer | None:
        if options.lat is None and options.lon is None:
            return None
        if options.lat is None or options.lon is None:
            self.error("--lat and --lon go together.")
        return Observer(parse_latitude(options.lat), parse_longitude(options.lon))


def _zone(text: str) -> tzinfo:
    wanted = text.strip().replace(" ", "_").lower()
    if wanted == "utc":
        return UTC
    for name in available_timezones():
        if name.lower() == wanted:
            return ZoneInfo(name)
    raise argparse.ArgumentTypeError(f"“{quoted(text)}” is not a time zone: write it like Europe/Amsterdam.")


def _moon(parser: _Parser, arguments: Sequence[str]) -> str:
    parser.add_argument(
        "when", nargs="*", metavar="WHEN", help="a date, with or without a time (default: now)"
    )
    parser.add_argument("--model", choices=list(map(str, Model)), default=Model.PRECISE.value)
    parser.add_argument(
        "--terms", type=int, metavar="N", help=f"with --model classic: 0 to {MOST_TERMS} terms"
    )
    parser.add_argument("--phase-naming", choices=list(map(str, PhaseNaming)), default=PhaseNaming.WINDOW)
    parser.add_argument("--zodiac", choices=list(map(str, ZodiacSystem)), default=ZodiacSystem.CONSTELLATIONS)
    options = parser.parse_intermixed_args(arguments)
    observer = parser.observer(options)
    typed = parse_time(" ".join(options.when or ["now"]), options.tz)
    time_s = typed.instant_s(options.tz, options.model)
    terms = MOST_TERMS if options.terms is None else options.terms
    moon = moon_at_seconds(time_s, options.model, terms, options.phase_naming, options.zodiac, options.tz)
    if options.terms is not None and options.model != Model.CLASSIC:
        print("lunation: --terms has no effect without --model classic.", file=sys.stderr)
    sky = sky_at(to_datetime(check_precise(time_s)), observer) if observer else None
    stamp = iso_time(time_s, typed, options.tz)
    if not options.json:
        return moon_report(f"Moon on {stamp.replace('T', ' ')} ({options.model})", moon, sky)
    record = {"time": stamp, "model": options.model, **moon_record(moon)}
    record["distance_earth_radii"] = round(moon.distance_km / EARTH_RADIUS_KM, 4)
    return json.dumps(record | (sky_record(sky) if sky else {}), indent=2)


def _events(parser: _Parser, arguments: Sequence[str]) -> str:
    parser.add_argument(
        "start", nargs="?", default="now", metavar="START", help="a date or time (default: now)"
    )
    parser.add_argument(
        "end", nargs="?", metavar="END", help="a date, included, or time (default: 30 days on)"
    )
    parser.add_argument("--kind", action="append", help=f"repeatable, or with commas: {', '.join(EventKind)}")
    options = parser.parse_intermixed_args(arguments)
    observer = parser.observer(options)
    start, end = parse_span(options.start, options.end, options.tz, DEFAULT_SPAN)
    kinds = options.kind and [kind.strip() for kind in ",".join(options.kind).split(",")]
    found = events(start, end, observer, kinds, zone=options.tz)
    if options.json:
        return json.dumps([event_record(event, options.tz) for event in found], indent=2)
    return event_table(found, options.tz)


def main(arguments: Sequence[str] | None = None) -> None:
    """Print the Moon or its events. Bad input exits with status 2."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console without a degree sign should still get its report.
        sys.stdout.reconfigure(errors="replace")
    if "events" in words:
        words.remove("events")
        command, parser = (
            _events,
            _Parser("lunation events", "List phases, eclipses, apsides, rises and sets."),
        )
    else:
        command, parser = _moon, _Parser("lunation", "Describe the Moon. See also: lunation events --help")
    try:
        print(command(parser, words), flush=True)
    except InputError as error:
        parser.error(str(error))
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Spare it a second error at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
