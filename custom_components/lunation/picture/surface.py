"""Paint a map of the near side: how bright the ground is, and how it slopes.

The map is stereographic, which keeps circles round. Named features are where they belong; the
small craters and mottling between them are made up, from a fixed seed.
"""

from collections.abc import Iterator
from functools import cache
from math import cos, exp, hypot, radians, sin, tau
from random import Random
from threading import Lock

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from .features import CRATERS, DARK_CRATERS, MARIA, RAYED_CRATERS
from .floats import combine

MAP_PX = 1100
# Wide enough to reach 100° from the centre, as far as libration shows.
_PX_PER_UNIT = MAP_PX / 4.8
_SIZE = (MAP_PX, MAP_PX)
_SMALL_CRATERS = 3200
_PAINTING = Lock()

type Circle = tuple[float, float, float]


def map_point(east: float, north: float, near: float) -> tuple[float, float]:
    """Return the pixel of a unit vector in the Moon's own frame."""
    scale = 2 * _PX_PER_UNIT / (1 + near)
    return MAP_PX / 2 + east * scale, MAP_PX / 2 - north * scale


def _travel(latitude: float, longitude: float, bearing_rad: float, degrees: float) -> tuple[float, float]:
    """Return the pixel that is some degrees from a point, along a great circle."""
    lat, lon, arc = radians(latitude), radians(longitude), radians(degrees)
    northward, eastward = sin(arc) * cos(bearing_rad), sin(arc) * sin(bearing_rad)
    outward = cos(arc) * cos(lat) - northward * sin(lat)
    return map_point(
        outward * sin(lon) + eastward * cos(lon),
        cos(arc) * sin(lat) + northward * cos(lat),
        outward * cos(lon) - eastward * sin(lon),
    )


def _outline(latitude: float, longitude: float, radius: float) -> list[tuple[float, float]]:
    return [_travel(latitude, longitude, tau * step / 32, radius) for step in range(32)]


def _noise(random: Random, coarsest: int, finest: int) -> Image.Image:
    """Return clouds around mid-grey, with between `coarsest` and `finest` cells across."""
    clouds = Image.new("L", (coarsest, coarsest), 128)
    cells, strength = coarsest, 0.34
    while cells <= finest:
        grain = Image.frombytes("L", (cells, cells), random.randbytes(cells * cells))
        clouds = ImageChops.add(
            clouds.resize(grain.size, Image.Resampling.BICUBIC),
            grain.point([round(value * strength) for value in range(256)]),
            offset=-round(127.5 * strength),
        )
        cells, strength = cells * 2, strength * 0.8
    return clouds.resize(_SIZE, Image.Resampling.BICUBIC)


