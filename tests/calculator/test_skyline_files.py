"""Skylines from points, from files as people save them, and from a few typed lines."""

import codecs
import copy
import json
import math
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.lunation.calculator import InputError, Observer, Skyline

GARDEN = ((0, 5.5), (45, 12.25), (90, 3), (90, 35), (140, 35), (140, 2.5), (200, -1.5), (300.5, 8))
HOUSE = ((90, 0), (90, 35), (140, 35), (140, 0))
THROUGH_NORTH = ((10, 20), (10, 0), (350, 0), (350, 20))


def table(row="{} {}", points=GARDEN, newline="\n"):
    return newline.join(row.format(*point) for point in points) + newline


PVGIS_ROWS = [(-180.0, 6.8), (-90.0, 24.5), (0.0, 30.0), (97.5, 1.1), (180.0, 6.8)]
PVGIS_TEXT = (
    "Latitude (deg.): 46.620\nLongitude (deg.): 8.040\n\n"
    "A\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\t\tA_sun(s)\t\tH_sun(s)\n"
    + table("{}\t\t{}\t\t-73.4\t\t0.0\t\t-106.6\t\t16.8", PVGIS_ROWS)
    + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\nH_hor: Horizon height (degree)\n\nPVGIS (c) 2026\n"
)
PVGIS_JSON = json.dumps(
    {"outputs": {"horizon_profile": [{"A": a, "H_hor": h} for a, h in PVGIS_ROWS]}}, indent=1
)
PANORAMA = '"bin bottom",azimuth,altitude,"distance (m)",latitude,longitude,"elevation (m amsl)"\n' + table(
    "7,{},{},2345,46.71,8.04,85"
)
TITLED = "Höhen über dem Garten 2026\n\nAzimut (°);Höhe (°)\n" + table("{}°;{}°").replace(".", ",") + ";\n"

