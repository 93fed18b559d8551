"""Per-pixel arithmetic that runs inside Pillow, far faster than a Python loop."""

from collections.abc import Callable
from typing import Any

from PIL import Image, ImageMath


def combine(formula: Callable[..., Any], *operands: Image.Image | float) -> Image.Image:
    """Apply a formula to images and numbers, and return a float image."""
    named = {
        f"operand{index}": operand.convert("F") if isinstance(operand, Image.Image) else operand
        for index, operand in enumerate(operands)
    }
    result: Image.Image = ImageMath.lambda_eval(lambda values: formula(*map(values.get, named)), **named)
    return result


def clamp(value: Any) -> Any:
    """Limit a value inside a formula to 0..1."""
    return ImageMath.imagemath_min(ImageMath.imagemath_max(value, 0.0), 1.0)


def coordinates(size_px: int, radius_px: float) -> tuple[Image.Image, Image.Image]:
    """Return each pixel's distance to the right of and above the centre, in radii."""
    row = Image.new("F", (size_px, 1))
    row.putdata([(x + 0.5 - size_px / 2) / radius_px for x in range(size_px)])
    right = row.resize((size_px, size_px), Image.Resampling.NEAREST)
    return right, right.transpose(Image.Transpose.ROTATE_90)
