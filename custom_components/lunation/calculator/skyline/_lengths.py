"""Units that are not degrees: above all those of length, in the languages that Lunation speaks."""

# ruff: noqa: RUF001
import re

_WORDS = "|".join(
    (
        r"[ck]?m|mtrs?|mts|[ск]?м|μ|מ|م",
        r"(?:[cz]enti|centí)?m[eèé]t(?:er(?:s|n|es|rel)?|ar[a]?|r(?:e|es|o|os|i|iä|in|u|a|y|ów|ů|ov|ech)?)",
        r"(?:санти)?мет(?:ър|р(?:а|ов|ы|и|ів)?)|μ[έε]τρ(?:ο|α|ων)|מטר(?:ים)?|متر(?:ا|ًا|اً|ان|ين)?|[أا]متار",
        r"ft|feet|foot|yards?|yds?|fu(?:ß|ss)|voet|f[oø]d(?:der)?|fot|pieds?|pies|pied[ei]|pés|peus|picioare",
        r"jalkaa|láb|st[oó]p[ay]|stóp|stôp|kaki|фут(?:а|ов|и|ів)?|πόδια|רגל|قدم(?:ا|ًا)?|[أا]قدام",
    )
)
# These scripts put no space after a word.
_UNSPACED = "米|公尺|英尺|メートル|フィート|미터|피트"
LENGTH = rf"(?:(?:{_WORDS})(?![^\W\d_\u3000-\ud7ff]|-\w)|{_UNSPACED})"

_AFTER_NUMBER = re.compile(rf"\d[\s,;\"(\[]{{0,9}}{LENGTH}", re.IGNORECASE)
_SLOPE_OR_OTHER_ANGLE = r"(?:[_(\[/]|\bin )(?:%|(?:percent|rad(?:ians?)?|gon)\b)"
_IN_NAME = re.compile(rf"[\s_(\[/]{LENGTH}|{_UNSPACED}|{_SLOPE_OR_OTHER_ANGLE}", re.IGNORECASE)


def has_length(line: str) -> bool:
    """Return whether a number in a line is a length."""
    return bool(_AFTER_NUMBER.search(line))


def names_other_unit(name: str) -> bool:
    """Return whether a column's name says that it holds lengths, slopes, radians or gon."""
    return bool(_IN_NAME.search(name))
