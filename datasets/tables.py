"""Reads a user's table as it was saved: CSV in any dialect, or a workbook."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import compress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from . import limits
from .disk.access import admit
from .disk.files import opened_archive
from .errors import InputError, nearest, plain, some_of
from .findings import Log
from .language import worded
from .reading import workbooks
from .reading.cells import bare, is_figure, is_number, parted, repeats, sure_mark
from .reading.choices import Choice, chosen, in_doubt
from .reading.layout import MOST_TITLE_ROWS, Test, framed, text_rows
from .reading.restating import restated
from .reading.words import in_english
from .reading.workbooks import Row
from .reasons import few
from .text import formats_of, read_bytes, read_text

_TOTALS = {"total", "totals", "sum", "annual", "mean", "average", "grandtotal", "subtotal"}
_TOTALS |= {"totalgeneral", "totalgeral"}
_BLANKS = {"", "na", "nan", "nd", "null", "none"}


@dataclass(frozen=True)
class Table:
    """Cells as trimmed text. Each row keeps its number in the file, for messages.

    `separator` is None where the numbers were read from a workbook, and so are in no dialect.
    `log` is told how the table was read, and `used` gathers the columns that were.
    """

    path: Path
    header: list[str]
    rows: list[Row]
    separator: str | None
    title: str = ""
    units: tuple[str, ...] = ()
    choice: Choice = field(default_factory=Choice)
    log: Log = field(default_factory=Log)
    used: set[int | None] = field(default_factory=set)
    as_saved: list[str] | None = None

    @property
    def saved(self) -> list[str]:
        """The headings as the file has them, before the study gave any its role."""
        return self.as_saved or self.header

    def find(self, pattern: str) -> int | None:
        """The column whose plain heading matches the earliest of these alternatives."""
        names = [(plain(heading), in_english(heading)) for heading in self.header]
        for alternative in re.split(r"\|(?![^(]*\))", pattern):
            for column, spellings in enumerate(names):
                if any(re.fullmatch(alternative, name) for name in spellings):
                    return column
        return None

    def take(self, pattern: str) -> int | None:
        """The same, for a column that is then used."""
        self.used.add(column := self.find(pattern))
        return column

    def one_of(self, columns: list[int], what: str) -> int:
        """The column that the study names, or else the only one of these."""
        if self.choice.column:
            return self.column(self.choice.column)
        if len(columns) > 1:
            names = [self.header[column] for column in columns]
            raise in_doubt(
                worded(
                    "{path} has {count} columns of {what}: {names}. Keep one, or say which. {{}}.",
                    path=self.path,
                    count=len(names),
                    what=what,
                    names=some_of(names),
                ),
                self.path,
                "column",
                reversed(names),
            )
        return columns[0]

    def report_unused(self) -> None:
        if unused := [name for n, name in enumerate(self.header) if name and n not in self.used]:
            self.log.note("columns_unused", columns=few(unused, 20))

    def unit_of(self, column: int) -> str:
        return self.units[column].strip("-") if self.units else ""

    def only(self, kept: Iterable[bool]) -> "Table":
        return replace(self, rows=list(compress(self.rows, kept)))

    def without_totals(self, position: tuple[int, ...] = ()) -> "Table":
        """A row with a position of its own, in the columns `position`, stays."""

        def is_total(cells: list[str]) -> bool:
            return bool(_TOTALS & set(map(plain, cells[:2])))

        def figures(cells: list[str]) -> list[float]:
            texts = (bare(cells[column]).replace(",", ".") for column in position)
            return [float(t) if is_number(t) and t.count(".") < 2 else np.nan for t in texts]

        def stays(cells: list[str]) -> bool:
            if not (is_total(cells) and position) or not np.isfinite(own := figures(cells)).all():
                return not is_total(cells)
            others = np.array([figures(row) for _, row in self.rows if not is_total(row)] or [own])
            summed = np.nansum(others, axis=0)
            mean = summed / np.isfinite(others).sum(axis=0).clip(1)
            return not any(np.allclose(own, each, 0, 0.0051) for each in (summed, mean, 0))

        kept = [stays(cells) for _, cells in self.rows]
        if not any(kept):
            raise InputError(worded("{path} has no rows under its headings.", path=self.path))
        if lines := [line for (line, _), stay in zip(self.rows, kept, strict=True) if not stay]:
            self.log.note("totals_left_out", rows=few(lines))
        return self.only(kept)

    def column(self, name: str) -> int:
        """The place of the column with this heading, whatever its case and spacing."""
        found = [n for n, heading in enumerate(self.header) if plain(heading) == plain(name)]
        found = found or [n for n, h in enumerate(self.header) if in_english(h) == plain(name)]
        if len(found) > 1:
            raise InputError(
                worded(
                    '{path} has two columns headed "{name}". Remove one.', path=self.path, name=name
                )
            )
        if not found:
            hint = (
                worded(' Is it "{hint}"?', hint=nearest(name, self.header))
                if any(self.header)
                else ""
            )
            raise InputError(
                worded(
                    '{path} needs a column headed "{name}".{hint}',
                    path=self.path,
                    name=name,
                    hint=hint,
                )
            )
        self.used.add(found[0])
        return found[0]

    def texts(self, column: int) -> list[str]:
        return [cells[column] for _, cells in self.rows]

    def is_numeric(self, column: int) -> bool:
        some = [cells[column] for _, cells in self.rows[:2000]]
        some = [text for text in some if plain(text) not in _BLANKS]
        return 2 * sum(is_number(text) or is_figure(text) for text in some) > len(some)

    def numbers(
        self,
        column: int,
        blanks: bool = False,
        grouped: bool = True,
        large: bool = False,
        with_units: bool = False,
    ) -> NDArray[np.float64]:
        """Every cell must be a number, or with `blanks` a mark of none, which gives NaN.

        A column that is not `grouped` has no thousands separators, as degrees have none. In one
        of `large` numbers, 57.000 may well be thousands. `with_units` passes over a cell's unit.
        """
        self.used.add(column)
        texts = [
            bare(number if with_units or repeats(unit, self.header[column]) else f"{number} {unit}")
            for number, unit in map(parted, self.texts(column))
        ]
        point = self.choice.decimal if grouped else ""
        point = point or self._decimal_mark(texts, grouped, large)
        heading = self.saved[column] or worded("column {column}", column=column + 1)
        group = re.escape("," if point == "." else ".")
        whole = rf"(\d{{1,3}}({group}\d{{2,3}})*{group}\d{{3}}|\d*)"
        well_formed = re.compile(rf"[-+]?{whole}({re.escape(point)}\d*)?([eE][-+]?\d+)?")
        values = []
        for (line, cells), text in zip(self.rows, texts, strict=True):
            if blanks and plain(text) in _BLANKS:
                values.append(np.nan)
                continue
            is_sound = is_number(text) and well_formed.fullmatch(text)
            if (
                not is_sound
                or abs(value := float(re.sub(group, "", text).replace(",", "."))) > 1e100
            ):
                fault = (
                    worded('"{cells}" is not a number', cells=cells[column])
                    if text
                    else worded("the cell is empty")
                )
                raise InputError(
                    worded(
                        "{path}, row {line}, {heading}: {fault}. Put in a number.",
                        path=self.path,
                        line=line,
                        heading=heading,
                        fault=fault,
                    )
                )
            values.append(value)
        return np.array(values)

    def _decimal_mark(self, texts: list[str], grouped: bool, large: bool) -> str:
        """Any number that can be read only one way settles it: in the column, or else the table."""

        def commonest(cells: Iterable[str]) -> str:
            marks = Counter(map(sure_mark, cells))
            return max(".,", key=marks.__getitem__) if marks["."] or marks[","] else ""

        if mark := commonest(texts):
            return mark
        if not any("." in text or "," in text for text in texts):
            return "."
        numeric = filter(self.is_numeric, range(len(self.header)))
        mark = commonest(bare(text) for column in numeric for text in self.texts(column))
        if not grouped:
            return mark or ("," if any("," in text for text in texts) else ".")
        doubtful = mark * large if mark else ".," if large or self.separator == ";" else ","
        for (line, _), text in zip(self.rows, texts, strict=True):
            if set(doubtful) & set(text) and is_number(text):
                raise in_doubt(
                    worded(
                        '{path}, row {line}: "{text}" may hold a decimal mark or a thousands '
                        "separator. Save the table without thousands separators, or say which "
                        "mark is the decimal one. {{}}, or with a comma.",
                        path=self.path,
                        line=line,
                        text=text,
                    ),
                    self.path,
                    "decimal",
                    ".,",
                )
        return mark or "."


def read_table(
    path: Path,
    is_heading: Test,
    is_wanted: Test | None = None,
    drop_totals: bool = True,
    first_heading: bool = False,
    log: Log | None = None,
) -> Table:
    """The table, less its title, units, totals and notes, and any empty rows and columns.

    `is_heading` knows a heading that the table must have, and so finds the row of headings. Only
    the columns that `is_wanted` knows are kept. `first_heading` is for a table whose cells may
    look like its headings.
    """
    (path, choice), log = chosen(path), log or Log()
    admit(path, limits.TABLE_BYTES)
    if log.columns.stated:
        is_heading = _or_stated(is_heading, log)
        is_wanted = is_wanted and _or_stated(is_wanted, log)
    formats = formats_of(raw := read_bytes(path))
    if ".zip" in formats:
        with opened_archive(path):
            pass
    if formats & {".zip", ".xls"}:
        sheets = workbooks.sheets_of(path, raw, with_hidden=bool(choice.sheet))
        sheet = _sheet(path, sheets, choice.sheet, is_heading, log)
        rows, separator = iter(sheets[sheet]), None
    else:
        del raw
        (rows, separator), sheet = text_rows(path, read_text(path), is_heading), ""
    header, body, title, units, facts = framed(path, rows, is_heading, is_wanted, first_heading)
    log.facts += facts
    title = f"{sheet}\n{title}".strip()
    table = restated(Table(path, header, body, separator, title, units, choice, log))
    return table.without_totals() if drop_totals else table


def _or_stated(test: Test, log: Log) -> Test:
    return lambda cell: test(cell) or log.columns.key_of(cell) is not None


def table_of_text(path: Path, text: str, is_heading: Test, log: Log) -> Table:
    rows, separator = text_rows(path, text, is_heading)
    header, body, title, units, _ = framed(path, rows, is_heading, None, True)
    return Table(path, header, body, separator, title, units, log=log)


def _sheet(path: Path, sheets: dict[str, list[Row]], named: str, is_heading: Test, log: Log) -> str:
    """The one that the study names, or else the only visible one that has such a table."""
    if not sheets:
        raise InputError(worded("{path} is empty.", path=path))
    fitting = [
        name
        for name, rows in sheets.items()
        if any(is_heading(cell) for _, cells in rows[:MOST_TITLE_ROWS] for cell in cells if cell)
        and any(is_figure(cell) or is_number(cell) for _, cells in rows[:200] for cell in cells)
    ]
    if named:
        fitting = [name for name in sheets if plain(name) == plain(named)]
        if not fitting:
            raise InputError(
                worded(
                    '{path} has no sheet "{named}". It has {names}.',
                    path=path,
                    named=named,
                    names=some_of(sheets, 20),
                )
            )
    if len(fitting) > 1:
        raise in_doubt(
            worded(
                "{path} has such a table on each of the sheets {names}. Put them on one, or say "
                "which. {{}}.",
                path=path,
                names=some_of(fitting),
            ),
            path,
            "sheet",
            reversed(fitting),
        )
    sheet = (fitting or list(sheets))[0]
    others = [name for name in sheets if name != sheet]
    log.note("sheet_among" if others else "sheet", sheet=sheet, others=few(others))
    return sheet