SAVED = {
    "spaces": table(),
    "aligned": table("{:>8}   {:>8}  "),
    "tabs": table("{}\t\t{}"),
    "commas": table("{}, {}"),
    "quoted": table('"{}","{}"'),
    "whole rows quoted": table('"{} {}"'),
    "comments": "# Alt Az\n" * 300 + table("{} {} # 3 m away"),
    "labels": table("{},{},the neighbour's oak"),
    "decimal commas": table().replace(".", ","),
    "quoted decimal commas": table('"{}" "{}"').replace(".", ",").replace(" ", ","),
    "degree signs": table("{} º {}˚").replace("-", "−"),
    "no-break spaces": table("{}\u00a0{}"),
    "exponents": table("{:e} {:e}"),
    "old mac": table(newline="\r"),
    "doubled returns": table(newline="\r\r\n"),
    "swapped columns": "Altitude,Azimuth\n" + table("{1},{0}"),
    "an index column": ",az,el\n" + table("7,{},{}"),
    "an empty column": table(";{};{};"),
    "a title with commas": "Garden, altitude 430 m, azimuth from north\n" + table(),
    "a street for a title": "12 Mill Lane\n" + table(),
    "a date above the header": "2026-03-24\naz alt\n" + table(),
    "a repeated header": "az,alt\n" + table("{},{}", GARDEN[:2]) + "az,alt\n" + table("{},{}", GARDEN[2:]),
    "fenced": f"```csv\n{table()}```\n",
    "north repeated": table() + "360 5.5",
    "starting anywhere": table(points=GARDEN[3:] + GARDEN[:3]),
    "anticlockwise": table(points=GARDEN[::-1]),
    "json pairs": json.dumps(GARDEN),
    "heywhatsthat": PANORAMA,
    "heywhatsthat from a german spreadsheet": PANORAMA.replace(",", ";").replace(".", ","),
    **{
        code: TITLED.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + TITLED.encode("utf-16-be"),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it(name):
    assert Skyline.parse(SAVED[name]).points == GARDEN


def test_shuffled_rows_keep_their_walls():
    for seed in range(50):
        assert Skyline.parse(table(points=random.Random(seed).sample(GARDEN, len(GARDEN)))).points == GARDEN


@pytest.mark.parametrize(
    "content",
    [PVGIS_TEXT, PVGIS_TEXT.replace("\t\t", ";").replace(".", ","), PVGIS_JSON, PVGIS_JSON.encode("utf-16")],
    ids=["text", "spreadsheet", "json", "utf-16"],
)
def test_pvgis_counts_from_the_south(content):
    assert Skyline.parse(content).points == ((0, 6.8), (90, 24.5), (180, 30), (277.5, 1.1))


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("90-140 35", HOUSE),
        ("90 – 140, 35", HOUSE),
        ("90° to 140°: 35°", HOUSE),
        ("Haus von 90 bis 140 35", HOUSE),
        ("a house from 90° to 140° that stands 35° high", HOUSE),
        ("90 35\n140 35", HOUSE),
        ("90 35, 140 35", HOUSE),
        ("(90, 35), (140, 35)", HOUSE),
        ("90 0; 90 35; 140 35; 140 0", HOUSE),
        ("90-120 35\n110-140 35\n100-130 5", HOUSE),
        ("350-10 20", THROUGH_NORTH),
        ("350 20\n10 20", THROUGH_NORTH),
        ("350 0\n350 20\n10 20\n10 0", THROUGH_NORTH),
        ("0-360 7,5", ((0, 7.5),)),
        ("0 7\n360 7", ((0, 7),)),
        ("300-360 9", ((0, 9), (0, 0), (300, 0), (300, 9))),
        ("0-60 9", ((0, 0), (0, 9), (60, 9), (60, 0))),
        ("180-270 -2", ((180, 0), (180, -2), (270, -2), (270, 0))),
        ("0 10; 120 10; 240 10; 180-270 -2", ((0, 10),)),
        ("0-360 5; 180-270 -2", ((0, 5),)),
        ("180-270 -5; 200-270 -2", ((180, 0), (180, -5), (200, -5), (200, -2), (270, -2), (270, 0))),
        ("90 35; 140 35; 100-200 -2", ((90, 0), (90, 35), (140, 35), (140, -2), (200, -2), (200, 0))),
        ("0 -5; 120 -5; 240 -5; 90-100 -2", ((90, -5), (90, -2), (100, -2), (100, -5))),
        ("40,20\n80,20", ((40, 0), (40, 20), (80, 20), (80, 0))),
        ("10,0\n10,30\n60,30\n60,0", ((10, 0), (10, 30), (60, 30), (60, 0))),
        ("0 5\n120 10\n240 15", ((0, 5), (120, 10), (240, 15))),
        ("0 0\n180 18\n50-120 10", ((0, 0), (50, 5), (50, 10), (100, 10), (120, 12), (180, 18))),
    ],
)
def test_typed_lines(text, points):
    assert Skyline.parse(text, typed=True).points == points


def test_a_file_has_no_gaps():
    assert Skyline.parse("90 35\n140 35").elevation_at(270) == 35


