"""Other programs' skyline files: each is read rightly, asked about, or refused with the real cause."""

import json
import random
import subprocess
import sys
from contextlib import suppress

import pytest

from custom_components.lunation.calculator import InputError, Skyline
from custom_components.lunation.calculator.skyline import formats, outline, table
from tools.paths import INTEGRATION, ROOT
from tools.translations import languages

FOLDER = ROOT / "tests/fixtures/skylines"
FOUR = ((0, 10), (90, 25), (180, 40), (270, 15))
PAIRS, HEIGHTS = "Directions and heights", "A list of heights"
TENTHS = ("0,0", "0,0", "5,5", "10,2", "20,4", "35,1", "35,6", "20,3")


def sample(name):
    return (FOLDER / name).read_text("utf-8")


def rows(row, points=FOUR, between="\n"):
    return between.join(row.format(*point) for point in points)


def refusal(content, **answers):
    with pytest.raises(InputError) as raised:
        Skyline.parse(content, **answers)
    return raised.value.key, int(raised.value.placeholders.get("line", 0))


@pytest.mark.parametrize(
    ("name", "format_name", "heights"),
    [
        ("heights-in-a-line.txt", HEIGHTS, {120: 20, 150: 35, 180: 35, 270: 5}),
        ("heights-in-a-column.txt", HEIGHTS, {120: 20, 150: 35, 180: 35, 270: 5}),
        ("heights-decimal-commas-column.csv", HEIGHTS, {150: 35.1, 180: 35.6}),
        ("heights-decimal-commas-line.csv", HEIGHTS, {90: 5.5, 270: 35.6}),
        ("pvgis-basic.txt", "PVGIS", {0: 2, 90: 5, 180: 30, 270: 10}),
        ("mountwizzard.hpts", "MountWizzard", dict(FOUR)),
        ("theodolite.csv", "Theodolite", dict(FOUR)),
        ("suneye.csv", "SunEye", dict(FOUR)),
        ("astroplanner.csv", "AstroPlanner", dict(FOUR)),
        ("object.json", "JSON", dict(FOUR)),
        ("prefixed-header.csv", PAIRS, dict(FOUR)),
        ("theskyx.hrz", "TheSkyX", {149: 3, 150: 30, 210: 30, 211: 3}),
        ("one-step-back.txt", PAIRS, {201: 20, 219: 20, 220.5: 5.0625}),
    ],
)
def test_a_programs_file(name, format_name, heights):
    content = (FOLDER / name).read_bytes()
    skyline = Skyline.parse(content)
    assert {azimuth: skyline.elevation_at(azimuth) for azimuth in heights} == pytest.approx(heights)
    assert formats._read(content, typed=False).format_name == format_name


