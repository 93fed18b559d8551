"""The rules for one lamp or blind. Nothing here knows Home Assistant, reads a clock or does I/O.

`device.py` has the states and their table: who is in charge of the device. `link.py` closes the loop on
a command, and `light.py` and `cover.py` say what each report of the device means.
"""
