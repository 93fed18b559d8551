"""The Moon in black and white, as ink on paper: the dark side is black, inside an outline."""

from dataclasses import dataclass

from PIL import Image, ImageChops

from ..calculator import Disc
from .colour import encode_png
from .eclipse import shadow_filter
from .globe import Globe


@dataclass(frozen=True, slots=True)
class BitmapStyle:
    """How a display wants its picture."""

    size_px: int = 40
    dithered: bool = False
    set_bit_is_white: bool = False
    lsb_first: bool = False


def _dithered(globe: Globe, shade: Image.Image | None) -> Image.Image:
    ground, light = globe.ground_and_light()
    # More contrast than the colour picture: highlands go white, so that the maria stand out.
    tone = ImageChops.multiply(
        ground.point(lambda level: (level - 30) * 1.65), light.point(lambda level: level * 1.2)
    )
    return (ImageChops.multiply(tone, shade.convert("L")) if shade else tone).convert("1")


def draw_one_bit(disc: Disc, size_px: int, dithered: bool) -> Image.Image:
    """Draw the Moon in mode 1."""
    outline_px = max(size_px // 160, 1)
    radius_px = size_px / 2 - outline_px
    globe = Globe(disc, size_px, radius_px, thinnest_px=1.2)
    day, inside, outlined = (
        layer.convert("1", dither=Image.Dither.NONE)
        for layer in (globe.day_side(), globe.coverage(), globe.coverage(outline_px))
    )
    white = ImageChops.logical_and(day, inside)
    if dithered:
        shade = disc.shadow and shadow_filter(disc.shadow, disc.light_tilt, size_px, radius_px)
        # Masking after dithering keeps stray dots off the dark side and the paper.
        white = ImageChops.logical_and(white, _dithered(globe, shade))
    return Image.composite(white, Image.new("1", white.size, 255), outlined)


def bitmap_and_png(disc: Disc, style: BitmapStyle) -> tuple[bytes, bytes]:
    """Return the raw rows, top down and padded to whole bytes, and the same picture as a PNG."""
    image = draw_one_bit(disc, style.size_px, style.dithered)
    flags = ("" if style.set_bit_is_white else "I") + ("R" if style.lsb_first else "")
    return image.tobytes("raw", f"1;{flags}" if flags else "1"), encode_png(image)
