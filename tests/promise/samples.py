"""Calls for all that the calculator offers, as Python source, made from sample arguments.

Each function is called with what it needs, and then with each other sample of each parameter in turn. Zero is
a sample wherever it means something, since a new division breaks it first.
"""

import inspect
from inspect import Parameter

# The names that the calls may use, beside `lunation`.
PRELUDE = """
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo
ZONE = ZoneInfo("Europe/Amsterdam")
WHEN = datetime(2025, 9, 7, 21, tzinfo=UTC)
START, END = WHEN - timedelta(hours=21), WHEN + timedelta(hours=27)
SKYLINE = lunation.Skyline([(90, 0), (90, 35), (140, 35), (140, 0)])
HERE, GARDEN = lunation.Observer(52.37, 4.9), lunation.Observer(52.37, 4.9, skyline=SKYLINE)
HORIZON = lunation.observer.Horizon(HERE)
SERIES = lunation.ephemeris.MOON_DISTANCE_KM
POINTS = [lunation.skyline.outline.Point(90, 35), lunation.skyline.outline.Point(140, 30)]
"""
NOW_S, START_S, END_S = "1757278800", "1757203200", "1757376000"
_VECTOR = ["(1e5, 2e5, 3e5)"]
_INTERVALS = [f"[({START_S}, {END_S})]", "[]"]
_SPAN = "lunation.Span(START, END)"
_DEGREES = ["20", "0"]
_TIMES = [
    "'2026-12-24 21:00'",
    "'24 Dec 2026'",
    "'Thursday, December 24th, 2026 9pm'",
    "'12/24/26'",
    "'24.12.26'",
    "'2026年12月24日'",
    "'15 March 44 BC'",
    "'2026-12-24T21:00+01:00'",
    "'20261224T210000Z'",
    "'1798146000'",
]
_SKYLINES = [
    "'90-140 35'",
    "'350-10 20; 180-270 -2'",
    "'0 5; 120 20; 240 10'",
    "'azimuth,altitude\\n0,5\\n180,20'",
]

