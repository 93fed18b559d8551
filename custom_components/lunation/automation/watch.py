"""Moved."""

from .blueprints.watch import Watch

__all__ = ["Watch"]
