"""What was understood of a study's files, and everything that is wrong with them."""

import dataclasses
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .errors import Doubt, InputError, all_of
from .reading.roles import Columns
from .reasons import Reason, few, reason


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
class TablePreview:
    """A table's first rows as they were saved, and the role of each heading.

    `values` has what each text under a heading means, and `asked` the keys of open questions.
    """

    headings: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    asked: list[str] = field(default_factory=list)


@dataclass
class Log:
    """Of one study key. Warnings are repeated at the top of the report.

    `columns` is what the study says of its table. A table of places also has its `rows` as they
    were understood, under the usual headings, and those that are `unplaced`.
    """

    facts: list[Reason] = field(default_factory=list)
    warnings: list[Reason] = field(default_factory=list)
    columns: Columns = field(default_factory=Columns)
    sheet: TablePreview = field(default_factory=TablePreview)
    rows: Any = None
    unplaced: Any = None

    def note(self, code: str, /, **figures: Any) -> None:
        self.facts.append(reason(code, **figures))

    def warn(self, code: str, /, **figures: Any) -> None:
        self.warnings.append(reason(code, **figures))

    def leave_out(self, why: str, rows: list[str]) -> None:
        self.note(why, rows=few(rows, 12))


@dataclass
class Findings:
    logs: dict[str, Log] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    own_layers: dict[str, Provenance] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    columns: Mapping[str, Columns] = field(default_factory=dict)

    def log(self, key: str) -> Log:
        return self.logs.setdefault(key, Log(columns=self.columns.get(key, Columns())))

    @property
    def sheets(self) -> dict[str, dict[str, Any]]:
        return {k: dataclasses.asdict(log.sheet) for k, log in self.logs.items() if log.sheet.rows}

    @contextmanager
    def reading(self, key: str) -> Iterator[Log]:
        """A problem is noted and passed over, so that the files after it are read too."""
        try:
            yield self.log(key)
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
            error = all_of(self.problems, self.doubts)
            error.sheets = self.sheets
            raise error
