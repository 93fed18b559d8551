"""The formats that no one program owns. Unlike a program's name, theirs need translating."""

PAIRS = "Directions and heights"
HEIGHTS = "A list of heights"
