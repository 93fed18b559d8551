"""What all typed input goes through first."""

import unicodedata

from ..errors import InputError

MOST_CHARACTERS = 200

_DASHES = str.maketrans("−–—\N{HYPHEN}\N{FIGURE DASH}", "-----")
_QUOTED_LENGTH = 60


def tidy(text: str) -> str:
    """Undo what keyboards and copying add: odd spaces and dashes, wide digits, invisible marks."""
    visible = "".join(char for char in text if unicodedata.category(char) != "Cf")
    # Normalising would turn these stand-ins for a degree sign and a prime into a letter and accents.
    marked = visible.replace("º", "°").replace("\N{RING ABOVE}", "°").replace("\N{ACUTE ACCENT}", "'")
    return " ".join(unicodedata.normalize("NFKC", marked).translate(_DASHES).split())


def readable(text: str) -> str:
    """Return text tidied and in lower case, having first refused what is too long to be meant."""
    if len(text) > MOST_CHARACTERS:
        raise InputError("text_too_long", most=MOST_CHARACTERS)
    return tidy(text).lower()


def quoted(text: str) -> str:
    """Shorten input to what a one-line message can repeat."""
    shown = "".join(char if char.isprintable() else "?" for char in tidy(text[:MOST_CHARACTERS]))
    return shown if len(shown) <= _QUOTED_LENGTH else f"{shown[:_QUOTED_LENGTH]}…"
