"""Prints a font's letters as JSON. Runs in ESPHome's environment, since ours hints them differently."""

import json
import sys

import freetype

face = freetype.Face(sys.argv[1])
face.set_pixel_sizes(int(sys.argv[2]), 0)
letters = {}
for letter in map(chr, range(32, 127)):
    face.load_char(letter, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
    glyph, bitmap = face.glyph, face.glyph.bitmap
    ink = [
        (y - glyph.bitmap_top, x + glyph.bitmap_left)
        for y in range(bitmap.rows)
        for x in range(bitmap.width)
        if bitmap.buffer[y * bitmap.pitch + x // 8] & (0x80 >> x % 8)
    ]
    letters[letter] = {"ink": ink, "advance": -(-glyph.metrics.horiAdvance // 64)}
print(json.dumps(letters))
