"""A table as a sheet, some of whose columns are formulas."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

# From the number of a row in the sheet and its figures. None leaves the figure as it is.
Formula = Callable[[int, dict[str, Any]], str | None]


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    table: pd.DataFrame

    @cached_property
    def rows(self) -> dict[str, tuple[int, int]]:
        """The first and last row of each value in the first column."""
        rows = pd.Series(range(2, len(self.table) + 2)).groupby(self.table.iloc[:, 0].to_numpy())
        return {str(name): (own.min(), own.max()) for name, own in rows}

    @cached_property
    def letters(self) -> dict[str, str]:
        return {column: xl_col_to_name(n) for n, column in enumerate(self.table)}

    def cells(self, column: str, first: int = 2, last: int | None = None) -> str:
        """As another sheet names them. By default, they are the whole column."""
        letter, last = self.letters[column], last or len(self.table) + 1
        return f"{quote_sheetname(self.name)}!{letter}{first}:{letter}{last}"

    def write(self, book: xlsxwriter.Workbook, formulas: Mapping[str, Formula] = {}) -> None:
        sheet, heading = book.add_worksheet(self.name), book.add_format({"bold": True, "bottom": 1})
        money, rate = (book.add_format({"num_format": pattern}) for pattern in ("#,##0", "0.0%"))
        looks = [
            money if n.endswith(("_usd", "_local")) else rate if n.endswith("irr") else None
            for n in self.table
        ]
        for column, title in enumerate(self.table):
            wide = title in ("about", "source", "key", "site")
            sheet.set_column(column, column, 40 if wide else max(len(title) + 3, 11))
            sheet.write_string(0, column, title, heading)
        sheet.freeze_panes(1, 1)
        records = self.table.astype(object).where(self.table.notna(), None).to_dict("records")
        for row, record in enumerate(records, start=1):
            for column, (title, value) in enumerate(record.items()):
                if title in formulas and (formula := formulas[title](row + 1, record)):
                    sheet.write_formula(row, column, formula, looks[column], shown(value))
                elif isinstance(value, str):
                    sheet.write_string(row, column, value)
                elif value is not None:
                    sheet.write_number(row, column, value, looks[column])


def shown(value: object) -> object:
    """Of a formula, until it is worked out again."""
    return "" if value is None else value


def irr_of(cells: str, planned: float | None) -> str:
    """A spreadsheet searches from one guess, and may fail from it."""
    guesses = f"IRR({cells},{planned or 0.1:.2f})", f"IRR({cells},0)", f"IRR({cells},-0.2)"
    return f'=IFERROR({guesses[0]},IFERROR({guesses[1]},IFERROR({guesses[2]},"")))'
