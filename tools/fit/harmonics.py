"""Fit a polynomial and sine terms to evenly spaced samples.

Each round adds terms at the strongest peaks of the residual's spectrum, then solves
for every amplitude and phase at once. Time is in Julian centuries of TT from J2000.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from tools.de440 import Floats

# Rates (°/cy) and quadratic coefficients (°/cy²) of the Delaunay arguments D, l, l′, F and Ω,
# from Simon et al. (1994). Phases are left to the fit.
DELAUNAY_RATES = np.radians([445267.1114469, 477198.8675605, 35999.0502911, 483202.0174577, -1934.1362620])
DELAUNAY_CHIRPS = np.radians([-0.0017696, 0.0088553, -0.0001537, -0.0035420, 0.0020756])

POLYNOMIAL_DEGREE = 6
HIGHEST_POWER = 2
PEAKS_PER_ROUND = 30
MAX_TERMS = 1000
SPECTRUM_PADDING = 16


@dataclass(frozen=True)
class Wave:
    """T^power · sin(phase + rate·T + chirp·T²), before its amplitude and phase are known."""

    rate: float
    chirp: float = 0.0
    power: int = 0

    def columns(self, centuries: Floats) -> list[Floats]:
        """Return the sine and cosine parts at each time."""
        angle = centuries * (self.rate + self.chirp * centuries)
        scale = centuries**self.power
        return [scale * np.sin(angle), scale * np.cos(angle)]


@dataclass(frozen=True)
class Fit:
    """A polynomial, lowest power first, and terms as amplitude, phase and wave, largest first."""

    polynomial: list[float]
    terms: list[tuple[float, float, Wave]]
    worst_error: float


def delaunay_waves() -> list[Wave]:
    """Return the integer combinations of the Delaunay arguments, simplest first."""
    combinations = product(range(-8, 9), range(-5, 6), range(-3, 4), range(-4, 5), range(-2, 3))
    weights = np.array([0.5, 1, 1.5, 1, 3])
    return [
        Wave(float(DELAUNAY_RATES @ multiples), float(DELAUNAY_CHIRPS @ multiples))
        for multiples in sorted(combinations, key=lambda each: float(weights @ np.abs(each)))
        if DELAUNAY_RATES @ multiples > 0 and weights @ np.abs(multiples) <= 9
    ]


def strongest_rates(centuries: Floats, residual: Floats, resolution: float) -> list[float]:
    """Return the rates of the highest well-separated peaks of the windowed spectrum."""
    size = 1 << (len(residual) * SPECTRUM_PADDING).bit_length()
    spectrum = np.abs(np.fft.rfft(residual * np.hanning(len(residual)), size))
    rate_step = 2 * np.pi / (size * (centuries[1] - centuries[0]))
    # What is slower than this is the polynomial's business.
    spectrum[: int(2 * resolution / rate_step)] = 0
    floor, clearance = spectrum.max() / 8, int(4 * resolution / rate_step)
    rates: list[float] = []
    while len(rates) < PEAKS_PER_ROUND and spectrum.max() > floor:
        peak = int(spectrum.argmax())
        rates.append(float(peak * rate_step))
        spectrum[max(peak - clearance, 0) : peak + clearance] = 0
    return rates


def wave_for(rate: float, chosen: list[Wave], delaunay: list[Wave], resolution: float) -> Wave:
    """Explain a peak: as a Delaunay combination, a twin of a wave in use, or a free frequency."""
    near = [wave for wave in chosen if abs(wave.rate - rate) < 0.9 * resolution]
    for wave in sorted(near, key=lambda wave: (abs(wave.rate - rate), wave.power)):
        twin = replace(wave, power=wave.power + 1)
        if twin.power <= HIGHEST_POWER and twin not in chosen:
            return twin
    matches = (wave for wave in delaunay if abs(wave.rate - rate) < 0.1 * resolution and wave not in chosen)
    return next(matches, Wave(round(rate, 3)))


def fit(centuries: Floats, samples: Floats, tolerance: float) -> Fit:
    """Add terms until no sample is further than the tolerance from the series."""
    resolution = 2 * np.pi / float(centuries[-1] - centuries[0])
    delaunay = delaunay_waves()
    # Taking the trend out first keeps the mean motion from swamping the normal equations.
    trend = np.polynomial.polynomial.polyfit(centuries, samples, POLYNOMIAL_DEGREE)
    residual = target = samples - np.polynomial.polynomial.polyval(centuries, trend)
    basis = np.array([centuries**power for power in range(POLYNOMIAL_DEGREE + 1)])
    gram = basis @ basis.T
    waves: list[Wave] = []
    weights = np.zeros(len(basis))

    while np.abs(residual).max() > tolerance:
        if len(waves) > MAX_TERMS:
            raise RuntimeError(f"still off by {np.abs(residual).max():g} with {len(waves)} terms")
        rates = strongest_rates(centuries, residual, resolution)
        new_waves = [wave_for(rate, waves, delaunay, resolution) for rate in rates]
        waves += new_waves
        added = np.array([column for wave in new_waves for column in wave.columns(centuries)])
        cross = basis @ added.T
        gram = np.block([[gram, cross], [cross.T, added @ added.T]])
        basis = np.vstack([basis, added])
        weights = np.linalg.solve(gram, basis @ target).astype(float)
        residual = target - weights @ basis

    terms = [
        (float(np.hypot(sine, cosine)), float(np.arctan2(cosine, sine) % (2 * np.pi)), wave)
        for wave, (sine, cosine) in zip(waves, weights[len(trend) :].reshape(-1, 2), strict=True)
    ]
    return Fit(
        polynomial=(trend + weights[: len(trend)]).tolist(),
        terms=sorted(terms, key=lambda term: -term[0]),
        worst_error=float(np.abs(residual).max()),
    )
