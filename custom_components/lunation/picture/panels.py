"""The Moon for colour and grey panels."""

from enum import StrEnum, auto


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
