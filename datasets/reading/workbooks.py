"""A workbook's visible sheets as rows of text, with what its merged cells and formats say."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..language import worded
from .cells import cell_text, is_figure

Row = tuple[int, list[str]]
# Below this row, each column is taken to keep its last format.
_FORMATTED_ROWS = 2000


def sheets_of(path: Path, raw: bytes, with_hidden: bool) -> dict[str, list[Row]]:
    """Those that hold anything."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        formats = _formats(raw)
        for about in book.sheets_metadata:
            if with_hidden or about.visible == SheetVisibleEnum.Visible:
                sheet = book.get_sheet_by_name(about.name)
                if cells := _as_shown(sheet.to_python(False), formats.get(about.name, [])):
                    _fill_merged(cells, sheet.merged_cell_ranges or [])
                    sheets[about.name] = list(enumerate(cells, start=1))
    except CalamineError as error:
        raise InputError(
            worded("{path} cannot be read as a workbook: {error}.", path=path, error=error)
        ) from None
    return sheets


def _formats(raw: bytes) -> dict[str, list[list[str]]]:
    """The unit that each cell's number format shows. Only the newer Excel files give it."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True)
            found = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = sheet.iter_rows(min_row=1, min_col=1, max_row=_FORMATTED_ROWS)
                found[sheet.title] = [
                    [_unit_of(c.number_format or "") for c in row] for row in rows
                ]
            return found
    except (zipfile.BadZipFile, OSError, KeyError, ValueError, TypeError, SyntaxError):
        return {}


def _unit_of(number_format: str) -> str:
    first = re.sub(r"[_*].", "", number_format.split(";")[0])
    parts = re.findall(
        r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|([%$\u00a3\u20a0-\u20bf])|\\(.)', first
    )
    return "".join(map("".join, parts)).strip(" -()")


def _as_shown(values: list[list[Any]], units: list[list[str]]) -> list[list[str]]:
    rows = []
    for n, row in enumerate(values):
        cells = [cell_text(value) for value in row]
        own = units[n] if n < len(units) else units[-1] if len(units) == _FORMATTED_ROWS else []
        for column, unit in enumerate(own[: len(row)]):
            if unit and type(value := row[column]) in (int, float):
                cells[column] = (
                    f"{cell_text(round(value * 100.0, 12) if '%' in unit else value)} {unit}"
                )
        rows.append(cells)
    return rows


def _fill_merged(cells: list[list[str]], merged: list[Any]) -> None:
    """A label that spans rows of figures is that of each. A figure still counts once."""
    for (top, left), (bottom, _) in merged:
        if top < len(cells) and left < len(cells[top]) and not is_figure(cells[top][left]):
            rows = cells[top : bottom + 1]
            for row in rows if any(any(map(is_figure, each)) for each in rows) else ():
                row[left] = cells[top][left]
