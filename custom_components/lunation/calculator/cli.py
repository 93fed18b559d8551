"""The `lunation` command."""

import io
import json
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import partial

from ._limits import limited
from .almanac import events
from .answers import (
    MOST_SPAN_DAYS,
    Twilight,
    dark_span_record,
    further_record,
    long_dark_spans,
    skyline_record,
)
from .cli_parser import Parser
from .errors import InputError
from .moon import moon_at_seconds
from .names import SKYLINE_KINDS, EventKind, Model, PhaseNaming, ZodiacSystem
from .observer import Observer
from .obyrne import MOST_TERMS
from .records import event_record, moon_record, sky_record
from .report import dark_table, event_table, further_rows, moon_report, skyline_table
from .schmitt import EARTH_RADIUS_KM
from .sky import sky_at
from .skyline import Skyline
from .timescale import check_precise, precise_span, to_datetime
from .typed.values import parse_duration, parse_names
from .typed_time import iso_time, parse_span, parse_time

DEFAULT_SPAN = timedelta(days=30)
_SWITCHES = ("--json", "--all", "--svg", "--help")


def _remark(message: str) -> None:
    print(f"lunation: {message}", file=sys.stderr)


def _span(options: Namespace) -> tuple[datetime, datetime]:
    start, end = parse_span(options.start or "now", options.end, options.zone, DEFAULT_SPAN)
    precise_span(start, end)
    return start, end


def _check_length(parser: Parser, start: datetime, end: datetime) -> None:
    if end - start > timedelta(days=MOST_SPAN_DAYS):
        parser.error(f"The span is longer than {MOST_SPAN_DAYS} days.")


def _moon(parser: Parser, arguments: Sequence[str]) -> str:
    parser.add_argument("when", nargs="*", metavar="WHEN", help="a date, a time or both (default: now)")
    parser.add_place()
    parser.add_argument(
        "--all", action="store_true", help="add parallax, libration, previous events and more"
    )
    parser.add_choice("--model", Model.PRECISE)
    parser.add_argument(
        "--terms", type=int, metavar="N", help=f"with --model classic: 0 to {MOST_TERMS} terms"
    )
    parser.add_choice("--phase-naming", PhaseNaming.WINDOW)
    parser.add_choice("--zodiac", ZodiacSystem.CONSTELLATIONS)
    options = parser.read(arguments)
    observer, zone = options.observer, options.zone
    typed = parse_time(" ".join(options.when or ()).strip() or "now", zone)
    time_s = typed.instant_s(zone, options.model)
    terms = MOST_TERMS if options.terms is None else options.terms
    moon = moon_at_seconds(time_s, options.model, terms, options.phase_naming, options.zodiac, zone)
    if options.terms is not None and options.model != Model.CLASSIC:
        _remark("--terms has no effect without --model classic.")
    sky = sky_at(to_datetime(check_precise(time_s)), observer) if observer else None
    further = skyline_record(to_datetime(time_s), observer) if observer else {}
    further |= further_record(moon, time_s, observer, zone)
    stamp = iso_time(time_s, typed, zone)
    if not options.json:
        # Schmitt's report stays as he laid it out.
        rows = further_rows(further, counts=options.model == Model.PRECISE, everything=options.all)
        return moon_report(f"Moon on {stamp.replace('T', ' ')} ({options.model})", moon, sky, rows)
    record = {"time": stamp, "model": options.model, **moon_record(moon)}
    record["distance_earth_radii"] = round(moon.distance_km / EARTH_RADIUS_KM, 4)
    return json.dumps(record | (sky_record(sky) if sky else {}) | further, indent=2)