@pytest.mark.parametrize(
    "text",
    [
        "10 25 40 15",
        "10, 25, 40, 15,",
        "10°;25°;40°;15°",
        "10,0 25,0 40,0 15,0",
        '"10,0","25,0","40,0","15,0"',
        "[10, 25, 40, 15]",
        json.dumps([10, 25, 40, 15], indent=2),
        "[10,25, 40, 15]",
        "horizon=10,25,40,15",
        "estimate/52/5/37/0/5.6?horizon=10,25,40,15&damping=0",
        "horizon: [10, 25, 40, 15]",
        "horizon:\n  - 10\n  - 25\n  - 40\n  - 15",
        "Heights,10,25,40,15",
        "Our roof, May 2026\nHeight (°)\n10\n25\n40\n15",
        "10\n25,0\n40\n15,0",
        '{"name": "roof", "horizon": [10, 25, 40, 15]}',
        '{"azimuth": [0, 90, 180, 270], "altitude": [10, 25, 40, 15]}',
        '{"az": {"0": 0, "1": 90, "2": 180, "3": 270}, "el": {"3": 15, "0": 10, "1": 25, "2": 40}}',
        '{"horizon_elevation": {"0.0": 10, "90.0": 25, "180.0": 40, "270.0": 15}}',
        json.dumps({"data": {"points": [{"alt": h, "az": a, "id": 7} for a, h in FOUR]}}),
        json.dumps([{"A_hor": a - 180, "H_hor": h} for a, h in FOUR]),
        "A_hor\tH_hor\n" + rows("{}\t{}", [(a - 180, h) for a, h in FOUR]),
        "Valley\n" + rows("{};;{};;0;;0;;0;;0", [(a - 180, h) for a, h in FOUR]),
        "Elevation (0-90),Azimuth (0-360)\ndeg,deg\n" + rows("{1},{0}"),
        "id,site.elevation (m),true azimuth,sun_altitude\n" + rows("7,430,{},{}"),
        "azimuth,elevation (m),height\n" + rows("{},430,{}"),
        "azimuth,elevation (%),elevation (Grad)\n" + rows("{},7,{}"),
        "Azimuth,Lower,Upper\n" + rows("{},{},90"),
        "horizon_azimuth,horizon_elevation\n" + rows("{},{},an oak"),
        sample("suneye.csv").replace('"', ""),
        sample("suneye.csv").replace("90,-90,25,", "90,-90,20,"),
        sample("theodolite.csv").replace("12.00.00", "12:00:00"),
        *(
            f"{title}\n{rows('{},{}')}"
            for title in (
                "Points,4",
                "Site: 52.37, 4.90",
                "Plot 7, house 12",
                "Garden, altitude (430 m), azimuth (from north)",
                "# Turned from 0 = S to 0 = N",
            )
        ),
    ],
    ids=lambda text: repr(text[:40]),
)
def test_more_of_each_kind(text):
    assert Skyline.parse(text).points == FOUR


@pytest.mark.parametrize(
    ("text", "key", "answers"),
    [
        (
            sample("from-south-no-header.csv"),
            "skyline_zero",
            {"south": {180: 30, 90: 5, 0: 2}, "north": {0: 30, 270: 5, 180: 2}},
        ),
        ("Azimuth (0 = S),Height\n" + rows("{},{}"), "skyline_zero", {"south": {0: 40}, "north": {0: 10}}),
        ("0,5\n10,5\n20,5\n30,5", "skyline_commas", {"heights": {90: 10.5}, "azimuth_first": {90: 5}}),
        ("0,5\n9,5\n3,5\n8,5\n120,5\n2,5\n7,5\n1,5", "skyline_commas", {"azimuth_first": {90: 5}}),
        (
            "0;5\n9;1\n35;6\n8;2\n3;5\n2;5",
            "skyline_commas",
            {"heights": {120: 35.6}, "azimuth_first": {35: 6}},
        ),
        *(
            (between.join(TENTHS).replace(",", comma), "skyline_commas", {"heights": {90: 5.5, 270: 35.6}})
            for comma, between in (
                (",", ","),
                (";", ";"),
                ("\t", "\t"),
                ("\t", ";"),
                (", ", ";"),
                (";", "\n"),
            )
        ),
        ("0, 5,5, 20,3, 10", "skyline_commas", {"heights": {90: 5.5, 180: 20.3}}),
        ("-60,5\n-30,9\n-31,3\n30,2", "skyline_commas", {"heights": {0: -60.5}}),
        (rows("{1} {0}"), "skyline_order", {"elevation_first": dict(FOUR)}),
        (
            "[[10, 0], [30, 20], [5, 50], [20, 80]]",
            "skyline_order",
            {"elevation_first": {20: 30}, "azimuth_first": {20: 80}},
        ),
    ],
)
def test_a_doubt_is_a_question(text, key, answers):
    assert refusal(text)[0] == key
    for answer, heights in answers.items():
        skyline = Skyline.parse(text, **{"zero" if key == "skyline_zero" else "columns": answer})
        assert {azimuth: skyline.elevation_at(azimuth) for azimuth in heights} == heights


def test_trees_among_heights_are_no_decimals():
    assert len(Skyline.parse("12,5,15,8,20,3,4,2,30,2,0,0").points) == 12


def test_zero_turns_all_that_does_not_say_where_it_counts_from():
    assert Skyline.parse("10,25,40,15", zero="South").elevation_at(0) == 40
    assert Skyline.parse("350-10 20", zero="south") == Skyline.parse("170-190 20")
    for name in ("pvgis-basic.txt", "suneye.csv", "theodolite.csv"):
        assert len({Skyline.parse(sample(name), zero=zero) for zero in (None, "north", "south")}) == 1
    assert refusal("0 5", zero="east")[0] == "unknown_choice"


