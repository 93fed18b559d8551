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


class Pictures:
    """Draws what a place's options ask for, and again only when that would look different."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._kinds: list[tuple[Callable[[Disc], dict[str, bytes]], int, FaultGuard]] = [
            (
                lru_cache(maxsize=1)(partial(draw, options)),
                options[size],
                FaultGuard(f"Drawing {name} for MQTT"),
            )
            for name, draw, switch, size in (
                ("the bitmap", _black_and_white, const.CONF_PICTURE_ENABLED, const.CONF_PICTURE_SIZE_PX),
                ("the panel pictures", _panels, const.CONF_PANEL_FORMATS, const.CONF_PANEL_SIZE_PX),
            )
            if options[switch]
        ]
        self.wanted = bool(self._kinds)

    def payloads(self, snapshot: Snapshot) -> dict[str, bytes]:
        """Return the payload of each `image/` topic that can be drawn. Drawing blocks."""
        result: dict[str, bytes] = {}
        for draw, size_px, guard in self._kinds:
            with guard.attempt():
                result |= draw(coarsened(snapshot.disc, size_px))
        return result
