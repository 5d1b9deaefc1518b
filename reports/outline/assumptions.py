"""What a plan or a site study rests on: its figures, its layers and the user's files."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from ...datasets.language import word
from ...planning.result import Result, SiteResult
from ...planning.result.vocabulary import SET_BY_STUDY
from ..messages.basis import country_figure, span
from ..messages.names import capitalised, described, label, value_in_words
from ..messages.numbers import number
from ..messages.reasons import sentences
from ..messages.sentence import say
from .blocks import Block, Level, Section, Text, TextTable, paragraph, table


def country_figures(figures: list[dict[str, Any]], base_year: int) -> TextTable:
    return TextTable(
        say("The country's figures. Put in today's where you know them"),
        [say("What"), say("Value"), say("Likely range"), say("Age"), say("Source")],
        [country_figure(figure, base_year) for figure in figures],
        texts=(0, 3, 4),
        main=(0, 1, 2, 3),
        level=Level.TERMINAL,
    )


def _listed(title: str, rows: pd.DataFrame) -> TextTable:
    years = rows.currency_year.map(lambda year: "" if pd.isna(year) else f" ({year:.0f})")
    ranges = (
        "" if pd.isna(low) else span(number(low, "g"), number(high, "g"))
        for low, high in zip(rows.low, rows.high, strict=True)
    )
    columns = {
        say("What"): (
            f"{capitalised(described(row.about))}\n{row.key}" for row in rows.itertuples()
        ),
        say("Value"): map(value_in_words, rows.value),
        say("Unit"): (word(unit) + year for unit, year in zip(rows.unit, years, strict=True)),
        say("Likely range"): ranges,
        say("Source"): map(described, rows.source),
    }
    return table(title, columns, texts=(0, 2, 4), main=(0, 1, 2), level=Level.PAGE)


def sources(result: Result | SiteResult) -> TextTable:
    layers = pd.DataFrame(result.summary["layers"]).map(described)
    origins = layers.origin + "\n" + layers.year + "; " + layers.resolution + "; " + layers.licence
    heads = say("Layer"), say("Basis"), say("Origin"), say("What would improve it")
    of_layers = dict(
        zip(heads, (layers.layer, layers.basis, origins, layers.improve_with), strict=True)
    )
    return table(
        say("What is measured and what is modelled"), of_layers, texts=range(4), main=(0, 1)
    )


def rests_on(result: Result | SiteResult, main_keys: Collection[str], method: list[str]) -> Section:
    """A page shows the `main_keys` and the study's own without a click."""
    summary, every = result.summary, result.assumptions
    figures = summary["country_figures"]
    is_main = every.key.isin(set(main_keys) - {figure["key"] for figure in figures})
    by_topic = [
        _listed(capitalised(label(str(topic))), rows)
        for topic, rows in every.groupby("topic", sort=False)
    ]
    files = [f"{key}: {sentences(facts)}" for key, facts in summary["reasons"]["inputs"].items()]
    command = f"coolsite {'plan' if isinstance(result, Result) else 'site'} study.toml --out ../new"
    blocks: list[Block] = [
        paragraph(
            "To change one, edit study.toml in this folder and run: {command}",
            command=command,
            level=Level.PAGE,
        ),
        country_figures(figures, summary["base_year"]),
        _listed(say("The main assumptions"), every[is_main | (every.source == SET_BY_STUDY)]),
        Section(say("Every assumption"), by_topic, "folded"),
        sources(result),
        Section(say("What was understood of your files"), [Text(files)], "folded"),
        Section(say("Method"), [Text(method, "bullets")], id="method"),
    ]
    return Section(say("Assumptions"), blocks, id="assumptions")
