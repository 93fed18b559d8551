"""The illuminated fraction by Deirdre O'Byrne's series ("Lunar Phases"), fitted for 1900–2149."""

from math import cos, sin

MOST_TERMS = 18

# Amplitude in radians, then the multiples of elongation, the Moon's anomaly, the Sun's anomaly
# and the argument of latitude.
_TERMS = (
    (+1.095592850837296e-01, 0, 1, 0, 0),
    (-3.649736985992089e-02, 0, 0, 1, 0),
    (+2.202605149250539e-02, 2, -1, 0, 0),
    (+1.408267088017852e-02, 2, 0, 0, 0),
    (+3.735791629462980e-03, 0, 2, 0, 0),
    (+1.951014794328968e-03, 1, 0, 0, 0),
    (-1.836366081017675e-03, 0, 0, 0, 2),
    (+1.295101137710685e-03, 4, 0, 0, 0),
    (+1.008575724100870e-03, 2, -2, 0, 0),
    (+9.940741485840730e-04, 2, -1, -1, 0),
    (+9.515708542153308e-04, 2, 1, 0, 0),
    (-9.031978159721983e-04, 2, 0, 0, 2),
    (+8.091606805138698e-04, -2, 0, 0, 2),
    (+7.949457895819001e-04, 2, 0, -1, 0),
    (-7.165256461239489e-04, 0, -1, 1, 0),
    (-5.333556551468582e-04, 0, 1, 1, 0),
    (-3.823095408020891e-04, 0, 0, 2, 0),
    (-2.600546963158116e-04, 1, -1, 0, 0),
)


def illumination_and_waxing(time_s: float, terms: int) -> tuple[float, bool]:
    """Return the lit fraction from the first `terms` terms, and whether it is growing."""
    elongation = 4.847287446660956 + (time_s - time_s / 1.0595e18) / 406074.7508723456
    moon_anomaly = 4.455916788395823 + time_s / 378902.2550719889
    sun_anomaly = 6.244925278898623 + time_s / 5022680.344082363
    past_node = 3.711912015016090 + time_s / 374194.9107230363
    angle = elongation + sum(
        amplitude * sin(a * elongation + b * moon_anomaly + c * sun_anomaly + d * past_node)
        for amplitude, a, b, c, d in _TERMS[:terms]
    )
    # The fraction's derivative is sin(angle)/2 times the angle's rate, and that rate is always
    # positive: all the terms together can slow it by no more than a quarter.
    return (1 - cos(angle)) / 2, sin(angle) > 0
