"""Changes keys in the text of a study, which keeps its comments and its order."""

import re
from collections.abc import Collection, Mapping
from typing import Any

import tomlkit

from ..result import FORMAT_VERSION
from .country import COVERAGE, GRID_PRICE, MONEY
from .keys import keys_of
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
    return with_companions(changes, study, ())


def with_companions(
    changes: Mapping[str, object], study: Study, stated: Collection[str]
) -> dict[str, object]:
    """With the keys that must be stated beside these, for the rest to stay as it is.

    Alone, a price of grid power would put the grid everywhere, and an exchange rate would drop the
    country's inflation and interest. The study's file has the keys that are `stated`.
    """
    keys, needed = keys_of(study), []
    if changes.get(GRID_PRICE) not in (None, "none") and study.prices.grid_usd_per_kwh is not None:
        needed.append(COVERAGE)
    if any(name in changes for name in MONEY):
        needed += MONEY
    kept = {name: keys[name].value for name in needed if name not in stated}
    for name in MONEY:
        # Taken out alone, it would fall to the figure of no country.
        if name in changes and changes[name] is None and name in study.country:
            kept[name] = study.country[name].value
    return kept | {n: v for n, v in changes.items() if v is not None or n not in kept}
