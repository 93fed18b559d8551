"""Moved."""

from .blueprints.step import BLUEPRINT_FIELDS, FIELDS, async_setup_blueprints

__all__ = ["BLUEPRINT_FIELDS", "FIELDS", "async_setup_blueprints"]
