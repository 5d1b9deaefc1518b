"""What was understood of a study's files, and everything that is wrong with them."""

import dataclasses
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .errors import Doubt, InputError, all_of
from .reasons import Reason, reason


@dataclass(frozen=True)
class Provenance:
    """Where a layer comes from, and how far to trust it."""

    layer: str
    basis: str
    origin: str
    year: str
    resolution: str
    licence: str
    improve_with: str


# Of a file that has no record of its own.
GIVEN = Provenance(
    "", "as given", "", "year as given", "resolution as given", "licence as its owner has it", ""
)


def record_of(path: Path) -> Path:
    """Where a download's origin and licence are kept."""
    return path.with_name(f"{path.name}.source.json")


@dataclass
class Log:
    """Of one study key. Warnings are repeated at the top of the report.

    A table of places also has its `rows` as they were understood, under the usual headings.
    """

    facts: list[Reason] = field(default_factory=list)
    warnings: list[Reason] = field(default_factory=list)
    rows: Any = None

    def note(self, code: str, /, **figures: Any) -> None:
        self.facts.append(reason(code, **figures))

    def warn(self, code: str, /, **figures: Any) -> None:
        self.warnings.append(reason(code, **figures))


@dataclass
class Findings:
    logs: dict[str, Log] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    own_layers: dict[str, Provenance] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)

    @contextmanager
    def reading(self, key: str) -> Iterator[Log]:
        """A problem is noted and passed over, so that the files after it are read too."""
        try:
            yield self.logs.setdefault(key, Log())
        except InputError as error:
            self.problems.append(f"{key}: {error}")
            self.doubts += error.doubts

    def read(self, key: str, path: str | None, reader: Callable[..., Any], *more: Any) -> Any:
        """What `reader(path, *more, log)` gives, or None for a file that is unset or unsound."""
        if path is not None:
            with self.reading(key) as log:
                return reader(Path(path), *more, log)
        return None

    def replace(self, layers: tuple[str, ...], name: str, path: Path) -> None:
        """Credit this file in the place of the atlas's layers of these names."""
        try:
            record = dict(json.loads(record_of(path).read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            record = {}
        stated = {
            part: str(record[part])
            for part in ("basis", "origin", "year", "resolution", "licence")
            if part in record
        }
        credit = dataclasses.replace(GIVEN, **{"layer": name, "origin": path.name} | stated)
        self.own_layers |= dict.fromkeys(layers or (name,), credit)

    def layers(self, of_atlas: tuple[Provenance, ...]) -> tuple[Provenance, ...]:
        merged = {layer.layer: layer for layer in of_atlas} | self.own_layers
        return tuple(dict.fromkeys(merged.values()))

    @property
    def warnings(self) -> list[Reason]:
        return [warning for log in self.logs.values() for warning in log.warnings]

    @property
    def understood(self) -> dict[str, list[Reason]]:
        return {key: log.facts + log.warnings for key, log in self.logs.items() if log.facts}

    def require_sound(self) -> None:
        if self.problems:
            raise all_of(self.problems, self.doubts)
