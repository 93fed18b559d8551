"""The command, as a user calls it."""

import json
import subprocess
import sys
import time
from datetime import datetime

import pytest

from custom_components.lunation.calculator.cli import main
from tests.common import seconds_off
from tools.paths import INTEGRATION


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