@pytest.mark.parametrize(
    ("content", "key", "line"),
    [
        ("0 5\n\n# east\n90 x\n", "skyline_row", 4),
        ("0 5\r\n90\r\n", "skyline_row", 2),
        ("1O 5\n90 3\n", "skyline_row", 1),
        ("nan 5\n90 3\n", "skyline_row", 1),
        ("az,alt\nabout 3,5\n90,3\n", "skyline_row", 2),
        ("az,alt\n#N/A,5\n90,3\n", "skyline_row", 2),
        ("0 5\n90 inf\n", "skyline_row", 2),
        ("0 5\n90 3 5\n", "skyline_row", 2),
        ("0,5 1,5\n90,5\n", "skyline_row", 2),
        ("0 5\n90 8 m\n", "skyline_length", 2),
        ("90-140 8 m", "skyline_length", 1),
        ("90-90 8", "skyline_row", 1),
        ("0 5\n" + "9" * 5000, "skyline_row", 2),
        (PANORAMA + "7,310", "skyline_row", 10),
        (PVGIS_TEXT.replace("24.5", "high"), "skyline_row", 6),
        (PVGIS_JSON.replace("24.5", "null"), "skyline_row", 8),
        (PVGIS_JSON.replace("24.5", ""), "skyline_row", 11),
        (PVGIS_JSON.replace("24.5", "NaN"), "skyline_elevation", 8),
        ("0 5\n361 3\n", "skyline_azimuth", 2),
        # PVGIS without its header must not be read from north.
        (table(points=PVGIS_ROWS), "skyline_zero", 1),
        ("0 5\n90 1850\n", "skyline_elevation", 2),
        ("", "skyline_empty", None),
        ("azimuth,elevation\n", "skyline_empty", None),
        ('{"outputs": {}}', "skyline_empty", None),
        ('{"outputs": {"horizon_profile": 5}}', "skyline_empty", None),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00!\xa4\xf2", "skyline_empty", None),
        (b"0 5" + b" " * 2_000_000, "skyline_too_large", None),
        ("1 5\n" * 20_001, "skyline_too_many_points", None),
        ("1-2 5\n" * 101, "skyline_too_many_points", None),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_refusals(content, key, line):
    with pytest.raises(InputError) as refusal:
        Skyline.parse(content)
    assert (refusal.value.key, refusal.value.placeholders.get("line")) == (key, line and str(line))
    assert len(str(refusal.value)) < 200


@pytest.mark.parametrize(
    ("text", "key"), [("90 35", "skyline_one_point"), ("shed 20\n90-140 35", "skyline_row")]
)
def test_typed_refusals(text, key):
    with pytest.raises(InputError) as refusal:
        Skyline.parse(text, typed=True)
    assert refusal.value.key == key


@given(st.text('0123456789 ,.;:-\t\n\r"#°[]{}azelt', max_size=40) | st.binary(max_size=40), st.booleans())
def test_anything_is_read_or_refused(content, typed):
    try:
        skyline = Skyline.parse(content, typed=typed)
    except InputError as refusal:
        key = refusal.key
    else:
        assert Skyline(skyline.points) == skyline
        return
    assert key.startswith("skyline_")


@pytest.mark.parametrize("points", [[], [(361, 0)], [(0, 91)], [(math.nan, 0)], [(1, 2, 3)], ["12"], [None]])
def test_bad_points(points):
    with pytest.raises(InputError):
        Skyline(points)


def test_the_most_points():
    assert len(Skyline.parse(table(points=[(index / 60, 5) for index in range(20_000)])).points) == 20_000


def test_elevation_between_points_through_north_and_at_a_wall():
    skyline = Skyline([(350, 10), (30, 30), (90, 0), (90, 35), (140, 35), (140, 0)])
    heights = [skyline.elevation_at(azimuth) for azimuth in (0, 360, -5, 60, 90, 115, 140, 245)]
    assert heights == pytest.approx([15, 15, 12.5, 15, 35, 35, 35, 5])
    assert (skyline.lowest, skyline.highest) == ((90, 0), (90, 35))
    assert Skyline([(0, 0), (360, 20)]).elevation_at(270) == pytest.approx(15)
    assert Skyline([(77, 4)]).elevation_at(200) == 4


@given(
    st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12), st.integers(1, 80)), min_size=1, max_size=5)
)
def test_the_highest_obstacle_counts(obstacles):
    obstacles = [(30 * a, 30 * b, high) for a, b, high in obstacles if (a - b) % 12] or [(0, 30, 1)]
    skyline = Skyline.parse(table("{}-{} {}", obstacles))
    assert Skyline(json.loads(json.dumps(skyline.points))) == skyline
    for azimuth in range(15, 360, 30):
        covering = [high for a, b, high in obstacles if (azimuth - a) % 360 < (b - a) % 360]
        assert skyline.elevation_at(azimuth) == max(covering, default=0)


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_refusal_is_a_value(clone):
    refusal = InputError("skyline_row", line=3, value="{x}")
    refusal.add_note("in garden.csv")
    same = clone(refusal)
    assert (same, str(same), same.__notes__) == (refusal, str(refusal), ["in garden.csv"])
    assert len({same, refusal}) == 1
    assert refusal not in (InputError("skyline_row", line=4, value="{x}"), str(refusal))


def test_a_skyline_is_a_value():
    garden = Skyline(GARDEN)
    same = [garden, Skyline(GARDEN[::-1]), copy.deepcopy(garden), pickle.loads(pickle.dumps(garden))]
    assert len({Observer(50, 8, skyline=each) for each in same}) == 1
    assert garden not in (Skyline(HOUSE), GARDEN)
    assert repr(garden) == "<Skyline of 8 points, -1.5° to 35° high>"
    with pytest.raises(AttributeError):
        garden.points = HOUSE
