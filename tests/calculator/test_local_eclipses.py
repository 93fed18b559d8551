"""Solar eclipses at a place, and the part of a lunar one that it sees, against DE440."""

import json
from datetime import timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from custom_components.lunation.calculator import Observer, events, next_event
from custom_components.lunation.calculator.records import event_record
from tests.common import LONDON, QUITO, SYDNEY, TROMSO, at
from tools import de440


def eclipses(day, place, kind="solar_eclipse"):
    return events(at(day), at(day) + timedelta(days=1), place, [kind])


def sun_deg(place, times):
    return de440.seen_from(place.latitude, place.longitude, de440.SUN, times).altaz()[0].degrees


def discs_each_second(place, near_s):
    """Return seconds, and at each the distance between the centres and the three radii."""
    nodes_s, seconds = near_s + np.arange(-9000, 9001, 300.0), near_s + np.arange(-9000, 9000.0)
    apart, *radii = de440.solar_discs_rad(place.latitude, place.longitude, de440.at_posix(nodes_s))
    squared, *radii = (np.polynomial.Chebyshev.fit(nodes_s, each, 14)(seconds) for each in (apart**2, *radii))
    return seconds, np.sqrt(abs(squared)), *radii


def covered_share(apart, sun, moon):
    """Count the points of a grid over the Sun that lie behind the Moon."""
    x, y = np.meshgrid(*[np.linspace(-sun, sun, 600)] * 2)
    return (np.hypot(x - apart, y) < moon)[np.hypot(x, y) < sun].mean()


@pytest.mark.parametrize(
    ("day", "place", "kind"),
    [
        ("2024-04-08", Observer(32.78, -96.8), "total"),
        ("2028-07-22", SYDNEY, "total"),
        ("2023-10-14", Observer(35.08, -106.65), "annular"),
        ("2026-08-12", TROMSO, "partial"),
        ("2028-01-26", QUITO, "partial"),
        ("1927-06-29", Observer(54.07, -2.29), "total"),
        # Two kilometres inside the edge of a path, and two outside.
        ("2024-04-08", Observer(33.399, -96.8), "total"),
        ("2024-04-08", Observer(33.435, -96.8), "partial"),
        ("2023-10-14", Observer(36.329, -106.6), "annular"),
        ("2023-10-14", Observer(36.365, -106.6), "partial"),
        # The Sun sets before the maximum, sets after totality, and rises for the last minutes.
        ("2028-01-26", LONDON, "partial"),
        ("2026-08-12", Observer(39.57, 2.65), "total"),
        ("2025-09-21", SYDNEY, "partial"),
        # The Sun is down at both contacts, and peeps up between them.
        ("2000-12-25", Observer(67.4, -90), "partial"),
    ],
)
def test_a_solar_eclipse(day, place, kind):
    (eclipse,) = eclipses(day, place)
    details = eclipse.details
    seconds, apart, sun, outer, inner = discs_each_second(place, eclipse.time.timestamp())
    peak = apart.argmin()
    expected = {"maximum": seconds[peak]}
    for stage, reach in (("partial", sun + outer), ("central", abs(sun - inner))):
        if (during := seconds[apart < reach]).size:
            expected |= {f"{stage}_start": during[0], f"{stage}_end": during[-1] + 1}
    found = {"maximum": eclipse.time} | {
        k: v for k, v in details.items() if k.startswith(("partial", "central"))
    }
    assert {name: time.timestamp() for name, time in found.items()} == pytest.approx(expected, abs=5)
    assert details["type"] == kind
    assert details["magnitude"] == pytest.approx((sun + outer - apart)[peak] / (2 * sun[peak]), abs=0.0005)
    assert details["obscuration"] == pytest.approx(
        covered_share(apart[peak], sun[peak], outer[peak]), abs=0.003
    )

    elevation = de440.altaz_deg(
        place.latitude, place.longitude, de440.SUN, int(seconds[0]), int(seconds[-1]) + 1
    )[0]
    up = elevation > -0.833
    assert details["elevation"] == pytest.approx(elevation[peak], abs=0.02)
    for name, time_s in expected.items():
        assert details[f"sun_up_at_{name}"] == up[int(time_s - seconds[0])]
    (visible,) = np.nonzero(up & (apart < sun + outer))
    assert [details[f"visible_{edge}"].timestamp() for edge in ("start", "end")] == pytest.approx(
        seconds[visible[[0, -1]]], abs=5
    )
    best = visible[apart[visible].argmin()]
    assert details["visible_obscuration"] == pytest.approx(
        covered_share(apart[best], sun[best], outer[best]), abs=0.003
    )


def test_none_is_seen_through_the_earth():
    night = Observer(10, 60)
    times = de440.at_posix(at("2024-04-08 16:00").timestamp() + np.arange(0, 18000, 600))
    apart, sun, moon, _ = de440.solar_discs_rad(night.latitude, night.longitude, times)
    assert (apart < sun + moon).any()
    assert sun_deg(night, times).max() < -10
    assert eclipses("2024-04-08", night) == []


def test_londons_eclipses_of_a_decade():
    found = events(at("2021-01-01"), at("2031-01-01"), LONDON, ["solar_eclipse"])
    new_moons_s = [
        event.time.timestamp() for event in events(at("2021-01-01"), at("2031-01-01"), kinds="new_moon")
    ]
    times = de440.at_posix(new_moons_s)
    near_s = np.array(new_moons_s)[abs(de440.ecliptic_deg(de440.MOON, times)[1]) < 1.7]
    grid_s = near_s[:, None] + np.arange(-14400, 14401, 600)
    times = de440.at_posix(grid_s.ravel())
    apart, sun, moon, _ = de440.solar_discs_rad(LONDON.latitude, LONDON.longitude, times)
    seen = ((apart < sun + moon) & (sun_deg(LONDON, times) > -0.833)).reshape(grid_s.shape).any(axis=1)
    assert len(found) > 5
    assert [event.time.timestamp() for event in found] == pytest.approx(near_s[seen], abs=14400)


def test_a_solar_eclipse_as_a_record():
    eclipse = next_event("solar_eclipse", at("2028-01-01"), SYDNEY)
    details = json.loads(json.dumps(event_record(eclipse, ZoneInfo("Australia/Sydney"))))["details"]
    assert (details["type"], details["obscuration"], details["sun_up_at_maximum"]) == ("total", 1, True)
    assert details["central_start"].startswith("2028-07-22T13:59")


@pytest.mark.parametrize(
    ("day", "place"),
    [("2025-03-14", QUITO), ("2025-03-14", LONDON), ("2025-09-07", LONDON), ("2025-09-07", QUITO)],
)
def test_the_visible_part_of_a_lunar_eclipse(day, place):
    (eclipse,) = eclipses(day, place, "lunar_eclipse")
    start_s, end_s = (int(eclipse.details[f"partial_{edge}"].timestamp()) for edge in ("start", "end"))
    elevation, _, distance = de440.altaz_deg(place.latitude, place.longitude, de440.MOON, start_s, end_s + 1)
    (up,) = np.nonzero(elevation + np.degrees(1737.4 / distance) + 34 / 60 > 0)
    found = [time.timestamp() for key, time in eclipse.details.items() if key.startswith("visible_")]
    assert found == pytest.approx(start_s + up[[0, -1]] if up.size else [], abs=2)
