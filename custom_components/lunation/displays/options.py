"""The options of the pictures for colour and grey panels."""

from collections.abc import Mapping
from typing import Any

from ..const import CONF_PANEL_FORMATS, CONF_PANEL_SIZE_PX
from ..picture.panels import PanelFormat, most_bytes
from .topics import TopicError

PANEL_FORMATS = tuple(map(str, PanelFormat))
SMALLEST_PANEL_PX = 16
LARGEST_PANEL_PX = 512
MOST_PANEL_BYTES = 256 * 1024


class PanelError(TopicError):
    """Panel options that cannot be used."""


def check_panel(options: Mapping[str, Any]) -> None:
    """Refuse a size at which a chosen format would make too large a message."""
    for name in options[CONF_PANEL_FORMATS]:
        if most_bytes(PanelFormat(name), options[CONF_PANEL_SIZE_PX]) > MOST_PANEL_BYTES:
            raise PanelError("panel_too_large")
