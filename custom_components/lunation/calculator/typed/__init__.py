"""The parts of typed input. `typed_time` and `typed_place` stay beside this, where they were published."""
