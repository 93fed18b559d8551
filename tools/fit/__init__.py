"""Fits the calculator's coefficient files to JPL DE440."""
