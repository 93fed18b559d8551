"""The Moon in colour. Drawing blocks, so call it off the event loop."""

from functools import lru_cache
from io import BytesIO
from math import radians, sin
from threading import Lock

from PIL import Image, ImageChops, ImageFilter

from ..calculator import Disc
from ..calculator.shadow import Shadow
from .eclipse import shadow_filter
from .globe import SYMBOL_PX, THINNEST_CRESCENT_DEG, Globe

LARGE_PX = 512
# Red, green and blue: the night side's own level, and a full Earth's light as shares of the ground's.
_NIGHT = (11, 12, 15)
_SYMBOL_NIGHT = (36, 38, 44)
_EARTHSHINE = (0.135, 0.145, 0.17)
# A dark line around the limb, at full moon and at new. Without it, a white page swallows a thin crescent.
_RIM_OPACITIES = (70, 235)
_DRAWING_LARGE = Lock()


def coarsened(disc: Disc, size_px: int = LARGE_PX) -> Disc:
    """Round away what the eye would miss at a size, so that equal discs mean an unchanged picture."""

    def nearest(value: float, step: float) -> float:
        return round(value / step) * step

    # Half a step moves the limb by less than a pixel, or by less than 0.5% of the diameter.
    tilt_step = 5 if size_px <= 48 else 2 if size_px <= 114 else 1
    north_tilt = nearest(disc.north_tilt, tilt_step) % 360
    phase_angle = round(disc.phase_angle)
    light_step = tilt_step if disc.shadow else 5
    light_tilt = (north_tilt + nearest(disc.light_tilt - disc.north_tilt, light_step)) % 360
    if phase_angle >= THINNEST_CRESCENT_DEG:
        phase_angle, light_tilt = 180, 0
    libration_step = min(tilt_step / 2, 1)
    return Disc(
        phase_angle,
        light_tilt,
        north_tilt,
        nearest(disc.libration_longitude, libration_step),
        nearest(disc.libration_latitude, libration_step),
        disc.shadow and Shadow(*(nearest(radii, 0.02 * tilt_step) for radii in disc.shadow)),
    )


def encode_png(image: Image.Image) -> bytes:
    """Return an image as a PNG file."""
    file = BytesIO()
    # A photograph comes out no smaller for more effort, which takes four times as long.
    image.save(file, "PNG", compress_level=2 if image.mode == "RGBA" else 6)
    return file.getvalue()


def _day_side(ground: Image.Image, tint: Image.Image, thinness: float) -> Image.Image:
    # A photographer opens up for a crescent. In a symbol, a mare must not put a gap in it.
    whitening = 0.1 + 0.85 * thinness if ground.width <= SYMBOL_PX else 0.3 * thinness
    brightened = ground.point(lambda level: level + (255 - level) * whitening * min(level / 128, 1))
    return ImageChops.multiply(brightened.convert("RGB"), tint)


def _night_side(ground: Image.Image, thinness: float) -> Image.Image:
    # The Earth is full when the Moon is new.
    earthshine = 0.15 + 0.85 * thinness
    night = _NIGHT
    if ground.width <= SYMBOL_PX:
        night, earthshine = _SYMBOL_NIGHT, earthshine / 2
    shades = ground.copy()
    shades.putpalette(
        [
            round(floor + level * share * earthshine)
            for level in range(256)
            for floor, share in zip(night, _EARTHSHINE, strict=True)
        ]
    )
    return shades.convert("RGB")


def draw(disc: Disc, size_px: int) -> Image.Image:
    """Draw the Moon on a transparent square."""
    radius_px = size_px / 2 - 1
    # A symbol is often shown at half its size, on a screen that is not dense.
    thinnest_px = min(max(1.6, size_px * 0.04), size_px * 0.07) if size_px <= SYMBOL_PX else 1.6
    globe = Globe(disc, size_px, radius_px, thinnest_px)
    ground, light = globe.ground_and_light()
    # Wrapping and reducing both blur a little.
    ground = ground.filter(ImageFilter.UnsharpMask(1, 60, 0))
    # 0 at full moon, a quarter at the quarters, and 1 at new moon.
    thinness = sin(radians(disc.phase_angle) / 2) ** 4
    day = _day_side(ground, globe.tint(), thinness)
    if disc.shadow:
        day = ImageChops.multiply(day, shadow_filter(disc.shadow, disc.light_tilt, size_px, radius_px))
    moon = Image.composite(day, _night_side(ground, thinness), light)
    moon.putalpha(globe.coverage())
    rim = Image.new("RGBA", moon.size)
    faintest, darkest = _RIM_OPACITIES
    opacity = faintest + (darkest - faintest) * thinness
    rim.putalpha(globe.coverage(1).point(lambda level: level * opacity / 255))
    return Image.alpha_composite(rim, moon)


def large_png(disc: Disc) -> bytes:
    """Return the image entity's picture."""
    # When the picture changes, every open dashboard asks at once. One draws, and the others wait for it.
    with _DRAWING_LARGE:
        return _large_png(disc)


@lru_cache(maxsize=2)
def _large_png(disc: Disc) -> bytes:
    return encode_png(draw(disc, LARGE_PX))
