"""What the cycles give for the default machines, worked out once and shipped.

Most studies then need no property library, which takes seconds to load. Whatever the file does not
hold is worked out afresh. `scripts/machine_tables.py` writes it, and a test holds it to the cycles.
"""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

FILE = Path(__file__).with_name("tables.json")
Row = tuple[float, ...]


@cache
def _shipped() -> dict[str, dict[str, list[float | None]]]:
    return json.loads(FILE.read_text(encoding="utf-8"))


class Tabulated:
    """A function of a subject and some numbers. The subject's `cycle_inputs`, or else the subject
    itself, must say all about it that the function depends on.
    """

    def __init__(self, afresh: Callable[..., Row]) -> None:
        self.afresh, self._found = afresh, cache(self._find)

    def keys(self, subject: Any, *numbers: float) -> tuple[str, str]:
        table = f"{self.afresh.__name__}: {getattr(subject, 'cycle_inputs', subject)}"
        return table, " ".join(f"{number:.12g}" for number in numbers)

    def _find(self, subject: Any, *numbers: float) -> Row:
        table, row = self.keys(subject, *numbers)
        if (found := _shipped().get(table, {}).get(row)) is None:
            return self.afresh(subject, *numbers)
        return tuple(float("nan") if value is None else value for value in found)

    def __call__(self, subject: Any, *numbers: float) -> Row:
        return self._found(subject, *numbers)
