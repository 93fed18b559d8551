"""Turn what users get into facts, worded so that an addition changes none of them."""

import re
from collections.abc import Mapping
from datetime import datetime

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


def described(what, descriptions):
    """Yield the fields and choices that the automation editor offers."""
    for name, description in descriptions.items():
        yield f"{what} {name}"
        for key, field in unfolded(description["fields"], "fields"):
            yield f"{what} {name} {key}"
            yield from (f"{what} {name} {key}={choice}" for choice in choices(field.get("selector")))
