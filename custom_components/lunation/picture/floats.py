"""Per-pixel arithmetic that runs inside Pillow, far faster than a Python loop."""

from collections.abc import Callable, Sequence
from typing import Any

from PIL import Image, ImageMath

# Float layers are made a strip at a time. Whole, each would take megabytes that the process then keeps.
_STRIP_PIXELS = 32_000


def combine(formula: Callable[..., Any], *operands: Image.Image | float) -> Image.Image:
    """Apply a formula to images and numbers, and return a float image."""
    named = {
        f"operand{index}": operand.convert("F")
        if isinstance(operand, Image.Image) and operand.mode != "F"
        else operand
        for index, operand in enumerate(operands)
    }
    result: Image.Image = ImageMath.lambda_eval(lambda values: formula(*map(values.get, named)), **named)
    return result


def larger(value: Any, other: Any) -> Any:
    """Return the larger of two values inside a formula."""
    return ImageMath.imagemath_max(value, other)


def clamp(value: Any) -> Any:
    """Limit a value inside a formula to 0..1."""
    return ImageMath.imagemath_min(larger(value, 0.0), 1.0)


def _stretched(values: Sequence[float], shape: tuple[int, int], size: tuple[int, int]) -> Image.Image:
    line = Image.new("F", shape)
    line.putdata(values)
    return line.resize(size, Image.Resampling.NEAREST)


def paint(
    size_px: int, radius_px: float, levels: Callable[[Image.Image, Image.Image, int], Image.Image]
) -> Image.Image:
    """Return a square in mode L, a strip of rows at a time.

    `levels` gets each pixel's distance to the right of and above the centre, in radii, and the
    strip's first row. It returns 0..255.
    """
    steps = [(index + 0.5 - size_px / 2) / radius_px for index in range(size_px)]
    rows = min(_STRIP_PIXELS // size_px, size_px)
    right = _stretched(steps, (size_px, 1), (size_px, rows))
    square = Image.new("L", (size_px, size_px))
    for top in range(0, size_px, rows):
        up = _stretched([-step for step in steps[top : top + rows]], (1, rows), right.size)
        square.paste(levels(right, up, top).convert("L"), (0, top))
    return square
