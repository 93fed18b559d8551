"""What every reader is given."""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from ...errors import InputError
from .._cells import MAX_PREAMBLE_LINES, MAX_ROW_CHARACTERS, Line, lines_of
from .._questions import Columns
from ..table import unreadable


@dataclass(frozen=True)
class Source:
    """A skyline's text, and what its owner has said about it."""

    text: str
    typed: bool = False
    columns: Columns | None = None

    @cached_property
    def head(self) -> list[Line]:
        """The first lines, in which a header can stand."""
        lines = islice(lines_of(self.text), MAX_PREAMBLE_LINES + 2)
        return [line for line in lines if len(line.text) <= MAX_ROW_CHARACTERS]

    @cached_property
    def document(self) -> Any:
        """The JSON value, or None if the text does not begin as nested JSON does."""
        if not re.match(r'\s*(\{\s*"|\[\s*[\[{])', self.text):
            return None
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            line = self.text.split("\n")[error.lineno - 1]
            raise unreadable(error.lineno, line[max(error.colno - 30, 0) :]) from None
        except (ValueError, RecursionError):
            raise InputError("skyline_empty") from None
