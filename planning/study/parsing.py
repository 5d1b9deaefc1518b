"""The text of a study file as dotted keys, unchecked, each with the place where it stands."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from tomlkit.items import AoT

from ...datasets import limits
from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.text import read_text
from .paths import is_table_of_years

# Of studies and of results alike.
VERSION, FORMAT_VERSION = "format_version", 3
# The sections whose keys are each a table of the user's own names.
OF_NAMES = ("local.", "columns.")
# No key has more than five parts, even in a scenario.
_MOST_PARTS = 20
# A study with every key has about half as many letters. In a far longer one the search is slow.
_LONGEST_SEARCHED = 120_000


class Entry(NamedTuple):
    """A key as it was given, where that was, and the folder that its paths start from.

    With no folder, the name of a file is kept as it is.
    """

    name: str
    value: object
    place: object = ""
    folder: Path | None = Path()


@dataclass(frozen=True)
class Stated:
    """What a file says. One that names no `version` is of today's."""

    version: int
    entries: list[Entry]
    scenarios: dict[str, list[Entry]]


def read_study(path: Path) -> Stated:
    limits.require_size(path, limits.STUDY_BYTES)
    return stated_in(read_text(path), path)


def stated_in(text: str, path: Path) -> Stated:
    content = _parsed(path, text)

    def entries(table: dict[str, Any], heading: str = "") -> list[Entry]:
        return [
            Entry(n, value, _Line(path, text, heading + n), path.parent)
            for n, value in flatten(table)
        ]

    version, scenarios = content.pop(VERSION, FORMAT_VERSION), content.pop("scenarios", {})
    if type(version) is not int or version not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            worded(
                "{path} has format_version {version}, and this Coolsite reads versions 1 to "
                "{format_version}. Install a newer Coolsite.",
                path=path,
                version=version,
                format_version=FORMAT_VERSION,
            )
        )
    if not isinstance(scenarios, dict) or not all(isinstance(s, dict) for s in scenarios.values()):
        raise InputError(
            worded(
                "{path}: give each scenario a heading of its own, such as [scenarios.low_prices].",
                path=path,
            )
        )
    if len(scenarios) > limits.SCENARIOS:
        raise InputError(
            worded(
                "{path} has {count:,} scenarios, and the limit is {SCENARIOS:,}. Share them "
                "among several files.",
                path=path,
                count=len(scenarios),
                SCENARIOS=limits.SCENARIOS,
            )
        )
    own = {name: entries(keys, f"scenarios.{name}.") for name, keys in scenarios.items()}
    return Stated(version, entries(content), own)


def values_of(entries: list[Entry]) -> dict[str, object]:
    return {entry.name: entry.value for entry in entries}


def flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items():
        if isinstance(value, dict) and not (is_table_of_years(value) or prefix in OF_NAMES):
            yield from flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _parsed(path: Path, text: str) -> dict[str, Any]:
    too_deep = InputError(
        worded(
            "{path} is not a valid study file: a heading or a key has too many dots or brackets.",
            path=path,
        )
    )
    try:
        content = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(
            worded(
                "{path} is not a valid study file: {error}. Write each line as key = value, with "
                'text in straight "quotes", paths with /, and numbers like 0.08 or 2000000.',
                path=path,
                error=error,
            )
        ) from None
    level: list[Any] = [content]
    for _ in range(_MOST_PARTS):
        groups = (each.values() if isinstance(each, dict) else each for each in level)
        level = [part for group in groups for part in group if isinstance(part, dict | list)]
    if level:
        raise too_deep
    return content


def place_of(table: Any, name: str, make: bool = False) -> tuple[Any, str]:
    """The table of a document that holds this dotted key, or would, and the key's name there."""
    while name not in table and "." in name:
        head, name = name.split(".", 1)
        if not isinstance(table.get(head), dict):
            if not make:
                return {}, name
            table[head] = tomlkit.table(is_super_table="." in name)
        table = table[head]
    return table, name


@dataclass(frozen=True)
class _Line:
    """Where a key stands. It is found only for a message, by marking its value."""

    path: Path
    text: str
    name: str

    def __str__(self) -> str:
        if len(self.text) <= _LONGEST_SEARCHED:
            document, mark = tomlkit.parse(self.text), "coolsite-looks-for-this-key"
            table, last = place_of(document, self.name)
            if last in table and not isinstance(table[last], AoT):
                table[last] = mark
                above = tomlkit.dumps(document).partition(mark)[0]
                return f"{self.path}, line {len(above.splitlines())}: "
        return f"{self.path}: "
