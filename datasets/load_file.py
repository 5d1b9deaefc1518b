"""Reads a user's load: which column it is, in what unit, and at what times."""

import io
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from .errors import InputError, some_of
from .findings import Log
from .language import worded
from .reading.choices import UNITS, chosen, in_doubt
from .reading.load_year import GivenLoad, as_a_year
from .reading.measures import heading_unit, title_unit, units_of
from .reading.seasons import month_named
from .reading.stamps import stamps_of
from .reading.units import Unit, unit_in
from .tables import Table, read_table
from .text import read_text

_COOLING = r"cool|cold|chill|refrig"
_NO_LOAD = (
    r"\b(peak|max\w*|highest|pointe|min|minimum|lowest|pv|solar|wind|battery|generation|heating)\b"
)
_ELECTRIC = r"elec|kwh?e\b|kwh?el\b|input|compressor|chiller.?(power|consumption)"


def read_load(
    path: Path,
    electric: bool = False,
    log: Log | None = None,
    floor_m2: float | None = None,
    lon: float | None = None,
) -> GivenLoad:
    """Of cooling, or if `electric` of power. `lon` puts times in UTC on the local clock."""
    if electric and (of_ramp := _of_ramp(path, log)):
        return of_ramp
    subject, named = "" if electric else "cooling", chosen(path)[1].column

    def is_heading(cell: str) -> bool:
        try:
            has_unit = not cell[:1].isdigit() and _is_load(unit_in(cell, subject))
        except InputError:
            has_unit = bool(re.search(r"(?i)kw|mw", cell))
        return (
            has_unit
            or month_named(cell) == 11
            or cell.casefold() in (named.casefold() or "month", "time", "hour", "date")
        )

    table = _upright(read_table(path, is_heading, log=log))
    column = _load_column(table, electric, subject)
    units = set(units_of(table, column, subject, beside=True))
    heading = table.header[column]
    if len(units) > 1:
        raise InputError(
            worded(
                '{path}: "{heading}" is in {names}. Give one unit.',
                path=table.path,
                heading=heading,
                names=some_of(units),
            )
        )
    (unit,) = units
    stamps, area_m2 = stamps_of(table, (column,)), 1.0
    if areas := tuple(term for term in unit.below if term[1] in ("m2", "ft2")):
        if floor_m2 is None:
            raise InputError(
                worded(
                    '{path}: "{heading}" is for each m2. Give the whole load.',
                    path=table.path,
                    heading=heading,
                )
            )
        table.log.warn("load_times_floor", heading=heading, floor_m2=floor_m2)
        area_m2 = floor_m2 * (Unit(below=areas).size_in("1 / m2") or 0)
        unit = replace(unit, below=tuple(term for term in unit.below if term not in areas))
    # Months differ in length, so energy "per month" is that of each.
    each = replace(unit, below=tuple(term for term in unit.below if term != (1.0, "month")))
    kwh, kw = each.size_in("kWh"), unit.size_in("kW")
    if not (size := kwh or kw):
        raise in_doubt(
            worded(
                '{path}: "{heading}" is in {unit}, and must be in kW, kWh or the like. {{}}, '
                "with its true unit.",
                path=table.path,
                heading=heading,
                unit=unit or "no unit",
            ),
            table.path,
            "unit",
            UNITS["cooling"],
        )
    is_large = bool(kwh) and size < 10 and len(table.rows) <= 120 and len(table.rows) != 24
    values = table.numbers(column, large=is_large, with_units=True) * size * area_m2
    if (values < 0).any():
        line, cells = table.rows[int(values.argmin())]
        raise InputError(
            worded(
                "{path}, row {line}: a load of {cells} is below zero.",
                path=table.path,
                line=line,
                cells=cells[column],
            )
        )
    if not values.any():
        raise InputError(worded("{path} holds no load: every value is zero.", path=table.path))
    table.log.note("load_column", heading=heading, unit=str(each if kwh else unit))
    load = as_a_year(table, values, bool(kwh), stamps, lon)
    if each != unit and len(load.values) != 12:
        raise InputError(
            worded(
                '{path}: "{heading}" is per month, but its rows are no months.',
                path=table.path,
                heading=heading,
            )
        )
    table.report_unused()
    return load


