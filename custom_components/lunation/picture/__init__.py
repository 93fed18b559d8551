"""A Disc in, pixels out. It uses Pillow, and nothing of Home Assistant."""
