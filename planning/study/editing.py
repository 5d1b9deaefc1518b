"""Changes keys in the text of a study, which keeps its comments and its order."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from ..result import FORMAT_VERSION
from .country import COVERAGE, CURRENCY, GRID_PRICE, OF_A_GRID, RATE
from .keys import keys_of
from .migrations import migrated
from .parsing import VERSION, Entry, stated_in, values_of
from .ranges import CONFIRMED
from .schema import Study

_MARK = "coolsite-takes-this-key-out"
_OF_MONEY = ("prices.", "trends.", "finance.", "costs.", "policy.", "operation.wage", "defaults.")


def edited(text: str, changes: Mapping[str, object]) -> str:
    """A value of None takes the key out, so that its default holds."""
    for name, value in changes.items():
        document = tomlkit.parse(text)
        table, last = _place_of(document, name)
        if value is not None:
            table[last] = value
            text = tomlkit.dumps(document)
        elif last in table:
            # Its line becomes a comment, so that a remark beside it is not lost.
            table[last] = _MARK
            text = re.sub(rf'(?m)^([^\n{{]*=) *"{_MARK}"', r"# \1", tomlkit.dumps(document))
            if _MARK in text:
                del table[last]
                text = tomlkit.dumps(document)
    return text


def new_text(keys: Mapping[str, object]) -> str:
    return edited(f"format_version = {FORMAT_VERSION}\n", keys)


def upgraded(text: str, path: Path, study: Study) -> str:
    """The text of this study in today's format, so that what is added to it has today's meaning."""
    stated = stated_in(text, path)
    if stated.version == FORMAT_VERSION:
        return text

    def added(before: list[Entry], after: list[Entry], heading: str = "") -> dict[str, object]:
        then = values_of(before)
        return {heading + e.name: e.value for e in after if then.get(e.name) != e.value}

    now = migrated(stated, type(study))
    changes = added(stated.entries, now.entries) | {CONFIRMED: study.checks.confirmed}
    for name, entries in now.scenarios.items():
        changes |= added(stated.scenarios[name], entries, f"scenarios.{name}.")
    return edited(text, changes | {VERSION: FORMAT_VERSION})


def _place_of(table: Any, name: str) -> tuple[Any, str]:
    """The table that holds this dotted key, or would, and the key's name there."""
    while name not in table and "." in name:
        head, name = name.split(".", 1)
        if not isinstance(table.get(head), dict):
            table[head] = tomlkit.table(is_super_table="." in name)
        table = table[head]
    return table, name


def own_figures(study: Study, kind: type[Study]) -> dict[str, object]:
    """The prices, costs and finance that this study has changed, as keys for one of this kind."""
    usual = {name: key.value for name, key in keys_of(Study()).items()}
    usual |= {name: figure.value for name, figure in study.country.items()}
    known = keys_of(kind())
    changes = {
        name: "none" if key.value is None else key.value
        for name, key in keys_of(study).items()
        if name.startswith(_OF_MONEY) and name in known and key.value != usual[name]
    }
    if changes.keys() & OF_A_GRID and changes.get(GRID_PRICE) != "none":
        changes[COVERAGE] = study.grid.coverage
    if CURRENCY in changes:
        changes[RATE] = study.finance.currency_per_usd
    if confirmed := [name for name in study.checks.confirmed or () if name in changes]:
        changes[CONFIRMED] = confirmed
    return changes
