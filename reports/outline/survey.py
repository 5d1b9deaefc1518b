"""What was understood of a study's inputs, for `coolsite check` and for the app."""

import numpy as np
import pandas as pd

from ...planning.result import Survey
from ..messages.reasons import sentence
from ..messages.sentence import say


def in_sentences(survey: Survey) -> tuple[dict[str, list[str]], list[str]]:
    """The sentences under each heading, which is mostly a key, and those that need care."""
    reasons = survey.understood | {say("in all"): survey.totals}
    understood = {key: list(map(sentence, facts)) for key, facts in reasons.items()}
    return understood, list(map(sentence, survey.notes))


def places_table(rows: pd.DataFrame) -> list[list[str]]:
    """Each place as it was understood, under its headings. A column that is empty is left out."""
    shown = rows.drop(columns=["x_km", "y_km", "id"]).replace("", None).dropna(axis=1, how="all")
    shown = shown.drop(columns=["commodity"] if "keeps" in shown else [])
    first = [name for name in ("line", "name", "keeps") if name in shown]
    shown = shown[[*first, *shown.columns.drop(first)]].rename(columns={"line": "row"})

    def text(cell: object) -> str:
        if isinstance(cell, float):
            return (
                ""
                if np.isnan(cell)
                else np.format_float_positional(cell, 5, trim="-", fractional=False)
            )
        return "" if cell is None else str(cell)

    return [list(shown.columns), *([text(cell) for cell in row] for row in shown.itertuples(False))]
