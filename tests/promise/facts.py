"""Turn what users get into facts, worded so that an addition changes none of them."""

import re
from collections.abc import Mapping
from datetime import datetime

from homeassistant.helpers.config_validation import ensure_list

NUMBERS = (0, 0.001, 0.01, 0.3, 1, 7, 10, 16, 90, 100, 360, 512, 1440, 3600)
_TEXT_FORMS = {
    "time": r"\d{4}-\d\d-\d\dT.*[+-]\d\d:\d\d",
    "date": r"\d{4}-\d\d-\d\d",
    "clock": r"\d\d:\d\d",
}


def kind_of(value):
    if isinstance(value, bool):
        return "boolean"
    if isinstance(value, int | float):
        return "number"
    if isinstance(value, datetime):
        return "time"
    if isinstance(value, str):
        return next((name for name, form in _TEXT_FORMS.items() if re.fullmatch(form, value)), "text")
    return type(value).__name__


def shape(path, value):
    """Yield each key of a result, with the kind of its value."""
    if isinstance(value, Mapping):
        for key, each in value.items():
            yield from shape(f"{path} .{key}", each)
    elif isinstance(value, list | tuple):
        for each in value:
            kind = each.get("kind", "") if isinstance(each, Mapping) else ""
            yield from shape(f"{path} [{kind}]", each)
    else:
        yield f"{path}: {kind_of(value)}"


def unfolded(fields, inner):
    """Yield (name, field) without the sections, which only arrange a form."""
    for name, field in fields.items():
        if inner in field:
            yield from unfolded(field[inner], inner)
        else:
            yield name, field


def choices(selector):
    options = (selector or {}).get("select", {}).get("options", [])
    return [option["value"] if isinstance(option, Mapping) else option for option in options]


def domains(selector):
    entity = (selector or {}).get("entity") or {}
    filters = [entity, *ensure_list(entity.get("filter"))]
    return [domain for each in filters for domain in ensure_list(each.get("domain"))]


def accepted(selector):
    """Return samples of what a selector takes, so that a wider one takes them all too."""
    number = selector.get("number")
    numbers = [
        each for each in NUMBERS if number and number.get("min", each) <= each <= number.get("max", each)
    ]
    return [*choices(selector), *numbers, *(f"{domain}.*" for domain in domains(selector))]


def described(what, descriptions):
    """Yield the fields and choices that the automation editor offers."""
    for name, description in descriptions.items():
        yield f"{what} {name}"
        for key, field in unfolded(description["fields"], "fields"):
            yield f"{what} {name} {key}"
            yield from (f"{what} {name} {key}={choice}" for choice in choices(field.get("selector")))
