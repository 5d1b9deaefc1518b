"""CSV files that a spreadsheet opens safely, and their text as it was."""

import csv
import math
import re
from pathlib import Path

import numpy as np
import pandas as pd

ROWS_AT_ONCE = 10_000
_SUSPECT = re.compile(r"'*\s*[=+\-@]")


def _would_run(text: pd.Series) -> pd.Series:
    suspect = text.str.match(_SUSPECT.pattern)
    return suspect & pd.to_numeric(text.where(suspect), errors="coerce").isna()


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """A table that a spreadsheet opens with its accents intact and no text run as a formula."""
    table = pd.DataFrame(table).drop(columns="geometry", errors="ignore")
    # Pandas's own writer takes three times as long over the numbers.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(_cells(table.columns.to_series()))
        for start in range(0, len(table), ROWS_AT_ONCE):
            part = table.iloc[start : start + ROWS_AT_ONCE]
            writer.writerows(zip(*(_cells(column) for _, column in part.items()), strict=True))


def _cells(column: pd.Series) -> list:
    if column.dtype == float:
        # Adding zero clears the sign of a negative zero.
        numbers, place = np.unique(column.to_numpy() + 0.0, return_inverse=True)
        texts = ["" if math.isnan(number) else repr(number) for number in numbers.tolist()]
        return np.array(texts, object)[place].tolist()
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iub":
        return column.tolist()
    place, values = pd.factorize(column.astype("str").where(column.notna()))
    texts = values.tolist()
    if any(map(_SUSPECT.match, texts)):
        text = pd.Series(values, dtype="str")
        texts = text.mask(_would_run(text), "'" + text).tolist()
    return np.array([*texts, ""], object)[place].tolist()


def as_typed(table: pd.DataFrame) -> pd.DataFrame:
    """Without the apostrophes that `write_csv` put in."""

    def bare(text: pd.Series) -> pd.Series:
        return text.mask(_would_run(text), text.str.removeprefix("'"))

    texts = {
        column: bare(table[column].fillna("").astype("str"))
        for column in table.select_dtypes(exclude="number")
    }
    return table.assign(**texts).set_axis(bare(table.columns.to_series()).tolist(), axis="columns")
