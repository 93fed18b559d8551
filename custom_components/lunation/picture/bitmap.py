"""The Moon in black and white, as ink on paper: the dark side is black, inside an outline."""

from dataclasses import dataclass

from PIL import Image

from ..calculator import Disc
from .colour import encode_png
from .floats import clamp, combine
from .globe import Globe


@dataclass(frozen=True, slots=True)
class BitmapStyle:
    """How a display wants its picture."""

    size_px: int = 40
    dithered: bool = False
    set_bit_is_white: bool = False
    lsb_first: bool = False


def draw_one_bit(disc: Disc, size_px: int, dithered: bool) -> Image.Image:
    """Draw the Moon in mode 1."""
    outline_px = max(size_px // 160, 1)
    globe = Globe(disc, size_px, size_px / 2 - outline_px)
    face = globe.sun_height
    if dithered:
        brightness, light = globe.brightness_and_light()
        sunlight = (globe.eclipse() or [1.0])[0]
        # More contrast than the colour picture: highlands go white, so that the maria stand out.
        tone = combine(
            lambda ground, light, sun: (
                clamp((ground - 45) / 135) * clamp(light * 1.15) * (sun * 0.75 + 0.25) * 255
            ),
            brightness,
            light,
            sunlight,
        )
        face = tone.convert("L").convert("1")
    # Masking after dithering keeps stray dots off the dark side and the paper.
    white = combine(
        lambda face, sun, inside, outside: ((face > 0) * (sun > 0) * (inside >= 0.5) + (outside < 0.5)) * 255,
        face,
        globe.sun_height,
        globe.coverage(),
        globe.coverage(outline_px),
    )
    return white.convert("L").convert("1", dither=Image.Dither.NONE)


def bitmap_and_png(disc: Disc, style: BitmapStyle) -> tuple[bytes, bytes]:
    """Return the raw rows, top down and padded to whole bytes, and the same picture as a PNG."""
    image = draw_one_bit(disc, style.size_px, style.dithered)
    flags = ("" if style.set_bit_is_white else "I") + ("R" if style.lsb_first else "")
    return image.tobytes("raw", f"1;{flags}" if flags else "1"), encode_png(image)
