"""What stands between a place and the sky."""

from .profile import Skyline

__all__ = ["Skyline"]