def _events(parser: Parser, arguments: Sequence[str]) -> str:
    parser.add_span()
    parser.add_place()
    parser.add_argument("--kind", action="append", help=f"repeatable, or with commas: {', '.join(EventKind)}")
    options = parser.read(arguments)
    start, end = _span(options)
    kinds = parse_names(EventKind, options.kind or ())
    on_skyline = any(kind in SKYLINE_KINDS for kind in kinds)
    if on_skyline:
        _check_length(parser, start, end)
    elif options.skyline:
        _remark("--skyline has no effect without --kind skyline_rise,skyline_set.")
    search, observer = partial(events, kinds=kinds or None, zone=options.zone), options.observer
    found = limited(search, start, end, observer) if on_skyline and observer else search(start, end, observer)
    if options.json:
        return json.dumps([event_record(event, options.zone) for event in found], indent=2)
    return event_table(found, options.zone)


def _dark(parser: Parser, arguments: Sequence[str]) -> str:
    parser.add_span()
    parser.add_place()
    parser.add_choice("--twilight", Twilight.ASTRONOMICAL)
    parser.add_argument("--min-duration", metavar="LENGTH", help="leave out spans shorter than, say, 2h")
    options = parser.read(arguments)
    if options.observer is None:
        parser.error("Darkness needs --lat and --lon.")
    start, end = _span(options)
    _check_length(parser, start, end)
    shortest = parse_duration(options.min_duration or "0s")
    if options.skyline:
        _remark("--skyline has no effect: a Moon behind it still lights the sky.")
    spans = long_dark_spans(start, end, options.observer, Twilight(options.twilight), shortest)
    if options.json:
        return json.dumps([dark_span_record(span, options.zone) for span in spans], indent=2)
    return dark_table(spans, options.zone)


def _skyline_svg(skyline: Skyline, format_name: str, observer: Observer | None) -> str:
    from .skyline._hidden_share import hidden_moonlight
    from .skyline._panorama import svg_document

    captions = [f"Read as: {format_name}"]
    if observer:
        hidden = hidden_moonlight(skyline, observer, datetime.now(UTC))
        captions.append(
            f"Hides {hidden.percent}% of the coming year's {hidden.moonlit_hours:.0f} moonlit hours"
        )
    return svg_document(skyline, observer.latitude if observer else None, captions)


def _skyline(parser: Parser, arguments: Sequence[str]) -> str:
    parser.add_argument("file", metavar="FILE", help="a skyline file, or - for the standard input")
    parser.add_argument(
        "--svg", action="store_true", help="draw it; with --lat and --lon, before the Moon's band of sky"
    )
    parser._add_coordinates()
    parser._add_skyline_answers()
    options = parser.read(arguments)
    if options.svg and options.json:
        parser.error("Choose --svg or --json.")
    skyline, format_name = parser._read_skyline(options.file, options)
    if options.svg:
        return _skyline_svg(skyline, format_name, options.observer)
    if options.observer:
        _remark("--lat and --lon have no effect without --svg.")
    if options.json:
        return json.dumps([point._asdict() for point in skyline.points], indent=2)
    return skyline_table(skyline)


_FORMS = {
    "events": (_events, "List phases, eclipses, apsides, rises and sets."),
    "dark": (_dark, "List when the sky is dark and the Moon is down."),
    "skyline": (_skyline, "Print or draw a skyline file as it is read."),
}


def _answer(words: list[str]) -> str:
    form, parser = (
        _moon,
        Parser("lunation", f"Describe the Moon. See also: lunation {'|'.join(_FORMS)} --help"),
    )
    for at, (before, word) in enumerate(zip(["", *words], words, strict=False)):
        # A flag's value may be a file called "skyline".
        if word in _FORMS and (not before.startswith("--") or "=" in before or before in _SWITCHES):
            form, description = _FORMS[words.pop(at)]
            parser = Parser(f"lunation {word}", description)
            break
    try:
        return form(parser, words)
    except InputError as error:
        parser.error(str(error))


def main(arguments: Sequence[str] | None = None) -> None:
    """Print the Moon, its events, dark spans or a skyline. Bad input exits with status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console without a degree sign should still get its report.
        sys.stdout.reconfigure(errors="replace")
    try:
        print(_answer(list(sys.argv[1:] if arguments is None else arguments)), flush=True)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Spare it a second error at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
