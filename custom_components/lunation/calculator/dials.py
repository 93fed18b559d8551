"""Many sines at once, roughly, for the small terms of a series.

Python spends its time on each number, not on arithmetic. So the angles are laid side by side in one
long integer, each as a binary fraction of a turn, and one multiplication advances them all. An
angle's whole turns spill into its neighbour's lowest bits, where they are too small to matter. The
highest bits then pick a sine from a table.
"""

from collections.abc import Iterable, Sequence
from math import sin, tau
from operator import itemgetter
from struct import Struct

_DIAL_BYTES = 6
_DIAL_BITS = 8 * _DIAL_BYTES
_TABLE_BITS = 12
_STEPS = 1 << _TABLE_BITS
# Time is counted in ticks of 12 s, which keeps the multiplier within one digit of a long integer.
_TICKS_PER_CENTURY = 1 << 28
_TICKS_PER_CENTURY2 = 1 << 12

# A step's value is that of its middle. The other three quarters share the first one's numbers.
_RISE = [sin((step + 0.5) * tau / _STEPS) for step in range(_STEPS // 4)]
_FALL = [-value for value in _RISE]
_SINES = (*_RISE, *reversed(_RISE), *_FALL, *reversed(_FALL))
_COSINES = _SINES[_STEPS // 4 :] + _SINES[: _STEPS // 4]
# As bytes, 0 stands for −1 and 255 for 1.
BYTE_ZERO = 127.5
_BYTE_SINES = bytes(round(BYTE_ZERO * (1 + sin((step + 0.5) * tau / 256))) for step in range(256))
_BYTE_COSINES = _BYTE_SINES[64:] + _BYTE_SINES[:64]


def _side_by_side(turns: Iterable[float]) -> int:
    whole = 1 << _DIAL_BITS
    dials = [(round(each * whole) % whole).to_bytes(_DIAL_BYTES, "little") for each in turns]
    return int.from_bytes(b"".join(dials), "little")


class Dials:
    """The angles phase + rate·T + chirp·T², in radians, with T in centuries."""

    def __init__(self, angles: Sequence[tuple[float, float, float]]) -> None:
        self._phases = _side_by_side(phase / tau for phase, _, _ in angles)
        self._rates = _side_by_side(rate / tau / _TICKS_PER_CENTURY for _, rate, _ in angles)
        self._chirps = _side_by_side(chirp / tau / _TICKS_PER_CENTURY2 for _, _, chirp in angles)
        self._steps_mask = int.from_bytes(
            (_STEPS - 1).to_bytes(_DIAL_BYTES, "little") * len(angles), "little"
        )
        self._layout = Struct("<" + f"H{_DIAL_BYTES - 2}x" * len(angles))

    def _turned(self, t: float) -> int:
        return (
            self._phases
            + self._rates * round(t * _TICKS_PER_CENTURY)
            + self._chirps * round(t * t * _TICKS_PER_CENTURY2)
        )

    def as_floats(self, t: float) -> tuple[Sequence[float], Sequence[float]]:
        """Return every sine and cosine, each within 0.001."""
        highest = (self._turned(t) >> (_DIAL_BITS - _TABLE_BITS)) & self._steps_mask
        steps = self._layout.unpack(highest.to_bytes(self._layout.size, "little"))
        # `itemgetter` gives a tuple only for two or more.
        if len(steps) < 2:
            return [_SINES[step] for step in steps], [_COSINES[step] for step in steps]
        pick = itemgetter(*steps)
        return pick(_SINES), pick(_COSINES)

    def as_bytes(self, t: float) -> tuple[bytes, bytes]:
        """Return every sine and cosine, each within 0.017, without making one number for Python."""
        size = self._layout.size
        # The last angle's whole turns spill into a spare dial.
        dials = self._turned(t).to_bytes(size + _DIAL_BYTES, "little", signed=True)
        steps = dials[_DIAL_BYTES - 1 : size : _DIAL_BYTES]
        return steps.translate(_BYTE_SINES), steps.translate(_BYTE_COSINES)
