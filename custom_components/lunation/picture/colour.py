"""The Moon in colour. Drawing blocks, so call it off the event loop."""

from functools import lru_cache
from io import BytesIO

from PIL import Image

from ..calculator import Disc
from ..calculator.shadow import Shadow
from .floats import combine
from .globe import THINNEST_CRESCENT_DEG, Globe

# Red, green and blue, as shares of the ground's brightness.
_SUNLIT = (1.12, 1.1, 1.06)
_EARTHSHINE = (0.165, 0.185, 0.23)
_UMBRA_EDGE = (0.8, 0.43, 0.26)
_UMBRA_CENTRE = (0.42, 0.12, 0.07)


def coarsened(disc: Disc) -> Disc:
    """Round away what the eye would miss, so that equal discs mean an unchanged picture."""

    def nearest(value: float, step: float) -> float:
        return round(value / step) * step

    north_tilt = nearest(disc.north_tilt, 5) % 360
    phase_angle = round(disc.phase_angle)
    light_tilt = (north_tilt + nearest(disc.light_tilt - disc.north_tilt, 5)) % 360
    if phase_angle >= THINNEST_CRESCENT_DEG:
        phase_angle, light_tilt = 180, 0
    return Disc(
        phase_angle,
        light_tilt,
        north_tilt,
        round(disc.libration_longitude),
        round(disc.libration_latitude),
        disc.shadow and Shadow(*(nearest(radii, 0.05) for radii in disc.shadow)),
    )


def encode_png(image: Image.Image) -> bytes:
    """Return an image as a PNG file."""
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def draw(disc: Disc, size_px: int) -> Image.Image:
    """Draw the Moon on a transparent square."""
    globe = Globe(disc, size_px, size_px / 2 - 1)
    brightness, light = globe.brightness_and_light()
    eclipse = globe.eclipse()
    channels = []
    for sunlit, earthshine, edge, centre in zip(
        _SUNLIT, _EARTHSHINE, _UMBRA_EDGE, _UMBRA_CENTRE, strict=True
    ):
        lit: Image.Image | float = sunlit
        if eclipse:
            lit = combine(
                lambda sun, depth, day, edge, centre: (
                    sun * day + (1 - sun) ** 2 * (edge + depth * (centre - edge))
                ),
                *eclipse,
                sunlit,
                edge,
                centre,
            )
        channels.append(
            combine(
                lambda ground, light, day, night: ground * (light * (day - night) + night),
                brightness,
                light,
                lit,
                earthshine,
            )
        )
    channels.append(combine(lambda coverage: coverage * 255, globe.coverage()))
    moon = Image.merge("RGBA", [channel.convert("L") for channel in channels])
    # Blank the hidden corners, which would otherwise take up a fifth of the file.
    return Image.alpha_composite(Image.new("RGBA", moon.size), moon)


@lru_cache(maxsize=2)
def large_png(disc: Disc) -> bytes:
    """Return the image entity's picture."""
    return encode_png(draw(disc, 512))
