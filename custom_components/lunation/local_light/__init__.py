"""Moonlight as it reaches the ground: past the skyline and through the clouds."""
