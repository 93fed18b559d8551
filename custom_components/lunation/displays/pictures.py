"""The pictures that displays receive."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any

from .. import const
from ..calculator import Disc
from ..faults import FaultGuard
from ..picture.bitmap import BitmapStyle, bitmap_and_png
from ..picture.colour import coarsened
from ..picture.panels import PanelFormat, panel_pictures
from ..snapshot import Snapshot
from . import topics


def _black_and_white(options: Mapping[str, Any], disc: Disc) -> dict[str, bytes]:
    style = BitmapStyle(
        size_px=options[const.CONF_PICTURE_SIZE_PX],
        dithered=options[const.CONF_PICTURE_STYLE] == const.DITHERED,
        set_bit_is_white=options[const.CONF_PICTURE_POLARITY] == const.SET_IS_WHITE,
        lsb_first=options[const.CONF_PICTURE_BIT_ORDER] == const.LSB_FIRST,
    )
    return dict(zip((topics.BITMAP, topics.PNG), bitmap_and_png(disc, style), strict=True))


def _panels(options: Mapping[str, Any], disc: Disc) -> dict[str, bytes]:
    formats = map(PanelFormat, options[const.CONF_PANEL_FORMATS])
    drawn = panel_pictures(disc, formats, options[const.CONF_PANEL_SIZE_PX])
    return {topics.panel_suffix(name): payload for name, payload in drawn.items()}


class _Drawing:
    """One kind of picture, drawn again only when it would look different. Its faults stay its own."""

    def __init__(self, name: str, draw: Callable[[Disc], dict[str, bytes]], size_px: int) -> None:
        self._draw, self._size_px = lru_cache(maxsize=1)(draw), size_px
        self._guard = FaultGuard(f"Drawing {name} for MQTT")

    def payloads(self, snapshot: Snapshot) -> dict[str, bytes]:
        with self._guard.attempt():
            return self._draw(coarsened(snapshot.disc, self._size_px))
        return {}


class Pictures:
    """Draws what a place's options ask for."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._drawings: list[_Drawing] = []
        if options[const.CONF_PICTURE_ENABLED]:
            size_px = options[const.CONF_PICTURE_SIZE_PX]
            self._drawings.append(_Drawing("the bitmap", partial(_black_and_white, options), size_px))
        if options[const.CONF_PANEL_FORMATS]:
            size_px = options[const.CONF_PANEL_SIZE_PX]
            self._drawings.append(_Drawing("the panel pictures", partial(_panels, options), size_px))
        self.wanted = bool(self._drawings)

    def payloads(self, snapshot: Snapshot) -> dict[str, bytes]:
        """Return the payload of each `image/` topic that can be drawn. Drawing blocks."""
        result: dict[str, bytes] = {}
        for drawing in self._drawings:
            result |= drawing.payloads(snapshot)
        return result
