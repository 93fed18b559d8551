"""Hold today's results to those that a release gave, within the accuracy that it stated.

A result may gain keys, and a text lines. These are our own outputs, so they guard only against change: where
a wrong one is corrected, delete its line and freeze again.
"""

import json
import re
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, timedelta, tzinfo
from enum import Enum
from math import radians

TIME_BOUND_S = 5
APSIS_BOUND_S = 60
# By the name of the value, or else of the function. The first match counts.
BOUNDS = {
    r"_s\b|seconds|crossing|knots|intervals\.|seen": TIME_BOUND_S,
    r"_km\b|SERIES|Together": 0.3,
    r"_rad\b": radians(1 / 3600),
    r"longitude|latitude|topocentric_ecliptic": 1 / 3600,
    r"elevation|azimuth|tilt|angle|degree|_deg\b": 0.01,
    r"illumination": 0.00002,
    r"age_days": TIME_BOUND_S / 86400,
    r"hours": TIME_BOUND_S / 3600,
}
OTHER_RELATIVE_BOUND = 0.001
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+[+-][\d:]+")
_FIGURE = re.compile(r"(\d\d:\d\d(?::\d\d)?|\d[\d,]*(?:\.\d+)?)")


def plain(value):
    """Return a result as JSON holds it. An object is its public attributes."""
    match value:
        case Enum():
            return value.value
        case None | bool() | int() | float() | str():
            return value
        case date():
            return value.isoformat()
        case timedelta() | tzinfo() | re.Match():
            return str(value)
        case Mapping():
            return {str(key): plain(each) for key, each in value.items()}
        case Iterable() if not hasattr(value, "_fields"):
            return [plain(each) for each in value]
    members = {name: getattr(value, name) for name in dir(value) if not name.startswith("_")}
    return {name: plain(each) for name, each in members.items() if not callable(each)}


def _last_digit(written):
    """Return the step to which a figure was rounded."""
    return 10.0 ** -len(written.partition(".")[2])


def _numbers_agree(name, then, now):
    bound = next((bound for pattern, bound in BOUNDS.items() if re.search(pattern, name)), None)
    if bound is None:
        bound = 0 if isinstance(then, int) else OTHER_RELATIVE_BOUND * abs(then)
    rounded = not float(then).is_integer() and "e" not in repr(then)
    return abs(now - then) <= bound + 1.01 * _last_digit(repr(then)) * rounded


def _figures_agree(then, now, bound_s):
    if ":" in then:
        if len(then) != len(now) or ":" not in now:
            return False
        first, second = (
            datetime.fromisoformat(f"2000-01-01T{each}").replace(tzinfo=UTC) for each in (then, now)
        )
        return abs((first - second).total_seconds()) <= (bound_s if then.count(":") == 2 else 60)
    if ":" in now:
        return False
    # A whole number is a count or a date, unless it is a distance.
    slack = 1.01 * _last_digit(then) if re.search(r"\.|,\d", then) else 0
    return abs(float(then.replace(",", "")) - float(now.replace(",", ""))) <= slack


def _lines_agree(then, now):
    bound_s = APSIS_BOUND_S if re.search("Perigee|Apogee|perigee|apogee", then) else TIME_BOUND_S
    old, new = (_FIGURE.split(" ".join(line.split())) for line in (then, now))
    return old[::2] == new[::2] and all(
        _figures_agree(*pair, bound_s) for pair in zip(old[1::2], new[1::2], strict=True)
    )


def _texts_agree(name, then, now):
    if _ISO_TIME.fullmatch(then) and _ISO_TIME.fullmatch(now):
        old, new = datetime.fromisoformat(then), datetime.fromisoformat(now)
        bound_s = APSIS_BOUND_S if re.search("perigee|apogee", name) else TIME_BOUND_S
        return old.utcoffset() == new.utcoffset() and abs((new - old).total_seconds()) <= bound_s
    if "\n" not in then:
        return then == now
    lines = iter(now.splitlines())
    return all(any(_lines_agree(old, new) for new in lines) for old in then.splitlines())


def differences(name, then, now):
    """Yield how a result departs from the recorded one."""
    match then, now:
        case dict(), dict():
            for key, each in then.items():
                inner = f"{then['kind']} {key}" if key == "time" and "kind" in then else key
                yield from differences(inner, each, now[key]) if key in now else [f"{key} is gone"]
        case list(), list() if len(then) == len(now):
            for pair in zip(then, now, strict=True):
                yield from differences(name, *pair)
        case str(), str() if _texts_agree(name, then, now):
            pass
        case _ if {type(then), type(now)} <= {int, float} and _numbers_agree(name, then, now):
            pass
        case _ if then is not now:
            yield f"{name} was {then!r}, and is {now!r}"


class Recording:
    """A file of calls, each with its result."""

    def __init__(self, path, freezing):
        self.path, self.freezing = path, freezing
        lines = [] if freezing and not path.exists() else path.read_text("utf-8").splitlines()
        self.results = dict(map(json.loads, lines))

    def calls(self, new):
        """Return the calls to make: those recorded, and at a release the new ones too."""
        return list(dict.fromkeys([*self.results, *(new if self.freezing else ())]))

    def check(self, results):
        broken = [
            f"{call}: {difference}"
            for call, then in self.results.items()
            for difference in differences(call.partition("(")[0], then, results[call])
        ]
        assert not broken, "Released with another result:\n" + "\n".join(broken)
        if self.freezing:
            self.results = results | self.results
            lines = (json.dumps(each, ensure_ascii=False) + "\n" for each in sorted(self.results.items()))
            self.path.write_text("".join(lines), "utf-8")
        assert self.results
