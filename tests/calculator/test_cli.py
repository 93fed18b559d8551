"""The command, as a user calls it."""

import io
import json
import re
import subprocess
import sys
import time
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

import pytest

from custom_components.lunation.calculator import Skyline
from custom_components.lunation.calculator.cli import main
from custom_components.lunation.calculator.skyline._panorama import BAND, inline_svg
from tests.common import seconds_off
from tools.paths import INTEGRATION, ROOT


@pytest.fixture
def run(capsys):
    def run(*arguments):
        main(arguments)
        return capsys.readouterr().out

    return run


def test_schmitts_report(run):
    report = run("3/24/2004", "--model", "classic")
    for expected in (
        "Waxing crescent",
        "3.31 days",
        "km, 62.87 Earth radii",
        "= -0.1°",
        "= 44.92°",
        "= Aries",
        "%, waxing",
    ):
        assert expected in report


def test_json_with_a_place(run):
    result = json.loads(
        run("2", "Dec", "2024", "--tz", "utc", "--lat", "-33,87", "--lon", "151.21E", "--json")
    )
    assert result["time"] == "2024-12-02T12:00:00+00:00"
    assert (result["phase"], result["above_horizon"]) == ("waxing_crescent", False)
    assert result["age_days"] == pytest.approx(1.235, abs=0.0005)


def test_now_is_the_default(run, freezer):
    freezer.move_to("2025-12-31 12:00Z")
    assert "°, up" in run("--lat", "69.65N", "--lon", "18.96")
    assert "2026-01-05 11:22:1" in run("events", "--lat", "69.65", "--lon", "18.96", "--tz", "UTC")


