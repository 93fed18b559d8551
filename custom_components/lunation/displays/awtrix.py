"""A page for AWTRIX 3, the firmware of 32×8 LED clocks: the Moon, and its next rise or set."""

import json
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple, override

from ..calculator import EventKind
from ..const import CONF_AWTRIX_PREFIX
from ..coordinator import LunationCoordinator
from ..picture.led import LED_PX, led_moon
from ..place import options_of
from ..snapshot import DAY, Snapshot
from .feed import Feed
from .horizon import clock_time_and_days, next_rise_or_set
from .topics import awtrix_topic

INTERVAL = timedelta(minutes=15)
# The clock counts from whenever it gets the page, and gets the retained one each time that it connects.
# So the broker must drop its copy as well.
LIFETIME_S = 3600
_ARROW_ROWS = ("..#..", ".###.", "#.#.#", "..#..", "..#..")
_ARROW_COLOUR = 0xFFA020
# Digits take 4 columns with their gap and a colon 2, so a time ends in the last column.
_ARROW_LEFT, _TEXT_LEFT, _TEXT_TOP = 9, 15, 1
_TEXT_CASE_AS_SENT = 2


class Caption(NamedTuple):
    """An arrow and digits. The clock drops the letters of most scripts, and has room for no word."""

    rises: bool
    text: str


def caption(snapshot: Snapshot) -> Caption:
    """Return the next rise or set, whichever comes first."""
    event = next_rise_or_set(snapshot)
    text, days = clock_time_and_days(snapshot, event)
    # Near the poles a bare clock time would pass for one in the coming day.
    if event and days and event.time - snapshot.time >= DAY:
        text = f"{days}d"
    return Caption(rises=event is None or event.kind is EventKind.MOONRISE, text=text)


def page(snapshot: Snapshot) -> str:
    """Return the clock's JSON. Drawing blocks."""
    rises, text = caption(snapshot)
    rows = _ARROW_ROWS if rises else _ARROW_ROWS[::-1]
    arrow = [_ARROW_COLOUR if mark == "#" else 0 for row in rows for mark in row]
    content = {
        "draw": [
            {"db": [0, 0, LED_PX, LED_PX, led_moon(snapshot.disc)]},
            {"db": [_ARROW_LEFT, _TEXT_TOP, len(rows[0]), len(rows), arrow]},
        ],
        "text": text,
        "textOffset": _TEXT_LEFT,
        "center": False,
        "textCase": _TEXT_CASE_AS_SENT,
        "lifetime": LIFETIME_S,
    }
    return json.dumps(content, separators=(",", ":"))


class AwtrixFeed(Feed):
    """Renews the page well within its lifetime, whatever the publish interval is."""

    def __init__(self, coordinator: LunationCoordinator, on_outage: Callable[[], None]) -> None:
        self._topic = awtrix_topic(options_of(coordinator.config_entry)[CONF_AWTRIX_PREFIX])
        super().__init__(coordinator, self._topic, INTERVAL, on_outage)

    @override
    def _local_view(self, snapshot: Snapshot) -> object:
        return caption(snapshot), snapshot.place.observer.southern

    @override
    async def _async_publish(self, snapshot: Snapshot, next_message: datetime) -> bool:
        payload = await self._hass.async_add_executor_job(page, snapshot)
        return await self._broker.async_retain(self._topic, payload, self._qos, expiry_s=LIFETIME_S)
