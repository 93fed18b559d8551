"""The maps are small, and read once, off the event loop, when a picture is first asked for."""

import threading
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import pytest
from homeassistant.components.image import async_get_image
from PIL import Image

from custom_components.lunation.calculator import Disc
from custom_components.lunation.picture import colour, surface

QUARTER = Disc(90, 270, 0)


@pytest.fixture
def reads():
    """Start with nothing loaded, and list each map that is read, with its thread."""
    surface._halved.cache_clear()
    colour._large_png.cache_clear()
    found, real_open = [], Image.open

    def recording(path, **options):
        found.append((path.name, threading.current_thread()))
        return real_open(path, **options)

    with patch.object(Image, "open", recording):
        yield found


def test_the_maps_take_at_most_400_kb():
    assert sum(path.stat().st_size for path in surface.FOLDER.iterdir()) <= 400_000


async def test_nothing_is_read_until_a_picture_is_asked_for(hass, sim, reads):
    await sim.start("2026-03-24 12:00")
    await sim.run_for(hours=3)
    assert reads == []
    await async_get_image(hass, "image.lunation_moon")
    assert sorted(name for name, _ in reads) == sorted(surface.Table)
    assert threading.current_thread() not in {thread for _, thread in reads}


def at_once(function, arguments):
    together = threading.Barrier(len(arguments))

    def call(argument):
        together.wait()
        return function(argument)

    with ThreadPoolExecutor(len(arguments)) as threads:
        return list(threads.map(call, arguments))


def test_threads_that_ask_at_once_share_the_maps(reads):
    sizes = [128, 128, 200, 200, 64, 64]
    pictures = at_once(lambda size_px: colour.draw(QUARTER, size_px), sizes)
    assert len(reads) == len(surface.Table)
    assert pictures == [colour.draw(QUARTER, size_px) for size_px in sizes]


def test_dashboards_that_ask_at_once_share_one_drawing(reads):
    with patch.object(colour, "draw", wraps=colour.draw) as draw:
        assert len(set(at_once(colour.large_png, [QUARTER] * 4))) == 1
    assert draw.call_count == 1
