"""A result's assumptions, as the templates take them."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from ...planning.result_words import figure_in_words


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    cells = table.to_numpy(object, copy=True)
    cells[pd.isna(cells)] = None
    return [dict(zip(table.columns, row, strict=True)) for row in cells.tolist()]


def figure_rows(summary: dict[str, Any]) -> list[dict[str, Any]]:
    """The country's figures, each with its value, range and age in words."""
    return [
        figure
        | dict(
            zip(
                ("shown", "likely", "age"),
                figure_in_words(figure, summary["base_year"]),
                strict=True,
            )
        )
        for figure in summary.get("country_figures", [])
    ]


def assumption_tables(
    table: pd.DataFrame, main_keys: Collection[str], labels: dict[str, str]
) -> dict[str, Any]:
    """Those that a page shows without a click, and all of them by topic."""
    by_topic = table.groupby("topic", sort=False)
    return {
        "main_assumptions": records(
            table[table.key.isin(main_keys) | (table.source == "set by the study")]
        ),
        "assumptions": {labels.get(topic, topic): records(rows) for topic, rows in by_topic},
    }
