"""Compile and run the firmware and the display examples, for the tests and scripts/firmware."""
