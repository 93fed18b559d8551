"""What stands between a place and the sky."""

from .outline import MOST_BYTES, MOST_POINTS
from .profile import Skyline

__all__ = ["MOST_BYTES", "MOST_POINTS", "Skyline"]