def _maria(random: Random) -> Image.Image:
    """Return how much dark lava covers each pixel."""
    extent, depth = Image.new("L", _SIZE), Image.new("L", _SIZE, 130)
    for latitude, longitude, radius, darkness in sorted(
        (row for rows in MARIA.values() for row in rows), key=lambda row: row[3]
    ):
        outline = _outline(latitude, longitude, radius)
        ImageDraw.Draw(extent).polygon(outline, fill=255)
        ImageDraw.Draw(depth).polygon(outline, fill=round(255 * darkness))
    # Noise added to a blurred edge, then sharpened again, makes a ragged shore.
    shore = ImageChops.add(
        extent.filter(ImageFilter.GaussianBlur(8)).point(lambda value: value * 2 // 5),
        _noise(random, 32, 256),
        offset=-51,
    )
    shore = shore.point(lambda value: min(max((value - 98) * 4, 0), 255))
    nearby = extent.filter(ImageFilter.GaussianBlur(10)).point(lambda value: min(value * 5, 255))
    lava = ImageChops.multiply(ImageChops.multiply(shore, nearby), depth.filter(ImageFilter.GaussianBlur(7)))
    for circle in DARK_CRATERS.values():
        ImageDraw.Draw(lava).polygon(_outline(*circle), fill=225)
    return lava.filter(ImageFilter.GaussianBlur(0.8))


def _ejecta(random: Random, small_craters: list[Circle]) -> Image.Image:
    """Return the bright rays, halos and rims of young craters."""
    rays, halos, rims = (Image.new("L", _SIZE) for _ in range(3))
    ray_pen, rim_pen = ImageDraw.Draw(rays), ImageDraw.Draw(rims)
    for latitude, longitude, radius, reach, count in RAYED_CRATERS.values():
        for _ in range(count):
            bearing, length, glow = (
                random.uniform(0, tau),
                reach * random.uniform(0.3, 1),
                random.uniform(40, 90 + reach * 1.6),
            )
            path = [
                _travel(latitude, longitude, bearing, 2 * radius + length * step / 12) for step in range(13)
            ]
            for step in range(12):
                ray_pen.line(path[step : step + 2], fill=round(glow * (1 - step / 13)), width=3)
        ImageDraw.Draw(halos).polygon(_outline(latitude, longitude, radius + reach / 7), fill=70)
        rim_pen.polygon(_outline(latitude, longitude, radius), fill=140, outline=190, width=2)
    for circle in CRATERS.values():
        rim_pen.polygon(_outline(*circle), outline=42, width=2)
    for latitude, longitude, radius in small_craters[::4]:
        if radius < 0.6:
            rim_pen.polygon(_outline(latitude, longitude, radius * 0.8), fill=random.randint(20, 130))
    glow_map = ImageChops.screen(
        rays.filter(ImageFilter.GaussianBlur(2)), halos.filter(ImageFilter.GaussianBlur(8))
    )
    return ImageChops.screen(glow_map, rims.filter(ImageFilter.GaussianBlur(1)))


def _small_craters(random: Random, lava: Image.Image) -> Iterator[Circle]:
    """Scatter craters, few of them on the young lava."""
    for _ in range(_SMALL_CRATERS):
        latitude, longitude = random.triangular(-90, 90, -15), random.uniform(-95, 95)
        radius = min(0.36 * random.paretovariate(1.35), random.uniform(1.2, 2.2))
        x, y = _travel(latitude, longitude, 0, 0)
        if not lava.getpixel((int(x), int(y))) or (radius < 0.5 and random.random() < 0.3):
            yield latitude, longitude, radius


def _heights(random: Random, lava: Image.Image, craters: list[Circle]) -> Image.Image:
    """Return the ground's height, in pixels."""

    def profile(radii: float) -> float:
        return 0.09 * exp(-(((radii - 1) / 0.22) ** 2)) - 0.16 * exp(-((radii / 0.8) ** 6))

    bowl = Image.new("F", (64, 64))
    bowl.putdata([profile(hypot(x - 31.5, y - 31.5) / 20) for y in range(64) for x in range(64)])
    heights = combine(
        lambda hills, lava: (hills - 128) * (1 - lava / 290) / 75, _noise(random, 64, 512), lava
    )
    for latitude, longitude, radius in craters:
        x, y = _travel(latitude, longitude, 0, 0)
        rim_x, rim_y = _travel(latitude, longitude, 0, radius)
        radius_px = hypot(rim_x - x, rim_y - y)
        half = round(1.6 * radius_px)
        box = (round(x) - half, round(y) - half, round(x) + half, round(y) + half)
        # Large craters are shallower for their width.
        dent = bowl.resize((2 * half, 2 * half), Image.Resampling.BILINEAR)
        depth = 2.3 * radius_px**0.72
        heights.paste(
            combine(lambda ground, dent, depth: ground + dent * depth, heights.crop(box), dent, depth), box
        )
    return heights


def surface() -> tuple[Image.Image, Image.Image, Image.Image]:
    """Return brightness, and the slopes rising to the east and to the north, where 128 is level."""
    # A dashboard asks for several pictures at once, and only one of them should paint the map.
    with _PAINTING:
        return _paint()


@cache
def _paint() -> tuple[Image.Image, Image.Image, Image.Image]:
    random = Random(1969)
    lava = _maria(random)
    small = list(_small_craters(random, lava))
    brightness = combine(
        lambda lava, mottle, ejecta: (
            (ground := (188 - lava * 0.35) * (0.76 + mottle / 533)) + (262 - ground) * ejecta / 255
        ),
        lava,
        _noise(random, 16, 512),
        _ejecta(random, small),
    ).convert("L")
    named = [*CRATERS.values(), *DARK_CRATERS.values(), *(row[:3] for row in RAYED_CRATERS.values())]
    heights = _heights(random, lava, [*small, *named])
    east, north = (
        combine(
            lambda ahead, here: 128 + 200 * (ahead - here), ImageChops.offset(heights, *step), heights
        ).convert("L")
        for step in ((-1, 0), (0, 1))
    )
    return brightness, east, north