@pytest.mark.parametrize(
    ("text", "key", "line"),
    [
        (sample("slip-in-first-row.csv"), "skyline_row", 2),
        *(
            (f"{first}\n90,5\n180,5\n270,5", "skyline_row", 1)
            for first in ("about 0,40", "north,40", "0,about forty", "house 10-40 35")
        ),
        ("Smer;Vyska\ncirca 0;40\n90;5\n180;5", "skyline_row", 2),
        ("about 5\n10\n20\n5\n0", "skyline_row", 1),
        ("n/a\n10\n20\n5\n0", "skyline_row", 1),
        ("5\n10\nten\n5\n0", "skyline_row", 3),
        ("NaN,10,20,5,0", "skyline_row", 1),
        ("5,10,,20,5,0", "skyline_row", 1),
        ("5\n10\n200\n5\n0", "skyline_elevation", 3),
        ("90 140 35", "skyline_row", 1),
        ("about " + sample("pvgis-basic.txt"), "skyline_row", 1),
        ("0 5\n-10 3\n270 4", "skyline_azimuth", 2),
        ("[[0, 5], [45, 10], [90, 100]]", "skyline_elevation", 1),
        ('{"0": 5,\n"90": null}', "skyline_row", 2),
        ('{"az": [0, 90, 180], "alt": [5, 6]}', "skyline_count", 1),
        ('{"0": 1, "az": 2, "alt": 3}', "skyline_row", 1),
        ("0,5\n90,3\n180,1e999\n270,4", "skyline_elevation", 3),
        ("[" * 100_000, "skyline_empty", 0),
        ('{"windows": [10, 25, 40, 15]}', "skyline_empty", 0),
        ("360\n" + "3.00\n" * 359, "skyline_count", 1),
        ("5," * 900_000, "skyline_too_many_points", 0),
        (json.dumps({"horizon": [5] * 20_001}), "skyline_too_many_points", 0),
        (sample("theodolite.csv").replace("TRUE", "MAG"), "skyline_magnetic", 2),
        (sample("theodolite.csv").replace(",DEG\n", ",%\n"), "skyline_length", 2),
        (sample("theodolite.csv").replace("25.0", ""), "skyline_row", 3),
        ("Azimuth;Height (m)\n" + rows("{};{}"), "skyline_length", 1),
        ("horizon_azimuth,horizon_height_m\n" + rows("{},{}"), "skyline_length", 1),
        ("方位,高さ(メートル)\n" + rows("{},{}"), "skyline_length", 1),
        ("Azimuth,Elevation (%)\n" + rows("{},{}"), "skyline_length", 1),
        ("Azimut [gon];Höhe [gon]\n" + rows("{};{}"), "skyline_length", 1),
        ("azimuth_rad,elevation_rad\n0,0.1\n1.57,0.3\n3.14,0.2", "skyline_length", 1),
        ("Slope in %\n10\n25\n40\n15", "skyline_length", 1),
        ('[{"azimuth": 0, "altitude_radians": 0.1}]', "skyline_length", 1),
        ("Höhe in Metern\n10\n25\n40\n15", "skyline_length", 1),
        ('[{"azimuth": 0, "height_m": 5}]', "skyline_length", 1),
        ('{"heights_m": [10, 25, 40, 15]}', "skyline_length", 1),
        (sample("floor-and-ceiling.txt"), "skyline_overhang", 7),
        (rows("{} {}") + "\n" + rows("{} 70"), "skyline_overhang", 6),
        (rows("{0} {1}\n{0} 70"), "skyline_overhang", 2),
        ("300 8\n350 5\n20 9\n60 5\n55 50\n10 62\n310 55", "skyline_overhang", 5),
        ("Azimuth,Lower,Upper\n" + rows("{},{},60"), "skyline_overhang", 2),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_refusal_names_the_cause(text, key, line):
    assert refusal(text) == (key, line)


# Machine-written: metres, then other lengths.
LENGTHS = {
    "ar": "متر أمتار م قدم",
    "bg": "метра метър фута",
    "ca": "metres peus",
    "cs": "metrů metry",
    "da": "meter fod",
    "de": "Meter Metern Fuß",
    "el": "μέτρα μ.",
    "en": "m metres meters ft feet (m) yards",
    "es": "metros pies",
    "fi": "metriä jalkaa",
    "fr": "mètres pieds",
    "he": "מטר מטרים מ'",
    "hr": "metara metra metar",
    "hu": "méter láb",
    "id": "meter kaki",
    "it": "metri piedi",
    "ja": "メートル \uff4d フィート",
    "ko": "미터 피트",
    "nb": "meter fot",
    "nl": "meter voet",
    "pl": "metrów metry stóp",
    "pt": "metros pés",
    "pt-BR": "metros",
    "ro": "metri picioare",
    "ru": "м метров метра футов",
    "sk": "metrov metre",
    "sv": "meter",
    "tr": "metre",
    "uk": "м метрів метри",
    "zh-Hans": "米 米高 英尺",
    "zh-Hant": "公尺",
}


@pytest.mark.parametrize("language", languages())
def test_a_length_is_no_angle(language):
    for unit in LENGTHS[language].split():
        for line in (f"90-140 10 {unit}", f"90-140 10{unit}", f"90;10;{unit}", f"90 10 {unit.upper()}"):
            for typed in (True, False):
                assert refusal(f"0 5\n{line}", typed=typed) == ("skyline_length", 2), line


@pytest.mark.parametrize("label", ["maison", "metal shed", "Metzgerei", "мост", "footpath", "bus stop"])
def test_a_label_is_no_length(label):
    assert Skyline.parse(f"90-140 10 {label}").highest.elevation == 10


@pytest.mark.parametrize("way", [1, -1], ids=["clockwise", "anticlockwise"])
@pytest.mark.parametrize(
    "before",
    [
        "0 5,40 8,39 9,150 25",
        "0 5,150 25,40 8",
        "320 5,40 8,39 9,150 25",
        "0 5,10 5,90 3,100 3,40 8,50 9,150 25",
    ],
    ids=["a step back", "a row out of place", "through north", "two rows out of place"],
)
def test_a_slip_leaves_walls_as_written(before, way):
    lines = f"{before},200 5,200 20,220 20,220 5,300 15".split(",")[::way]
    assert Skyline.parse("\n".join(lines)).elevation_at(210) == 20


def test_a_skyline_measured_twice_is_no_overhang():
    assert len(Skyline.parse(rows("{} {}") + "\n10 12\n100 27\n190 38\n280 14").points) == 8


def test_an_object_can_repeat_a_key_for_a_wall():
    assert Skyline.parse('{"90": 0, "90": 35, "140": 35, "140": 0}') == Skyline.parse("90-140 35")


def test_the_released_parts_still_work_alone():
    assert formats.read("0 5\n10-20 7", typed=False) == ([(0, 5)], [(10, 20, 7)])
    assert list(table.rows_of("A H_hor\n0 5", typed=False)) == [(2, (180, 5))]
    downhill = outline.with_obstacles([outline.Point(0, 0)], [outline.Obstacle(180, 270, -2)])
    assert Skyline(downhill).elevation_at(200) == -2


def test_readers_and_drawing_are_loaded_only_when_needed():
    code = "import sys, calculator.cli; print(*(name for name in sys.modules if '.skyline.' in name))"
    program = [sys.executable, "-P", "-c", f"import sys; sys.path.append({str(INTEGRATION)!r}); {code}"]
    loaded = subprocess.run(program, check=True, capture_output=True, text=True).stdout.split()
    assert {name.rpartition(".")[2] for name in loaded} == {"_questions", "crossings", "outline", "profile"}


def test_a_damaged_file_is_read_or_refused():
    chance = random.Random(1)
    pieces = [*'0159,;.-"[]{}:\n\t |#em', "", "null", "[]", "1e999"]
    for path in sorted(FOLDER.iterdir()) * 100:
        text = path.read_text("utf-8")[:500]
        for _ in range(3):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(pieces) + text[at + chance.randrange(3) :]
        with suppress(InputError):
            skyline = Skyline.parse(text, columns=chance.choice([None, "heights", "elevation_first"]))
            assert Skyline(skyline.points) == skyline


# Each writes points as a table of cells, or as finished text.
TABLES = {
    "pairs": lambda points: points,
    "titled pairs": lambda points: [["Our garden"], ["azimuth", "elevation"], *points],
    "swapped pairs": lambda points: [(h, a) for a, h in points],
    "pvlib": lambda points: [["horizon_elevation", "horizon_azimuth"], *((h, a) for a, h in points)],
    "from the south": lambda points: [(a - 180, h) for a, h in points],
    "pvgis": lambda points: [["A_hor", "H_hor"], *((a - 180, h) for a, h in points)],
    "pvgis basic": lambda points: [(a - 180, h, -73.0, 0.0, -106.5, 17.0) for a, h in points],
    "astroplanner": lambda points: [["Azimuth", "Lower", "Dome"], *((a, h, 0) for a, h in points)],
    "theodolite": lambda points: [["ALT", "HDG_DEG", "VERT", "HORIZ"], *((80, a, h, 0.5) for a, h in points)],
    "suneye": lambda points: [
        ['"Compass Heading (0-360; North=0)"', '"Azimuth (south=0)"', '"Elevation (0-90)"'],
        *((a, a - 180, h) for a, h in points),
    ],
    "mountwizzard": lambda points: json.dumps([(h, a) for a, h in points], indent=1),
    "json pairs": json.dumps,
    "json records": lambda points: json.dumps([{"azimuth": a, "elevation": h} for a, h in points]),
    "json object": lambda points: "{" + rows('"{}": {}', points, ", ") + "}",
}
LISTS = {
    "line": lambda points: [[h for _, h in points]],
    "column": lambda points: [[h] for _, h in points],
    "titled column": lambda points: [["Horizon"], *([h] for _, h in points)],
    "json list": lambda points: json.dumps([h for _, h in points]),
}
WRITERS = TABLES | LISTS | {"theskyx": lambda points: [["360"], *([h] for _, h in points)]}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


def any_skyline(chance, name):
    """Return points that go round the horizon from north, so that no gap passes for another skyline."""
    if name in TABLES:
        azimuths = [0, *(start + chance.randrange(1, 180) / 2 for start in range(0, 360, 90))]
        azimuths += chance.choices(azimuths[1:], k=chance.randrange(2))
        azimuths = sorted(azimuths + chance.sample(range(1, 360), chance.choice([0, 3, 30])))
    else:
        count = 360 if name == "theskyx" else chance.choice([4, 8, 12, 36, 48])
        azimuths = [index * 360 / count for index in range(count)]
    lowest, highest, decimals = chance.choice([0, -4]), chance.choice([3, 40, 89]), chance.randrange(3)
    return [(azimuth, round(chance.uniform(lowest, highest), decimals) + 0.0) for azimuth in azimuths]


def saved(chance, cells):
    if not isinstance(cells, str):
        separator, point = chance.choice(
            [*((each, ".") for each in (",", ", ")), *((s, p) for s in ";\t " for p in ".,")]
        )
        style = chance.choice(["g", ".2f"])
        cells = "\n".join(
            separator.join(
                each if isinstance(each, str) else f"{each:{style}}".replace(".", point) for each in row
            )
            for row in cells
        )
    return (cells + "\n").replace("\n", chance.choice(["\n", "\r\n", "\r"])).encode(chance.choice(ENCODINGS))


@pytest.mark.parametrize("name", WRITERS)
def test_any_skyline_reads_back_the_same_or_is_refused(name):
    chance, read = random.Random(name), 0
    answers = {"from the south": {"zero": "south"}, "swapped pairs": {"columns": "elevation_first"}}
    for _ in range(100):
        points = any_skyline(chance, name)
        content = saved(chance, WRITERS[name](points))
        for answer in ({}, answers[name]) if name in answers else ({},):
            try:
                skyline = Skyline.parse(content, **answer)
            except InputError:
                continue
            assert skyline == Skyline(points), content
            read += 1
    # Refusing everything would pass too.
    assert read >= 85
