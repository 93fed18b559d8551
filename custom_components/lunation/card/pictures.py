"""The card's pictures, as data URLs. Drawing blocks, so call these off the event loop."""

from base64 import b64encode
from datetime import datetime
from functools import lru_cache

from ..calculator import Disc, disc_at
from ..picture.colour import coarsened, draw, encode_png, large_png
from ..place import Place

SIZES_PX = (64, 128, 192, 256, 384, 512)


def face(place: Place, when: datetime, *, upright: bool = False) -> Disc:
    """Return the Moon's face, turned as the place's options say unless it must be upright."""
    return coarsened(disc_at(when, place.observer, upright=upright or place.upright))


def _data_url(disc: Disc, size_px: int) -> str:
    # The largest is the image entity's, which may be drawn already.
    png = large_png(disc) if size_px == SIZES_PX[-1] else encode_png(draw(disc, size_px))
    return f"data:image/png;base64,{b64encode(png).decode()}"


# Every open dashboard asks for the same few. A month has its own cache, so that dragging keeps it.
picture = lru_cache(maxsize=4)(_data_url)
thumbnail = lru_cache(maxsize=64)(lambda disc: _data_url(disc, SIZES_PX[0]))
