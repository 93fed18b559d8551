"""What stands between a place and the sky."""

from .formats import MOST_BYTES
from .outline import MOST_POINTS
from .profile import Skyline

__all__ = ["MOST_BYTES", "MOST_POINTS", "Skyline"]
