"""Icons, emoji and font glyphs of the phase. All are drawn for the north, so the south mirrors them."""

from .calculator import Moon, Phase
from .calculator.names import PHASES

FONT_GLYPHS = 28
_EMOJI = "🌑🌒🌓🌔🌕🌖🌗🌘"


def _look_alike(phase: Phase, southern: bool) -> int:
    return -PHASES.index(phase) if southern else PHASES.index(phase)


def phase_icon(phase: Phase, southern: bool) -> str:
    """Return the Material Design icon that is lit on the true side."""
    return f"mdi:moon-{PHASES[_look_alike(phase, southern)].removesuffix('_moon').replace('_', '-')}"


def phase_emoji(phase: Phase, southern: bool) -> str:
    """Return the emoji that is lit on the true side."""
    return _EMOJI[_look_alike(phase, southern)]


def glyph_index(moon: Moon, southern: bool) -> int:
    """Return the place in a 28-glyph Moon font: 0 is new, 7 lit on the right, 14 full."""
    from_new = round((180 - moon.phase_angle) / 360 * FONT_GLYPHS)
    return (from_new if moon.waxing != southern else -from_new) % FONT_GLYPHS
