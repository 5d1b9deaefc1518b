"""Workbooks for a study's layers: blank to fill in, or with the places that a user has edited."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import openpyxl
import xlsxwriter

from ..datasets import limits
from ..datasets.disk.access import admit
from ..datasets.errors import InputError, some_of
from ..datasets.language import word, worded
from ..datasets.reading.roles import Role
from ..regions.user_layers.templates import TEMPLATES
from .fields import number_typed

Row = dict[str, Any]
# The names of the files that the app itself saves start so.
EDITED = "edited"


def workbook_of(key: str, rows: Sequence[Row] = ()) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet("data"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for place, column in enumerate(TEMPLATES[key]):
            such_as = (
                worded(", such as {names}", names=", ".join(column.values)) if column.values else ""
            )
            sheet.set_column(place, place, max(len(column.name) + 3, 12))
            sheet.write_string(0, place, column.name, bold)
            sheet.write_comment(0, place, word(column.about) + such_as, {"x_scale": 2})
            # Text is written as text, so that no name is taken for a formula.
            write = sheet.write_string if column.unit is None else sheet.write_number
            for line, row in enumerate(rows, start=1):
                if row.get(column.name) not in (None, ""):
                    write(line, place, row[column.name])
    return file.getvalue()


def rows_in(path: Path, key: str) -> list[Row] | None:
    """Of a workbook that the app saved, or None for any other file, whatever it is called.

    They can be corrected even if the engine refuses them.
    """
    if not (path.name.startswith(EDITED) and path.suffix == ".xlsx" and path.is_file()):
        return None
    admit(path, limits.TABLE_BYTES)
    try:
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True)
        ((header, *rows),) = (sheet.values for sheet in book.worksheets)
    except (zipfile.BadZipFile, KeyError, OSError, ValueError):
        return None
    if not {"lat", "lon"} <= set(header) <= {column.name for column in TEMPLATES[key]}:
        return None
    return [dict(zip(map(str, header), row, strict=True)) for row in rows]


def _typed(role: Role, text: str) -> str | float:
    if role.unit is None:
        if role.meaning and not role.meaning(text):
            raise InputError(
                worded(
                    '"{text}" is not known. Type one such as {names}.',
                    text=text,
                    names=some_of(role.values, 20),
                )
            )
        return text
    least, most = role.valid
    if not least <= (value := number_typed(text, most)) <= most:
        raise InputError(
            worded("It must be from {least:g} to {most:,.0f}.", least=least, most=most)
        )
    return value


def typed_rows(key: str, rows: Sequence[Row]) -> tuple[list[Row], list[dict[str, Any]]]:
    """With numbers for the text in each cell, and the mistakes, each with its row and column."""
    read, mistakes = [], []
    for line, row in enumerate(rows):
        texts = {c.name: str(row.get(c.name) or "").strip() for c in TEMPLATES[key]}
        values: Row = {}
        for column in TEMPLATES[key] if any(texts.values()) else ():
            try:
                if text := texts[column.name]:
                    values[column.name] = _typed(column, text)
                elif column.name in ("lat", "lon"):
                    raise InputError(worded("Give the place, or click it on the map."))
            except InputError as error:
                mistakes.append({"row": line, "column": column.name, "text": str(error)})
        if values:
            read.append(values)
    return read, mistakes
