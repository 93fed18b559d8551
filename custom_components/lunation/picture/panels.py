"""The Moon for colour panels, on black, and for grey ones, on white. Drawing blocks."""

from collections.abc import Iterable
from enum import StrEnum, auto

from PIL import Image, ImageChops, ImageFilter

from ..calculator import Disc
from .colour import draw, encode_png

# E-ink has little contrast to spare: earthshine and below goes black, and the highlands nearly white.
_PAPER_TONES = [round(255 * min(max((value - 52) / 178, 0), 1) ** 0.7) for value in range(256)]


class PanelFormat(StrEnum):
    """How a panel wants its pixels. Raw formats run top down, each row padded to a whole byte."""

    RGB565_BE = auto()
    RGB565_LE = auto()
    GREY2 = auto()
    GREY4 = auto()
    COLOUR_PNG = auto()


_BITS_PER_PIXEL = {
    PanelFormat.RGB565_BE: 16,
    PanelFormat.RGB565_LE: 16,
    PanelFormat.GREY2: 2,
    PanelFormat.GREY4: 4,
    PanelFormat.COLOUR_PNG: 24,
}


def most_bytes(panel_format: PanelFormat, size_px: int) -> int:
    """Return a raw picture's length, or one that a PNG stays under."""
    return size_px * ((size_px * _BITS_PER_PIXEL[panel_format] + 7) // 8)


def _on_black(moon: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", moon.size, "black"), moon).convert("RGB")


def _rgb565(image: Image.Image, high_first: bool) -> bytes:
    red, green, blue = (
        channel.point([round(value * most / 255) for value in range(256)])
        for channel, most in zip(image.split(), (31, 63, 31), strict=True)
    )
    high = ImageChops.add(red.point(lambda value: value << 3), green.point(lambda value: value >> 3))
    low = ImageChops.add(green.point(lambda value: (value & 7) << 5), blue)
    return Image.merge("LA", (high, low) if high_first else (low, high)).tobytes()


def _on_paper(moon: Image.Image) -> Image.Image:
    """Return the Moon in grey on white, inside a black rim so that a lit edge shows."""
    # Red is where earthshine is faintest and an eclipse brightest.
    tone = _on_black(moon).getchannel("R").point(_PAPER_TONES)
    with_rim = moon.getchannel("A").filter(ImageFilter.MaxFilter(3))
    return Image.composite(tone, Image.new("L", moon.size, 255), with_rim)


def _grey(image: Image.Image, bits: int) -> bytes:
    """Dither to evenly spaced greys, 0 for black, and pack them with the leftmost in the high bits."""
    most = 2**bits - 1
    palette = Image.new("P", (1, 1))
    palette.putpalette([level * 255 // most for level in range(most + 1) for _ in "RGB"])
    levels = image.convert("RGB").quantize(palette=palette)
    # Dithering must not scatter dots over the paper or the dark side.
    levels.paste(0, mask=image.point(lambda value: 255 * (value == 0)))
    levels.paste(most, mask=image.point(lambda value: 255 * (value == 255)))
    return levels.tobytes("raw", f"P;{bits}")


def panel_pictures(disc: Disc, formats: Iterable[PanelFormat], size_px: int) -> dict[PanelFormat, bytes]:
    """Draw the Moon once, and return it in each format."""
    moon = draw(disc, size_px)

    def encoded(panel_format: PanelFormat) -> bytes:
        match panel_format:
            case PanelFormat.COLOUR_PNG:
                return encode_png(_on_black(moon))
            case PanelFormat.RGB565_BE | PanelFormat.RGB565_LE:
                return _rgb565(_on_black(moon), high_first=panel_format is PanelFormat.RGB565_BE)
        return _grey(_on_paper(moon), _BITS_PER_PIXEL[panel_format])

    return {panel_format: encoded(panel_format) for panel_format in formats}
