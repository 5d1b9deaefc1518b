"""The people in a table of settlements: which column counts them, and which rows."""

import re

import numpy as np
import pandas as pd

from ...datasets.errors import InputError, plain
from ...datasets.language import worded
from ...datasets.reading.headings import tells_rows_apart
from ...datasets.reading.measures import measured
from ...datasets.reading.words import words_of, year_in
from ...datasets.reasons import few
from ...datasets.tables import Table
from ...plants.arrays import Array

_PEOPLE = r"(total|tot)?(pop|population|people|inhabitants|persons)\w*"
_OF_A_PART = re.compile(
    r"(fe)?males?|(wo)?men|[mf]|dens\w*|km|growth|age\w*|under|over|child\w*|youth|share|percent\w*"
    r"|rate|hh|households?|elec\w*|served|adults?|poor|per"
)


def people_of(table: Table) -> Array:
    """Of several columns: OnSSET's calibrated one, or else the total of the latest year."""
    columns = [
        n
        for n, heading in enumerate(table.header)
        if (re.fullmatch(_PEOPLE, plain(heading)) or "population" in words_of(heading))
        and not any(map(_OF_A_PART.fullmatch, words_of(heading)))
        and not re.search("dens|perhh|elec|male", plain(heading))
    ]
    if not columns and not table.choice.column:
        raise InputError(
            worded(
                '{path} needs a column headed "population", of all its people. For places '
                "without people, use layers.candidates.",
                path=table.path,
            )
        )
    headings = {n: table.header[n] for n in columns}
    latest = max(map(year_in, headings.values()), default=0)
    for fits in (
        lambda heading: plain(heading) == "popstartyear",
        lambda heading: not re.search("urban|rural", plain(heading)),
        lambda heading: plain(heading) in ("pop", "population"),
        lambda heading: year_in(heading) == latest,
        lambda heading: "total" in plain(heading),
    ):
        columns = [n for n in columns if fits(headings[n])] or columns
    column = table.one_of(columns, "people")
    table.log.note("people_column", column=table.header[column])
    people = measured(table, column, "", main=True, large=True)
    if (wrong := ~(people >= 0)).any():
        fault = worded("is below zero") if people[wrong][0] < 0 else worded("is missing")
        raise InputError(
            worded(
                "{path}, row {rows}: a population {fault}.",
                path=table.path,
                rows=table.rows[wrong.argmax()][0],
                fault=fault,
            )
        )
    return people


def counted_once(table: Table, places: pd.DataFrame) -> Array:
    """The rows to keep. `places` has the `name`, `lon`, `lat` and `population` of each."""
    kept, lines = np.ones(len(places), bool), np.array([line for line, _ in table.rows])
    if (column := table.take("year|censusyear")) is not None:
        years = pd.Series(map(year_in, table.texts(column)))
        kept = (
            years == years.groupby([places["name"], places.lon, places.lat]).transform("max")
        ).to_numpy()
        if not kept.all():
            table.log.note("latest_year", rows=few(lines[~kept]))
    is_named = ~places["name"].str.startswith("near ").to_numpy(bool)
    ids = {
        f"id{n}": table.texts(n) for n, name in enumerate(table.header) if tells_rows_apart(name)
    }
    same = places.assign(kept=kept, **ids, name=places["name"].str.casefold())
    same = same.apply(lambda cells: cells.str.casefold() if cells.name in ids else cells)
    if (repeated := same.duplicated().to_numpy() & kept & is_named).any():
        table.log.warn("repeated_place", file=table.path.name, rows=few(lines[repeated]))
    return kept & ~repeated
