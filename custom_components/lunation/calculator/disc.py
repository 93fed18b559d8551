"""All that a picture of the Moon needs to know."""

from dataclasses import dataclass
from datetime import datetime
from math import asin, atan2, cos, degrees, pi, radians, remainder, sin

from . import ephemeris
from .observer import Horizon, Observer, tilt_deg
from .shadow import Shadow, shadow_at
from .timescale import precise_seconds, tt_days

# The tilt of the Moon's equator to the ecliptic.
_INCLINATION_RAD = radians(1.54242)
_FAR_KM = 1e12


@dataclass(frozen=True, slots=True)
class Disc:
    """The Moon's face, in degrees. Tilts run anticlockwise from the top of the picture.

    The libration is the selenographic point at the centre of the face. The shadow, during an
    eclipse, is centred on the side opposite `light_tilt`.
    """

    phase_angle: float
    light_tilt: float
    north_tilt: float
    libration_longitude: float = 0.0
    libration_latitude: float = 0.0
    shadow: Shadow | None = None


def _libration_deg(days: float) -> tuple[float, float]:
    """Return the optical libration in longitude and latitude, by Cassini's laws."""
    past_node = ephemeris.MOON_LONGITUDE_RAD.at(days) - ephemeris.mean_node_rad(days)
    latitude = ephemeris.MOON_LATITUDE_RAD.at(days)
    x, y, z = cos(latitude) * cos(past_node), cos(latitude) * sin(past_node), sin(latitude)
    sin_tilt, cos_tilt = sin(_INCLINATION_RAD), cos(_INCLINATION_RAD)
    turned = atan2(y * cos_tilt - z * sin_tilt, x) - ephemeris.mean_argument_of_latitude_rad(days)
    return remainder(degrees(turned), 360), -degrees(asin(y * sin_tilt + z * cos_tilt))


def disc_at(when: datetime, observer: Observer, *, upright: bool = False) -> Disc:
    """Return the face as the observer sees it, or upright as their hemisphere's calendars print it."""
    time_s = precise_seconds(when)
    days = tt_days(time_s)
    horizon = Horizon(observer)
    moon = horizon.moon_km(time_s)
    pole = horizon.locate_km(
        time_s, days, ephemeris.mean_node_rad(days) + pi / 2, pi / 2 - _INCLINATION_RAD, _FAR_KM
    )
    shadow = shadow_at(days)
    eclipsed = shadow.penumbral_magnitude > 0
    if eclipsed:
        # Parallax would turn the direction to the nearby shadow, so aim at a point on its axis
        # as far away as the Moon.
        shadow_centre = horizon.locate_km(
            time_s, days, ephemeris.SUN_LONGITUDE_RAD.at(days) + pi, 0.0, ephemeris.MOON_DISTANCE_KM.at(days)
        )
        light_tilt = tilt_deg(moon, shadow_centre) + 180
    else:
        light_tilt = tilt_deg(moon, horizon.sun_km(time_s))
    north_tilt = tilt_deg(moon, pole)
    if upright:
        turn = 180 if observer.southern else 0
        waxing = sin(ephemeris.elongation_rad(days)) > 0
        light_tilt = turn + (light_tilt - north_tilt if eclipsed else 270 if waxing else 90)
        north_tilt = turn
    return Disc(
        degrees(ephemeris.phase_angle_rad(days)),
        light_tilt % 360,
        north_tilt,
        *_libration_deg(days),
        shadow if eclipsed else None,
    )
