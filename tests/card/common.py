"""What the tests of the card's requests share."""

from math import degrees

import ephem

from tests.common import LONDON

ZONE = {"time_zone": "Europe/London"}


def peer(body, when, observer=LONDON):
    """A body's airless elevation and azimuth by ephem."""
    site = ephem.Observer()
    site.lat, site.lon, site.pressure, site.date = str(observer.latitude), str(observer.longitude), 0, when
    body.compute(site)
    return degrees(body.alt), degrees(body.az)


# A dashboard with the usual card loads none of these, as tests/live/card/test_loading.py shows.
ON_DEMAND = {"editor.js", "gestures.js", "nights.js", "small.css", "small.js"}
