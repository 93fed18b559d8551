"""The IAU boundaries (Delporte 1930, as tabulated by Roman 1987) along the Moon's path.

Written by scripts/fit; do not edit.
"""

J2000_ECLIPTIC_TO_B1875 = """
0.9995359270 0.0304619351 0.0000326111
-0.0279353056 0.9170564341 -0.3977777211
-0.0121469853 0.3975922122 0.9174818165
"""

STRIPS = """
0.0000 pisces
0.3333 cetus 2.0000 pisces
1.3333 pisces
1.6667 pisces 9.9167 aries
2.0000 cetus 9.9167 aries
2.6667 aries
3.2833 taurus 19.0000 aries
3.3667 taurus
5.3333 taurus 28.5000 auriga
5.7000 orion 22.8333 taurus 28.5000 auriga
5.8833 orion 21.5000 gemini 28.0000 auriga
6.2167 gemini 28.0000 auriga
6.5333 gemini
7.8083 cancer 20.0000 gemini
7.8833 cancer
9.2500 leo
9.8833 sextans 7.0000 leo
10.7500 leo
11.5167 virgo
12.5833 corvus -11.0000 virgo
12.8333 virgo
14.2500 libra -8.0000 virgo
14.4167 libra
15.6667 scorpius -20.0000 libra
15.9167 scorpius
16.2667 scorpius -24.5833 ophiuchus -19.2500 scorpius -18.2500 ophiuchus
16.3750 scorpius -24.5833 ophiuchus
16.7500 ophiuchus
17.6000 sagittarius
20.0000 capricornus
20.5333 capricornus -15.0000 aquarius
21.3333 capricornus
21.4667 capricornus -9.0000 aquarius
21.8667 aquarius
22.7500 aquarius -4.0000 pisces
23.8333 pisces
"""