def _of_ramp(path: Path, log: Log | None) -> GivenLoad | None:
    """RAMP numbers the minutes of whole days, and gives their watts under the heading "0"."""
    file, choice = chosen(path)
    if file.suffix.lower() != ".csv" or not re.match(r",0\s*\n0,", text := read_text(file)):
        return None
    rows = pd.read_csv(io.StringIO(text), index_col=0)
    kw = pd.to_numeric(rows["0"], errors="coerce").to_numpy() / 1000
    if len(kw) % 1440 or choice.unit or (log and log.columns.stated):
        return None
    if not ((kw >= 0).all() and kw.any() and rows.index.equals(pd.RangeIndex(len(kw)))):
        raise InputError(
            worded(
                "{file} looks like RAMP's output, but lacks the watts of some minutes.", file=file
            )
        )
    (log or Log()).note("load_of_ramp", days=len(kw) // 1440)
    return GivenLoad(np.resize(kw.reshape(-1, 60).mean(axis=1), 8760), False)


def _is_load(unit: Unit) -> bool:
    return (
        any(unit.size_in(each) for each in ("kW", "kWh", "kW / m2", "kWh / m2")) if unit else False
    )


def _upright(table: Table) -> Table:
    """With months that run across the page turned to run down it."""
    months = [
        n
        for n, name in enumerate(table.header)
        if any(month_named(word) is not None for word in re.findall(r"[^\W\d_]+", name))
    ]
    if len(months) < 12:
        return table
    labels = [n for n in range(months[0]) if not table.is_numeric(n)]
    header = ["month", *(" ".join(cells[n] for n in labels) for _, cells in table.rows)]
    line = table.rows[0][0]
    rows = [(line, [table.header[n], *table.texts(n)]) for n in months]
    return replace(table, header=header, rows=rows, units=(), as_saved=None)


def _load_column(table: Table, electric: bool, subject: str) -> int:
    if table.choice.column:
        return table.column(table.choice.column)
    what, names = "power" if electric else "cooling", [name.lower() for name in table.header]
    every = range(len(names))
    columns = [
        n
        for n in every
        if _is_load(heading_unit(table, n, subject)) or re.search(r"\b[km]wh?\b", names[n])
    ]
    if not columns and (
        table.choice.unit or table.find("units?") is not None or title_unit(table, subject)
    ):
        timed = r"\w*(year|month|day|hour|minute|time|date)\w*|no|id|"
        columns = [
            n
            for n in every
            if table.is_numeric(n)
            and not re.fullmatch(
                timed, "".join(heading_unit(table, n).words) or re.sub(r"\W", "", names[n])
            )
        ]
    if not columns:
        raise InputError(
            worded(
                "{path} needs one column of {what} with its unit in the heading, such as "
                '"{what}_kw". It has {names}. The units are kW, MW, RT, Btu/h, kWh, MWh and RTh.',
                path=table.path,
                what=what,
                names=some_of(table.header),
            )
        )
    words = {
        n: " ".join([names[n].replace("_", " "), *heading_unit(table, n, subject).words])
        for n in columns
    }
    cools = [n for n in columns if re.search(_COOLING + r"|\b(rt|tr|btu)", words[n])]
    drives = [n for n in columns if re.search(_ELECTRIC, words[n])]
    drives += [n for n in columns if "power" in words[n] and n not in cools and len(columns) > 1]
    if not (loads := [n for n in columns if not re.search(_NO_LOAD, words[n])]):
        raise in_doubt(
            worded(
                '{path}: "{header}" is a peak or a supply, and not the load of each step. Give '
                "that load, or say that it is. {{}}.",
                path=table.path,
                header=table.header[columns[0]],
            ),
            table.path,
            "column",
            [table.header[n] for n in columns],
        )
    if electric:
        return _whole([n for n in loads if n not in cools] or loads, table, what)
    columns = loads
    if not (columns := [n for n in columns if n not in drives]):
        heading = table.header[drives[-1]]
        raise in_doubt(
            worded(
                '{path}: "{heading}" is electricity, and the cooling is 3 to 5 times that. Give '
                "the cooling, or say that it is. {{}}.",
                path=table.path,
                heading=heading,
            ),
            table.path,
            "column",
            [heading],
        )
    return _whole([n for n in columns if n in cools] or columns, table, what)


def _whole(columns: list[int], table: Table, what: str) -> int:
    """The only one, or that which is the sum of the others."""
    with suppress(InputError):
        apart = replace(table, used=set())
        values = np.array([apart.numbers(n, with_units=True) for n in columns])
        is_sum = np.isclose(2 * values, values.sum(axis=0), rtol=0.01).all(axis=1)
        if is_sum.sum() == 1 and len(columns) > 2:
            return columns[int(is_sum.argmax())]
    return table.one_of(columns, what)
