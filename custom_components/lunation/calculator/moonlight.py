"""Clear-sky moonlight on level ground, after Krisciunas and Schaefer (1991)."""

from math import radians, sin

MEAN_DISTANCE_KM = 384_400
ASTRONOMICAL_UNIT_KM = 149_597_870.7
EXTINCTION_MAG_PER_AIR_MASS = 0.2
LUX_PER_FOOT_CANDLE = 10.764


def moonlight_lux(
    phase_angle_deg: float,
    elevation_deg: float,
    distance_km: float = MEAN_DISTANCE_KM,
    sun_distance_km: float = ASTRONOMICAL_UNIT_KM,
) -> float:
    """Return the illuminance from an uneclipsed Moon."""
    if elevation_deg <= 0:
        return 0.0
    slant = sin(radians(elevation_deg))
    # Kasten and Young (1989): unlike 1/sin, it stays finite at the horizon.
    air_mass = 1 / (slant + 0.50572 * (elevation_deg + 6.07995) ** -1.6364)
    magnitude = -12.73 + 0.026 * phase_angle_deg + 4e-9 * phase_angle_deg**4
    magnitude += EXTINCTION_MAG_PER_AIR_MASS * air_mass
    opposition_surge = max(1.35 - 0.05 * phase_angle_deg, 1)
    nearness = MEAN_DISTANCE_KM / distance_km * ASTRONOMICAL_UNIT_KM / sun_distance_km
    return float(
        LUX_PER_FOOT_CANDLE * 10 ** (-0.4 * (magnitude + 16.57)) * opposition_surge * nearness**2 * slant
    )
