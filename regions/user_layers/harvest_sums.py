"""One harvest for each place and crop, from rows that may be years, totals, parts or repeats."""

import pandas as pd

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...datasets.reading.crop_names import is_kind
from ...datasets.reading.words import words_of
from ...datasets.reasons import Reason, few
from ...datasets.tables import Table

# A place whose figures end earlier than this before its crop's may since have been divided.
MOST_YEARS_BEHIND = 5
_WHOLE = {"all", "total", "annual", "tous", "toutes", "todos", "todas"}


def one_harvest_each(amounts: pd.DataFrame, table: Table, year: int | None) -> pd.DataFrame:
    """`amounts` has a `place` too. What is left of them can be added up."""
    return _one_form(_without_parts(_of_one_year(amounts, table, year), table))


def _lines(amounts: pd.DataFrame, table: Table) -> Reason:
    return few(table.rows[row][0] for row in sorted(set(amounts.row)))


def _of_one_year(amounts: pd.DataFrame, table: Table, year: int | None) -> pd.DataFrame:
    """The year that is asked for, or each place's latest."""
    if year is not None and amounts.year.any():
        if not (amounts.year == year).any():
            raise InputError(
                worded(
                    "{path} has no harvests of {year}. Its years run from {year2} to {year3}.",
                    path=table.path,
                    year=year,
                    year2=amounts.year.min(),
                    year3=amounts.year.max(),
                )
            )
        return amounts[amounts.year == year]
    amounts = amounts[amounts.year == amounts.groupby(["place", "crop"]).year.transform("max")]
    behind = amounts.groupby("crop").year.transform("max") - amounts.year
    for rows, fate in (
        (amounts[behind.between(1, MOST_YEARS_BEHIND)], "earlier_year_used"),
        (amounts[behind > MOST_YEARS_BEHIND], "too_old"),
    ):
        if len(rows):
            table.log.warn(fate, file=table.path.name, rows=_lines(rows, table))
    return amounts[behind <= MOST_YEARS_BEHIND]


def _without_parts(amounts: pd.DataFrame, table: Table) -> pd.DataFrame:
    """A row for all systems or all seasons stands for those of each."""
    cells = [table.rows[row][1] for row in amounts.row]
    wholes = [sum(bool(_WHOLE & set(words_of(cell)[:1])) for cell in row) for row in cells]
    amounts = amounts.assign(cells=list(map(tuple, cells)), wholes=wholes)
    key, log = ["place", "name"], table.log
    if (repeated := amounts.duplicated([*key, "cells"])).any():
        rows = _lines(amounts[repeated], table)
        log.warn("repeated_row", file=table.path.name, rows=rows)
        amounts = amounts[~repeated]
    if (parts := amounts.wholes < amounts.groupby(key).wholes.transform("max")).any():
        log.note("parts_of_total", rows=_lines(amounts[parts], table))
        amounts = amounts[~parts]
    if (added := amounts.duplicated(key, keep=False)).any():
        log.note("rows_added", rows=_lines(amounts[added], table))
    return amounts


def _one_form(amounts: pd.DataFrame) -> pd.DataFrame:
    """Kinds of a crop add up. A crop beside its kinds, or what is made of it, counts once."""
    form = amounts.name.where(~amounts.name.map(is_kind).astype(bool), "its kinds")
    form_t = amounts.groupby(["place", "crop", form]).t.transform("sum")
    order = amounts.assign(form=form, form_t=form_t).sort_values("form_t", kind="stable")
    largest = order.groupby(["place", "crop"]).form.transform("last").reindex(amounts.index)
    # "Millet" beside one other millet is the common kind, and not their total.
    kinds = (form == "its kinds").groupby([amounts.place, amounts.crop]).transform("sum")
    return amounts[(form == largest) | ((amounts.crop == "millet") & (kinds == 1))]