# By a parameter's name. The first sample is the usual one.
SAMPLES = {
    name: samples
    for names, samples in {
        "when after before": [
            "WHEN",
            "datetime(1950, 1, 1, tzinfo=UTC)",
            "datetime(2140, 6, 30, 12, tzinfo=ZONE)",
        ],
        "start since": ["START"],
        "end until": ["END"],
        "time_s": [NOW_S, "0"],
        "start_s after_s": [START_S],
        "end_s until_s": [END_S, START_S],
        "peak_s": ["1757268707"],
        "step_s": ["86400"],
        "days": ["9381.375", "0"],
        "reach_days": ["0.5", "0"],
        "t": ["0.25", "0"],
        "year": ["2004", "1500"],
        "month": ["3"],
        "day": ["24"],
        "quarter": ["1270", "0"],
        "which": ["2", "0"],
        "zone": ["ZONE", "UTC"],
        "observer": [
            "HERE",
            "GARDEN",
            "lunation.Observer(-33.87, 151.21, 50)",
            "lunation.Observer(78.2, 15.6)",
            "None",
        ],
        "horizon": ["HORIZON"],
        "skyline": ["SKYLINE"],
        "latitude": ["52.37", "0", "-90"],
        "longitude": ["4.9", "0", "180"],
        "kind": [
            repr(kind)
            for kind in (
                "full_moon",
                "new_moon",
                "first_quarter",
                "last_quarter",
                "perigee",
                "apogee",
                "moonrise",
                "moonset",
                "transit",
                "underfoot",
                "lunar_eclipse",
                "solar_eclipse",
            )
        ],
        "kinds": ["['moonrise', 'full_moon']", "['underfoot']"],
        "model": ["'precise'", "'classic'"],
        "terms": ["7", "0"],
        "phase_naming": ["'window'", "'calendar_day'", "'octants'"],
        "naming": ["lunation.PhaseNaming.WINDOW", "lunation.PhaseNaming.OCTANTS"],
        "zodiac_system": ["'constellations'", "'tropical'", "'sidereal'", "'schmitt'"],
        "system": ["lunation.ZodiacSystem.TROPICAL", "lunation.ZodiacSystem.SIDEREAL"],
        "twilight": ["lunation.answers.Twilight.CIVIL"],
        "upright southern rising typed after_dark counts everything historic": ["True", "False"],
        "elevation elevation_deg level_deg min_elevation elevation_m phase_angle_deg": _DEGREES,
        "max_elevation": ["25"],
        "sun_below": ["-12", "0"],
        "azimuth azimuth_deg azimuth_from from_deg longitude_deg sector_longitude_deg": ["130", "0"],
        "azimuth_to width width_deg": ["200", "0"],
        "longitude_rad j2000_longitude_rad": ["1.5", "0"],
        "latitude_rad j2000_latitude_rad": ["0.05", "0"],
        "cloud_fraction fraction min_illumination": ["0.5", "0", "1"],
        "threshold_lux": ["0.05", "0"],
        "from_axis": ["0.015", "0"],
        "distance_km": ["384400"],
        "sun_distance_km": ["1.5e8"],
        "vector moon_km centre": _VECTOR,
        "target": ["(3e5, 1e5, 0)"],
        "within whole": _INTERVALS,
        "parts": [f"[({NOW_S}, {NOW_S} + 3600)]", "[]"],
        "shortest default_length": ["timedelta(hours=1)", "timedelta(0)"],
        "span": [_SPAN],
        "spans": [f"[{_SPAN}, {_SPAN}]"],
        "moon": ["lunation.moon_at(WHEN)"],
        "sky": ["lunation.sky_at(WHEN, HERE)"],
        "event": ["lunation.next_event('full_moon', START)"],
        "events": ["lunation.events(START, END, HERE)"],
        "record": ["lunation.answers.further_record(lunation.moon_at(WHEN), WHEN.timestamp(), HERE, ZONE)"],
        "heading": ["'Moon'"],
        "value_at": ["lambda when: lunation.moon_at(when).phase"],
        "function": [f"lambda time_s: time_s - {NOW_S}"],
        "edges": [f"lambda start_s, end_s: [({NOW_S}, True)]"],
        "holds": [f"lambda time_s: time_s >= {NOW_S}"],
        "narrow": ["lambda intervals: intervals"],
        "body_km": ["HORIZON.moon_km", "HORIZON.sun_km"],
        "knots_s": [f"[{START_S}, {END_S}]"],
        "curvature_per_day2": ["1", "0"],
        "minus": ["lunation.series.Series('1 0 0 0 0\\n1 0 0 1000 0')"],
        "choices": ["lunation.Phase"],
        "value": ["'full_moon'"],
        "texts": ["['Full moon', 'NEW_MOON']"],
        "name": ["'angle'"],
        "lowest": ["0"],
        "highest": ["90"],
        "line": ["1"],
        "text": _TIMES[:1],
        "start_text": _TIMES[:2],
        "end_text": ["'2026-12-31'", "'06:00'", "None"],
        "plain": ["'24 dec 2026'"],
        "content": _SKYLINES,
        "points ring": ["POINTS"],
        "obstacles": ["[lunation.skyline.outline.Obstacle(200, 220, 10)]", "[]"],
    }.items()
    for name in names.split()
}
# Where a function gives a parameter's name a meaning of its own.
OWN_SAMPLES = {
    "among_stars": {"name": ["lunation.Constellation.ORION"]},
    "bound": {"end": ["True"]},
    "check_count": {"points": ["3"], "obstacles": ["0"]},
    "check_range": {"value": ["0", "90"]},
    "days_to": {"kind": ["lunation.EventKind.NEW_MOON"]},
    "find_coordinates": {"text": ["'52.37, 4.90'"]},
    "find_name": {"typed": ["'Full moon'"]},
    "iso_time": {"typed": ["None"]},
    "offset_seconds": {"parts": ["{'sign': '+', 'offset_h': '1', 'offset_min': '30', 'offset_s': ''}"]},
    "parse_duration": {"text": ["'1h'", "'30 min'", "'1h30'", "'01:30:00'", "'PT1H'"]},
    "parse_latitude": {
        "text": ["'52.37'", "'52,37'", "'33.87°S'", "'52°22\\'12\"N'", "'N 52° 22.200'", "'0'"]
    },
    "parse_longitude": {"text": ["'4.9'", "'78.47°W'"]},
    "parse_name": {"text": ["'Full moon'"]},
    "parse_number": {"text": ["'12,5'", "'0'"]},
    "parse_time": {"text": _TIMES},
    "parse_zone": {"text": ["'Europe/Amsterdam'", "'Amsterdam'", "'UTC+1'", "'+01:00'", "'Z'"]},
    "read_clock": {"plain": ["'21:00'"]},
    "read_day": {"match": ["lunation.typed.day.match_day('24 dec 2026')"]},
    "rows_of": {"text": ["'0 5\\n180 20'"]},
}
# What to call a class's methods on. The parser's are covered by the command.
INSTANCES = {
    "Dials": ["lunation.dials.Dials([(1, 2, 0)])"],
    "Expansion": ["SERIES.expansion(reach_days=0.5)", "SERIES.expansion(reach_days=0)"],
    "Horizon": ["HORIZON"],
    "Parser": [],
    "Series": ["SERIES"],
    "Shadow": ["lunation.shadow.shadow_at(9381.26)"],
    "Skyline": ["SKYLINE"],
    "Together": ["lunation.series.Together(SERIES)"],
    "TypedTime": [
        "lunation.typed_time.parse_time('2026-12-24 21:00')",
        "lunation.typed_time.parse_time('2026-12-24')",
    ],
}


def calls_of(source, function):
    """Yield calls of a function, which `source` names. A needed parameter without a sample is a KeyError."""
    samples = SAMPLES | OWN_SAMPLES.get(function.__name__, {})
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    needed = {each.name: samples[each.name][0] for each in parameters if each.default is Parameter.empty}
    # Most kinds of event need a place.
    usual = needed | {each.name: "HERE" for each in parameters if each.name == "observer"}
    varied = (usual | {each.name: sample} for each in parameters for sample in samples.get(each.name, ()))
    # Only a polynomial's value has a stated accuracy.
    part = "[0]" if function.__name__ == "about" else ""
    for arguments in (needed, *varied):
        yield f"{source}({', '.join(f'{name}={sample}' for name, sample in arguments.items())}){part}"