def test_no_offset_means_the_systems_zone(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Asia/Tokyo")
        time.tzset()
        report = run("2026-03-24 21:00")
    time.tzset()
    assert "2026-03-24 21:00:00+09:00" in report


@pytest.mark.parametrize("day", ["-0043-03-15", "1500-02-29", "0001-01-01", "9999-12-31"])
def test_far_dates_keep_their_calendar(run, day):
    assert json.loads(run(day, "--model", "classic", "--json"))["time"] == f"{day}T12:00:00+00:00"


def test_terms_without_classic_is_pointed_out(capsys):
    main(["--terms", "3"])
    assert "--model classic" in capsys.readouterr().err


def test_events_table(run):
    table = run(
        "events", "2025-09-07", "2025-11-05", "--lat", "52.37", "--lon", "4.9", "--tz", "Europe/Amsterdam"
    )
    for expected in (
        "Harvest Moon",
        "Hunter's Moon, supermoon",
        "total, visible",
        "2025-11-05 14:19:1",
        "azimuth",
        " km",
    ):
        assert expected in table
    assert run("events", "2025-09-08", "2025-09-08", "--kind", "new_moon") == "No events in that span.\n"


def test_events_json(run):
    eclipse, rise = json.loads(
        run(
            "events",
            "2025-09-07",
            "2025-09-07",
            "--kind",
            "moonrise, lunar_eclipse",
            "--lat",
            "51.5",
            "--lon",
            "0",
            "--json",
            "--tz",
            "UTC",
        )
    )
    assert (eclipse["kind"], eclipse["details"]["type"], rise["kind"]) == (
        "lunar_eclipse",
        "total",
        "moonrise",
    )
    assert seconds_off(datetime.fromisoformat(eclipse["details"]["total_start"]), "2025-09-07 17:31") < 60


@pytest.fixture
def house(tmp_path, monkeypatch):
    """A skyline file whose name is also that of a form of the command."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "skyline").write_text("Azimut;Höhe\n0;2,5\n90;2,5\n91;35\n140;35\n141;2,5\n", "utf-16")
    return "skyline"


def test_a_skyline_is_printed_as_a_skyline_file(run, house, monkeypatch):
    printed = run("skyline", house)
    assert printed.startswith("# Points: 5. Lowest: 2.5°. Highest: 35°, at azimuth 91°.\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(printed.encode())))
    points = json.loads(run("--json", "skyline", "-"))
    assert [(point["azimuth"], point["elevation"]) for point in points] == [
        (0, 2.5), (90, 2.5), (91, 35), (140, 35), (141, 2.5),
    ]  # fmt: skip


def test_a_skyline_hides_the_moon(run, house):
    place = ("--skyline", house, "--lat", "52.37,", "4.90", "--tz", "Amsterdam")
    # ephem has the Moon 28.9° high at azimuth 96° then.
    report = run(*place, "2026-12-20 16:45")
    assert ("°, up" in report, "Moon behind it" in report, "local moonlight    = 0.000" in report) == (
        True,
    ) * 3
    table = run(*place, "events", "2026-12-20 15:00", "18:00", "--kind", "Skyline set,SKYLINE_RISE")
    assert [line[27:39] for line in table.splitlines()] == ["Skyline set ", "Skyline rise"]


@pytest.mark.parametrize("form", ["events", "dark"])
def test_a_skyline_without_effect_is_pointed_out(capsys, house, form):
    main([form, "--skyline", house, "--lat", "5, 5"])
    assert "--skyline has no effect" in capsys.readouterr().err


def test_a_skyline_is_drawn(run, house):
    bare, placed = run("--svg", "skyline", house), run("skyline", house, "--svg", "--lat", "52.37,", "4.90")
    texts = [each.text for each in ElementTree.fromstring(placed).iterfind("{*}text")]
    assert texts[:6] == [*"NESWN", "Read as: Directions and heights"]
    assert re.fullmatch(r"Hides \d+% of the coming year's \d+ moonlit hours", texts[6])
    in_the_options = inline_svg(Skyline.parse(Path(house).read_bytes()), 52.37)
    assert in_the_options.partition(">")[2].removesuffix("</svg>") in placed
    assert BAND not in bare


def test_a_doubtful_skyline_names_the_flags_that_settle_it(run, capsys):
    south = str(ROOT / "tests/fixtures/skylines/from-south-no-header.csv")
    with pytest.raises(SystemExit, match="2"):
        main(["skyline", south])
    assert "Add --skyline-zero south or --skyline-zero north." in capsys.readouterr().err
    points = json.loads(run("skyline", south, "--json", "--skyline-zero", "South"))
    assert {"azimuth": 180, "elevation": 30} in points
    place = ("2026-03-29 21:30", "--lat", "75, 0", "--tz", "UTC", "--skyline", south, "--json")
    assert run(*place, "--skyline-zero", "south") != run(*place, "--skyline-zero", "north")


def test_too_large_a_skyline_is_refused(capsys, tmp_path):
    (tmp_path / "large").write_text("1 1\n" * 500_001)
    with pytest.raises(SystemExit):
        main(["skyline", str(tmp_path / "large")])
    assert "at most 2 MB" in capsys.readouterr().err


def test_dark(run):
    night = ("dark", "2025-11-10 noon", "06:00", "--lat", "52.52, 13.40", "--tz", "UTC")
    # ephem has the Sun 18° down at 17:18:58, and the Moon rising at 19:46:55.
    (span,) = json.loads(run(*night, "--json"))
    assert seconds_off(datetime.fromisoformat(span["start"]), "2025-11-10 17:18:58") <= 10
    assert seconds_off(datetime.fromisoformat(span["end"]), "2025-11-10 19:46:55") <= 10
    assert run(*night, "--min-duration", "3h") == "No darkness in that span.\n"
    assert " 3 h " in run(*night, "--min-duration", "3h", "--twilight", "Civil")


def test_eclipses_say_what_can_be_seen(run):
    def eclipse(day, kind, place):
        return run("events", day, day, "--kind", kind, "--lat", place, "--tz", "UTC")

    # Espenak has totality in Burgos; in Rome the Sun sets first.
    assert "total, visible" in (burgos := eclipse("2026-08-12", "solar_eclipse", "42.34, -3.70"))
    assert "100.0% covered" in burgos
    assert "Sun down at the maximum" in eclipse("2026-08-12", "solar_eclipse", "41.9, 12.5")
    # His partial stage ends at 19:56.
    assert eclipse("2025-09-07", "lunar_eclipse", "51.5, 0").endswith(" to 19:56\n")


def test_counts_are_shown_and_the_rest_on_request(run):
    day = ("2025-11-01", "--lat", "52.52, 13.40", "--tz", "UTC")
    assert run(*day).endswith("days to full moon  = 4\ndays to new moon   = 19\n")
    everything = run(*day, "--all")
    for row in ("parallax", "degree in sign", "libration east", "previous full moon = 2025-10-07 03:47"):
        assert row in everything
    assert "days to" not in run("2149-12-31", "--all")


def test_names_as_printed_and_empty_arguments(run, freezer):
    assert run("--zodiac", "Tropical", "--model", "PRECISE") == run("--zodiac", "tropical")
    assert run("", "--lat", "", "--lon", "", "--tz", "", "--zodiac", "") == run()
    assert json.loads(run("2021-08-21T16:00Z", "--zodiac", "schmitt", "--json"))["zodiac"] == "aquarius"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["03/04/2026"], "ambiguous"),
        (["2026-02-30"], "day 30"),
        (["1800-01-01"], "classic"),
        (["-0043-03-15", "--model", "classic", "--lat", "1", "--lon", "1"], "1900–2149"),
        (["--terms", "19"], "0 to 18"),
        (["--model", "best"], "--model"),
        (["--lat", "52"], "--lon"),
        (["--lat", "91", "--lon", "0"], "latitude"),
        (["--tz", "../Mars\nOlympus"], "not a time zone"),
        (["--lat", "52,37"], "--lon"),
        (["--lat"], "--lat"),
        (["--tz", "UTC+15"], "no offset"),
        (["2026-12-24", "21:00-23:00"], "range of times"),
        (["--skyline", "garden.hrz"], "needs --lat"),
        (["skyline", "-", "--svg", "--json"], "--svg or --json"),
        (["skyline", "missing.hrz"], "“missing.hrz” cannot be read"),
        (["dark"], "needs --lat"),
        (["dark", "--lat", "5, 5", "--min-duration", "2"], "not a length of time"),
        (["dark", "--lat", "5, 5", "2026-01-01", "2036-02-01"], "longer than 3660 days"),
        (["events", "--lat", "5, 5", "--kind", "skyline_set", "2026-01-01", "2036-02-01"], "3660 days"),
        (["events", "--lat", "5, 5", "--kind", "skyline_set"], "with a skyline"),
        (["events", "2026-02-01", "2026-01-01"], "before the start"),
        (["events", "2200-02-01"], "1900–2149"),
        (["events", "--kind", "moonrise"], "needs a latitude"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, arguments, cause):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    output = capsys.readouterr()
    assert (stop.value.code, output.out, output.err.count("\n")) == (2, "", 1)
    assert cause in output.err


def test_a_closed_pipe_and_an_ascii_console_are_no_error(tmp_path):
    (tmp_path / "lunation").symlink_to(INTEGRATION / "calculator")
    command = [
        sys.executable,
        "-m",
        "lunation",
        "events",
        "2026-01-01",
        "2030-01-01",
        "--lat",
        "5",
        "--lon",
        "5",
    ]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env={"PYTHONIOENCODING": "ascii"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert process.stdout.readline().startswith(b"2026-01-01")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_search_along_a_jagged_skyline_is_refused(run, capsys, tmp_path):
    file = tmp_path / "comb.csv"
    file.write_text("".join(f"{index / 10},{index % 2 * 40}\n" for index in range(3600)))
    search = ["events", "2027-01-01", "--skyline", str(file), "--kind=skyline_rise", "--lat=52", "--lon=5"]
    assert len(json.loads(run(*search, "2027-01-02", "--json"))) > 100
    with pytest.raises(SystemExit, match="2"):
        run(*search, "2028-01-01")
    assert "Shorten the span" in capsys.readouterr().err
