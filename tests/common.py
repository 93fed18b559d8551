"""Places, times and strategies that many tests share."""

import os
import re
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from homeassistant.util.yaml import parse_yaml
from hypothesis import strategies as st

from custom_components.lunation.calculator import Observer
from tools.paths import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]

LONDON = Observer(51.507, -0.128)
BERLIN = Observer(52.52, 13.40)
OULU = Observer(65.06, 25.55)
TROMSO = Observer(69.65, 18.96)
SYDNEY = Observer(-33.87, 151.21)
QUITO = Observer(-0.18, -78.47)
KIRITIMATI = Observer(1.87, -157.43)


def needs(program, package):
    """Skip tests whose program is missing; in CI, let them fail."""
    return pytest.mark.skipif(not program and not os.environ.get("CI"), reason=f"sudo apt install {package}")


def doc_examples(language):
    return [
        block
        for page in PAGES
        for block in re.findall(f"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


def yaml_examples(key):
    return [example for example in map(parse_yaml, doc_examples("yaml")) if key in example]


def at(text, zone="UTC"):
    """An ISO time in a zone, as UTC."""
    return datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)


def seconds_off(time, text, zone="UTC"):
    return abs((time - at(text, zone)).total_seconds())


instants = st.integers(int(at("1900-02-01").timestamp()), int(at("2149-10-01").timestamp())).map(
    lambda seconds: datetime.fromtimestamp(seconds, UTC)
)
observers = st.builds(Observer, st.floats(-90, 90), st.floats(-180, 180))
