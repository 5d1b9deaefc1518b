"""Writes the manual's page of keys and assumptions from the code's own tables.

python scripts/reference_page.py
"""

import typing
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import tomli_w

from coolsite.planning.postprocess.assumptions import assumptions
from coolsite.planning.study.keys import Key, keys_of
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy
from coolsite.plants.costs import Cost
from coolsite.regions.biomass.crops import RESIDUES

PAGE = Path(__file__).parents[1] / "docs" / "assumptions.md"
OPENING = """# Keys and assumptions

Every key that [a study](study.md) can set, with its default and the source of that.
A key's full name starts with its section, as in `prices.diesel_usd_per_litre`.
"Likely" is the range that real cases fall in. A study may set any value that is "allowed".

[A country's own figures](data.md#the-countrys-figures) take the place of some defaults.
`scripts/reference_page.py` writes this page from the code.
"""


def _table(headings: Iterable[str], rows: Iterable[Iterable[Any]]) -> Iterator[str]:
    headings = list(headings)
    for cells in (headings, ["---"] * len(headings), *rows):
        yield "| " + " | ".join(map(str, cells)) + " |"
    yield ""


def _shown(key: Key) -> str:
    return "unset" if key.value is None else f"`{tomli_w.dumps({'v': key.value})[4:-1]}`"


def _span(ends: tuple[float, float] | None) -> str:
    return "{:,.15g} to {:,.15g}".format(*ends) if ends else ""


def _key_row(key: Key) -> list[str]:
    figure, allowed = key.figure, _span(key.figure.valid)
    if typing.get_origin(key.type) is typing.Literal:
        allowed = ", ".join(typing.get_args(key.type))
    name, default = f"`{key.name.partition('.')[2]}`", f"{_shown(key)} {figure.unit}".strip()
    source = "" if key.value is None else figure.source
    return [name, figure.about, default, _span(figure.likely), allowed, source]


def _keys() -> Iterator[str]:
    of_plan, of_site = keys_of(Study()), keys_of(SiteStudy())
    keys = [key for key in (of_site | of_plan).values() if not key.name.startswith("sizes.")]
    keys.sort(key=lambda key: (key.name.startswith("costs."), key.name.partition(".")[0]))
    for section, members in groupby(keys, lambda key: key.name.partition(".")[0]):
        own = list(members)
        yield f"## {section}\n"
        for kind, other in (("a plan", of_site), ("one site", of_plan)):
            if not any(key.name in other for key in own):
                yield f"For {kind} alone.\n"
        if section == "costs":
            parts = ", ".join(f"`{field.name}`" for field in fields(Cost) if field.metadata)
            yield f"Each item has {parts}. Those not listed are zero."
            yield "One site also takes `sizes.<item>`.\n"
            own = [key for key in own if key.value]
        headings = "key", "meaning", "default", "likely", "allowed", "source"
        yield from _table(headings, map(_key_row, own))
        both = [(key, of_site[key.name]) for key in own if key.name in of_site]
        if other_defaults := [f"`{s.name}` is {_shown(s)}" for k, s in both if k.value != s.value]:
            yield f"For one site, {', and '.join(other_defaults)}.\n"


def _figures_without_key() -> Iterator[str]:
    usual = Study()
    study = replace(usual, technologies=dict.fromkeys(usual.technologies, True))
    table = assumptions(study, RESIDUES).drop_duplicates(["key", "about", "value"])
    yield "## Figures with no key\n\nThese are part of the models.\n"
    for topic, rows in table[(table.key == "") & (table.value != "unset")].groupby(
        "topic", sort=False
    ):
        yield f"### {topic.replace('_', ' ').capitalize()}\n"
        yield from _table(
            ("meaning", "value", "likely", "source"),
            (
                [
                    row.about,
                    f"{row.value} {row.unit}".strip(),
                    f"{row.low:g} to {row.high:g}" if row.low <= row.high else "",
                    row.source,
                ]
                for row in rows.itertuples()
            ),
        )


def page() -> str:
    return "\n".join([OPENING, *_keys(), *_figures_without_key()])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
