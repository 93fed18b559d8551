"""Crossings of a skyline, against DE440 at every second."""

from dataclasses import replace
from datetime import timedelta
from functools import cache

import numpy as np
import pytest

from custom_components.lunation.calculator import (
    InputError,
    Observer,
    Skyline,
    clear_of_skyline,
    events,
    moonlight_spans,
    next_event,
    previous_event,
)
from tests.common import LONDON, QUITO, SYDNEY, TROMSO, at
from tools import de440

# The Moon passes Quito's zenith on the 1st, and circles Tromsø without setting from the 5th.
START, END = at("2025-03-01"), at("2025-03-11")
START_S, END_S = int(START.timestamp()), int(END.timestamp())
KINDS = ["skyline_rise", "skyline_set"]
PLACES = {"tromso": TROMSO, "quito": QUITO, "sydney": SYDNEY, "valley": Observer(46.62, 8.04)}


def ridges(count, mean, swing, jitter):
    azimuths = np.arange(count) * 360 / count
    heights = mean + swing * np.sin(np.radians(2 * azimuths + 40))
    return Skyline(
        zip(azimuths, heights + np.random.default_rng(1).uniform(-jitter, jitter, count), strict=True)
    )


SKYLINES = {
    "mountains": ridges(360, 18, 12, 2),
    "hilltop": ridges(72, -1.2, 1, 0.3),
    "shaft": ridges(48, 80, 5, 4),
    "chimneys": Skyline.parse("\n".join(f"{a}-{a + 2} {90 if a % 20 else 50}" for a in range(0, 360, 10))),
    "houses": Skyline.parse("90-140 35\n350-20 12"),
}


@cache
def track(name):
    place = PLACES[name]
    return de440.altaz_deg(place.latitude, place.longitude, de440.MOON, START_S - 1, END_S)


@pytest.fixture(autouse=True, scope="module")
def free_the_tracks():
    yield
    track.cache_clear()


def compare(name, skyline):
    """Hold the crossings to DE440's, and return them."""
    expected = de440.changes_s(de440.over_skyline_deg(track(name), skyline.points) > 0, START_S - 1)
    found = events(START, END, replace(PLACES[name], skyline=skyline), KINDS)
    assert [event.kind == "skyline_rise" for event in found] == [rose for _, rose in expected]
    assert [event.time.timestamp() for event in found] == pytest.approx([s for s, _ in expected], abs=2)
    return found


@pytest.mark.parametrize("shape", SKYLINES)
@pytest.mark.parametrize("name", PLACES)
def test_every_crossing(name, shape):
    found = compare(name, SKYLINES[shape])
    assert found or (shape == "shaft" and name != "quito")


@pytest.mark.parametrize("half_width", [2, 60])
@pytest.mark.parametrize(("arcsec", "crossings"), [(10, 2), (-10, 0)])
def test_a_grazed_summit(half_width, arcsec, crossings):
    elevation, azimuth, _ = day = [part[:86400] for part in track("valley")]
    top = int(elevation.argmax())
    height = elevation[top]
    for _ in range(3):
        height += de440.over_skyline_deg([part[top] for part in day], [(0, height)]) + arcsec / 3600
    summit = Skyline([(azimuth[top] - half_width, 0), (azimuth[top], height), (azimuth[top] + half_width, 0)])
    near = [event for event in compare("valley", summit) if abs(event.time.timestamp() - START_S - top) < 600]
    assert len(near) == crossings


def test_an_event_is_the_second_of_the_change_wherever_the_search_began():
    garden, second = replace(LONDON, skyline=SKYLINES["mountains"]), timedelta(seconds=1)
    found = events(START, END, garden, KINDS)
    assert len(found) > 20
    for event in found:
        rose = event.kind == "skyline_rise"
        assert [clear_of_skyline(event.time - back * second, garden) for back in (1, 0)] == [not rose, rose]
        assert next_event(event.kind, event.time - second, garden) == event
        assert previous_event(event.kind, event.time, garden) == event


@pytest.mark.parametrize("shape", ["mountains", "hilltop"])
def test_moonlight_spans_respect_the_skyline(shape):
    elevation, azimuth, _ = track("valley")
    holds = (de440.over_skyline_deg(track("valley"), SKYLINES[shape].points) > 0) & (azimuth > 100)
    expected = [s for s, _ in de440.changes_s(holds & (elevation < 50), START_S - 1)]
    valley = replace(PLACES["valley"], skyline=SKYLINES[shape])
    spans = moonlight_spans(START, END, valley, azimuth_from=100, max_elevation=50)
    assert [edge.timestamp() for span in spans for edge in span if START < edge < END] == pytest.approx(
        expected, abs=2
    )


def test_a_skyline_that_is_never_cleared_ends_the_search(monkeypatch):
    searched = []
    monkeypatch.setattr(
        "custom_components.lunation.calculator.almanac.skyline_crossings",
        lambda _horizon, _skyline, start_s, end_s, _rising: searched.append(end_s - start_s) or [],
    )
    well = replace(LONDON, skyline=Skyline([(0, 90)]))
    for search in (next_event, previous_event):
        searched.clear()
        assert search("skyline_rise", START, well) is None
        assert 18.7 < sum(searched) / (365.25 * 86400) < 20


def test_skyline_events_need_a_skyline():
    with pytest.raises(InputError) as refusal:
        previous_event("skyline_set", START, LONDON, since=END)
    assert refusal.value.key == "skyline_needed"
