"""Writes the template of the gettext catalogue: every sentence, name and description shown.

python scripts/messages.py coolsite.pot

Given a catalogue, such as datasets/locales/fr.po, it adds what that lacks and drops what is unused.
"""

import ast
import sys
import typing
from collections.abc import Iterator
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

import pandas as pd
from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from coolsite.app.views.data import title_of
from coolsite.app.views.home import examples
from coolsite.datasets import atlas
from coolsite.datasets.findings import GIVEN
from coolsite.planning.postprocess.assumptions import assumptions
from coolsite.planning.result.vocabulary import FLOW_NODES, LABELS, SET_BY_STUDY
from coolsite.planning.study.economics import Prices
from coolsite.planning.study.keys import OF_SCOPE, keys_of
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy
from coolsite.plants.figures import FILE
from coolsite.plants.fuels import FOREST_RESIDUE
from coolsite.regions.biomass.crops import RESIDUES
from coolsite.regions.cold_chain.commodities import COMMODITIES
from coolsite.regions.single_site.buildings import USES
from coolsite.regions.user_layers.roles import ROLES
from coolsite.regions.user_layers.templates import TEMPLATES
from coolsite.reports.messages.names import capitalised, parts_of

ROOT = Path(__file__).parents[1]
# The functions that take a message, and which of their arguments it is, counted from one.
KEYWORDS: dict[str, tuple[int, ...]] = {"say_n": (1, 2), "mark_n": (1, 2), "track": (2,)}
KEYWORDS |= dict.fromkeys(["say", "mark", "note", "paragraph", "worded"], (1,))
KEYWORDS |= dict.fromkeys(["stage", "search_stage", "progress"], (1,))
TEMPLATES_OF_PAGES = [("templates/*.html", "jinja2.ext:babel_extract")]


def _of_code(path: Path, keywords: dict[str, tuple[int, ...]]) -> Iterator[Any]:
    """By Python's own parser, as Babel's misses a message that lies within another call."""
    for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(call, ast.Call):
            places = keywords.get(ast.unparse(call.func).rpartition(".")[2], ())
            given = [each for n, each in enumerate(call.args, start=1) if n in places]
            if len(given) == 1 and isinstance(given[0], ast.IfExp):
                yield from (getattr(end, "value", None) for end in (given[0].body, given[0].orelse))
            elif texts := [each.value for each in given if isinstance(each, ast.Constant)]:
                yield texts[0] if len(texts) == 1 else tuple(texts)


def _credits() -> Iterator[str]:
    """What the readers and the services call a layer, and say of where it comes from."""
    for path in [ROOT / "datasets" / "services.py", *(ROOT / "regions").rglob("*.py")]:
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call):
                is_credit = ast.unparse(call.func) == "findings.replace"
                named = [
                    word.value for word in call.keywords if word.arg in ("basis", "resolution")
                ]
                texts = [*named, *(call.args if is_credit else ())]
                yield from (str(each.value) for each in texts if isinstance(each, ast.Constant))


def _declared() -> Iterator[str]:
    """The names and descriptions that are declared beside their figures."""
    priced = Prices(grid_usd_per_kwh=0.1, gas_usd_per_kwh=0.1)
    every = Study(prices=priced, technologies=dict.fromkeys(Study().technologies, True))
    with_beds = replace(every, demand=replace(every.demand, soil_bed_m2_per_person=1))
    yield from assumptions(with_beds, RESIDUES)[["topic", "about", "unit", "source"]].stack()
    for key in [*keys_of(Study()).values(), *keys_of(SiteStudy()).values()]:
        yield from (
            key.name.partition(".")[0],
            key.figure.about,
            key.figure.unit,
            key.figure.source,
        )
    yield from pd.read_parquet(atlas.FOLDER / "figures.parquet").source.unique()
    yield from (text for layer in (*atlas.provenance(), GIVEN) for text in astuple(layer))
    yield from (*LABELS.values(), *FLOW_NODES, SET_BY_STUDY, OF_SCOPE, *_credits(), "air")
    yield from (capitalised(label.removeprefix("the ")) for label in LABELS.values())
    fuels = [FOREST_RESIDUE, *(residue.fuel for residue in RESIDUES)]
    names = [*COMMODITIES, *USES, *(f.name for f in fuels), *(residue.crop for residue in RESIDUES)]
    yield from (name.replace("_", " ") for name in names)


def _of_app() -> Iterator[str]:
    """Its names of keys, choices, columns and examples."""
    for key in (keys_of(Study()) | keys_of(SiteStudy())).values():
        section = key.name.rpartition(".")[0].split(".")
        options = typing.get_args(key.type) if typing.get_origin(key.type) is typing.Literal else ()
        yield from (name.replace("_", " ") for name in (*section, *options))
        yield from [title_of(key.name)] * (key.figure.unit == FILE)
    for role in (role for roles in (*ROLES.values(), *TEMPLATES.values()) for role in roles):
        yield role.about
        yield from (value.replace("_", " ") for value in role.values if role.name != "season")
    for name, about in examples().items():
        yield from (name.replace("-", " ").capitalize(), about)
    yield from ("W", "NW", "SW")


def catalogue() -> Catalog:
    found = Catalog(project="Coolsite")
    for folder in ("app", "cli", "datasets", "planning", "regions", "reports"):
        # Outside the reports, `note` takes a code.
        keywords = {k: v for k, v in KEYWORDS.items() if k != "note" or folder == "reports"}
        for *_, message, _, _ in extract_from_dir(
            ROOT / folder, TEMPLATES_OF_PAGES, keywords=keywords
        ):
            found.add(message)
        for path in (ROOT / folder).rglob("*.py"):
            for message in _of_code(path, keywords):
                if isinstance(message, str | tuple):
                    found.add(message)
    parts = {part for text in _declared() for part in parts_of(text)}
    for part in parts | set(_of_app()) | set(atlas.country_names()):
        if any(map(str.isalpha, part)):
            found.add(part)
    return found


def main(path: Path) -> None:
    messages = catalogue()
    if path.suffix == ".po" and path.exists():
        with path.open("rb") as file:
            template, messages = messages, read_po(file)
        messages.update(template, no_fuzzy_matching=True, update_creation_date=False)
    with path.open("wb") as file:
        write_po(file, messages, width=100, sort_output=True, ignore_obsolete=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
