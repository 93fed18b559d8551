"""Derive the picture's maps from public measurements of the Moon."""
